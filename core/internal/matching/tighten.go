package matching

// This file makes the conditions of network.go true for whatever prices there are, by letting go of
// the arcs that break them. That is how each auction and each run of shortest paths begins.

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
)

// tighten keeps the arcs that break the conditions by no more than slack.
func (n *network) tighten(slack float64) {
	for j := range n.columns {
		if c, floor := &n.columns[j], n.floor(int32(j)); c.held > c.least && n.prices[j] < floor-slack {
			n.prices[j] = floor
		}
	}
	n.findValues(slack)
	n.releaseAbove(slack)
	for _, h := range n.hubs {
		h.excess, h.eager = 0, h.eager[:0]
	}
	if n.size != matroid.AnySize {
		n.hubs[Rows].excess, n.hubs[Columns].excess = n.size, -n.size
	}
	for i := range n.rows {
		n.loadRow(int32(i), slack)
		n.hubs[Rows].excess -= int64(n.rows[i].load)
	}
	for j := range n.columns {
		c, floor := &n.columns[j], n.floor(int32(j))
		c.load = max(c.least, c.held)
		if n.prices[j] > floor+slack+near(floor) {
			c.load = c.most
		}
		n.hubs[Columns].excess += int64(c.load)
	}
	n.spend(20*len(n.rows) + 20*len(n.columns) + 2*len(n.slots))
}

// eachHolder calls visit with every held arc and its value.
func (n *network) eachHolder(visit func(h *holder, value float64)) {
	for j := range n.columns {
		holders := n.holdersOf(&n.columns[j])
		for at := range holders {
			visit(&holders[at], holders[at].cost+n.prices[j])
		}
	}
}

// findWorstHeld borrows each row's distance for the greatest value of the arcs that it holds.
func (n *network) findWorstHeld() {
	for i := range n.rows {
		n.rows[i].distance = -infinity
	}
	n.eachHolder(func(h *holder, value float64) {
		r := &n.rows[h.row]
		r.distance = max(r.distance, value)
	})
}

// findValues gives each row the least value of the arcs that it does not hold, or a bound on that
// where a bound will do.
func (n *network) findValues(slack float64) {
	n.findWorstHeld()
	n.team.For(len(n.rows), 10+2*len(n.slots)/max(1, len(n.rows)), func(_, from, to int) {
		for i := from; i < to; i++ {
			n.rows[i].value = n.cheapest(&n.rows[i])
		}
	})
	var stale []int32
	for i := range n.rows {
		r := &n.rows[i]
		if r.value > r.rest && r.distance > r.rest+slack+near(r.rest) {
			stale = append(stale, int32(i))
		}
		r.value = min(r.value, r.rest)
	}
	n.refresh(stale)
	for _, i := range stale {
		r := &n.rows[i]
		r.value = min(n.cheapest(r), r.rest)
	}
}

// releaseAbove lets go of the arcs that are worse than another of their row, or than none at all.
func (n *network) releaseAbove(slack float64) {
	for i := range n.rows {
		r := &n.rows[i]
		r.distance = r.value
		if r.held > r.least {
			r.distance = min(r.value, n.ceiling(int32(i)))
		}
	}
	for j := range n.columns {
		c := &n.columns[j]
		for at, h := range slices.Backward(n.holdersOf(c)) {
			r, value := &n.rows[h.row], h.cost+n.prices[j]
			if value > r.distance+slack+near(value)+near(h.cost) {
				r.value = min(r.value, value)
				n.release(c, at)
			}
		}
	}
	n.findWorstHeld()
}

// loadRow settles a row's load and value, from its best open arc and its worst held one.
func (n *network) loadRow(i int32, slack float64) {
	r, ceiling := &n.rows[i], n.ceiling(i)
	worstHeld := r.distance
	r.distance = infinity
	r.load = max(r.least, r.held)
	if r.value < ceiling-slack-near(ceiling) {
		r.load = r.most
	}
	// A high value keeps a search out of a column's many holders; a low one lets it straight
	// through a column's only holder.
	if r.held > 0 && r.held == r.load && (n.unitColumns || math.IsInf(r.value, 1)) {
		r.value = worstHeld
		if r.load < r.most {
			r.value = max(r.value, ceiling)
		}
	}
	if r.load > r.least {
		r.value = min(r.value, ceiling)
	}
}
