package general

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/forecast"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// integers maximises whole weights on two matroids, by tasks for the plan.
type integers struct {
	*call.Call
	plan     model.Plan
	matroids [2]matroid.Matroid
	options  call.Options
	initial  []matroid.Element
	prices   []float64 // the first matroid's real shares to start from, or nil
	// show is nil where the weights are not the problem's, and their standing means nothing.
	show func(call.Standing)
	unit unit
}

// unit makes real weights of whole ones: times 2^exponent, and over a denominator if that is set.
type unit struct {
	exponent    int
	denominator float64
	excess      float64 // the most by which rounding has raised a set's real weight
}

func (u unit) real(amount float64) float64 {
	return math.Ldexp(amount, u.exponent) / max(1, u.denominator)
}

// wholePrices is in the unit of the whole weights.
func (s integers) wholePrices() []float64 {
	whole := make([]float64, len(s.prices))
	for e, price := range s.prices {
		whole[e] = max(-farthestPrice, min(math.Ldexp(price*max(1, s.unit.denominator), -s.unit.exponent), farthestPrice))
	}
	return whole
}

func (s integers) watch(isSized bool, standing func() (value, bound wide.Sum)) {
	if s.show == nil {
		return
	}
	s.show(func() (float64, float64) {
		value, bound := standing()
		least := s.unit.real(value.Float()) - s.unit.excess
		if !isSized {
			least = max(0, least)
		}
		return least, s.unit.real(bound.Float())
	})
}

func (s integers) newTask(weights []int64, initial []matroid.Element) *Task {
	t := &Task{plan: s.plan, matroids: s.matroids, meters: s.Meters, weights: weights, best: auction.FirstAnswer(weights, initial)}
	if s.prices != nil {
		t.earlier = s.initial
	}
	return t
}

// perform has the plan run a task until its answer is within its epsilon, or is enough. The answer's split
// is the first matroid's share.
func (s integers) perform(t *Task, isEnough func() bool) auction.Answer {
	s.Meters[0].Announce()
	_, unproved := t.standing()
	announced := unproved
	t.isDone = func() bool {
		value, bound := t.standing()
		isDone := auction.Within(value, bound, t.epsilon) || isEnough != nil && isEnough()
		if bound != announced && !isDone { // which happens once a phase
			announced = bound
			s.Meters[0].Announce()
		}
		return isDone
	}
	s.Attempt(func() {
		if settled := s.plan.Follow(t); !settled {
			fault.Abort(fault.ErrInconsistent)
		}
		if value, bound := t.standing(); t.market != nil && t.epsilon > 0 && bound == unproved && value != bound {
			t.market.SurveyBoth() // the sum of all weights was close enough, but the bound must be the split's own
		}
	})
	answer := t.answer()
	if t.buyer == 1 {
		for e, weight := range t.weights {
			answer.Split[e] = weight - answer.Split[e]
		}
	}
	return answer
}

// best finds the heaviest set of a feasible set's size or, given nil, of any size. An exact run may stop
// within a tolerance.
func (s integers) best(weights []int64, of *feasible, tolerance float64) auction.Answer {
	if of != nil {
		return s.heaviestOfSize(weights, *of, tolerance)
	}
	t := s.newTask(weights, s.initial)
	s.Used, t.epsilon = call.Exact, tolerance
	if model.Approximates(s.options, tolerance) {
		s.Used, t.epsilon, t.onePass = call.Auction, s.options.Epsilon-tolerance, s.options.Method == call.Auction
	}
	if s.prices != nil {
		t.guide = &guide{Split: forecast.Split{First: s.wholePrices()}, isEarlier: true}
	}
	s.watch(false, t.standing)
	return s.perform(t, nil)
}

// largest finds a largest common independent set, or stops at one of at least target elements.
// The answer's split is one on a cover and zero elsewhere.
func (s integers) largest(target int) auction.Answer {
	s.Used = call.Exact
	t := s.newTask(slices.Repeat([]int64{1}, s.matroids[0].Len()), s.initial)
	if len(s.initial) >= target {
		answer := t.best
		if len(s.initial) == target && s.plan.IsDirect(t) { // such a solver is worth the proof that it needs no truncation
			answer.Bound = s.perform(s.newTask(t.weights, s.initial), nil).Bound
		}
		return answer
	}
	if s.prices != nil { // they say nothing about sizes, but the set that came with them is likely to be large
		t.guide = &guide{Split: forecast.Split{First: wide.Convert[float64](t.weights)}, isEarlier: true}
	}
	return s.perform(t, func() bool {
		size, _ := t.standing()
		return size.Int64() >= int64(target)
	})
}
