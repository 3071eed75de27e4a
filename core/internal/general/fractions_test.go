package general

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

func TestFractionsGetTheirNumeratorsBack(t *testing.T) {
	for seed := range 3000 {
		random := testkit.Seeded(seed)
		below := []int64{3, 7, 60, 100, 255, 1e4, 1e6, 2 + random.Int64N(1e6-2)}[seed%8]
		numerators, weights := make([]int64, 20), make([]float64, 20)
		for e := range weights {
			numerators[e] = random.Int64N(1 + min(1<<30, below<<(seed%12)))
			weights[e] = float64(numerators[e]) / float64(below)
		}
		integers, perUnit := asFractions(weights, 0)
		require.Len(t, integers, len(weights), "seed %d", seed)
		for e, numerator := range numerators {
			require.Equal(t, numerator*int64(perUnit), integers[e]*below, "seed %d", seed)
		}
	}
}

func TestOtherFloatsAreNoFractions(t *testing.T) {
	for _, weight := range []float64{math.Pi, 1.0/3 + 1e-14, 1e-7, 5e-324, 1e300, math.MaxFloat64} {
		integers, _ := asFractions([]float64{0.5, weight}, 0)
		require.Nil(t, integers, weight)
	}
}
