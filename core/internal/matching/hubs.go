package matching

// This file sends on what the hubs have too much of, by shortest paths. A hub is next to a whole
// side, so a search from one is dear, and has to serve many units: one search raises the prices
// until there are enough takers at no cost, and a flood then finds disjoint paths to them.

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/system/fault"
)

func (n *network) sendFromHub(h *hub) {
	s := &n.search
	n.begin(math.MaxFloat64, h.excess, false)
	s.reach(h.node, &h.distance, 0, false)
	n.run()
	if s.target == none {
		fault.Abort(errRange)
	}
	if s.wanted > 0 { // all was searched, and there is no call to go further than the first taker
		s.level = *n.distanceOf(s.target)
	}
	n.raise(s.level)
	s.lengths[s.count%int32(len(s.lengths))] = s.level
	n.augment(h.node)
	n.forget(0)
}

func (n *network) settleHub(h *hub) {
	if h.excess < 0 {
		n.search.found(h.node, -h.excess)
	}
	for node := range n.neighbours(h) {
		n.leaveHub(node)
	}
}

// neighbours yields the nodes that a hub serves, for as long as the search goes on.
func (n *network) neighbours(h *hub) func(yield func(node int32) bool) {
	from, to := 0, len(n.columns)+len(n.rows)
	if !h.serves[Columns] {
		from = len(n.columns)
	} else if !h.serves[Rows] {
		to = len(n.columns)
	}
	return func(yield func(int32) bool) {
		for node := from; node < to && yield(int32(node)); node++ {
			n.spend(8)
		}
	}
}

// leaveHub follows the arc from a node's hub to it, and reports whether that was a shorter way.
func (n *network) leaveHub(node int32) bool {
	s := &n.search
	if i := node - int32(len(n.columns)); i >= 0 {
		r := &n.rows[i]
		if r.load == r.most {
			return false
		}
		distance := beyond(s.level, r.value, n.ceiling(i))
		if distance >= min(r.distance, s.limit) {
			return false
		}
		n.labelRow(i, distance, none)
		return true
	}
	c := &n.columns[node]
	if c.load == c.least {
		return false
	}
	distance := beyond(s.level, n.prices[node], n.floor(node))
	if distance >= min(c.distance, s.limit) {
		return false
	}
	n.labelColumn(node, distance, none, pairs.Arc{})
	return true
}

// flood uses the paths from a hub that cost nothing. What a failed search reached leads nowhere, and
// stays marked.
func (n *network) flood(h *hub) {
	if h.excess <= 0 {
		return
	}
	s := &n.search
	h.distance, s.touched = 0, append(s.touched, h.node)
	for node := range n.neighbours(h) {
		for h.excess > 0 && !n.isSweepDue() {
			n.begin(math.SmallestNonzeroFloat64, 0, h.serves[Rows]) // one way only, or units would go to and fro
			kept := len(s.touched)
			left := n.leaveHub(node)
			if !left {
				break
			}
			n.run()
			if s.target == none {
				break
			}
			n.augment(h.node)
			n.forget(kept)
		}
	}
	n.forget(0)
}
