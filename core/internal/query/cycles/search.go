// Package cycles finds the cheapest change to a best set that puts one element in or takes it out. That
// is a shortest cycle through the element, and the set's own prices make every length at least zero.
package cycles

import (
	"math"

	"matroidint/core/internal/numeric/priority"
	"matroidint/core/internal/query/lawler"
)

// arc leads on from a visit.
type arc struct {
	distance float64
	from, to int32 // a visit, and a node or none
	element  int64 // that it flips, or none
}

const none = -1

// These bound the relative rounding in the lengths around one element, and in the sum along a cycle for each visit.
const lengthNoise, sumNoise = 0x1p-49, 0x1p-44

// search is the state of Dijkstra's algorithm.
type search struct {
	visits   []arc
	reached  []bool
	frontier priority.Queue[arc]
}

// newSearch gives ties to the earliest visit, so that a cycle has no shortcut.
func newSearch(nodes int) search {
	isNearer := func(a, b *arc) bool { return a.distance < b.distance || a.distance == b.distance && a.from < b.from }
	return search{reached: make([]bool, nodes), frontier: priority.Queue[arc]{Before: isNearer}}
}

func (s *search) enter(by arc) (visit int32) {
	s.visits, s.reached[by.to] = append(s.visits, by), true
	return int32(len(s.visits) - 1)
}

// move ends a cycle by its last arc.
func (s *search) move(last arc, err float64) *lawler.Move {
	move := &lawler.Move{Loss: last.distance, Error: 2*err + sumNoise*last.distance*float64(len(s.visits)), Shifts: make([]lawler.Shift, len(s.visits))}
	for at, visit := range s.visits {
		move.Shifts[at] = lawler.Shift{Node: visit.to, Amount: visit.distance - last.distance}
	}
	for by := last; ; by = s.visits[by.from] {
		if by.element != none {
			move.Flips = append(move.Flips, by.element)
		}
		if by.from == none {
			return move
		}
	}
}

func (s *search) forget() {
	for _, visit := range s.visits {
		s.reached[visit.to] = false
	}
	s.visits, s.frontier.Items = s.visits[:0], s.frontier.Items[:0]
}

// finite keeps a sum that overflows, or a difference of two such, from meaning that there is no cycle.
func finite(x float64) float64 {
	if x < math.MaxFloat64 {
		return max(x, -math.MaxFloat64)
	}
	return math.MaxFloat64
}
