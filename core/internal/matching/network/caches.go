package network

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

var emptySlot = pairs.Arc{Cost: math.Inf(1), ID: none}

func isHeld(arc pairs.Arc) bool { return arc.Cost > math.MaxFloat64 && arc.ID != none }

// scanner is one thread's.
type scanner struct {
	*pairs.Scanner
	worker int
	held   matroid.Bits // by ID; empty between uses
}

// caches is all that reads the table.
type caches struct {
	table    pairs.Table
	team     parallel.Team
	meter    *matroid.Meter
	scanners []*scanner

	rows         []row
	slots        []pairs.Arc
	prices       []float64 // by column; infinite for one that can take nothing
	highestStart float64   // of the prices at the first scan
	unpriced     int       // scans since the table was last told the prices
	// work counts about nanoseconds, from the input alone. Budgets go by it, so that runs repeat.
	work int64
}

// newCaches leaves them empty, with a bound that says nothing.
func newCaches(team parallel.Team, meter *matroid.Meter, table pairs.Table, chosen []pairs.Pair) caches {
	rows, columns := table.Shape()
	c := caches{table: table, team: team, meter: meter, rows: memory.Make[row](rows), prices: make([]float64, columns)}
	for worker := range team.Threads() {
		c.scanners = append(c.scanners, &scanner{Scanner: pairs.NewScanner(table), worker: worker})
	}
	for _, pair := range chosen {
		c.rows[pair.Row].slots++
	}
	slots := 0
	for i := range c.rows {
		r := &c.rows[i]
		r.first, r.slots, r.rest = slots, slotsFor(max(1, r.slots), len(table.Columns(i))), -infinity
		slots += int(r.slots)
	}
	c.slots = memory.Make[pairs.Arc](slots)
	return c
}

func (c *caches) spend(work int) {
	c.work += int64(work)
	c.meter.Spend(work >> accessShift)
}

func (c *caches) cache(r *row) []pairs.Arc { return c.slots[r.first:][:r.slots] }

// slotsFor is the size of a cache for so many arcs. A row that is not much longer is kept whole.
func slotsFor(needed int32, width int) int32 {
	slots := max(cacheSlots, int(slotsPerArc*float64(needed))+spareSlots)
	if width <= slots+slots/2 {
		return int32(width)
	}
	return int32(slots)
}

// Fill scans every row for the first time, which also checks every entry.
func (c *caches) Fill() {
	isSparse := pairs.GraphOf(c.table) != nil
	c.scan(len(c.rows), func(s *scanner, i int) {
		r := &c.rows[i]
		cache := c.cache(r)
		if isSparse && len(cache) == len(c.table.Columns(i)) {
			for id := range cache {
				cache[id].ID = int32(id)
			}
			c.table.Describe(i, cache)
			r.rest = infinity
		} else {
			c.refill(s, int32(i))
			r.pairs = int32(s.Present())
		}
		for _, arc := range cache {
			if !(arc.Cost > -infinity) {
				fault.Abort(pairs.ErrBadEntry)
			}
		}
	})
}

// Assume stands in for a [caches.Fill] that was cut short, given a number that no cost is below.
func (c *caches) Assume(floor float64) {
	clear(c.prices)
	c.highestStart = 0
	for i := range c.rows {
		c.rows[i].slots, c.rows[i].rest = 0, floor
	}
}

// EachScanner shows what the scans have found out about the table.
func (c *caches) EachScanner(visit func(*pairs.Scanner)) {
	for _, s := range c.scanners {
		visit(s.Scanner)
	}
}

// LeastCost is a number that no cost of a row is below, until a price changes.
func (c *caches) LeastCost(i int) float64 {
	least := min(c.cheapest(&c.rows[i]), c.rows[i].rest)
	if c.highestStart == 0 || least == infinity {
		return least
	}
	return least - c.highestStart - pairs.Blur(c.table.Reading().Integers, math.Abs(least)+c.highestStart)
}

// scan runs count scans on all threads, and accounts for them.
func (c *caches) scan(count int, each func(s *scanner, i int)) {
	c.countScans(count)
	c.team.For(count, pairs.ScanTime(c.table), func(worker, from, to int) {
		for i := from; i < to; i++ {
			each(c.scanners[worker], i)
		}
	})
	for _, s := range c.scanners {
		c.spendOn(s)
	}
}

