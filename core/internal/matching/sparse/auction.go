// Package sparse finds a heaviest matching in a sparse graph, where every capacity is one. Such
// problems wait on memory far more than they compute, so a vertex here is a price and a mate and
// nothing else, and bids are fetched ahead of their turn.
//
// The method is Bertsekas's auction, forward and reverse, with shrinking steps (scaling.go). A bid
// reads one vertex's edges, and the number of steps is logarithmic in the weights' spread over the
// precision. For the largest size, the graph is first divided after Dulmage and Mendelsohn (parts.go).
//
// In the auction, the prices of an edge's ends fall short of its weight by at most the step, and those
// of a matched edge make it up exactly. A vertex that must be matched bids until it is. One that need
// not be has a price that is never negative, and bids while it is unmatched and that is above zero.
package sparse

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/prefetch"
)

const none = -1

var infinity = math.Inf(1)

type vertex struct {
	price float64
	mate  int32
}

type side struct {
	pairs.Graph // its starts are nil until this side has to bid
	weights     []float64
	vertices    []vertex
	mandatory   bool
	bidders     prefetch.Queue
}

// auction is the bidding on one graph. Side 0 bids first.
type auction struct {
	sides    [2]side
	meter    *matroid.Meter
	watch    func(weight, bound float64) // may be nil
	integers bool
	// It ends at a gap of precision times the chosen weights' magnitudes, or of epsilon times the bound.
	precision, epsilon float64
	resumed            bool    // from earlier prices
	offset             float64 // where prices are rounded
	step               float64
	work               int
	bests              []float64 // by vertex of side 0: the most that it could gain, after the last auction
}

func (a *auction) open(graph pairs.Graph, weights []float64) {
	a.sides[0].Graph, a.sides[0].weights = graph, weights
	a.sides[0].vertices, a.sides[1].vertices = memory.Make[vertex](len(graph.Starts)-1), memory.Make[vertex](graph.Others)
	a.reset()
}

// reset leaves no pairs and no prices.
func (a *auction) reset() {
	a.resumed = false
	for i := range a.sides {
		s := &a.sides[i]
		s.bidders = prefetch.Queue{}
		for v := range s.vertices {
			s.vertices[v] = vertex{mate: none}
		}
	}
}

// resume gives side 1 the prices of some lines.
func (a *auction) resume(prices []float64, lines []int32) {
	a.resumed = true
	s := &a.sides[1]
	for v := range s.vertices {
		price := prices[lines[v]]
		if !s.mandatory {
			price = max(0, price)
		}
		s.vertices[v].price = price
	}
}

// pair matches a vertex of side 0, whether or not that suits the prices.
func (a *auction) pair(v, mate int32, weight float64) {
	other := &a.sides[1].vertices[mate]
	a.sides[0].vertices[v], other.mate = vertex{weight - other.price, mate}, v
}

func (s *side) wants(v int32) bool {
	return s.vertices[v].mate == none && (s.mandatory || s.vertices[v].price > 0)
}

// settle lets one side make up to so many bids.
func (a *auction) settle(i, most int) {
	s, others := &a.sides[i], a.sides[1-i].vertices
	if s.Starts == nil && s.bidders.Len() > 0 { // many auctions never need the edges from the second side
		s.Graph, s.weights = a.sides[0].Reversed(a.meter, a.sides[0].weights)
	}
	for ; most > 0 && s.bidders.Len() > 0; most-- {
		if s.bidders.Len() > stages*ahead {
			s.prepare(others)
		}
		v := s.bidders.Pop()
		if s.wants(v) {
			work := a.bid(s, others, v)
			a.work += bidWork + work
			a.meter.Spend(bidWork + work/entriesPerAccess)
		}
	}
}

// prepare requests the memory of the next bids, each part once the one that leads to it is there.
func (s *side) prepare(others []vertex) {
	v := s.bidders.Peek(stages * ahead)
	prefetch.Two(&s.Starts[v], &s.vertices[v])
	v = s.bidders.Peek(2 * ahead)
	if first, end := s.Starts[v], s.Starts[v+1]; first < end {
		prefetch.Span(s.Ends[first:min(end, first+edgesAhead)])
		prefetch.Span(s.weights[first:min(end, first+edgesAhead)])
	}
	if len(others) > cachedVertices {
		v = s.bidders.Peek(ahead)
		prefetch.Each(others, s.Ends[s.Starts[v]:min(s.Starts[v+1], s.Starts[v]+endsAhead)])
	}
}

// bid gives v its best edge, at the price that leaves it no better off than with its second best,
// and a step worse off if that is needed to make progress.
func (a *auction) bid(s *side, others []vertex, v int32) (arcs int) {
	first := s.Starts[v]
	ends, weights := s.Ends[first:s.Starts[v+1]], s.weights[first:s.Starts[v+1]]
	least := 0.0
	if s.mandatory {
		least = -infinity
	}
	best, second, chosen := bestTwo(ends, weights, others, least)
	if best == least {
		s.vertices[v].price = 0
		return len(ends)
	}
	if best == second { // among equals, one that evicts nobody
		for at := chosen; at < len(ends); at++ {
			if other := &others[ends[at]]; other.mate == none && weights[at]-other.price == best {
				chosen = at
				break
			}
		}
	}
	other := &others[ends[chosen]]
	if evicted := other.mate; evicted != none {
		step := max(a.step, finestStep*(math.Abs(best)+math.Abs(other.price)))
		if !s.mandatory && best <= step {
			s.vertices[v].price = 0
			return len(ends)
		}
		second = max(least, min(second, best-step))
		s.vertices[evicted].mate = none
		s.bidders.Push(evicted)
	}
	s.vertices[v], *other = vertex{second, ends[chosen]}, vertex{weights[chosen] - second, v}
	return len(ends)
}

func bestTwo(ends []int32, weights []float64, others []vertex, least float64) (best, second float64, chosen int) {
	lowest := vector.NewLowest(-least)
	for at, end := range ends {
		lowest = lowest.With(others[end].price-weights[at], at)
	}
	best, second = lowest.Values()
	return 0 - best, 0 - second, lowest.At
}

// run goes on until nobody wants to bid. While a price war lasts, the step grows up to coarsest.
// A war that outlasts even that shows earlier prices to be wrong, and then it gives up.
//
// The last few bidders each start a long walk from eviction to eviction. The two sides then take
// turns, since walks from both ends meet far sooner. The turns grow, so one of them ends it.
func (a *auction) run(coarsest float64) (ended bool) {
	for i := range a.sides {
		for v := range int32(len(a.sides[i].vertices)) {
			if a.sides[i].wants(v) {
				a.sides[i].bidders.Push(v)
			}
		}
	}
	first, second := &a.sides[0].bidders, &a.sides[1].bidders
	patience := len(a.sides[0].Ends) + bidWork*len(a.sides[0].vertices)
	a.work = 0
	for turn := few; first.Len()+second.Len() > 0; turn += turn / turnGrowth {
		if a.work > patience && a.step < coarsest {
			a.work, a.step = 0, shrinking*a.step
		} else if a.work > patience && a.resumed && coarsest > 0 {
			return false
		}
		a.settle(0, max(turn, first.Len()))
		if first.Len() > few {
			turn = few
		} else {
			a.settle(1, max(turn, second.Len()))
		}
	}
	return true
}
