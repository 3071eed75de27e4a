package network

// This file sends on what the hubs have too much of, by shortest paths. A hub is next to a whole
// side, so a search from one is dear, and has to serve many units: one search raises the prices
// until there are enough takers at no cost, and a flood then finds disjoint paths to them.

import (
	"math"

	"matroidint/core/internal/matching/pairs"
)

func (s *search) sendFromHub(h *hub) {
	s.begin(math.MaxFloat64, h.excess, false)
	s.reach(h.node, &h.distance, 0, false)
	s.run()
	if s.target != none && s.wanted > 0 { // all was searched, and there is no call to go further than the first taker
		s.level = *s.distanceOf(s.target)
	}
	s.finish(h.node, s.level)
}

func (s *search) settleHub(h *hub) {
	if h.excess < 0 {
		s.found(h.node, -h.excess)
	}
	for node := range s.neighbours(h) {
		s.leaveHub(node)
	}
}

// leaveHub follows the arc from a node's hub to it, if there is one and that is a shorter way.
func (s *search) leaveHub(node int32) {
	if i := node - int32(len(s.columns)); i >= 0 {
		if r := &s.rows[i]; r.load < r.most {
			if distance := beyond(s.level, r.value, s.ceiling(i)); distance < r.distance && distance < s.limit {
				s.labelRow(i, distance, none)
			}
		}
	} else if c := &s.columns[node]; c.load > c.least {
		if distance := beyond(s.level, s.prices[node], s.floor(node)); distance < c.distance && distance < s.limit {
			s.labelColumn(node, distance, none, pairs.Arc{})
		}
	}
}

// flood uses the paths from a hub that cost nothing. What a failed search reached leads nowhere, and
// stays marked.
func (s *search) flood(h *hub) {
	if h.excess <= 0 {
		return
	}
	h.distance, s.touched = 0, append(s.touched, h.node)
	for node := range s.neighbours(h) {
		for h.excess > 0 && !s.isBlockingDue() {
			s.begin(math.SmallestNonzeroFloat64, 0, h.serves[pairs.Rows]) // one way only, or units would go to and fro
			kept := len(s.touched)
			s.leaveHub(node)
			s.run()
			if s.target == none {
				break
			}
			s.augment(h.node)
			s.forget(kept)
		}
	}
	s.forget(0)
}
