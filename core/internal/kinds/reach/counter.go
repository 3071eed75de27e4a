package reach

import "matroidint/core/internal/system/fault"

// counterSearch comes the other way, from each possible answer in turn, least first. If it runs out, that
// one is out of reach and the level rises. Otherwise the two searches meet, and in a well-connected
// network they do so after about the square root of what one alone would have to see.
type counterSearch struct {
	visits []visit // from the current candidate
	value  key     // of that
	opened int
	passed int // in the sorted candidates
	work   int
	// Once it has met the search it is over. It then adds its own part of the path to that one's visits.
	hasMet bool
	added  int
}

// counter takes one step.
func (b *Base) counter() {
	s, c := &b.search, &b.search.counter
	if c.opened < len(c.visits) && c.value >= s.level {
		from := int32(c.opened)
		c.opened++
		ok := b.list(c.visits[from].element, 1-s.way, &c.work)
		if !ok {
			c.visits = append(c.visits, c.visits[from]) // for later
			return
		}
		for _, e := range s.listed {
			// Only members pass a search on.
			if n := &b.nodes[e]; n.countered != s.number && (n.isMember || n.met == s.number) {
				n.countered, c.visits = s.number, append(c.visits, visit{e, from})
				if n.met == s.number {
					b.join(e)
					return
				}
			}
		}
		return
	}
	next := b.nextCandidate()
	c.visits, c.value, c.opened = c.visits[:0], next.value, 0
	b.riseTo(next.value)
	if next.value < s.bestValue {
		b.nodes[next.element].countered, c.visits = s.number, append(c.visits, visit{next.element, -1})
	}
}

// join carries the search on to the candidate from an element that both have met. Had they any shortcut,
// they would have met sooner.
func (b *Base) join(e element) {
	s, c := &b.search, &b.search.counter
	at, back := lastVisit(s.visits, e), lastVisit(c.visits, e)
	for back = c.visits[back].from; back >= 0; back = c.visits[back].from {
		s.visits, at = append(s.visits, visit{c.visits[back].element, at}), int32(len(s.visits))
		c.added++
	}
	s.answer, c.hasMet, c.visits = at, true, c.visits[:0]
}

func lastVisit(visits []visit, e element) int32 {
	for at := len(visits) - 1; at >= 0; at-- {
		if visits[at].element == e {
			return int32(at)
		}
	}
	fault.Abort(fault.ErrInconsistent)
	return -1
}
