package network

// This file makes the conditions of network.go true for whatever prices there are, by letting go of
// the arcs that break them. That is how each auction and each run of shortest paths begins.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

type tightening struct {
	*Network
	slack float64
}

// tighten keeps the arcs that break the conditions by no more than slack.
func (n *Network) tighten(slack float64) {
	for j := range n.columns {
		if c, floor := &n.columns[j], n.floor(int32(j)); c.held > c.least && n.prices[j] < floor-slack {
			n.prices[j] = floor
		}
	}
	t := tightening{n, slack}
	t.findValues()
	t.releaseAbove()
	for _, h := range n.hubs {
		h.excess, h.eager = 0, h.eager[:0]
	}
	if n.size != matroid.AnySize {
		n.hubs[pairs.Rows].excess, n.hubs[pairs.Columns].excess = n.size, -n.size
	}
	for i := range n.rows {
		t.loadRow(int32(i))
		n.hubs[pairs.Rows].excess -= int64(n.rows[i].load)
	}
	for j := range n.columns {
		c, floor := &n.columns[j], n.floor(int32(j))
		c.load = max(c.least, c.held)
		if n.prices[j] > floor+slack+near(floor) {
			c.load = c.most
		}
		n.hubs[pairs.Columns].excess += int64(c.load)
	}
	n.spend(lineWork*(len(n.rows)+len(n.columns)) + slotWork*len(n.slots))
}

// findWorstHeld borrows each row's distance for the greatest value of the arcs that it holds.
func (t tightening) findWorstHeld() {
	for i := range t.rows {
		t.rows[i].distance = -infinity
	}
	t.eachHolder(func(h *holder, value float64) {
		r := &t.rows[h.row]
		r.distance = max(r.distance, value)
	})
}

// findValues gives each row the least value of the arcs that it does not hold, or a bound on that
// where a bound will do.
func (t tightening) findValues() {
	t.findWorstHeld()
	t.team.For(len(t.rows), nodeWork+slotWork*len(t.slots)/max(1, len(t.rows)), func(_, from, to int) {
		for i := from; i < to; i++ {
			t.rows[i].value = t.cheapest(&t.rows[i])
		}
	})
	var stale []int32
	for i := range t.rows {
		r := &t.rows[i]
		if r.value > r.rest && r.distance > r.rest+t.slack+near(r.rest) {
			stale = append(stale, int32(i))
		}
		r.value = min(r.value, r.rest)
	}
	t.refresh(stale)
	for _, i := range stale {
		r := &t.rows[i]
		r.value = min(t.cheapest(r), r.rest)
	}
}

// releaseAbove lets go of the arcs that are worse than another of their row, or than none at all.
func (t tightening) releaseAbove() {
	for i := range t.rows {
		r := &t.rows[i]
		r.distance = r.value
		if r.held > r.least {
			r.distance = min(r.value, t.ceiling(int32(i)))
		}
	}
	for j := range t.columns {
		c := &t.columns[j]
		for at, h := range slices.Backward(t.holdersOf(c)) {
			r, value := &t.rows[h.row], h.cost+t.prices[j]
			if value > r.distance+t.slack+near(value)+near(h.cost) {
				r.value = min(r.value, value)
				t.release(c, at)
			}
		}
	}
	t.findWorstHeld()
}

// loadRow settles a row's load and value, from its best open arc and its worst held one.
func (t tightening) loadRow(i int32) {
	r, ceiling := &t.rows[i], t.ceiling(i)
	worstHeld := r.distance
	r.distance = infinity
	r.load = max(r.least, r.held)
	if r.value < ceiling-t.slack-near(ceiling) {
		r.load = r.most
	}
	// A high value keeps a search out of a column's many holders; a low one lets it straight
	// through a column's only holder.
	if r.held > 0 && r.held == r.load && (t.unitColumns || math.IsInf(r.value, 1)) {
		r.value = worstHeld
		if r.load < r.most {
			r.value = max(r.value, ceiling)
		}
	}
	if r.load > r.least {
		r.value = min(r.value, ceiling)
	}
}
