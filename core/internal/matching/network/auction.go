package network

// This file is the auction, in the form that Bertsekas and Castanon give it for capacities. A row
// that holds less than its load takes its best arcs. For each it bids the price that would leave it
// a step worse off than with the best arc that it passes over. A full column keeps its highest bids,
// and its price is the lowest of them. A hub with units to spare bids too: it raises its price until
// enough rows want more, or enough columns would rather stay empty.
//
// When nobody is left to bid, the network is balanced and its conditions hold up to a few steps.

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/prefetch"
)

type auction struct {
	*Network
	step       float64
	spread     float64 // of the costs seen so far
	bidders    prefetch.Queue
	stale      []int32 // bidders that need a scan first
	atOnce     int     // how many of those are scanned together
	bids       int64
	skimming   bool
	values     []float64
	shortlists map[int32]*shortlist // by row
	wanted     []listed
}

// run lets everyone bid until the network is balanced. Whenever patience bids have gone by, there is
// a price war, and the step grows. It gives up when its work passes a limit.
func (a *auction) run(patience, limit int64) (balanced bool) {
	a.open()
	a.bids = 0
	for {
		if a.bids > patience {
			a.bids = 0
			a.coarsen()
		}
		switch {
		case a.step > math.MaxFloat64/mostStepsInABid || a.work > limit:
			return false
		case a.bidders.Len() > 0 && len(a.stale) < mostAtOnce:
			i := a.nextBidder()
			served := a.bid(i)
			if !served {
				a.stale = append(a.stale, i)
			}
		case len(a.stale) > 0:
			a.scanAndBid()
		case a.hubs[pairs.Rows].excess > 0:
			a.relieve(a.hubs[pairs.Rows])
		case a.hubs[pairs.Columns].excess > 0:
			a.relieve(a.hubs[pairs.Columns])
		default:
			return true
		}
	}
}

// coarsen raises the step, unless it already outweighs every difference between costs. Then it is no
// price war that takes the time, and larger prices would only lose precision.
func (a *auction) coarsen() {
	if a.step >= a.spread {
		a.measureSpread()
	}
	if a.step < a.spread {
		a.step *= coarsening
	}
}

func (a *auction) measureSpread() {
	least, most := infinity, -infinity
	note := func(cost float64) {
		if cost < least {
			least = cost
		}
		if cost > most && cost < infinity {
			most = cost
		}
	}
	for _, arc := range a.slots {
		note(arc.Cost)
	}
	a.eachHolder(func(h *holder, _ float64) { note(h.cost) })
	a.spread = max(a.spread, most-least)
	a.spend(len(a.slots))
}

// mostRise bounds a bid. One that passes over only a huge cost, or over nothing, would make a price
// that swamps the small ones, and that others need many steps to catch up with.
func (a *auction) mostRise() float64 { return max(a.step, min(mostStepsInABid*a.step, a.spread)) }

// skim lets rows take the arcs that they clearly prefer, at exactly what they would lose without
// them, until work passes a limit. That needs no step, so the conditions go on holding exactly. It
// settles most rows of most tables, and makes the free columns cheap, which shortens the later paths.
func (a *auction) skim(limit int64) {
	a.open()
	a.skimming = true
	for a.bidders.Len() > 0 && a.work < limit {
		i := a.nextBidder()
		served := a.bid(i)
		if !served {
			a.refreshOne(i)
			a.bidders.Push(i)
		}
	}
}

// open gives the held arcs the bids that their rows would make, and lists the rows that lack something.
func (a *auction) open() {
	a.shortlists = map[int32]*shortlist{}
	if a.spread == 0 {
		a.measureSpread()
	}
	for j := range a.columns {
		c := &a.columns[j]
		holders := a.holdersOf(c)
		for at := range holders {
			if h := &holders[at]; a.unitColumns {
				h.key = a.prices[j]
			} else {
				h.key = a.prices[j] + max(0, min(a.rows[h.row].value-h.cost-a.prices[j], mostStepsInABid*a.mostRise(), a.spread))
			}
		}
		holders.order()
		a.reprice(int32(j))
	}
	for i := range a.rows {
		if r := &a.rows[i]; r.held < r.load {
			a.bidders.Push(int32(i))
		}
	}
}

