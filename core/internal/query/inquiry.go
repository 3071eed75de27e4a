package query

// This file finds margins and alternatives, each one shortest cycle away from a set whose prices are known.

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

const (
	// Whole numbers that differ by no more than this are equal.
	belowOne = 0.99
	// A search that finds nothing looks this many times as far, so that few are repeated.
	horizonGrowth = 8
)

// explorable is what an inquiry needs of a subject, beyond solving it.
type explorable[P any] interface {
	pricesOf(answer *model.Answer[P]) []float64
	explore(around Found[P]) lawler.Explorer
	// moved gives the proof that a move leads to.
	moved(from Found[P], move *lawler.Move) P
	// isSure spares the verification of a moved proof whose error is far below the allowance.
	isSure(free []int64, pins lawler.Pins) bool
	traits() traits
}

type traits struct {
	scales       *scales.Seen
	minimize     bool
	callsBack    bool
	firstHorizon float64 // of a margin; zero where a near one saves memory
}

// Found is a best set under some pins.
type Found[P any] struct {
	lawler.Pins
	Answer *model.Answer[P]
	// Copies, since the caller may change the answer.
	set    []int64 // increasing
	prices []float64
}

// Inquiry is left as it was by a question that is aborted.
type Inquiry[P any] struct {
	subject Subject[P]
	explorable[P]
	traits
	best Found[P]
	list *lawler.List[Found[P]]
	// Around the best set. It is not kept if a search is aborted, or if it has the state of a callback.
	explorer lawler.Explorer
}

// Inquire takes a verified optimum of the sum, and a subject that has its size or allows any.
func Inquire[P any](s Subject[P], pins lawler.Pins, best *model.Answer[P]) *Inquiry[P] {
	q := &Inquiry[P]{subject: s, explorable: s.explorable()}
	q.traits, q.best = q.explorable.traits(), q.found(pins, best)
	q.best.Answer = nil // it may lie in memory that the caller takes back
	q.list = lawler.New(q, q.best, pins)
	return q
}

func (q *Inquiry[P]) found(pins lawler.Pins, answer *model.Answer[P]) Found[P] {
	return Found[P]{pins, answer, slices.Sorted(slices.Values(answer.Set)), q.pricesOf(answer)}
}

// Next reports false once every set has been listed.
func (q *Inquiry[P]) Next() (Found[P], bool) { return q.list.Next() }

// Margin is infinite if no feasible set differs from the best in the element.
func (q *Inquiry[P]) Margin(e int64) model.Amount {
	if count := q.subject.weights().Count(); e < 0 || e >= count {
		fault.Abort(fault.Invalid("element", "there is no element %d among %d", fault.Element(e), fault.Limit(count)))
	}
	flips, ok := q.flip(e)
	switch {
	case !ok:
		return model.Amount{Real: math.Inf(1)}
	case q.subject.weights().AreIntegers():
		return fault.Must(model.Round(q.loss(flips), true, "margin"))
	}
	return model.Amount{Real: max(0, q.loss(flips).Clamped())}
}

// flip lists what changes when an element does.
func (q *Inquiry[P]) flip(e int64) (flips []int64, ok bool) {
	pins, explorer := q.best.Pins, q.explorer
	if slices.Contains(pins.Require, e) || slices.Contains(pins.Forbid, e) {
		return nil, false
	}
	if explorer == nil {
		explorer = q.explore(q.best)
	}
	q.explorer = nil
	move, bound := explorer.Flip(e, q.firstHorizon)
	for move == nil && !math.IsInf(bound, 1) {
		move, bound = explorer.Flip(e, horizonGrowth*bound)
	}
	if !q.callsBack {
		q.explorer = explorer
	}
	switch {
	case move == nil:
		return nil, false
	case move.Error <= q.Allowance(q.best):
		return move.Flips, true
	case has(q.best.set, e):
		pins.Forbid = append(slices.Clone(pins.Forbid), e)
	default:
		pins.Require = append(slices.Clone(pins.Require), e)
	}
	other, _, ok := q.Solve(q.best, move, pins)
	return flipped(q.best.set, other.set), ok
}

// loss is exact.
func (q *Inquiry[P]) loss(flips []int64) *wide.Real {
	var lost, gained wide.Real
	weights := q.subject.weights()
	for _, e := range flips {
		sum := &gained
		if has(q.best.set, e) {
			sum = &lost
		}
		weights.Of(e).AddTo(sum, weights.AreIntegers())
	}
	lost.Subtract(&gained)
	return lost.Signed(model.Sign(q.minimize))
}

// The rest is the [lawler.Space].

func (q *Inquiry[P]) Explore(around Found[P]) lawler.Explorer { return q.explore(around) }

func (q *Inquiry[P]) Allowance(near Found[P]) float64 {
	weights := q.subject.weights()
	if weights.AreIntegers() {
		return belowOne
	}
	return q.scales.Allowance(scales.Precision, func(yield func(float64) bool) {
		for _, e := range near.set {
			if !yield(weights.Of(e).Real) {
				return
			}
		}
	})
}

// sureShare of the allowance leaves room for what the error of a move does not count.
const sureShare = 1.0 / 16

// Solve takes the move if that gives a proof that holds, and otherwise starts anew.
func (q *Inquiry[P]) Solve(parent Found[P], move *lawler.Move, pins lawler.Pins) (Found[P], lawler.Loss, bool) {
	answer := &model.Answer[P]{Set: flipped(parent.set, move.Flips), Proof: q.moved(parent, move)}
	q.subject.arrange(answer)
	reweigh(q.subject.weights(), answer)
	free := flipped(answer.Set, pins.Require)
	isSure := move.Error <= sureShare*q.Allowance(Found[P]{set: free}) && q.isSure(free, pins)
	if !isSure && !holds(Verify(q.subject, Terms{Pins: pins}, answer)) {
		answer = Solve(q.subject, Terms{Pins: pins}, call.Options{})
	}
	if answer.Status == model.Infeasible {
		return Found[P]{}, lawler.Loss{}, false
	}
	own := q.found(pins, answer)
	loss := q.loss(flipped(q.best.set, own.set))
	rounded := loss.Clamped()
	loss.Add(-rounded)
	return own, lawler.Loss{rounded, loss.Clamped()}, true
}
