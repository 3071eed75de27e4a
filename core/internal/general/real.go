package general

// Floats are scaled by a power of two and rounded up to integers, so a bound for the integers is
// one for the floats. Elements that cannot be chosen are kept from setting the scale.

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

// realAnswer is an [auction.Answer] in floats.
type realAnswer struct {
	set          []matroid.Element
	value, bound float64
	split        []float64
	isOptimal    bool
}

// bestReal is [integers.best] for floats.
func bestReal(s integers, weights []float64, of *feasible) realAnswer {
	if of != nil && len(of.set) == 0 {
		return realAnswer{split: slices.Clone(weights), isOptimal: true}
	}
	usable := withoutHeavyLoops(s, weights)
	if of != nil {
		return usable.heaviestOfSize(s, weights, *of)
	}
	for e := range usable.loopIn {
		usable.weights[e] = min(usable.weights[e], 0) // without a size, these never enter the auction
	}
	return usable.solve(s, weights, nil, 0, weightBits)
}

// heaviestOfSize narrows the scale until the answer is precise. If it is still not optimal,
// the weights span more than one scale can hold.
func (u usableWeights) heaviestOfSize(s integers, weights []float64, of feasible) realAnswer {
	size := len(of.set)
	for floor := max(-largestRealSum/float64(len(weights)), slices.Min(u.weights)); ; {
		answer := u.solve(s, weights, &of, floor, weightBits+1-bits.Len(uint(size)))
		mass, noise := magnitude(weights, answer.set), floatNoise*float64(size)*u.largestShare(answer.split)
		if answer.isOptimal && noise <= scales.Precision*mass {
			return answer
		}
		if s.Interrupted {
			answer.bound, answer.isOptimal = answer.bound+noise, false
			return answer
		}
		if answer.value >= float64(size)*u.heaviest {
			answer.bound, answer.isOptimal = answer.value, true
			for e := range answer.split {
				answer.split[e] = u.share(e, weights[e], weights[e])
			}
			return answer
		}
		// A lighter element than this is in no set as good as the one found, and may be raised to it.
		lowest := answer.value - float64(size-1)*u.heaviest
		lowest -= math.Abs(lowest) + mass
		if !(lowest > floor/leastNarrowing) {
			answer.isOptimal = false
			return answer
		}
		floor, of.set = lowest, answer.set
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

func withoutHeavyLoops(s integers, weights []float64) usableWeights {
	usable := usableWeights{weights: weights, loopIn: map[int]int{}}
	if len(weights) == 0 {
		return usable
	}
	usable.heaviest = slices.Max(weights)
	s.Attempt(func() {
		top := []matroid.Element{matroid.Element(slices.Index(weights, usable.heaviest))}
		if matroid.Independent(s.matroids[0], s.Meters[0], top) && matroid.Independent(s.matroids[1], s.Meters[1], top) {
			return
		}
		loopIn := map[int]int{}
		for side, m := range s.matroids {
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
func (u usableWeights) quantize(meter *matroid.Meter, floor float64, width int) ([]int64, unit) {
	if numerators, over := asFractions(u.weights, floor); over > 1 {
		return numerators, unit{denominator: over}
	}
	_, exponent := math.Frexp(max(u.heaviest, -floor, 0))
	own := unit{exponent: exponent - width, excess: math.Ldexp(float64(len(u.weights)), exponent-width)}
	whole := make([]int64, len(u.weights))
	var used uint64
	for e, weight := range u.weights {
		weight = max(weight, floor)
		whole[e] = int64(math.Ceil(math.Ldexp(weight, -own.exponent)))
		if weight > 0 {
			whole[e] = max(whole[e], 1) // the scaling may underflow
		}
		used |= uint64(whole[e])
		meter.Spend(1)
	}
	if unused := bits.TrailingZeros64(used); used != 0 {
		own.exponent += unused
		for e := range whole {
			whole[e] >>= unused
		}
	}
	return whole, own
}

// solve answers in the given weights, from the quantized ones.
func (u usableWeights) solve(s integers, weights []float64, of *feasible, floor float64, width int) realAnswer {
	var whole []int64
	whole, s.unit = u.quantize(s.Meters[0], floor, width)
	answer := s.best(whole, of, model.Tolerance)
	own := realAnswer{set: answer.Set, value: wide.Total(weights, answer.Set).Float(), split: make([]float64, len(weights))}
	own.bound = max(own.value, s.unit.real(answer.Bound.Float()))
	for e, share := range answer.Split {
		own.split[e] = u.share(e, weights[e], s.unit.real(float64(share)))
		s.Meters[0].Spend(1)
	}
	own.isOptimal = own.bound-own.value <= scales.Precision*magnitude(weights, answer.Set)
	if own.isOptimal {
		own.bound = own.value
	}
	return own
}
