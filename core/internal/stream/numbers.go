package stream

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Weight is either kind of number.
type Weight interface{ int64 | float64 }

func ones[W Weight](count int) []W { return slices.Repeat([]W{1}, count) }

// largest stands for any number that is too large.
func largest[W Weight]() W {
	if wide.IsInteger[W]() {
		return W(int64(math.MaxInt64))
	}
	return W(math.Inf(1))
}

func greatest[W Weight](values []W) W {
	most := values[0]
	for _, value := range values {
		if value > most {
			most = value
		}
	}
	return most
}

// plus adds two numbers that are not negative, and stops at the largest integer.
func plus[W Weight](a, b W) W {
	if sum := a + b; sum >= a {
		return sum
	}
	return largest[W]()
}

func total[W Weight](values []W) (sum W) {
	for _, value := range values {
		sum = plus(sum, value)
	}
	return sum
}

func addTo[W Weight](sum *wide.Real, number W) {
	if wide.IsInteger[W]() {
		sum.AddInteger(int64(number))
	} else {
		sum.Add(float64(number))
	}
}

func rounded[W Weight](sum *wide.Real) (number W, fits bool) {
	if wide.IsInteger[W]() {
		whole, fits := sum.Integer()
		return W(whole), fits
	}
	return W(sum.Float()), sum.Float()-sum.Float() == 0
}

// weigh gives the total of some weights, and that of their magnitudes.
func weigh[W Weight](weights []W) (value W, mass float64) {
	var sum wide.Real
	for _, weight := range weights {
		addTo(&sum, weight)
		mass += math.Abs(float64(weight))
	}
	value, fits := rounded[W](&sum)
	if !fits && wide.IsInteger[W]() {
		fault.Abort(fault.TooLarge("total weight", sum.Float()))
	}
	return value, mass
}

func difference[W Weight](a, b W) W {
	if wide.IsInteger[W]() && (a-b < a) != (b > 0) {
		fault.Abort(errLongPrice)
	}
	return a - b
}

var errLongPrice = fault.PastLimit("", "a price is past the range of 64-bit integers; use floats for the weights")

func convert[To, From Weight](values []From) []To {
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}
