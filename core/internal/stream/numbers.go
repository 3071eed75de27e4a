package stream

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

func ones[W wide.Weight](count int) []W { return slices.Repeat([]W{1}, count) }

// largest stands for any number that is too large.
func largest[W wide.Weight]() W {
	if wide.IsInteger[W]() {
		return W(int64(math.MaxInt64))
	}
	return W(math.Inf(1))
}

func greatest[W wide.Weight](values []W) W {
	most := values[0]
	for _, value := range values {
		if value > most {
			most = value
		}
	}
	return most
}

// plus adds two numbers that are not negative, and stops at the largest integer.
func plus[W wide.Weight](a, b W) W {
	if sum := a + b; sum >= a {
		return sum
	}
	return largest[W]()
}

func total[W wide.Weight](values []W) (sum W) {
	for _, value := range values {
		sum = plus(sum, value)
	}
	return sum
}

// weigh gives the total of some weights, and that of their magnitudes.
func weigh[W wide.Weight](weights []W) (value W, mass float64) {
	var sum wide.Real
	for _, weight := range weights {
		wide.AddTo(&sum, weight)
		mass += math.Abs(float64(weight))
	}
	value, fits := wide.Rounded[W](&sum)
	if !fits && wide.IsInteger[W]() {
		fault.Abort(fault.TooLarge("total weight", sum.Float()))
	}
	return value, mass
}

func difference[W wide.Weight](a, b W) W {
	if wide.IsInteger[W]() && (a-b < a) != (b > 0) {
		fault.Abort(errLongPrice)
	}
	return a - b
}

var errLongPrice = fault.PastLimit("weights", "a price is past the range of 64-bit integers; use floats for the weights")
