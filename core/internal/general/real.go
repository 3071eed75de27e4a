package general

// Floats are scaled by a power of two and rounded up to integers, so a bound for the integers is
// one for the floats. Elements that cannot be chosen are kept from setting the scale.

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

const tolerance = 1e-11 // of the search in integers

// RealAnswer is an [auction.Answer] in floats.
type RealAnswer struct {
	Set          []matroid.Element
	Value, Bound float64
	Split        []float64
	Optimal      bool
}

// BestReal is [Solver.Best] for floats.
func (s *Solver) BestReal(weights []float64, feasible *Feasible) RealAnswer {
	if feasible != nil {
		return s.heaviestRealOfSize(weights, *feasible)
	}
	usable := s.withoutHeavyLoops(weights)
	for e := range usable.loopIn {
		usable.weights[e] = min(usable.weights[e], 0) // without a size, these never enter the auction
	}
	return s.restore(weights, usable, s.heaviest(s.quantize(usable, 0, 60), tolerance))
}

// heaviestRealOfSize narrows the scale until the answer is precise. If it is still not optimal,
// the weights span more than one scale can hold.
func (s *Solver) heaviestRealOfSize(weights []float64, feasible Feasible) RealAnswer {
	size := len(feasible.Set)
	if size == 0 {
		return RealAnswer{Split: slices.Clone(weights), Optimal: true}
	}
	// A share can be n times a weight, and must still be a float. No weight is above this.
	limit := 1e305 / float64(len(weights))
	usable := s.withoutHeavyLoops(weights)
	for floor := max(-limit, slices.Min(usable.weights)); ; {
		integers := s.quantize(usable, floor, 61-bits.Len(uint(size)))
		answer := s.restore(weights, usable, s.heaviestOfSize(integers, feasible, tolerance))
		mass := Magnitude(weights, answer.Set)
		// The split itself is rounded when it becomes floats.
		noise := 0x1p-51 * float64(size) * usable.largestShare(answer.Split)
		if answer.Optimal && noise <= scales.Precision*mass {
			return answer
		}
		if s.Interrupted {
			answer.Bound, answer.Optimal = answer.Bound+noise, false
			return answer
		}
		if answer.Value >= float64(size)*usable.heaviest {
			answer.Bound, answer.Optimal = answer.Value, true
			for e := range answer.Split {
				answer.Split[e] = usable.share(e, weights[e], weights[e])
			}
			return answer
		}
		// A lighter element than this is in no set as good as the one found, and may be raised to it.
		lowest := answer.Value - float64(size-1)*usable.heaviest
		lowest -= math.Abs(lowest) + mass
		if !(lowest > floor/4) {
			answer.Optimal = false
			return answer
		}
		floor, feasible.Set = lowest, answer.Set
	}
}

// usableWeights has the loops that outweigh every other element lowered to the heaviest of those.
type usableWeights struct {
	weights  []float64
	heaviest float64
	loopIn   map[int]int // the matroid in which a lowered element is a loop
}

// share returns the first matroid's share of a weight. What a loop lost goes to the matroid that
// can never use it.
func (u usableWeights) share(e int, weight, share float64) float64 {
	side, loop := u.loopIn[e]
	if !loop {
		return share
	}
	// Twice the amounts, so that no rounding leaves the other matroid more than it had.
	far := min(math.MaxFloat64, 2*(math.Abs(weight)+math.Abs(share)+math.Abs(u.heaviest)))
	if side == 0 {
		return far
	}
	return -far
}

func (u usableWeights) largestShare(split []float64) (largest float64) {
	for e, share := range split {
		if _, loop := u.loopIn[e]; !loop {
			largest = max(largest, math.Abs(share))
		}
	}
	return largest
}

func (s *Solver) withoutHeavyLoops(weights []float64) usableWeights {
	usable := usableWeights{weights: weights, loopIn: map[int]int{}}
	if len(weights) == 0 {
		return usable
	}
	usable.heaviest = slices.Max(weights)
	s.Attempt(func() {
		top := []matroid.Element{matroid.Element(slices.Index(weights, usable.heaviest))}
		if matroid.Independent(s.Matroids[0], s.Meters[0], top) && matroid.Independent(s.Matroids[1], s.Meters[1], top) {
			return
		}
		loopIn := map[int]int{}
		for side, m := range s.Matroids {
			for _, e := range matroid.Closure(m, s.Meters[side], nil) {
				loopIn[int(e)] = side
			}
		}
		heaviest := slices.Min(weights)
		for e, weight := range weights {
			if _, loop := loopIn[e]; !loop {
				heaviest = max(heaviest, weight)
			}
		}
		usable = usableWeights{slices.Clone(weights), heaviest, loopIn}
		for e := range loopIn {
			usable.weights[e] = min(weights[e], heaviest)
		}
	})
	return usable
}

// quantize raises the weights to floor, scales them to fit width bits, and rounds them up. Whole
// numbers come out small again, and so need no more phases than integers would.
func (s *Solver) quantize(usable usableWeights, floor float64, width int) []int64 {
	if integers, perUnit := asFractions(usable.weights, floor); perUnit > 1 {
		s.scale = scale{perUnit: perUnit}
		return integers
	}
	_, exponent := math.Frexp(max(usable.heaviest, -floor, 0))
	s.scale = scale{exponent: exponent - width, excess: math.Ldexp(float64(len(usable.weights)), exponent-width)}
	integers := make([]int64, len(usable.weights))
	var used uint64
	for e, weight := range usable.weights {
		weight = max(weight, floor)
		integers[e] = int64(math.Ceil(math.Ldexp(weight, -s.exponent)))
		if weight > 0 {
			integers[e] = max(integers[e], 1) // the scaling may underflow
		}
		used |= uint64(integers[e])
		s.Meters[0].Spend(1)
	}
	if unused := bits.TrailingZeros64(used); unused < 64 {
		s.exponent += unused
		for e := range integers {
			integers[e] >>= unused
		}
	}
	return integers
}

func (s *Solver) restore(weights []float64, usable usableWeights, answer auction.Answer) RealAnswer {
	result := RealAnswer{Set: answer.Set, Value: Sum(weights, answer.Set), Split: make([]float64, len(weights))}
	result.Bound = max(result.Value, s.unscaled(answer.Bound.Float()))
	for e, share := range answer.Split {
		result.Split[e] = usable.share(e, weights[e], s.unscaled(float64(share)))
		s.Meters[0].Spend(1)
	}
	if result.Optimal = result.Bound-result.Value <= scales.Precision*Magnitude(weights, answer.Set); result.Optimal {
		result.Bound = result.Value
	}
	return result
}

// Sum weighs a set. Floats are rounded only once, since huge ones may cancel.
func Sum[W int64 | float64](weights []W, set []matroid.Element) (sum W) {
	if wide.IsInteger[W]() {
		for _, e := range set {
			sum += weights[e]
		}
		return sum
	}
	var exact wide.Real
	for _, e := range set {
		exact.Add(float64(weights[e]))
	}
	return W(exact.Float())
}
