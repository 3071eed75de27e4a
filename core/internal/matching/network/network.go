package network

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
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

const none, wordBits = -1, 64

var infinity = math.Inf(1)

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

type hub struct {
	price    float64
	excess   int64
	serves   [2]bool
	node     int32
	distance float64
	via      int32   // the node that a search came from
	eager    []int32 // in an auction: the nodes that would take a unit from it
}

// Network is the state of the flow. Its steps are [New], Fill, [Network.SetLoads] and [Network.Balance].
type Network struct {
	caches
	columns []column
	holders []holder
	hubs    [2]*hub
	size    int64 // or AnySize
	limits  [2]pairs.Limits
	offsets [2][]float64 // nil on a first solve

	unitColumns bool
	lowestCost  float64 // known only if a column can take nothing
}

// New starts from some prices, or with nil from none. The caches get room for the pairs that it will hold.
func New(team parallel.Team, meter *matroid.Meter, table pairs.Table, start *pairs.Prices, chosen []pairs.Pair) *Network {
	_, columns := table.Shape()
	n := &Network{caches: newCaches(team, meter, table, chosen), columns: memory.Make[column](columns)}
	if start != nil {
		for j, price := range start.Lines[pairs.Columns] {
			n.prices[j], n.highestStart = price, max(n.highestStart, price)
		}
	}
	n.tellPrices() // the table may still have those of an earlier solve
	return n
}

// NewReduced is the network of the reduced costs under some layers of prices, times a scale.
func NewReduced(team parallel.Team, meter *matroid.Meter, table pairs.Table, layers []pairs.Prices, scale float64) *Network {
	n := New(team, meter, pairs.NewReduced(table, layers, scale), nil, nil)
	n.offsets = [2][]float64{make([]float64, len(n.rows)), make([]float64, len(n.columns))}
	var sum wide.Real
	for side, offsets := range n.offsets {
		for i := range offsets {
			sum.Reset()
			for _, layer := range layers {
				sum.Add(scale * layer.Lines[side][i])
			}
			offsets[i] = sum.Clamped()
		}
	}
	return n
}

// Nodes number the columns, then the rows, then the hubs.
func (n *Network) rowNode(i int32) int32 { return int32(len(n.columns)) + i }

func (n *Network) hubAt(node int32) *hub { return n.hubs[int(node)-len(n.columns)-len(n.rows)] }

// neighbours yields the nodes that a hub serves.
func (n *Network) neighbours(h *hub) func(yield func(node int32) bool) {
	from, to := 0, len(n.columns)+len(n.rows)
	if !h.serves[pairs.Columns] {
		from = len(n.columns)
	} else if !h.serves[pairs.Rows] {
		to = len(n.columns)
	}
	return func(yield func(int32) bool) {
		for node := from; node < to && yield(int32(node)); node++ {
			n.spend(linkWork)
		}
	}
}

// offset is a line's price from the earlier solves, if there were any.
func (n *Network) offset(side, i int) float64 {
	if n.offsets[side] == nil {
		return 0
	}
	return n.offsets[side][i]
}

// ceiling is the value at which a row would as soon give a unit back to its hub.
func (n *Network) ceiling(i int32) float64 {
	return n.hubs[pairs.Rows].price + n.offset(pairs.Rows, int(i))
}

// floor is the price of a column's spare places.
func (n *Network) floor(j int32) float64 {
	return n.hubs[pairs.Columns].price - n.offset(pairs.Columns, int(j))
}

// SetLoads gives the lines their limits. Where the size fills a side, its loads are
// fixed, which takes its hub out of the network.
func (n *Network) SetLoads(limits [2]pairs.Limits, size int64) {
	for side := range n.hubs {
		n.hubs[side] = &hub{distance: infinity, node: int32(len(n.columns) + len(n.rows) + side)}
		if size == matroid.AnySize {
			n.hubs[side] = n.hubs[pairs.Rows]
		}
		n.hubs[side].serves[side] = true
		if size == pairs.Total(limits[side].Most) {
			limits[side].Least = limits[side].Most
		}
		for i, most := range limits[side].Most {
			*n.line(side, i) = line{distance: infinity, least: limits[side].Least[i], most: most}
		}
	}
	n.size, n.limits, n.unitColumns = size, limits, true
	if slices.Contains(limits[pairs.Columns].Most, 0) {
		n.lowestCost = infinity
		for i := range n.rows {
			n.lowestCost = min(n.lowestCost, n.LeastCost(i))
		}
	}
	places := 0
	for j := range n.columns {
		c := &n.columns[j]
		c.first, c.room = places, min(c.most, firstPlaces)
		places += int(c.room)
		n.unitColumns = n.unitColumns && c.most <= 1
		if c.most == 0 {
			n.prices[j] = infinity
		}
	}
	n.holders = memory.Make[holder](places)
}

