package solve

import (
	"math"
	"slices"
)

const (
	mostDecimals   = 6
	largestDecimal = 1 << 30
)

// asDecimals reads weights such as prices and ratings as whole numbers of their last decimal place. In
// binary their ties would be near ties, which the market fights out again in every phase.
//
// Each weight is then off by a rounding of its own. So is any sum, as long as all have one sign.
func asDecimals(weights []float64, floor float64) (integers []int64, perUnit float64) {
	if len(weights) == 0 || floor < 0 && slices.Max(weights) > 0 {
		return nil, 1
	}
	perUnit = 1
	for _, weight := range weights {
		for weight = max(weight, floor); math.Abs(weight-math.Round(weight*perUnit)/perUnit) > 0x1p-51*math.Abs(weight); {
			if perUnit *= 10; perUnit > math.Pow10(mostDecimals) {
				return nil, 1
			}
		}
	}
	integers = make([]int64, len(weights))
	for e, weight := range weights {
		whole := math.Round(max(weight, floor) * perUnit)
		if !(math.Abs(whole) <= largestDecimal) {
			return nil, 1
		}
		integers[e] = int64(whole)
	}
	return integers, perUnit
}
