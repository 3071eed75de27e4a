package matching

// This file decides between shortest paths and auctions. Paths are exact, and on most tables they are
// short; so they go first, with a budget. If it runs out, rows are competing for the same columns,
// and auctions with shrinking steps find the prices. After each, the paths get another try.

import (
	"cmp"
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

const (
	mostAuctions = 40
	// workForEachUnit is about eight bids, or three rows of a search.
	workForEachUnit = 500
)

// openHubs starts the rows' hub where no row wants more than its minimum.
func (n *network) openHubs() {
	if n.size == matroid.AnySize {
		return
	}
	least := infinity
	for i := range n.rows {
		if r := &n.rows[i]; r.least < r.most {
			least = min(least, n.cheapest(r))
		}
	}
	if least < infinity {
		n.hubs[Rows].price = least
	}
}

func (n *network) columnRoom() (room int64) {
	for j := range n.columns {
		room += int64(n.columns[j].most)
	}
	return room
}

func (n *network) missing() (units int64) {
	for i := range n.rows {
		units += int64(n.rows[i].load - n.rows[i].held)
	}
	units += max(0, n.hubs[Rows].excess)
	if n.size != matroid.AnySize {
		units += max(0, n.hubs[Columns].excess)
	}
	return units
}

// balance leaves the network balanced and optimal, unless enough, which is asked after each auction,
// ends it sooner.
func (n *network) balance(enough func() bool) {
	balanced := n.tryWithoutAuctions()
	if !balanced {
		ended := n.runAuctions(enough)
		if ended {
			return
		}
	}
	if n.table.Reading().Integers && !n.isWhole() {
		n.roundPrices(0)
		n.tighten(0)
	}
	n.complete(math.MaxInt64)
	n.confirmValues()
}

// units is about how many pairs there are still to be found.
func (n *network) units() int64 { return min(n.missing(), n.columnRoom()) + 16 }

// orderRows lets rows with far fewer pairs than others go first, and reports whether there are any.
// Where each row's choices lie within the next one's, as with deadlines, no path then has to undo much.
func (n *network) orderRows() (uneven bool) {
	n.order = matroid.All(len(n.rows))
	if !n.canReadAll() || len(n.rows) == 0 {
		return false
	}
	fewer := func(a, b row) int { return cmp.Compare(a.pairs, b.pairs) }
	if most := slices.MaxFunc(n.rows, fewer).pairs; most < 4*cacheSlots || 4*int64(slices.MinFunc(n.rows, fewer).pairs) > int64(most) {
		return false
	}
	slices.SortStableFunc(n.order, func(a, b int32) int { return fewer(n.rows[a], n.rows[b]) })
	return true
}

// tryWithoutAuctions reports whether it has balanced the network.
func (n *network) tryWithoutAuctions() bool {
	uneven := n.orderRows()
	n.tighten(0)
	if n.hubs[Rows].excess > 0 && n.fewColumnsAreWanted() {
		lowered := n.lowerColumns()
		if lowered {
			n.tighten(0)
		}
	}
	units := n.units()
	// A path through a column that many hold is dear, and bids that must be exact gain little there.
	crowding := 1 + units/int64(8*len(n.columns)+1)
	allowance := workForEachUnit * min(units, int64(len(n.rows)+len(n.columns))) / crowding
	share := n.work/4 + allowance
	if !uneven {
		for i := range int32(len(n.rows)) {
			if r := &n.rows[i]; r.held < r.load {
				n.takeFree(i)
			}
		}
		if a := (auction{network: n, step: n.firstStep()}); crowding < 4 && a.step > 0 && n.missing() > 0 {
			a.skim(n.work + allowance)
			n.tighten(0)
		}
	}
	balanced := n.tryPaths(share)
	if balanced {
		return true
	}
	sampled := n.sampleRows()
	if sampled {
		return false
	}
	for _, shortcut := range []func() bool{n.mergeRows, n.lowerColumns} {
		applied := shortcut()
		if applied {
			n.tighten(0)
			balanced = n.tryPaths(share)
		}
		if balanced {
			return true
		}
	}
	return false
}

// runAuctions reports whether enough has ended them. Otherwise the conditions hold exactly.
func (n *network) runAuctions(enough func() bool) (ended bool) {
	a, whole, units := auction{network: n, step: n.firstStep()}, n.looksWhole(), int64(16)
	for i := range n.rows {
		units += int64(n.rows[i].load)
	}
	units = min(units+max(0, n.hubs[Rows].excess), n.columnRoom()+16)
	if a.step == 0 && !n.unitColumns { // each row's best arcs tie, but the rows may still differ
		a.measureSpread()
		a.step = n.stepNear(a.spread / 8)
	}
	for turn := 0; turn < mostAuctions && a.step > 0; turn, a.step = turn+1, a.step/8 {
		before, patience := n.work, 60*units
		if turn == 0 { // whose step is a guess
			patience = 4 * units
		}
		n.tighten(a.step)
		// An auction has no useful bound of its own, so it gets what the paths might need at worst.
		balanced := a.run(patience, n.work+n.units()*min(n.table.Entries()+100*units, math.MaxInt32))
		if !balanced {
			break
		}
		spent := n.work - before
		ended = enough()
		if ended {
			return true
		}
		if whole && a.step < 0.25 {
			rounded := n.roundPrices((1 + staleSteps) * a.step)
			if rounded {
				break
			}
		}
		if turn >= 2 {
			n.tighten(0)
			balanced = n.tryPaths(2 * spent / 5)
			if balanced {
				return false
			}
		}
	}
	n.tighten(0)
	return false
}

// tryPaths goes on for as long as each share of work halves what is missing. Where paths do well they
// grow in inverse proportion to that, so every halving costs about the same.
func (n *network) tryPaths(share int64) (balanced bool) {
	for before := n.missing(); ; {
		balanced = n.complete(n.work + share)
		if balanced {
			return true
		}
		missing := n.missing()
		if 8*missing > 5*before && missing > 4 || missing == before {
			return false
		}
		before = missing
	}
}

// firstStep is a power of two, so that with whole costs the auction does not round. It is about what
// a row loses by taking its next best arc, or what a path costs. A price war will raise it. Low
// quantiles keep the huge costs that stand for "forbidden" out of it.
func (n *network) firstStep() float64 {
	var losses []float64
	for i := 0; i < len(n.rows); i += 1 + len(n.rows)/64 {
		least, next := n.cheapest(&n.rows[i]), infinity
		for _, arc := range n.cache(&n.rows[i]) {
			if value := n.valueOf(arc); value > least+near(least)+near(arc.Cost) {
				next = min(next, value)
			}
		}
		if next < infinity {
			losses = append(losses, 3*(next-least))
		}
	}
	lengths := slices.DeleteFunc(slices.Clone(n.search.lengths[:]), func(length float64) bool { return length == 0 })
	step := 0.0
	for _, sample := range [][]float64{losses, lengths} {
		if len(sample) > 0 {
			step = max(step, vector.Nth(sample, len(sample)/4))
		}
	}
	return n.stepNear(step)
}

func (n *network) stepNear(step float64) float64 {
	step = min(step, n.coarsestStep)
	if !(step > 0 && step < 1e300) {
		return 0
	}
	return math.Ldexp(1, math.Ilogb(step))
}
