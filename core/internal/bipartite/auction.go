package bipartite

// This file is the auction in Bertsekas's form, forward and reverse. Every vertex has a price that
// is never negative. The prices of an edge's ends fall short of its weight by at most the step,
// and those of a matched edge make it up exactly. An unmatched vertex with a positive price bids.
// When none is left, the prices bound the optimum to within a step for each matched edge.

import (
	"slices"

	"matroidint/core/internal/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/prefetch"
	"matroidint/core/internal/wide"
)

const unmatched = -1

type vertex struct {
	price int64
	mate  int32
	edge  matroid.Element
}

type arc struct {
	weight int64 // scaled
	to     int32
	edge   matroid.Element
}

type side struct {
	vertices []vertex
	arcs     []arc // nil until this side has to bid
	start    []int32
}

// Auction finds a heaviest matching. Side 0 bids first, and the answer's split is its share.
type Auction struct {
	auction.Record
	graph   Graph
	meter   *matroid.Meter
	weights []int64
	shift   int
	sides   [2]side
	bidders prefetch.Queue
	step    int64
}

// NewAuction does no work yet, so that its answer is valid however early a run is cut short.
func NewAuction(meter *matroid.Meter, graph Graph, weights []int64, initial []matroid.Element, shift int) *Auction {
	return &Auction{Record: auction.NewRecord(weights, initial), graph: graph, meter: meter, weights: weights, shift: shift}
}

// Run refines the answer until done, or until a step of one has not sufficed, which it does when
// the scale is above the number of edges. epsilon only suggests where to start.
func (a *Auction) Run(epsilon float64, done func() bool) {
	for i, count := range a.graph.Counts {
		a.sides[i].vertices = slices.Repeat([]vertex{{mate: unmatched}}, count)
	}
	defer a.keepMatching()
	heaviest := int64(1)
	for v, price := range a.prices() {
		a.sides[0].vertices[v].price, heaviest = price, max(heaviest, price)
	}
	a.certify()
	_, bound := a.Standing()
	a.step = max(1, int64(epsilon*bound.Float()/float64(1+a.graph.Counts[0])*float64(int64(1)<<a.shift)))
	// Most inputs need no coarse step, so it is raised only while a price war lasts.
	for coarsest := heaviest / 16; !done(); coarsest = 0 {
		a.settle(0, coarsest)
		a.settle(1, 0)
		a.keepMatching()
		prices := a.certify()
		if a.step == 1 {
			return
		}
		a.step = max(1, a.step/8)
		for v, price := range prices {
			if row := &a.sides[0].vertices[v]; price > row.price+a.step {
				if row.price = price; row.mate != unmatched {
					a.sides[1].vertices[row.mate].mate, row.mate = unmatched, unmatched
				}
			}
		}
	}
}

func (a *Auction) index(i int) *side {
	s := &a.sides[i]
	if s.arcs == nil {
		others := a.graph.Ends[1-i]
		s.arcs, s.start = group(a.meter, a.graph, i, func(e int) arc {
			return arc{max(0, a.weights[e]) << a.shift, others[e], matroid.Element(e)}
		})
	}
	return s
}

// settle lets one side bid until none of it wants to. That leaves the other side nothing new to want.
func (a *Auction) settle(i int, coarsest int64) {
	for v, own := range a.sides[i].vertices {
		if own.mate == unmatched && own.price > 0 {
			a.bidders.Push(int32(v))
		}
	}
	if a.bidders.Len() == 0 {
		return
	}
	s, others := a.index(i), a.sides[1-i].vertices
	patience, spent := len(s.arcs), 0
	for a.bidders.Len() > 0 {
		if a.bidders.Len() > 3*ahead {
			a.prepare(s, others)
		}
		v := a.bidders.Pop()
		arcs := s.arcs[s.start[v]:s.start[v+1]]
		a.bid(s.vertices, others, v, arcs)
		a.meter.Spend(4 + len(arcs)/4)
		if spent += 4 + len(arcs); spent > patience && a.step < coarsest {
			spent, a.step = 0, min(a.step*8, coarsest)
		}
	}
}

