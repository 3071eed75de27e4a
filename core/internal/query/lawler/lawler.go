// Package lawler lists the feasible sets of a problem, best first, by Lawler's partition.
//
// Once a problem's best set is known, its other sets fall into smaller problems, one for each element:
// those that agree with the best set on all earlier elements and differ on that one. The best set of each
// is one shortest cycle away. Most are never needed, so cycles are sought only up to a horizon, which
// doubles when it is reached.
package lawler

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/priority"
)

const (
	// Among ties every search finds a move at once. So many are enough to go on with.
	enoughTies = 32
	// These bound the relative rounding of an exact loss, and of one that a search has added up.
	lossNoise, boundNoise = 0x1p-50, 0x1p-44
)

// Pins are the elements that a smaller problem fixes.
type Pins struct{ Require, Forbid []int64 }

// Move leads from a best set and its prices to those of a smaller problem.
type Move struct {
	Loss   float64
	Error  float64 // bounds how much less the best move may lose, and the gap that the new prices leave
	Flips  []int64
	Shifts []Shift
}

// Shift is the distance of a node of an [Explorer], less the loss. The other nodes have none.
type Shift struct {
	Node   int32
	Amount float64
}

// Explorer searches around one best set.
type Explorer interface {
	// Candidates lists the set's elements that are not pinned, and the others that a superset may have.
	Candidates() (members, others []int64)
	// Lock keeps an element as it is from now on.
	Lock(e int64)
	// Flip finds the best move that changes e, if it loses at most horizon. Otherwise it gives a larger
	// bound on the loss, which is infinite if there is no such move.
	Flip(e int64, horizon float64) (move *Move, bound float64)
	// Error bounds how much less a move may really lose, beyond a rounding of the loss itself.
	Error() float64
}

// Loss is how far a set is behind the best of all, as the sum of a float and a far smaller one.
type Loss [2]float64

// Space is a problem whose answers, with their proofs, have type A.
type Space[A any] interface {
	Explore(answer A) Explorer
	// Solve is given a move from the parent's answer that is likely to be the best under the pins.
	Solve(parent A, move *Move, pins Pins) (answer A, loss Loss, feasible bool)
	// Allowance is the difference up to which two losses near an answer's may come in either order.
	Allowance(answer A) float64
}

// List is left as it was by a step that is aborted.
type List[A any] struct {
	space  Space[A]
	solved priority.Queue[*node[A]]
	open   priority.Queue[lead[A]]
}

type node[A any] struct {
	answer     A
	loss       Loss
	pins       Pins
	candidates []int64
	members    int // of the candidates
}

// lead is a smaller problem with its move, or else all of a node's that lie beyond the horizon.
type lead[A any] struct {
	bound     float64
	parent    *node[A]
	positions []int32 // among the candidates
	move      *Move
	beyond    float64
}

// New lists the sets after the best.
func New[A any](space Space[A], best A, pins Pins) *List[A] {
	l := &List[A]{space: space}
	l.solved.Before = func(a, b **node[A]) bool { return (*a).loss[0]-(*b).loss[0] < (*b).loss[1]-(*a).loss[1] }
	l.open.Before = func(a, b *lead[A]) bool {
		return a.bound < b.bound || a.bound == b.bound && len(a.positions) < len(b.positions)
	}
	l.open.Push(lead[A]{parent: &node[A]{answer: best, pins: pins}})
	return l
}

// Next reports false once every set has been listed.
func (l *List[A]) Next() (answer A, ok bool) {
	for len(l.open.Items) > 0 && !l.isDue() {
		first := l.open.Items[0]
		if first.move == nil {
			found := l.explore(first)
			l.open.Pop()
			for _, own := range found {
				l.open.Push(own)
			}
			continue
		}
		pins := first.parent.pinsAt(int(first.positions[0]))
		answer, loss, feasible := l.space.Solve(first.parent.answer, first.move, pins)
		l.open.Pop()
		if feasible {
			l.solved.Push(&node[A]{answer: answer, loss: loss, pins: pins})
		}
	}
	if len(l.solved.Items) == 0 {
		return answer, false
	}
	next := l.solved.Pop()
	l.open.Push(lead[A]{bound: next.bound(0, 0), parent: next})
	return next.answer, true
}

// isDue reports whether nothing that is still open can come before the best solved problem.
func (l *List[A]) isDue() bool {
	return len(l.solved.Items) > 0 && l.solved.Items[0].loss[0]*(1+lossNoise) <= l.open.Items[0].bound+l.space.Allowance(l.solved.Items[0].answer)
}

// bound is on the loss of a smaller problem whose move loses about so much more.
func (n *node[A]) bound(more, err float64) float64 {
	return min(math.MaxFloat64, n.loss[0]+max(0, more-err)) * (1 - boundNoise)
}

func (n *node[A]) pinsAt(position int) Pins {
	kept, own := min(position, n.members), n.candidates[position:position+1]
	pins := Pins{slices.Concat(n.pins.Require, n.candidates[:kept]), slices.Concat(n.pins.Forbid, n.candidates[kept:position])}
	if position < n.members {
		pins.Forbid = append(pins.Forbid, own...)
	} else {
		pins.Require = append(pins.Require, own...)
	}
	return pins
}

func (l *List[A]) explore(group lead[A]) (found []lead[A]) {
	parent, explorer := group.parent, l.space.Explore(group.parent.answer)
	if group.positions == nil {
		members, others := explorer.Candidates()
		parent.candidates, parent.members = append(members, others...), len(members)
		for position := range int32(len(parent.candidates)) {
			group.positions = append(group.positions, position)
		}
	}
	rest, horizon := lead[A]{parent: parent, beyond: math.Inf(1)}, max(0, parent.loss[0])+2*group.beyond
	locked, ties := int32(0), 0
	for at, position := range group.positions {
		if ties == enoughTies {
			rest.positions, rest.beyond = append(rest.positions, group.positions[at:]...), group.beyond
			break
		}
		for ; locked < position; locked++ {
			explorer.Lock(parent.candidates[locked])
		}
		move, bound := explorer.Flip(parent.candidates[position], horizon)
		if move != nil {
			found = append(found, lead[A]{bound: parent.bound(move.Loss, explorer.Error()), parent: parent, positions: []int32{position}, move: move})
			if move.Loss <= group.beyond {
				ties++
			}
		} else if !math.IsInf(bound, 1) {
			rest.positions, rest.beyond = append(rest.positions, position), min(rest.beyond, bound)
		}
	}
	if rest.positions == nil {
		return found
	}
	rest.bound = parent.bound(rest.beyond, explorer.Error())
	return append(found, rest)
}
