package reach

import (
	"sort"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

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