// OpenHubs starts the rows' hub where no row wants more than its minimum.
func (n *Network) OpenHubs() {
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
		n.hubs[pairs.Rows].price = least
	}
}

func (n *Network) line(side, i int) *line {
	if side == pairs.Rows {
		return &n.rows[i].line
	}
	return &n.columns[i].line
}

func (n *Network) holdersOf(c *column) heap[float64] { return n.holders[c.first:][:c.held] }

// eachHolder calls visit with every held arc and its value.
func (n *Network) eachHolder(visit func(h *holder, value float64)) {
	for j := range n.columns {
		holders := n.holdersOf(&n.columns[j])
		for at := range holders {
			visit(&holders[at], holders[at].cost+n.prices[j])
		}
	}
}

// hold has a row take the arc in a slot. An infinite cost then hides the slot from the row's scans.
func (n *Network) hold(i, slot int32, bid float64) {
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

// release undoes [Network.hold] for one of a column's holders, whose place the last one takes.
func (n *Network) release(c *column, at int) {
	holders := n.holdersOf(c)
	h := holders[at]
	r := &n.rows[h.row]
	n.slots[r.first+int(h.slot)].Cost = h.cost
	holders[at] = holders[len(holders)-1]
	r.held--
	c.held--
}

// fromHub sends units to a row or a column from its hub, or the other way if they are negative. It returns the hub.
func (n *Network) fromHub(node, units int32) *hub {
	h := n.hubs[pairs.Columns]
	if i := int(node) - len(n.columns); i >= 0 {
		h = n.hubs[pairs.Rows]
		n.rows[i].load += units
	} else {
		n.columns[node].load -= units
	}
	h.excess -= int64(units)
	return h
}

// giveBack returns to its hub all that a row neither holds nor needs.
func (n *Network) giveBack(i int32) {
	r := &n.rows[i]
	n.fromHub(n.rowNode(i), max(r.least, r.held)-r.load)
}

// take has a row hold any arc that it does not hold yet, in place of its worst if it is not cached.
func (n *Network) take(i int32, arc pairs.Arc) {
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

// Hold has the rows take some pairs, which come in their order and need not suit the prices.
func (n *Network) Hold(chosen []pairs.Pair) {
	arc, slotOf := make([]pairs.Arc, 1), []int32(nil) // by ID; a search of a long cache for each would be slow
	for at, pair := range chosen {
		cache := n.cache(&n.rows[pair.Row])
		if at == 0 || pair.Row != chosen[at-1].Row {
			slotOf = pairs.Resized(slotOf, len(n.table.Columns(int(pair.Row))))
			for slot, own := range cache {
				if own.ID != none {
					slotOf[own.ID] = int32(slot)
				}
			}
		}
		if slot := slotOf[pair.ID]; int(slot) < len(cache) && cache[slot].ID == pair.ID {
			n.hold(pair.Row, slot, 0)
			continue
		}
		arc[0].ID = pair.ID
		n.table.Describe(int(pair.Row), arc)
		n.take(pair.Row, arc[0])
	}
}

// Chosen lists the held arcs, in the order of their rows.
func (n *Network) Chosen() []pairs.Pair {
	count := 0
	for i := range n.rows {
		count += int(n.rows[i].held)
	}
	chosen := make([]pairs.Pair, 0, count)
	for i := range n.rows {
		if r := &n.rows[i]; r.held > 0 {
			for _, arc := range n.cache(r) {
				if isHeld(arc) {
					chosen = append(chosen, pairs.Pair{Row: int32(i), Column: arc.Column, ID: arc.ID})
				}
			}
		}
	}
	return chosen
}

func (n *Network) missing() (units int64) {
	for i := range n.rows {
		units += int64(n.rows[i].load - n.rows[i].held)
	}
	units += max(0, n.hubs[pairs.Rows].excess)
	if n.size != matroid.AnySize {
		units += max(0, n.hubs[pairs.Columns].excess)
	}
	return units
}

// near is how far from a number another may be and still count as equal.
func near(x float64) float64 { return noise * math.Abs(x) }
