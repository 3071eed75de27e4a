package exact

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

func TestRepairFinishesFromAnyPhase(t *testing.T) {
	for seed := range 4000 {
		random := testkit.Seeded(seed)
		n := random.IntN(11)
		buyer, seller, weights := testkit.Random(random, n), testkit.Random(random, n), testkit.Weights(random, n)
		m := auction.NewMarket(auction.Problem{
			Matroids: [2]matroid.Matroid{buyer.Matroid, seller.Matroid}, Meters: [2]*matroid.Meter{{}, {}}, Weights: weights,
		}, auction.FirstAnswer(weights, nil), seed%3)
		if seed%2 == 0 {
			m.Open()
		} else {
			m.OpenAt(func(e int) float64 { return float64(e*seed%7 - 1) })
		}
		if seed%2 == 0 { // a coarse phase leaves much to repair on both sides
			settle(m, &auction.Terms{Step: 1 + slices.Max(append(weights, 0))<<m.Shift/3}, 0, func() bool { return false })
			m.Tighten()
		}
		Repair(m, never)
		answer, optimum := m.Answer(), slices.Max(testkit.BestBySize(buyer, seller, weights))
		require.Equal(t, [2]int64{optimum, optimum}, [2]int64{answer.Value.Int64(), answer.Bound.Int64()}, "seed %d", seed)
	}
}
