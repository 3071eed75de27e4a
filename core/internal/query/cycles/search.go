package cycles

import "matroidint/core/internal/query/lawler"

// search is the state of Dijkstra's algorithm.
type search struct {
	visits   []arc
	reached  []bool
	frontier frontier
}

func (s *search) enter(by arc) (visit int32) {
	s.visits, s.reached[by.to] = append(s.visits, by), true
	return int32(len(s.visits) - 1)
}

// move ends a cycle by its last arc.
func (s *search) move(last arc, err float64) *lawler.Move {
	move := &lawler.Move{Loss: last.distance, Error: 2*err + 0x1p-44*last.distance*float64(len(s.visits)), Shifts: make([]lawler.Shift, len(s.visits))}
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
	s.visits, s.frontier = s.visits[:0], s.frontier[:0]
}
