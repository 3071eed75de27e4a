package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"matroidint/core/internal/general"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

// Inquiry answers further questions about an optimal result R of a problem P, from the result's own prices.
// It reads the problem's slices for as long as it is used, and takes one question at a time.
type Inquiry[P, R any] struct {
	busy    sync.Mutex
	call    *call
	subject subject[P, R]
	best    answer[P, R]
	list    *lawler.List[answer[P, R]]
	// Around the best set. It is dropped if a search is aborted, and with it any state of a callback.
	explorer lawler.Explorer
}

// answer is a best set under the pins of its problem.
type answer[P, R any] struct {
	problem P
	result  R
	// Copies, since the caller may change the result.
	set    []int64 // increasing
	prices []float64
}

// subject is what differs between two matroids and a matching.
type subject[P, R any] interface {
	Explore(a answer[P, R]) lawler.Explorer
	Allowance(a answer[P, R]) float64
	// solve takes the move if that gives a proof that holds, and otherwise starts anew.
	solve(parent answer[P, R], move *lawler.Move, pins lawler.Pins) (a answer[P, R], feasible bool)
	pins(problem P) lawler.Pins
	addWeight(sum *wide.Real, e int64)
	traits() traits
}

type traits struct {
	elements            int64
	integers, callsBack bool
	minimize            bool
	firstHorizon        float64 // of a margin; zero where a near one saves memory
}

// Margin is a loss of value. Among integers IntValue has it exactly, unless Value is infinite.
type Margin struct {
	Value    float64
	IntValue int64
}

// inquirySize refuses an answer that takes no questions, and holds any size to the one that was reached.
func inquirySize(status Status, objective Objective, size Size, reached int) (Size, error) {
	switch {
	case objective != Sum:
		return size, fault.Invalid("", "margins and alternatives are for the sum, and not for the bottleneck objective")
	case status != Optimal:
		return size, fault.Invalid("", "margins and alternatives need an optimal result")
	case size.fixed:
		return ExactSize(int64(reached)), nil
	}
	return size, nil
}

func newInquiry[P, R any](c *call, s subject[P, R], best answer[P, R]) *Inquiry[P, R] {
	var none R
	best.result = none // it may lie in memory that the caller takes back
	q := &Inquiry[P, R]{call: c, subject: s, best: best}
	q.list = lawler.New(space[P, R]{s, q}, best, s.pins(best.problem))
	return q
}

func (q *Inquiry[P, R]) ask(ctx context.Context, question func()) error {
	if !q.busy.TryLock() {
		return fault.Invalid("", "the inquiry is busy with another question")
	}
	defer q.busy.Unlock()
	q.call.restart(ctx)
	err := q.call.run(0, 0, question)
	if err != nil || q.subject.traits().callsBack {
		q.explorer = nil
	}
	return err
}

// Next gives the best of the feasible sets that it has not given yet, or a nil result once there is none.
// That result is the proved optimum of the problem that comes with it, which has more elements pinned and,
// in place of [MaxSize], the best set's size. Sets come in order to the precision of an optimum.
func (q *Inquiry[P, R]) Next(ctx context.Context) (problem P, result R, err error) {
	err = q.ask(ctx, func() {
		next, _ := q.list.Next()
		problem, result = next.problem, next.result
	})
	return problem, result, err
}

// Margin is the value that is lost by forcing an element in if it is out, or out if it is in. It is infinite
// if no feasible set does so. It costs one search, unless the weights lie too far apart for that to be precise.
func (q *Inquiry[P, R]) Margin(ctx context.Context, element int64) (margin Margin, err error) {
	if count := q.subject.traits().elements; element < 0 || element >= count {
		return margin, fault.Invalid("", "there is no element %d among %d", element, count)
	}
	err = q.ask(ctx, func() {
		flips, ok := q.flip(element)
		if !ok {
			margin.Value = math.Inf(1)
			return
		}
		loss := q.loss(flips)
		if margin.Value = max(0, loss.Clamped()); q.subject.traits().integers {
			margin.IntValue = general.AsWeight[int64](loss, 1, "margin")
		}
	})
	return margin, err
}

// flip lists what changes when an element does.
func (q *Inquiry[P, R]) flip(e int64) (flips []int64, ok bool) {
	pins := q.subject.pins(q.best.problem)
	if slices.Contains(pins.Require, e) || slices.Contains(pins.Forbid, e) {
		return nil, false
	}
	if q.explorer == nil {
		q.explorer = q.subject.Explore(q.best)
	}
	move, bound := q.explorer.Flip(e, q.subject.traits().firstHorizon)
	for move == nil && !math.IsInf(bound, 1) {
		move, bound = q.explorer.Flip(e, 8*bound)
	}
	if move == nil {
		return nil, false
	}
	if move.Error <= q.subject.Allowance(q.best) {
		return move.Flips, true
	}
	if _, isChosen := slices.BinarySearch(q.best.set, e); isChosen {
		pins.Forbid = append(slices.Clone(pins.Forbid), e)
	} else {
		pins.Require = append(slices.Clone(pins.Require), e)
	}
	other, ok := q.subject.solve(q.best, move, pins)
	return flipped(q.best.set, other.set), ok
}

// flipped lists, in increasing order, the elements that are in exactly one of two sets.
func flipped(set, flips []int64) (either []int64) {
	both := slices.Concat(set, flips)
	slices.Sort(both)
	for at := 0; at < len(both); at++ {
		if at+1 < len(both) && both[at] == both[at+1] {
			at++
		} else {
			either = append(either, both[at])
		}
	}
	return either
}

// loss is exact.
func (q *Inquiry[P, R]) loss(flips []int64) *wide.Real {
	var lost, gained wide.Real
	for _, e := range flips {
		if _, isChosen := slices.BinarySearch(q.best.set, e); isChosen {
			q.subject.addWeight(&lost, e)
		} else {
			q.subject.addWeight(&gained, e)
		}
	}
	if q.subject.traits().minimize {
		lost, gained = gained, lost
	}
	lost.Subtract(&gained)
	return &lost
}

type space[P, R any] struct {
	subject[P, R]
	inquiry *Inquiry[P, R]
}

func (s space[P, R]) Solve(parent answer[P, R], move *lawler.Move, pins lawler.Pins) (answer[P, R], lawler.Loss, bool) {
	own, feasible := s.solve(parent, move, pins)
	if !feasible {
		return own, lawler.Loss{}, false
	}
	loss := s.inquiry.loss(flipped(s.inquiry.best.set, own.set))
	rounded := loss.Clamped()
	loss.Add(-rounded)
	return own, lawler.Loss{rounded, loss.Clamped()}, true
}

// holds reports whether a check passes. Any error but a refuted proof ends the call.
func holds(check func() error) bool {
	var refusal error
	if err := fault.Catch(func() { refusal = check() }); err != nil {
		refusal = err
	}
	if refusal != nil && !errors.Is(refusal, ErrCertificate) {
		fault.Abort(refusal)
	}
	return refusal == nil
}
