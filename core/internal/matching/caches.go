package matching

// This file keeps each row's cache: the arcs that it holds, its best other arcs when it was last
// scanned, and the least value of the rest. Prices only rise, so that bound stays true, and the best
// arc in the cache is the best of the row for as long as it is no worse.

import (
	"cmp"
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

const cacheSlots = 16

var emptySlot = pairs.Arc{Cost: math.Inf(1), ID: none}

func isHeld(arc pairs.Arc) bool { return arc.Cost > math.MaxFloat64 && arc.ID != none }

// scanner is one thread's.
type scanner struct {
	*pairs.Scanner
	worker int
	held   matroid.Bits // by ID; empty between uses
}

func newScanners(table pairs.Table, threads int) []*scanner {
	scanners := make([]*scanner, threads)
	for i := range scanners {
		scanners[i] = &scanner{Scanner: pairs.NewScanner(table), worker: i}
	}
	return scanners
}

func (n *network) cache(r *row) []pairs.Arc { return n.slots[r.first:][:r.slots] }

// slotsFor is the size of a cache for so many arcs. A row that is not much longer is kept whole.
func slotsFor(needed int32, width int) int32 {
	slots := max(cacheSlots, 5*int(needed)/2+8)
	if width <= slots+slots/2 {
		return int32(width)
	}
	return int32(slots)
}

// newNetwork leaves the caches empty, with a bound that says nothing.
func newNetwork(team parallel.Team, meter *matroid.Meter, table pairs.Table, scanners []*scanner) *network {
	rows, columns := table.Shape()
	n := &network{table: table, team: team, meter: meter, scanners: scanners, coarsestStep: infinity,
		rows: memory.Make[row](rows), columns: memory.Make[column](columns), prices: make([]float64, columns)}
	slots := 0
	for i := range n.rows {
		r := &n.rows[i]
		r.first, r.slots, r.rest = slots, slotsFor(1, len(table.Columns(i))), -infinity
		slots += int(r.slots)
	}
	n.slots = memory.Make[pairs.Arc](slots)
	return n
}

// fill scans every row for the first time, which also checks every entry.
func (n *network) fill() {
	isSparse := pairs.GraphOf(n.table) != nil
	n.scan(len(n.rows), func(s *scanner, i int) {
		r := &n.rows[i]
		cache := n.cache(r)
		if isSparse && len(cache) == len(n.table.Columns(i)) {
			for id := range cache {
				cache[id].ID = int32(id)
			}
			n.table.Describe(i, cache)
			r.rest = infinity
		} else {
			n.refill(s, int32(i))
			r.pairs = int32(s.Present())
		}
		for _, arc := range cache {
			if !(arc.Cost > -infinity) {
				fault.Abort(pairs.ErrBadEntry)
			}
		}
	})
}

// scan runs count scans on all threads, and accounts for them.
func (n *network) scan(count int, each func(s *scanner, i int)) {
	n.unpriced += count
	if n.unpriced > len(n.columns)/32 {
		n.reprice()
	}
	n.team.For(count, pairs.ScanTime(n.table), func(worker, from, to int) {
		for i := from; i < to; i++ {
			each(n.scanners[worker], i)
		}
	})
	for _, s := range n.scanners {
		n.spendOn(s)
	}
	n.work += 200 * int64(count)
}

func (n *network) spendOn(s *scanner) {
	n.spend(int(s.Work))
	s.Work = 0
}

func (n *network) reprice() {
	pairs.Reprice(n.table, n.prices)
	n.unpriced = 0
}

// refresh scans some rows again.
func (n *network) refresh(rows []int32) {
	for _, i := range rows {
		n.makeRoom(i)
	}
	n.scan(len(rows), func(s *scanner, at int) { n.refill(s, rows[at]) })
}

// refreshOne is [network.refresh] without the cost of a team.
func (n *network) refreshOne(i int32) {
	n.unpriced++
	if n.unpriced > len(n.columns)/32 {
		n.reprice()
	}
	n.makeRoom(i)
	n.refill(n.scanners[0], i)
	n.spendOn(n.scanners[0])
	n.work += 200
}

// makeRoom moves a cache that has become too small. It grows with what the row holds, and not with
// its capacity, which may be far more than it will ever use.
func (n *network) makeRoom(i int32) {
	r := &n.rows[i]
	needed := max(r.held, min(r.load, 2*r.held+cacheSlots))
	if int(r.slots) >= 2*int(needed)+4 {
		return
	}
	if slots := slotsFor(needed, len(n.table.Columns(int(i)))); slots > r.slots {
		first := len(n.slots)
		n.slots = append(slices.Grow(n.slots, int(slots)), n.cache(r)...)
		for range slots - r.slots {
			n.slots = append(n.slots, emptySlot)
		}
		r.first, r.slots = first, slots
	}
}

// refill replaces the arcs of a cache that are not held. It touches no other row.
func (n *network) refill(s *scanner, i int32) {
	r := &n.rows[i]
	cache := n.cache(r)
	arcs, rest := s.Cheapest(int(i), n.prices, len(cache))
	arcs = n.withoutHeld(s, i, arcs)
	if free := len(cache) - int(r.held); len(arcs) > free {
		slices.SortStableFunc(arcs, func(a, b pairs.Arc) int { return cmp.Compare(n.valueOf(a), n.valueOf(b)) })
		arcs, rest = arcs[:free], min(rest, n.valueOf(arcs[free]))
	}
	for slot := range cache {
		switch {
		case isHeld(cache[slot]):
		case len(arcs) > 0:
			cache[slot], arcs = arcs[0], arcs[1:]
		default:
			cache[slot] = emptySlot
		}
	}
	r.rest = rest
}

func (n *network) valueOf(arc pairs.Arc) float64 { return arc.Cost + n.prices[arc.Column] }

func (n *network) withoutHeld(s *scanner, i int32, arcs []pairs.Arc) []pairs.Arc {
	r := &n.rows[i]
	if r.held == 0 {
		return arcs
	}
	if width := len(n.table.Columns(int(i))); len(s.held)*64 < width {
		s.held = matroid.NewBits(width)
	}
	flipHeld := func() {
		for _, arc := range n.cache(r) {
			if isHeld(arc) {
				s.held.Flip(arc.ID)
			}
		}
	}
	flipHeld()
	arcs = slices.DeleteFunc(arcs, func(arc pairs.Arc) bool { return s.held.Has(arc.ID) })
	flipHeld()
	return arcs
}

// confirmValues scans the rows whose values a search has taken past what their caches can show.
func (n *network) confirmValues() {
	var stale []int32
	for i := range n.rows {
		if r := &n.rows[i]; r.rest < r.value-near(r.rest) && r.most > 0 {
			stale = append(stale, int32(i))
		}
	}
	n.refresh(stale)
}

// cheapest returns the least value in a cache.
func (n *network) cheapest(r *row) float64 {
	least, prices := vector.Ordered(infinity), n.prices
	for _, arc := range n.cache(r) {
		least = min(least, vector.Ordered(arc.Cost+prices[arc.Column]))
	}
	return vector.Unordered(least)
}

// take has a row hold any arc that it does not hold yet, in place of its worst if it is not cached.
func (n *network) take(i int32, arc pairs.Arc) {
	r := &n.rows[i]
	slot := slices.IndexFunc(n.cache(r), func(own pairs.Arc) bool { return own.ID == arc.ID })
	if slot < 0 {
		n.makeRoom(i)
		cache, worst := n.cache(r), -infinity
		for at, own := range cache {
			if value := n.valueOf(own); value >= worst && !isHeld(own) {
				slot, worst = at, value
			}
		}
		cache[slot], r.rest = arc, min(r.rest, worst)
	}
	n.hold(i, int32(slot), 0)
}
