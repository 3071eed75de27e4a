package bipartite

// This file is the auction for equal weights, which is the push-relabel method. A column's level
// is at most the number of evictions between it and a free column. A row takes its lowest column,
// and raises it above its second lowest. A search back from the free columns makes the levels
// exact from time to time, and so takes the columns that lead nowhere out of the race.

import (
	"math"
	"slices"

	"matroidint/core/internal/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/prefetch"
	"matroidint/core/internal/wide"
)

const hopeless = math.MaxInt32 - 1

type column struct{ level, mate int32 }

// Matcher finds a largest matching. The answer's split is side 0's share.
type Matcher struct {
	auction.Record
	graph   Graph
	meter   *matroid.Meter
	arcs    [2][]int32
	start   [2][]int32
	columns []column
	mate    []int32 // by row
	size    int
	bidders prefetch.Queue
}

// NewMatcher takes weights that are all one. It does no work yet.
func NewMatcher(meter *matroid.Meter, graph Graph, ones []int64, initial []matroid.Element) *Matcher {
	return &Matcher{Record: auction.NewRecord(ones, initial), graph: graph, meter: meter}
}

// Run grows the matching until done, or until it is a largest one.
func (m *Matcher) Run(done func() bool) {
	g := m.graph
	m.columns = slices.Repeat([]column{{mate: unmatched}}, g.Counts[1])
	m.mate, m.size = slices.Repeat([]int32{unmatched}, g.Counts[0]), len(m.Best.Set)
	for _, e := range m.Best.Set {
		m.mate[g.Ends[0][e]], m.columns[g.Ends[1][e]].mate = g.Ends[1][e], g.Ends[0][e]
	}
	defer m.keepMatching()
	for i := range m.arcs {
		m.arcs[i], m.start[i] = group(m.meter, g, i, func(e int) int32 { return g.Ends[1-i][e] })
	}
	for row, mate := range m.mate {
		if mate == unmatched && m.start[0][row] < m.start[0][row+1] {
			m.bidders.Push(int32(row))
		}
	}
	for {
		for work := 2*len(m.arcs[0]) + g.Counts[1]; work >= 0 && m.bidders.Len() > 0; {
			work -= m.bid()
		}
		m.relabel()
		m.certify()
		if m.Best.Value = wide.Product(1, m.size); m.bidders.Len() == 0 || done() {
			return
		}
	}
}

func (m *Matcher) neighbours(side int, v int32) []int32 {
	return m.arcs[side][m.start[side][v]:m.start[side][v+1]]
}

func (m *Matcher) bid() (work int) {
	if m.bidders.Len() > 2*ahead {
		prefetch.At(&m.arcs[0][m.start[0][m.bidders.Peek(2*ahead)]])
		next := m.neighbours(0, m.bidders.Peek(ahead))
		for _, c := range next[:min(len(next), 8)] {
			prefetch.At(&m.columns[c])
		}
	}
	row := m.bidders.Pop()
	neighbours := m.neighbours(0, row)
	best, second, chosen := int32(hopeless), int32(hopeless), int32(0)
	for _, c := range neighbours {
		level := m.columns[c].level
		second = min(second, max(level, best))
		if level < best {
			chosen = c
		}
		best = min(best, level)
	}
	m.meter.Spend(2 + len(neighbours)/4)
	if best < hopeless {
		if evicted := m.columns[chosen].mate; evicted == unmatched {
			m.size++
		} else {
			m.mate[evicted] = unmatched
			m.bidders.Push(evicted)
		}
		m.mate[row], m.columns[chosen] = chosen, column{min(second+1, hopeless), row}
	}
	return 2 + len(neighbours)
}

func (m *Matcher) relabel() {
	reached := make([]int32, 0, len(m.columns))
	for c := range m.columns {
		if m.columns[c].level = hopeless; m.columns[c].mate == unmatched {
			m.columns[c].level, reached = 0, append(reached, int32(c))
		}
	}
	seen := matroid.NewBits(len(m.mate)) // by row
	for i := 0; i < len(reached); i++ {
		if i+2*ahead < len(reached) {
			prefetch.At(&m.start[1][reached[i+2*ahead]])
			if start := m.start[1][reached[i+ahead]]; int(start) < len(m.arcs[1]) {
				prefetch.At(&m.arcs[1][start])
			}
		}
		rows, level := m.neighbours(1, reached[i]), m.columns[reached[i]].level+1
		for _, row := range rows {
			if !seen.Has(row) {
				if seen.Add(row); m.mate[row] != unmatched {
					m.columns[m.mate[row]].level, reached = level, append(reached, m.mate[row])
				}
			}
		}
		m.meter.Spend(1 + len(rows))
	}
	// Only the rows that can still reach a free column go on bidding.
	for range m.bidders.Len() {
		if row := m.bidders.Pop(); seen.Has(row) {
			m.bidders.Push(row)
		}
	}
}

// certify records the cover of exact levels: the hopeless columns, and the rows next to the others.
// Those rows are matched to columns that are not hopeless, or are still bidding.
func (m *Matcher) certify() {
	if bound := wide.Product(1, m.size+m.bidders.Len()); bound.Less(m.Best.Bound) {
		m.Best.Bound = bound
		for e, c := range m.graph.Ends[1] {
			if m.Best.Split[e] = 1; m.columns[c].level == hopeless {
				m.Best.Split[e] = 0
			}
		}
	}
}

func (m *Matcher) keepMatching() {
	m.Best.Set, m.Best.Value = make([]matroid.Element, 0, m.size), wide.Product(1, m.size)
	for e, row := range m.graph.Ends[0] {
		if m.mate[row] == m.graph.Ends[1][e] {
			m.Best.Set, m.mate[row] = append(m.Best.Set, matroid.Element(e)), unmatched
		}
	}
}