// prepare requests the memory of the next bids, each part once the one that leads to it is there.
func (a *Auction) prepare(s *side, others []vertex) {
	prefetch.At(&s.start[a.bidders.Peek(3*ahead)])
	v := a.bidders.Peek(2 * ahead)
	prefetch.At(&s.vertices[v])
	prefetch.At(&s.arcs[s.start[v]])
	prefetch.At(&s.arcs[s.start[v+1]-1])
	v = a.bidders.Peek(ahead)
	for _, next := range s.arcs[s.start[v]:min(s.start[v+1], s.start[v]+16)] {
		prefetch.At(&others[next.to])
	}
}

// bid gives v its best edge, at the price that leaves it a step worse off than its second best.
func (a *Auction) bid(own, others []vertex, v int32, arcs []arc) {
	var best, second int64
	chosen := 0
	for i := range arcs {
		gain := arcs[i].weight - others[arcs[i].to].price
		second = max(second, min(gain, best))
		if gain > best {
			chosen = i
		}
		best = max(best, gain)
	}
	if best == second && best > 0 { // among equals, one that evicts nobody
		for i := chosen; i < len(arcs); i++ {
			if other := &others[arcs[i].to]; other.mate == unmatched && arcs[i].weight-other.price == best {
				chosen = i
				break
			}
		}
	}
	won := arcs[chosen]
	other := &others[won.to]
	evicted := other.mate
	if best == 0 || best <= a.step && evicted != unmatched {
		own[v].price = 0
		return
	}
	if evicted != unmatched {
		second = max(0, min(second, best-a.step))
		own[evicted].mate = unmatched
		a.bidders.Push(evicted)
	}
	own[v], *other = vertex{second, won.to, won.edge}, vertex{won.weight - second, v, won.edge}
}

func (a *Auction) keepMatching() {
	chosen := matroid.NewBits(len(a.weights)) // so that the weights are read in order
	for _, row := range a.sides[0].vertices {
		if row.mate != unmatched {
			chosen.Add(row.edge)
		}
	}
	var value wide.Sum
	size := 0
	for e := range chosen.All() {
		value.Add(a.weights[e])
		size++
	}
	if a.Best.Value.Less(value) {
		a.Best.Set, a.Best.Value = slices.AppendSeq(make([]matroid.Element, 0, size), chosen.All()), value
	}
}

// prices returns the least prices of side 0 that leave no edge short.
func (a *Auction) prices() []int64 {
	s, others := a.index(0), a.sides[1].vertices
	prices := make([]int64, len(s.vertices))
	for v := range prices {
		for i := s.start[v]; i < s.start[v+1]; i++ {
			if int(i)+3*ahead < len(s.arcs) {
				prefetch.At(&others[s.arcs[i+3*ahead].to])
			}
			prices[v] = max(prices[v], s.arcs[i].weight-others[s.arcs[i].to].price)
		}
		a.meter.Spend(int(1 + s.start[v+1] - s.start[v]))
	}
	return prices
}

// certify records the bound of side 1's prices, and returns those of side 0 that go with them.
func (a *Auction) certify() []int64 {
	prices, rounding := a.prices(), auction.Rounding{Shift: a.shift}
	tight := matroid.NewBits(len(a.weights))
	for v, row := range a.sides[0].vertices {
		if row.mate != unmatched && prices[v] == row.price { // the two round together, to the weight
			tight.Add(row.edge)
			continue
		}
		if rounding.Subtract(-prices[v]); row.mate != unmatched {
			rounding.Add(a.sides[1].vertices[row.mate].price)
		}
	}
	for e := range tight.All() {
		rounding.Bound.Add(a.weights[e])
	}
	for _, column := range a.sides[1].vertices {
		if column.mate == unmatched {
			rounding.Add(column.price)
		}
	}
	if offset := rounding.Choose(a.meter); rounding.Bound.Less(a.Best.Bound) {
		a.Best.Bound = rounding.Bound
		for e, column := range a.graph.Ends[1] {
			a.Best.Split[e] = a.weights[e] - (a.sides[1].vertices[column].price+offset)>>a.shift
		}
	}
	return prices
}
