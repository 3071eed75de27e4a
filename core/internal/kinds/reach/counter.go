package reach

import (
	"sort"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/system/fault"
)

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

// candidates lists the possible answers of one direction by increasing value. It is a sorted snapshot
// and the few that have changed since, and it is made only once long searches have cost as much.
type candidates struct {
	sorted  []candidate // nil while there is no snapshot
	changed []element
	owed    int // the work of long searches since it was dropped
}

type candidate struct {
	value   key
	element element
}

func (c *candidates) note(e element) {
	if c.sorted == nil {
		return
	}
	c.changed = append(c.changed, e)
	if len(c.changed) > mostChanges {
		c.sorted, c.changed = nil, c.changed[:0]
	}
}

// payTowardsCandidates counts the work of a long search towards a snapshot, and makes one when it is paid for.
func (b *Base) payTowardsCandidates(work int) {
	way := b.search.way
	c := &b.candidates[way]
	c.owed += work
	if c.sorted != nil || c.owed < len(b.nodes)/2 {
		return
	}
	var own []element
	negated := make([]key, len(b.nodes))
	for e := range b.nodes {
		if n := &b.nodes[e]; n.answers(way) && way.value(n.key) < matroid.Top {
			own, negated[e] = append(own, element(e)), -way.value(n.key)
		}
	}
	c.sorted, c.owed, b.search.counter.passed = make([]candidate, len(own)), 0, 0
	for i, e := range order.Descending(b.meter, own, negated) {
		c.sorted[i] = candidate{-negated[e], e}
	}
}

// nextCandidate is the least one at or above the level that the counter-search has not met. Its
// value is Top if there is none.
func (b *Base) nextCandidate() candidate {
	s, c := &b.search, &b.candidates[b.search.way]
	isOpen := func(n *node) bool { return n.answers(s.way) && n.countered != s.number }
	next, at := candidate{matroid.Top, matroid.None}, &s.counter.passed
	*at += sort.Search(len(c.sorted)-*at, func(i int) bool { return c.sorted[*at+i].value >= s.level })
	for ; *at < len(c.sorted); *at++ {
		if n := &b.nodes[c.sorted[*at].element]; isOpen(n) && s.way.value(n.key) == c.sorted[*at].value {
			next = c.sorted[*at]
			break
		}
	}
	for _, e := range c.changed {
		if n := &b.nodes[e]; s.level <= s.way.value(n.key) && s.way.value(n.key) < next.value && isOpen(n) {
			next = candidate{s.way.value(n.key), e}
		}
	}
	s.counter.work += candidateWork + len(c.changed)/changesPerArc
	return next
}