// nextBidder also requests the memory of later bids, each part once the one that leads to it is there.
func (a *auction) nextBidder() int32 {
	if a.bidders.Len() > 2*ahead {
		prefetch.At(&a.rows[a.bidders.Peek(2*ahead)])
		if r := &a.rows[a.bidders.Peek(ahead)]; r.slots > 0 {
			prefetch.Span(a.slots[r.first:][:min(r.slots, slotsAhead)])
		}
	}
	return a.bidders.Pop()
}

// scanAndBid serves the rows whose caches ran out. Scanning many together keeps all threads busy,
// but is wasted on rows so alike that each one's bid spoils the next one's cache.
func (a *auction) scanAndBid() {
	for stale := a.stale; len(stale) > 0; {
		batch, spoiled := stale[:min(len(stale), max(1, a.atOnce))], 0
		stale = stale[len(batch):]
		a.refresh(batch)
		for _, i := range batch {
			served := a.bid(i)
			for !served {
				a.refreshOne(i)
				served = a.bid(i)
				spoiled++
			}
		}
		if spoiledOneIn*spoiled > len(batch) {
			a.atOnce = len(batch) / 2
		} else if len(batch) >= a.atOnce {
			a.atOnce = min(mostAtOnce, len(batch)+1+len(batch)/spoiledOneIn)
		}
	}
	a.stale = a.stale[:0]
}

// bid has a row bid for what it lacks, or give it back to its hub. It reports false if the row has
// to be scanned first. A row that still lacks something afterwards is among the bidders again.
func (a *auction) bid(i int32) (served bool) {
	r := &a.rows[i]
	cache, shortlist := a.cache(r), a.shortlistOf(i)
	var lowest vector.Lowest
	var best, next float64
	if shortlist != nil {
		best = a.bestListed(i, *shortlist)
	} else {
		a.spend(bidWork + slotWork*len(cache))
		lowest = lowestOf(cache, a.prices)
		best, next = lowest.Values()
	}
	ceiling := infinity
	if r.load > r.least {
		ceiling = a.ceiling(i)
	}
	r.value = min(best, r.rest)
	switch {
	case r.value >= ceiling && r.load > r.least:
		a.giveBack(i)
	case r.value == infinity: // only an overflow leads here
		a.step = infinity
	case best > r.rest && (a.skimming || r.load-r.held > 1 || best > r.rest+staleSteps*a.step):
		if shortlist != nil {
			delete(a.shortlists, i)
		}
		return false
	case shortlist != nil:
		a.bidFromShortlist(i, shortlist, min(r.rest, ceiling))
	case a.skimming && min(next, r.rest, ceiling)-best <= near(best)+near(cache[lowest.At].Cost):
		return true // a tie is for a path to settle
	case r.load-r.held > 1 && !a.skimming:
		a.bidForMany(i, min(r.rest, ceiling))
	default:
		r.value = min(next, r.rest, ceiling, best+a.mostRise())
		a.bids++
		a.place(i, int32(lowest.At), a.bidFor(cache[lowest.At].Column, best, max(best, r.value)))
	}
	if r.held < r.load {
		a.bidders.Push(i)
	}
	return true
}

// bidFor is the bid that takes an arc from its value to a step above another.
func (a *auction) bidFor(j int32, value, passedOver float64) float64 {
	price := a.prices[j]
	if a.skimming {
		return price + (passedOver - value)
	}
	return price + max(passedOver-value, a.step, finestStep*(math.Abs(price)+math.Abs(passedOver)))
}

// bidForMany bids for as many arcs as the row lacks, of those up to a value.
func (a *auction) bidForMany(i int32, limit float64) {
	r := &a.rows[i]
	cache, lacking := a.cache(r), int(r.load-r.held)
	a.values = a.values[:0]
	for _, arc := range cache {
		a.values = append(a.values, a.valueOf(arc))
	}
	values := a.values[:len(cache)]
	for _, value := range values {
		if value <= limit && value < infinity {
			a.values = append(a.values, value)
		}
	}
	wanted := a.values[len(cache):]
	last := vector.Nth(wanted, min(lacking, len(wanted))-1)
	next, ties := limit, min(lacking, len(wanted))
	if len(wanted) > lacking {
		next = vector.Nth(wanted, lacking)
	}
	for _, value := range wanted {
		ties -= vector.Bit(value < last)
	}
	r.value = min(next, last+a.mostRise())
	a.spend(selectWork * len(cache))
	// The row counts as a bidder throughout, so that losing an arc to itself does not list it twice.
	r.load++
	for slot, value := range values {
		ties -= vector.Bit(value == last)
		if value < last || value == last && ties >= 0 {
			arc := cache[slot]
			a.bids++
			a.place(i, int32(slot), a.bidFor(arc.Column, a.valueOf(arc), r.value))
		}
	}
	r.load--
}

