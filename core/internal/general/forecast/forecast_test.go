package forecast

import (
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

// By weak duality, a bound that is close to a common independent set is close to the optimum.
func TestAForecastNearlyProvesTheSetsThatItFinds(t *testing.T) {
	const n = 5000
	for seed := range 4 {
		random := testkit.Seeded(seed)
		draw := func(count int, below int64) (drawn []int64) {
			for range count {
				drawn = append(drawn, random.Int64N(below))
			}
			return drawn
		}
		p := Problem{Matroids: [2]matroid.Matroid{fault.Must(kinds.NewGraphic(draw(2*n, n/5))), fault.Must(kinds.NewPartition(draw(n, n/5), []int64{1}))},
			Meters: [2]*matroid.Meter{{}, {}}, Weights: draw(n, 1e6), Size: matroid.AnySize}
		if seed%2 == 1 {
			p.Matroids[0], p.Matroids[1] = p.Matroids[1], p.Matroids[0]
		}
		weigh := func(weights []int64, set []matroid.Element) (sum int64) {
			for _, e := range set {
				sum += max(0, weights[e])
			}
			return sum
		}
		var value, bound int64
		p.Found = func(set []matroid.Element) {
			require.True(t, matroid.Independent(p.Matroids[0], p.Meters[0], set) && matroid.Independent(p.Matroids[1], p.Meters[1], set))
			value = max(value, weigh(p.Weights, set))
		}
		shares := [2][]int64{make([]int64, n), make([]int64, n)}
		for e, share := range Run(p, 60).First {
			shares[0][e] = max(0, min(int64(share), p.Weights[e]))
			shares[1][e] = p.Weights[e] - shares[0][e]
		}
		for side, m := range p.Matroids {
			bound += weigh(shares[side], m.Greedy(p.Meters[side], order.Descending(p.Meters[side], matroid.All(n), shares[side])))
		}
		require.True(t, value <= bound && float64(value) > 0.97*float64(bound), "seed %d: %d and %d", seed, value, bound)
	}
}
