package scales

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestTheFinestScaleEndsAtTheFirstWideGap(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var seen, merged Seen
		var exponents []int
		for range 1 + random.IntN(6) {
			exponent, part := random.IntN(60)-30, new(Seen)
			value := math.Ldexp(1.1+0.8*random.Float64(), exponent) * float64(1-2*random.IntN(2))
			seen.Add(value)
			part.Add(value)
			merged.Merge(part)
			exponents = append(exponents, exponent)
		}
		require.Equal(t, seen, merged)
		seen.Add(0)
		seen.Add(math.Inf(1))
		slices.Sort(exponents)
		last := 0
		for last+1 < len(exponents) && exponents[last+1]-exponents[last] <= 10 {
			last++
		}
		least, most, others := seen.Finest()
		require.Equal(t, []any{math.Ldexp(1, exponents[0]), math.Ldexp(2, exponents[last]), last+1 < len(exponents)}, []any{least, most, others})
	}
}

func TestAHugeWeightAddsNothingToTheAllowance(t *testing.T) {
	weights := []float64{1.5, -3, 1e18}
	require.Equal(t, 2.25, Of(weights).Allowance(0.5, Chosen(weights, []int32{0, 1, 2})))
	require.Equal(t, 0.5, Of(weights).Allowance(0.5, Chosen(weights, []int32{2})))
}

func TestRemovingABridgeMayPartAScale(t *testing.T) {
	all, bridge := Of([]float64{1.5, 300, 1e5}), Of([]float64{300})
	require.False(t, all.StaysOne(bridge, new(Seen)))
	require.True(t, all.StaysOne(bridge, bridge))
}