// place gives a column a bid, for which it may have to turn out its lowest.
func (a *auction) place(i, slot int32, bid float64) {
	j := a.cache(&a.rows[i])[slot].Column
	c := &a.columns[j]
	if bid <= a.prices[j] { // an earlier bid of the same turn has raised it
		return
	}
	if c.held == c.load {
		if c.load < c.most && (c.held == 0 || a.holders[c.first].key >= a.floor(j)) {
			a.fromHub(j, -1)
		} else {
			a.evict(j)
		}
	}
	a.hold(i, slot, bid)
	holders := a.holdersOf(c)
	holders.liftLast()
	a.reprice(j)
	if len(holders) > 1 { // the next to go
		prefetch.At(&a.rows[holders[0].row])
	}
	a.work += bidWork
}

func (a *auction) evict(j int32) {
	c := &a.columns[j]
	lowest := a.holders[c.first]
	r := &a.rows[lowest.row]
	if r.held == r.load {
		a.bidders.Push(lowest.row)
	}
	if r.slots >= longCache {
		if h := a.shortlists[lowest.row]; h != nil {
			h.push(listed{key: lowest.cost + a.prices[j], slot: lowest.slot})
		}
	}
	a.release(c, 0)
	a.holdersOf(c).sink(0)
}

// reprice gives a column that lacks nothing the price of its cheapest place.
func (a *auction) reprice(j int32) {
	c := &a.columns[j]
	if c.held < c.load {
		return
	}
	price := infinity
	if c.held > 0 {
		price = a.holders[c.first].key
	}
	if c.load < c.most {
		price = min(price, a.floor(j))
	}
	a.prices[j] = max(a.prices[j], price)
}

// keenness is the price of its hub above which a node wants a unit from it, and how many it could take.
func (a *auction) keenness(node int32) (price float64, units int32) {
	if i := node - int32(len(a.columns)); i >= 0 {
		r := &a.rows[i]
		return r.value - (a.ceiling(i) - a.hubs[pairs.Rows].price), r.most - r.load
	}
	c := &a.columns[node]
	price = a.prices[node]
	if c.held == c.load && c.held > 0 {
		price = a.holders[c.first].key
	}
	return price - (a.floor(node) - a.hubs[pairs.Columns].price), c.load - c.least
}

// relieve hands out a hub's excess.
func (a *auction) relieve(h *hub) {
	if len(h.eager) == 0 {
		a.raiseHub(h)
	}
	for len(h.eager) > 0 && h.excess > 0 {
		node := h.eager[len(h.eager)-1]
		price, units := a.keenness(node)
		switch i := node - int32(len(a.columns)); {
		case units == 0 || price >= h.price:
			h.eager = h.eager[:len(h.eager)-1]
		case i >= 0:
			if r := &a.rows[i]; r.held == r.load {
				a.bidders.Push(i)
			}
			a.fromHub(node, int32(min(int64(units), h.excess)))
		default:
			a.fromHub(node, 1)
			if c := &a.columns[node]; c.held > c.load {
				a.evict(node)
			}
			a.reprice(node)
		}
		a.spend(lineWork)
	}
}

// raiseHub lifts a hub's price a step past that of as many nodes as its excess needs, and lists
// them with the keenest last.
func (a *auction) raiseHub(h *hub) {
	prices, room := a.values[:0], int64(0)
	for node := range a.neighbours(h) {
		if price, units := a.keenness(node); units > 0 && price < infinity {
			prices, room = append(prices, price), room+int64(units)
		}
	}
	a.values = prices
	if len(prices) == 0 {
		a.step = infinity
		return
	}
	needed := vector.Nth(prices, int(min(h.excess-1, room-1)*int64(len(prices))/room))
	h.price = max(h.price, needed+max(a.step, near(needed)))
	keenest := 0
	for node := range a.neighbours(h) {
		if price, units := a.keenness(node); units > 0 && price < h.price {
			h.eager = append(h.eager, node)
			if price >= needed {
				h.eager[keenest], h.eager[len(h.eager)-1] = node, h.eager[keenest]
				keenest++
			}
		}
		if int(node) < len(a.columns) {
			a.reprice(node)
		}
	}
	a.bids += 1 + int64(len(prices))/nodesPerBid
}
