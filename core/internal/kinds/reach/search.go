package reach

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// search opens elements in the order of their floors, and nearest first among equals. An element is
// listed when it is first met, so the way back from it has no shortcut.
type search struct {
	way    direction
	number uint32
	visits []visit
	judged int32 // how many of them have been looked at

	level key // no answer is less
	// The visits that are yet to be opened: those whose floor is at the level, and the others.
	now       []int32
	later     []waiting
	opened    int
	nextLevel key // the least floor among the later ones

	best, answer int32 // visits, or zero for none
	bestValue    key
	// It can go on for the next rival while all that changes is that rivals get worse.
	isResumable    bool
	listed         []element
	work, lastWork int
	counter        counterSearch
}

type visit struct {
	element element
	from    int32
}

type waiting struct {
	floor key
	at    int32
}

func (b *Base) begin(e element, way direction) {
	s := &b.search
	if b.isStale[way] {
		for _, e := range b.floored[way] {
			b.nodes[e].floor[way] = matroid.Bottom
		}
		b.isStale[way], b.floored[way] = false, b.floored[way][:0]
	}
	s.number++
	if s.number == 0 {
		for e := range b.nodes {
			b.nodes[e].met, b.nodes[e].countered = 0, 0
		}
		s.number = 1
	}
	b.network.Begin()
	b.nodes[e].met = s.number
	s.way, s.visits, s.judged = way, append(s.visits[:0], visit{e, -1}), 1
	s.level = max(b.nodes[e].floor[way], way.value(b.nodes[e].key))
	s.now, s.later, s.opened, s.nextLevel = append(s.now[:0], 0), s.later[:0], 0, matroid.Top
	s.best, s.answer, s.bestValue, s.isResumable = 0, 0, matroid.Top, true
	s.work, s.counter = 0, counterSearch{visits: s.counter.visits[:0]}
}

// list leaves an element's arcs in listed, and adds to the work of a search. It gives up where that would
// more than double it: an element with very many arcs is soon reached from the other side.
func (b *Base) list(e element, way direction, work *int) (ok bool) {
	s, budget := &b.search, max(leastBudget, *work)
	if way == forward {
		s.listed, ok = b.network.Displaced(e, s.listed[:0]), true
	} else {
		s.listed, ok = b.network.Takers(e, s.listed[:0], budget)
	}
	s.lastWork = 1 + len(s.listed)
	if !ok {
		s.lastWork = budget
	}
	*work += s.lastWork
	b.meter.Spend(1 + len(s.listed))
	return ok
}

func (b *Base) open(at int32) {
	s := &b.search
	ok := b.list(s.visits[at].element, s.way, &s.work)
	if !ok {
		s.now = append(s.now, at)
		return
	}
	common := matroid.None
	for _, e := range s.listed {
		if n := &b.nodes[e]; n.met != s.number {
			n.met, s.visits = s.number, append(s.visits, visit{e, at})
			if n.countered == s.number {
				common = e
			}
		}
	}
	if common != matroid.None && !s.counter.hasMet {
		b.join(common)
	}
}

// judge looks at the new visits, and stops before one that is an answer at the level.
func (b *Base) judge() (found bool) {
	s := &b.search
	for ; int(s.judged) < len(s.visits); s.judged++ {
		n := &b.nodes[s.visits[s.judged].element]
		floor, value := n.floor[s.way], s.way.value(n.key)
		if !n.answers(s.way) {
			floor = max(floor, value) // whatever could replace a member is no heavier
		} else if value <= s.level && value < matroid.Top {
			return true
		} else if value < s.bestValue {
			s.best, s.bestValue = s.judged, value
		}
		if n.isMember {
			s.file(s.judged, floor)
		}
	}
	return false
}

func (s *search) file(at int32, floor key) {
	if floor <= s.level {
		s.now = append(s.now, at)
	} else if floor < s.bestValue {
		s.later, s.nextLevel = append(s.later, waiting{floor, at}), min(s.nextLevel, floor)
	}
}

// riseTo moves on to a level below which there is known to be no answer, unless the best so far is.
func (b *Base) riseTo(level key) {
	s := &b.search
	s.level = max(s.level, min(level, s.bestValue))
	if s.level < s.nextLevel || s.level == s.bestValue {
		return
	}
	later := s.later
	s.later, s.nextLevel = later[:0], matroid.Top
	for _, own := range later {
		s.file(own.at, own.floor)
	}
	b.meter.Spend(len(later) / 8)
}

// least finds the least value if it is below limit.
func (b *Base) least(limit key) (element, key) {
	s := &b.search
	first, c := s.level, &s.counter
	s.visits, c.added = s.visits[:len(s.visits)-c.added], 0
	for s.answer = 0; s.answer == 0 && s.level < matroid.Top; {
		found := b.judge()
		if found {
			s.answer = s.judged
		} else if s.bestValue <= s.level {
			s.answer = s.best
		} else if s.opened == len(s.now) {
			b.riseTo(s.nextLevel)
		} else if s.level >= limit {
			break
		} else {
			b.advance()
		}
	}
	if s.level > first {
		for _, own := range s.visits {
			floor := &b.nodes[own.element].floor[s.way]
			if *floor == matroid.Bottom {
				b.floored[s.way] = append(b.floored[s.way], own.element)
			}
			*floor = max(*floor, s.level)
		}
	}
	if s.level >= limit {
		return matroid.None, limit
	}
	return s.visits[s.answer].element, s.level
}

// advance takes one step of the search or, if that is long and ahead, of the counter-search.
func (b *Base) advance() {
	s := &b.search
	if !s.counter.hasMet && s.work > headStart+s.counter.work {
		b.payTowardsCandidates(s.lastWork)
		if b.candidates[s.way].sorted != nil {
			b.counter()
			return
		}
	}
	s.opened++
	b.open(s.now[s.opened-1])
}

// seek searches from an element for one member of its circuit.
func (b *Base) seek(e, member element) {
	b.begin(e, forward)
	s := &b.search
	for at := int32(0); b.nodes[member].met != s.number; at++ {
		if int(at) == len(s.visits) {
			fault.Abort(fault.ErrInconsistent)
		}
		if b.nodes[s.visits[at].element].floor[forward] <= b.nodes[member].key {
			b.open(at)
		}
	}
	s.answer = lastVisit(s.visits, member)
}
