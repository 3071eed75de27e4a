package exact

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/auction"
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
		}, seed%3)
		m.Open()
		scaling, never := NewScaling(m), func() bool { return false }
		if seed%2 == 0 {
			scaling.Step *= 40 // coarse, to leave much to repair on both sides
			scaling.Phase(never)
		}
		scaling.Step = 0
		scaling.Phase(never)
		answer, optimum := m.Answer(), slices.Max(testkit.BestBySize(buyer, seller, weights))
		require.Equal(t, [2]int64{optimum, optimum}, [2]int64{answer.Value.Int64(), answer.Bound.Int64()}, "seed %d", seed)
	}
}
