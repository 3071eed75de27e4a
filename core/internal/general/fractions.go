package general

import (
	"math"
	"slices"
)

// asFractions reads weights such as prices, ratings and means of a few scores as whole numbers over one
// denominator. In binary their ties would be near ties, which the market fights out again in every phase.
//
// Each weight is then off by a rounding of its own. So is any sum, as long as all have one sign.
func asFractions(weights []float64, floor float64) (numerators []int64, over float64) {
	if len(weights) == 0 || floor < 0 && slices.Max(weights) > 0 {
		return nil, 1
	}
	over = 1
	for _, weight := range weights {
		over = denominator(math.Abs(max(weight, floor)), over)
		if over == 0 {
			return nil, 1
		}
	}
	numerators = make([]int64, len(weights))
	for e, weight := range weights {
		whole := math.Round(max(weight, floor) * over)
		if !(math.Abs(whole) <= largestNumerator) {
			return nil, 1
		}
		numerators[e] = int64(whole)
	}
	return numerators, over
}

// denominator is a multiple of the known one over which the weight is whole, or zero. The candidates
// are those of a continued fraction.
func denominator(weight, known float64) float64 {
	rest := weight * known
	for former, own := 0.0, known; own <= largestDenominator; {
		if math.Abs(weight-math.Round(weight*own)/own) <= floatNoise*weight {
			return own
		}
		rest = 1 / (rest - math.Floor(rest))
		former, own = own, math.Floor(rest)*own+former
	}
	return 0
}
