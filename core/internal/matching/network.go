package matching

// This file is the flow network. A hub sends each row its load, a row sends one unit along each arc
// that it holds, and a column passes its load on to a hub. A size is what the rows' hub supplies and
// the columns' hub demands; for any size, the two are one. Until the end, a row may hold less than
// its load, and so may a column.
//
// An arc's value is its cost plus its column's price. These conditions make a balanced flow optimal,
// and hold throughout, in an auction up to its step:
//
//   - A row's value is at least that of each arc that it holds, and at most that of each other arc.
//   - If its load can grow, the value is at least its hub's price; if it can shrink, at most.
//   - If a column's load can grow, its price is at most its hub's; if it can shrink, at least.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

// noise is the relative difference up to which two computed values count as equal.
const noise = 0x1p-48

// line is what rows and columns have in common.
type line struct {
	distance                float64 // in the current search
	held, load, least, most int32
}

type row struct {
	line
	value float64
	rest  float64 // no arc outside the cache has a lower value
	first int     // of its slots
	slots int32
	via   int32 // the slot of the held arc that a search came by, or none for the hub
	pairs int32 // how many it has, where a scan has counted them
	fresh int32 // the last search that filled its cache
}

type column struct {
	line
	first  int // of its holders
	room   int32
	viaRow int32 // the row that a search came from, or none for the hub
	via    pairs.Arc
}

// holder is a held arc as its column sees it.
type holder struct {
	cost      float64
	bid       float64 // in an auction: the price at which its row lets go
	row, slot int32
}

type hub struct {
	price    float64
	excess   int64
	serves   [2]bool
	node     int32
	distance float64
	via      int32   // the node that a search came from
	eager    []int32 // in an auction: the nodes that would take a unit from it
}

type network struct {
	table    pairs.Table
	team     parallel.Team
	meter    *matroid.Meter
	scanners []*scanner

	rows    []row
	columns []column
	order   []int32   // in which the rows look for paths
	prices  []float64 // by column; infinite for one that can take nothing
	slots   []pairs.Arc
	holders []holder
	hubs    [2]*hub
	size    int64 // or AnySize
	// offsets has, on a second solve, each line's price from the earlier ones.
	offsets [2][]float64

	// coarsestStep bounds the first step of a second solve, whose prices have little way to go.
	coarsestStep float64
	unitColumns  bool
	lowestCost   float64 // known only if a column can take nothing
	// work counts about nanoseconds, from the input alone. Budgets go by it, so that runs repeat.
	work     int64
	unpriced int // scans since the table was last told the prices
	search   search
}

// Nodes number the columns, then the rows, then the hubs.
func (n *network) rowNode(i int32) int32 { return int32(len(n.columns)) + i }

func (n *network) spend(work int) {
	n.work += int64(work)
	n.meter.Spend(work >> 4)
}

// ceiling is the value at which a row would as soon give a unit back to its hub.
func (n *network) ceiling(i int32) float64 {
	if n.offsets[Rows] == nil {
		return n.hubs[Rows].price
	}
	return n.hubs[Rows].price + n.offsets[Rows][i]
}

// floor is the price of a column's spare places.
func (n *network) floor(j int32) float64 {
	if n.offsets[Columns] == nil {
		return n.hubs[Columns].price
	}
	return n.hubs[Columns].price - n.offsets[Columns][j]
}

// setLoads gives the lines their limits. Where the size fills a side, its loads are
// fixed, which takes its hub out of the network.
func (n *network) setLoads(limits [2]pairs.Limits, size int64) {
	n.size, n.unitColumns = size, true
	for side := range n.hubs {
		n.hubs[side] = &hub{distance: infinity, node: int32(len(n.columns) + len(n.rows) + side)}
		if size == matroid.AnySize {
			n.hubs[side] = n.hubs[Rows]
		}
		n.hubs[side].serves[side] = true
		least, most := limits[side].Least, limits[side].Most
		if size == pairs.Total(most) {
			least = most
		}
		for i := range least {
			own := n.line(side, i)
			own.least, own.most, own.distance = least[i], most[i], infinity
		}
	}
	if slices.Contains(limits[Columns].Most, 0) {
		n.lowestCost = infinity
		for i := range n.rows {
			n.lowestCost = min(n.lowestCost, n.cheapest(&n.rows[i]), n.rows[i].rest)
		}
	}
	places := 0
	for j := range n.columns {
		c := &n.columns[j]
		c.first, c.room = places, min(c.most, 8)
		places += int(c.room)
		n.unitColumns = n.unitColumns && c.most <= 1
		if c.most == 0 {
			n.prices[j] = infinity
		}
	}
	n.holders = memory.Make[holder](places)
}

func (n *network) line(side, i int) *line {
	if side == Rows {
		return &n.rows[i].line
	}
	return &n.columns[i].line
}

func (n *network) holdersOf(c *column) []holder { return n.holders[c.first:][:c.held] }

// hold has a row take the arc in a slot. An infinite cost then hides the slot from the row's scans.
func (n *network) hold(i, slot int32, bid float64) {
	r := &n.rows[i]
	arc := &n.slots[r.first+int(slot)]
	c := &n.columns[arc.Column]
	if c.held == c.room {
		first := len(n.holders)
		n.holders = append(append(n.holders, n.holdersOf(c)...), make([]holder, c.room+1)...)
		c.first, c.room = first, 2*c.room+1
	}
	n.holders[c.first+int(c.held)] = holder{arc.Cost, bid, i, slot}
	arc.Cost = infinity
	r.held++
	c.held++
}

// release undoes [network.hold] for one of a column's holders, whose place the last one takes.
func (n *network) release(c *column, at int) {
	holders := n.holdersOf(c)
	h := holders[at]
	r := &n.rows[h.row]
	n.slots[r.first+int(h.slot)].Cost = h.cost
	holders[at] = holders[len(holders)-1]
	r.held--
	c.held--
}

// chosen lists the held arcs, in the order of their rows.
func (n *network) chosen() []Pair {
	count := 0
	for i := range n.rows {
		count += int(n.rows[i].held)
	}
	chosen := make([]Pair, 0, count)
	for i := range n.rows {
		if r := &n.rows[i]; r.held > 0 {
			for _, arc := range n.cache(r) {
				if isHeld(arc) {
					chosen = append(chosen, Pair{Row: int32(i), Column: arc.Column, ID: arc.ID})
				}
			}
		}
	}
	return chosen
}

// near is how far from a number another may be and still count as equal.
func near(x float64) float64 { return noise * math.Abs(x) }
