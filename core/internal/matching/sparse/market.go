// Package sparse finds a heaviest matching in a sparse graph, where every capacity is one. Such
// problems wait on memory far more than they compute, so a vertex here is a price and a mate and
// nothing else, and bids are fetched ahead of their turn.
//
// This file is the auction in Bertsekas's form, forward and reverse. The prices of an edge's ends
// fall short of its weight by at most the step, and those of a matched edge make it up exactly. A
// vertex that must be matched bids until it is. One that need not be has a price that is never
// negative, and bids while it is unmatched and that is above zero.
package sparse

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/prefetch"
)

const (
	none = -1
	// ahead is how many steps early memory is requested.
	ahead = 8
	// So many vertices stay in the cache without being asked for.
	cachedVertices = 1 << 14
	// A step below this fraction of a price might be lost in rounding.
	finestStep = 0x1p-50
)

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

// market is one graph. Side 0 bids first.
type market struct {
	sides    [2]side
	meter    *matroid.Meter
	watch    func(weight, bound float64) // may be nil
	integers bool
	offset   float64 // where prices are rounded
	step     float64
	work     int
	bests    []float64 // by vertex of side 0: the most that it could gain, after the last auction
}

func (m *market) open(graph pairs.Graph, weights []float64) {
	m.sides[0].Graph, m.sides[0].weights = graph, weights
	for i, count := range []int{len(graph.Starts) - 1, graph.Others} {
		m.sides[i].vertices = memory.Make[vertex](count)
		for v := range m.sides[i].vertices {
			m.sides[i].vertices[v].mate = none
		}
	}
}

func (s *side) wants(v int32) bool {
	return s.vertices[v].mate == none && (s.mandatory || s.vertices[v].price > 0)
}

// index lists the edges from the second side, which many markets never need.
func (m *market) index(i int) *side {
	s, first := &m.sides[i], &m.sides[0]
	if s.Starts == nil {
		s.Graph, s.weights = pairs.ReversedWith(m.meter, &first.Graph, first.weights)
	}
	return s
}

// settle lets one side make up to so many bids.
func (m *market) settle(i, most int) {
	if m.sides[i].bidders.Len() == 0 {
		return
	}
	s, others := m.index(i), m.sides[1-i].vertices
	for ; most > 0 && s.bidders.Len() > 0; most-- {
		if s.bidders.Len() > 3*ahead {
			s.prepare(others)
		}
		v := s.bidders.Pop()
		if s.wants(v) {
			work := m.bid(s, others, v)
			m.work += 4 + work
			m.meter.Spend(4 + work/4)
		}
	}
}

// prepare requests the memory of the next bids, each part once the one that leads to it is there.
func (s *side) prepare(others []vertex) {
	v := s.bidders.Peek(3 * ahead)
	prefetch.Two(&s.Starts[v], &s.vertices[v])
	v = s.bidders.Peek(2 * ahead)
	if first, end := s.Starts[v], s.Starts[v+1]; first < end {
		prefetch.Span(s.Ends[first:min(end, first+32)])
		prefetch.Span(s.weights[first:min(end, first+32)])
	}
	if len(others) > cachedVertices {
		v = s.bidders.Peek(ahead)
		prefetch.Each(others, s.Ends[s.Starts[v]:min(s.Starts[v+1], s.Starts[v]+24)])
	}
}

// bid gives v its best edge, at the price that leaves it no better off than with its second best,
// and a step worse off if that is needed to make progress.
func (m *market) bid(s *side, others []vertex, v int32) (arcs int) {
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
		step := max(m.step, finestStep*(math.Abs(best)+math.Abs(other.price)))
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

// auction runs until nobody wants to bid. While a price war lasts, the step grows up to coarsest.
//
// The last few bidders each start a long walk from eviction to eviction. The two sides then take
// turns, since walks from both ends meet far sooner. The turns grow, so one of them ends it.
func (m *market) auction(coarsest float64) {
	const few = 64
	for i := range m.sides {
		for v := range int32(len(m.sides[i].vertices)) {
			if m.sides[i].wants(v) {
				m.sides[i].bidders.Push(v)
			}
		}
	}
	first, second := &m.sides[0].bidders, &m.sides[1].bidders
	patience := len(m.sides[0].Ends) + 4*len(m.sides[0].vertices)
	m.work = 0
	for turn := few; first.Len()+second.Len() > 0; turn += turn / 16 {
		if m.work > patience && m.step < coarsest {
			m.work, m.step = 0, shrinking*m.step
		}
		m.settle(0, max(turn, first.Len()))
		if first.Len() > few {
			turn = few
		} else {
			m.settle(1, max(turn, second.Len()))
		}
	}
}
