package kinds

// This file makes a [matroid.Stack] of a user's own set, by either protocol that changes one element at a time.

import (
	"slices"
	"time"

	"matroidint/core/internal/kinds/halving"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// looper is a set that makes a whole loop of calls itself. Those of the C interface do, since a crossing
// from Go costs several times as much as a typical callback.
type looper interface {
	// TryEach takes back the leaving elements, from the last to the first. It then says of each element of a list
	// whether it fits, until so many have, and keeps those or not. It returns how many it tried.
	TryEach(leaving, list []element, fits []bool, most int, keep bool) (tried int, err error)
}

// steps is the [looper] of a set that is called from Go.
type steps struct {
	try      func(e int64, keep bool) (fits bool, err error)
	takeBack func(e int64) error
}

func (s steps) TryEach(leaving, list []element, fits []bool, most int, keep bool) (tried int, err error) {
	for _, e := range slices.Backward(leaving) {
		if err := s.takeBack(int64(e)); err != nil {
			return 0, err
		}
	}
	for ; tried < len(list) && most > 0 && err == nil; tried++ {
		fits[tried], err = s.try(int64(list[tried]), keep)
		if fits[tried] {
			most--
		}
	}
	return tried, err
}

// stepStack takes elements back only before its next question, so a state that is closed is never unwound.
type stepStack struct {
	looper
	close func()
	meter *matroid.Meter
	// The user's set is all of held, and the stack is the first so many.
	held   []element
	height int
	batch  int // the most elements of one loop
	fits   []bool
}

func newStepStack(meter *matroid.Meter, state interface{ Close() }, inGo steps) *stepStack {
	s := &stepStack{looper: inGo, close: state.Close, meter: meter, batch: 1}
	if own, ok := state.(looper); ok {
		s.looper = own
	}
	return s
}

// loop runs one batch. Batches grow while they are quick, so that a slow callback still meets a time limit.
func (s *stepStack) loop(leaving int, list []element, fits []bool, most int, keep bool) (tried int) {
	var start time.Time
	isFull := max(leaving, len(list)) == s.batch
	if isFull {
		start = time.Now()
	}
	tried, err := s.TryEach(s.held[len(s.held)-leaving:], list, fits, most, keep)
	fault.Check(err)
	s.held = s.held[:len(s.held)-leaving]
	if isFull && time.Since(start) < batchTime {
		s.batch = min(2*s.batch, longestBatch)
	} else if isFull {
		s.batch = max(1, s.batch/2)
	}
	s.meter.IndependenceQueries += int64(tried)
	s.meter.Work += int64(leaving + tried)
	s.meter.Pulse()
	return tried
}

func (s *stepStack) tryEach(list []element, fits []bool, most int, keep bool) {
	for len(list) > 0 && most > 0 {
		if len(s.held)-s.height > s.batch {
			s.loop(s.batch, nil, nil, 0, false)
			continue
		}
		tried := s.loop(len(s.held)-s.height, list[:min(len(list), s.batch)], fits, most, keep)
		for at := 0; at < tried && keep; at++ {
			if fits[at] {
				s.held, most = append(s.held, list[at]), most-1
			}
		}
		s.height, list, fits = len(s.held), list[tried:], fits[tried:]
	}
}

func (s *stepStack) add(list []element, most int) (added []element) {
	before := s.height
	s.fits = slices.Grow(s.fits[:0], len(list))[:len(list)]
	s.tryEach(list, s.fits, most, true)
	return s.held[before:s.height]
}

var errRefusedAgain = fault.New(fault.ErrInconsistent, "", "the oracle is not a matroid: it refused an element of a set that "+
	"it had accepted; check that taking an element back restores its state")

func (s *stepStack) Push(list []element) {
	added := s.add(list, len(list))
	if len(added) < len(list) {
		fault.Abort(errRefusedAgain)
	}
}

func (s *stepStack) Extend(list []element, most int, taken []element) []element {
	return append(taken, s.add(list, most)...)
}

func (s *stepStack) Probe(list []element, fits []bool) { s.tryEach(list, fits, len(list), false) }
func (s *stepStack) Pop(count int)                     { s.height -= count }

// stepwise is the part of a matroid that its stacks answer.
type stepwise struct {
	n         int
	openStack func(meter *matroid.Meter) *stepStack
}

func (m *stepwise) Len() int { return m.n }

// Greedy has a set of its own, and takes nothing back. So no fault in that can spoil an answer or its proof.
func (m *stepwise) Greedy(meter *matroid.Meter, order []element) []element {
	stack := m.openStack(meter)
	defer stack.close()
	return stack.add(order, len(order))
}

func (m *stepwise) NewStack(meter *matroid.Meter) matroid.Stack {
	stack := m.openStack(meter)
	meter.Defer(stack.close)
	return stack
}

func (m *stepwise) NewSweep(meter *matroid.Meter) matroid.Sweep {
	return halving.NewSweep(m.NewStack(meter), m.n)
}