// countScans comes before them, and tells the table the prices if that is due.
func (c *caches) countScans(count int) {
	c.work += scanWork * int64(count)
	c.unpriced += count
	if c.unpriced > len(c.prices)/columnsPerScan {
		c.tellPrices()
	}
}

func (c *caches) spendOn(s *scanner) {
	c.spend(int(s.Work))
	s.Work = 0
}

func (c *caches) tellPrices() {
	pairs.Reprice(c.table, c.prices)
	c.unpriced = 0
}

// refresh scans some rows again.
func (c *caches) refresh(rows []int32) {
	for _, i := range rows {
		c.makeRoom(i)
	}
	c.scan(len(rows), func(s *scanner, at int) { c.refill(s, rows[at]) })
}

// refreshOne is [caches.refresh] without the cost of a team.
func (c *caches) refreshOne(i int32) {
	c.countScans(1)
	c.makeRoom(i)
	c.refill(c.scanners[0], i)
	c.spendOn(c.scanners[0])
}

// makeRoom moves a cache that has become too small. It grows with what the row holds, and not with
// its capacity, which may be far more than it will ever use.
func (c *caches) makeRoom(i int32) {
	r := &c.rows[i]
	needed := max(r.held, min(r.load, 2*r.held+cacheSlots))
	if int(r.slots) >= 2*int(needed)+spareSlots/2 {
		return
	}
	if slots := slotsFor(needed, len(c.table.Columns(int(i)))); slots > r.slots {
		first := len(c.slots)
		c.slots = append(slices.Grow(c.slots, int(slots)), c.cache(r)...)
		for range slots - r.slots {
			c.slots = append(c.slots, emptySlot)
		}
		r.first, r.slots = first, slots
	}
}

// refill replaces the arcs of a cache that are not held. It touches no other row.
func (c *caches) refill(s *scanner, i int32) {
	r := &c.rows[i]
	cache := c.cache(r)
	arcs, rest := s.Cheapest(int(i), c.prices, len(cache))
	arcs = c.withoutHeld(s, i, arcs)
	if free := len(cache) - int(r.held); len(arcs) > free {
		slices.SortStableFunc(arcs, func(a, b pairs.Arc) int { return cmp.Compare(c.valueOf(a), c.valueOf(b)) })
		arcs, rest = arcs[:free], min(rest, c.valueOf(arcs[free]))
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

func (c *caches) valueOf(arc pairs.Arc) float64 { return arc.Cost + c.prices[arc.Column] }

func (c *caches) withoutHeld(s *scanner, i int32, arcs []pairs.Arc) []pairs.Arc {
	r := &c.rows[i]
	if r.held == 0 {
		return arcs
	}
	if width := len(c.table.Columns(int(i))); len(s.held)*wordBits < width {
		s.held = matroid.NewBits(width)
	}
	flipHeld := func() {
		for _, arc := range c.cache(r) {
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
func (c *caches) confirmValues() {
	var stale []int32
	for i := range c.rows {
		if r := &c.rows[i]; r.rest < r.value-near(r.rest) && r.most > 0 {
			stale = append(stale, int32(i))
		}
	}
	c.refresh(stale)
}

// cheapest returns the least value in a cache.
func (c *caches) cheapest(r *row) float64 {
	least, prices := vector.Ordered(infinity), c.prices
	for _, arc := range c.cache(r) {
		least = min(least, vector.Ordered(arc.Cost+prices[arc.Column]))
	}
	return vector.Unordered(least)
}

// refreshAll follows a fall in prices, which leaves no cache's bound true until it is done. If a
// deadline comes first, the network proves nothing.
func (c *caches) refreshAll() {
	for i := range c.rows {
		c.rows[i].rest = -infinity
	}
	c.tellPrices()
	c.refresh(matroid.All(len(c.rows)))
}

// canReadAll reports whether a pass over every entry is about as cheap as scanning every row.
func (c *caches) canReadAll() bool { return pairs.GraphOf(c.table) == nil && !pairs.HasTree(c.table) }

// lowestOf stands apart so that its loop has the registers to itself.
//
//go:noinline
func lowestOf(arcs []pairs.Arc, prices []float64) vector.Lowest {
	lowest := vector.NewLowest(infinity)
	for at, arc := range arcs {
		lowest = lowest.With(arc.Cost+prices[arc.Column], at)
	}
	return lowest
}
