package cycles

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/exact"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

func TestAFlipIsTheCheapestChangeByEnumeration(t *testing.T) {
	for seed := range 400 {
		random := testkit.Seeded(seed)
		n := 1 + random.IntN(8)
		first, second, weights := testkit.Random(random, n), testkit.Random(random, n), testkit.Weights(random, n)
		split := Split{Matroids: [2]matroid.Matroid{first.Matroid, second.Matroid}, Meters: [2]*matroid.Meter{{}, {}}, Names: matroid.All(n)}
		m := auction.NewMarket(auction.Problem{Matroids: split.Matroids, Meters: split.Meters, Weights: weights}, auction.FirstAnswer(weights, nil), 0)
		m.Open()
		exact.Repair(m, func() bool { return false })
		split.Set = m.Answer().Set
		for e, share := range m.Answer().Split {
			split.Shares = [2][]float64{append(split.Shares[0], float64(share)), append(split.Shares[1], float64(weights[e]-share))}
		}
		best, explorer := testkit.Mask(split.Set), NewExchanges(split)
		for e := range int64(n) {
			least := math.Inf(1)
			for mask := range uint(1) << n {
				if first.Independent[mask] && second.Independent[mask] && (mask^best)>>e&1 == 1 {
					least = min(least, float64(testkit.Weigh(weights, best)-testkit.Weigh(weights, mask)))
				}
			}
			move, _ := explorer.Flip(e, math.Inf(1))
			require.Equal(t, math.IsInf(least, 1), move == nil, "seed %d", seed)
			if move != nil {
				other := best ^ testkit.Mask(move.Flips)
				require.True(t, first.Independent[other] && second.Independent[other], "seed %d", seed)
				require.Equal(t, least, float64(testkit.Weigh(weights, best)-testkit.Weigh(weights, other)), "seed %d", seed)
			}
		}
	}
}

func TestAFlowLooksNoFurtherThanItsHorizon(t *testing.T) {
	costs := []float64{1, 4, 6, 2}
	find := func(index int64) Pair { return Pair{[2]int32{int32(index / 2), int32(index % 2)}, costs[index], index} }
	prices := pairs.Prices{Lines: [2][]float64{{1, 0}, {0, 0}}, Size: -2}
	f := NewFlows(Matching{Table: pairs.NewDense(2, 2, costs, nil, pairs.NewReading(true, nil)), Meter: new(matroid.Meter), Find: find,
		IndexOf: func(row, column, _ int32) int64 { return int64(2*row + column) },
		Prices:  prices, IsSized: true, Chosen: []Pair{find(0), find(3)}, Pinned: map[int64]bool{}})
	move, bound := f.Flip(1, 5)
	require.True(t, move == nil && 5 < bound && bound <= 7)
	move, _ = f.Flip(1, 7)
	require.Equal(t, 7.0, move.Loss)
	require.ElementsMatch(t, []int64{0, 1, 2, 3}, move.Flips)
}
