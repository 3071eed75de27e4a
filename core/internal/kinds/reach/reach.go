// Package reach is the base of a matroid in which an element enters by moving others on, as in a
// transversal matroid or a union. Its circuit is then all the members that it reaches in a digraph.
//
// Such a circuit may be most of the base, so a search must be able to stop early. Each one leaves a
// bound on the rivals of all that it saw, and a later one stops at the first rival that meets its
// bound. One that goes on for long is met halfway by another from the likeliest rival.
package reach

import (
	"slices"

	"matroidint/core/internal/matroid"
)

type (
	element = matroid.Element
	key     = matroid.Key
)

// The tuning. Work is counted in arcs.
const (
	headStart   = 48   // the work after which a search counts as long; most end sooner, and need no counter-search
	leastBudget = 1024 // an element with no more arcs is always listed, however young the search
	mostChanges = 512  // every look for a candidate reads all the changes, so more of them end the snapshot
	// The work of that look: a binary search, and so many changes for the cost of one arc.
	candidateWork, changesPerArc = 8, 8
)

// Network has an arc from each element to every member whose place it could take.
type Network interface {
	// Begin starts a search. The next two append to list, and may leave out what the search has met.
	Begin()
	Displaced(e element, list []element) []element
	// Takers may give up if it would take more work than a budget.
	Takers(member element, list []element, budget int) (longer []element, ok bool)
	// Shift moves each element of a path without shortcuts into the place of the next.
	Shift(path []element)
}

// Base is a [matroid.Base].
type Base struct {
	network Network
	meter   *matroid.Meter
	nodes   []node
	// By direction: the elements that have a floor, and whether they are to lose it before the next search.
	floored    [2][]element
	isStale    [2]bool
	search     search
	candidates [2]candidates
	path       []element
}

// A search goes forward for the cheapest member, or backward for the best other element. It negates
// the keys when it goes backward, so it always looks for the least value.
type direction uint8

const (
	forward direction = iota
	backward
)

func (d direction) value(k key) key { return k * (1 - 2*key(d)) }

type node struct {
	key key
	// By direction: no search from here finds a lesser value. Going forward, that is the rival's key
	// for a twin of the element, which never falls while keys only rise, whatever is exchanged.
	floor          [2]key
	met, countered uint32 // the latest search to do so, and the latest whose counter-search did
	isMember       bool
}

func (n *node) answers(way direction) bool { return n.isMember == (way == forward) }

// New starts from a network in which members, a heaviest base, have their places.
func New(meter *matroid.Meter, network Network, keys []key, members []element) *Base {
	b := &Base{network: network, meter: meter, nodes: make([]node, len(keys))}
	for e, own := range keys {
		b.nodes[e] = node{key: own, floor: [2]key{matroid.Bottom, matroid.Bottom}}
	}
	for _, e := range members {
		b.nodes[e].isMember = true
	}
	return b
}

func (b *Base) Rival(e element, limit key) (element, key) {
	way := forward
	if b.nodes[e].isMember {
		way = backward
	}
	if !b.search.isResumable || b.search.visits[0].element != e {
		b.begin(e, way)
	}
	rival, value := b.least(way.value(limit))
	return rival, way.value(value)
}

func (b *Base) Rekey(e element, key key) {
	n := &b.nodes[e]
	way := backward // in which e can be the answer
	if n.isMember {
		way = forward
	}
	if way.value(key) < way.value(n.key) {
		b.isStale[way] = true
	}
	if key != n.key {
		b.candidates[way].note(e)
	}
	if s := &b.search; s.isResumable && (b.isStale[s.way] || len(s.counter.visits) > 0 && s.counter.visits[0].element == e || s.best > 0 && s.visits[s.best].element == e) {
		s.isResumable = false
	}
	n.key = key
}

func (b *Base) Swap(e element, key key, other element) {
	path := b.pathBetween(e, other)
	b.Rekey(e, b.nodes[other].key)
	b.network.Shift(path)
	b.nodes[path[0]].isMember, b.nodes[path[len(path)-1]].isMember = true, false
	b.candidates[forward].note(path[0])
	b.candidates[backward].note(path[len(path)-1])
	b.search.visits, b.search.isResumable = b.search.visits[:0], false
	b.Rekey(e, key)
}

// pathBetween leads from the one that enters to the one that leaves.
func (b *Base) pathBetween(e, other element) []element {
	s := &b.search
	if len(s.visits) == 0 || s.visits[0].element != e || s.visits[s.answer].element != other {
		if b.nodes[e].isMember {
			e, other = other, e
		}
		b.seek(e, other)
	}
	b.path = b.path[:0]
	for at := s.answer; at >= 0; at = s.visits[at].from {
		b.path = append(b.path, s.visits[at].element)
	}
	if s.way == forward {
		slices.Reverse(b.path)
	}
	return b.path
}
