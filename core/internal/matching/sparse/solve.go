package sparse

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

// Matching is to be a heaviest one, or a heaviest of the largest ones.
type Matching struct {
	Graph    *pairs.Graph
	Weights  []float64
	Integers bool
	// Precision is the gap, relative to the chosen weights, that floats may be left with.
	Precision float64
	Team      parallel.Team
	Meter     *matroid.Meter
	// Start, if set, has the prices of an earlier answer, and the pairs that suit them are kept.
	Start *pairs.Prices
	// Watch, if set, is told of the weights and bounds on the way, by one thread at a time.
	Watch func(weight, bound float64)

	// Entries has each row's entry, or -1. It is a matching at any time.
	Entries []int32
	// Prices has the columns' prices, which are whole for integers. With those of the rows and of
	// the size that go with them, they bound the optimum at any time, and at the end they prove it.
	Prices    []float64
	SizePrice float64
}

// Any solves for any size, until the gap is at most epsilon of the bound.
func (m *Matching) Any(initial []pairs.Pair, epsilon float64) {
	a := auction{meter: m.Meter, integers: m.Integers, precision: m.Precision, epsilon: epsilon}
	if m.Watch != nil {
		a.watch = func(weight, bound float64) {
			m.Watch(weight, bound)
			m.Meter.Announce()
		}
	}
	a.open(*m.Graph, m.Weights)
	m.Entries, m.Prices = m.Graph.EntriesOf(initial), make([]float64, m.Graph.Others)
	if m.Start != nil {
		a.resume(m.Start.Lines[pairs.Columns], matroid.All(m.Graph.Others))
		for _, pair := range initial {
			a.pair(pair.Row, pair.Column, m.Weights[m.Entries[pair.Row]])
		}
	}
	defer func() {
		for row := range m.Entries {
			m.Entries[row] = a.entryOf(0, int32(row))
		}
		for column, own := range a.sides[1].vertices {
			m.Prices[column] = a.rounded(own.price)
		}
	}()
	a.solve()
}

// Largest solves for the largest size, given one such matching.
func (m *Matching) Largest(chosen []pairs.Pair) {
	m.Entries, m.Prices = m.Graph.EntriesOf(chosen), make([]float64, m.Graph.Others)
	d := divide(m.Meter, m.Graph, chosen)
	order := slices.DeleteFunc(matroid.All(len(d.kinds)), func(p int32) bool { return len(d.lines(0, p)) == 0 || len(d.lines(1, p)) == 0 })
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(len(d.lines(0, b)), len(d.lines(0, a))) })
	gains, sums := make([]float64, len(m.Entries)), m.newTally(d, order)
	work := m.Team.Jobs(len(order), func(meter *matroid.Meter, at int) {
		m.solvePart(meter, d, order[at], gains, sums.watcherOf(at))
	})
	m.Meter.Spend(int(work))
	m.align(d, gains)
}

// solvePart finds its own matching and prices, and what each of its rows then gains.
func (m *Matching) solvePart(meter *matroid.Meter, d *division, p int32, gains []float64, watch func(weight, bound float64)) {
	rows, columns := d.lines(0, p), d.lines(1, p)
	if len(rows) == 1 && len(columns) == 1 {
		for entry := m.Graph.Starts[rows[0]]; entry < m.Graph.Starts[rows[0]+1]; entry++ {
			if own := &m.Entries[rows[0]]; m.Graph.Ends[entry] == columns[0] && m.Weights[entry] > m.Weights[*own] {
				*own = entry
			}
		}
		gains[rows[0]] = m.Weights[m.Entries[rows[0]]]
		return
	}
	graph, weights, origin := *m.Graph, m.Weights, []int32(nil)
	if len(rows) < len(m.Entries) || len(columns) < len(m.Prices) {
		graph, weights, origin = m.restrict(meter, rows, columns, d.places)
	}
	a, own := auction{meter: meter, integers: m.Integers, precision: m.Precision, watch: watch}, 0
	if d.kinds[p] == spareRows {
		own, a.sides[1].Graph, a.sides[1].weights = 1, graph, weights
		a.open(graph.Reversed(meter, weights))
	} else {
		a.open(graph, weights)
	}
	a.sides[0].mandatory, a.sides[1].mandatory = true, d.kinds[p] == balanced
	if m.Start != nil {
		a.resume(m.Start.Lines[1-own], d.lines(1-own, p))
		for at, row := range rows {
			if entry := m.Entries[row]; entry != none {
				ends := [2]int32{int32(at), d.places[m.Graph.Ends[entry]] - d.places[columns[0]]}
				a.pair(ends[own], ends[1-own], m.Weights[entry])
			}
		}
	}
	a.solve()
	a.settlePrices()
	for at, row := range rows {
		m.Entries[row], gains[row] = a.entryOf(own, int32(at)), a.sides[own].vertices[at].price
		if origin != nil && m.Entries[row] != none {
			m.Entries[row] = origin[m.Entries[row]]
		}
	}
	for at, column := range columns {
		m.Prices[column] = a.sides[1-own].vertices[at].price
	}
}

// restrict copies the edges within a part, and says which entry each was.
func (m *Matching) restrict(meter *matroid.Meter, rows, columns, places []int32) (g pairs.Graph, weights []float64, origin []int32) {
	most := 0
	for _, row := range rows {
		most += len(m.Graph.Row(row))
	}
	starts, ends := make([]int32, 1, len(rows)+1), memory.Make[int32](most)
	weights, origin = memory.Make[float64](most), memory.Make[int32](most)
	first, count := places[columns[0]], 0
	for _, row := range rows {
		for entry := m.Graph.Starts[row]; entry < m.Graph.Starts[row+1]; entry++ {
			place := places[m.Graph.Ends[entry]] - first
			ends[count], weights[count], origin[count] = place, m.Weights[entry], entry
			count += vector.Bit(uint(place) < uint(len(columns)))
		}
		starts = append(starts, int32(count))
		meter.Spend(1 + len(m.Graph.Row(row)))
	}
	return pairs.Graph{Starts: starts, Ends: ends[:count], Others: len(columns)}, weights[:count], origin
}

// align makes the parts' prices one proof. Taking a number from what a part's rows gain, and adding
// it to its columns' prices, changes nothing within the part. From the last part to the first, each
// gets as little as leaves no price negative and no earlier row wanting its columns. Those with spare
// columns need nothing. Those with spare rows get one number for all, since what an unmatched row
// gains is the price of the size; it is low enough for every other row to gain as much.
func (m *Matching) align(d *division, gains []float64) {
	g, shifts := m.Graph, slices.Repeat([]float64{-infinity}, len(d.kinds))
	for column, p := range d.partOf[1] {
		shifts[p] = max(shifts[p], -m.Prices[column])
	}
	leastGain, p := infinity, int32(len(d.kinds))-1
	for ; p >= 0 && d.kinds[p] != spareRows; p-- {
		if d.kinds[p] == spareColumns {
			shifts[p] = 0
		}
		for _, row := range d.lines(0, p) {
			gain := gains[row] - shifts[p]
			leastGain = min(leastGain, gain)
			for entry := g.Starts[row]; entry < g.Starts[row+1] && p > 0; entry++ {
				if column := g.Ends[entry]; d.partOf[1][column] != p {
					shift := &shifts[d.partOf[1][column]]
					*shift = max(*shift, m.Weights[entry]-m.Prices[column]-gain)
				}
			}
			m.Meter.Spend(1 + len(g.Row(row)))
		}
	}
	common := -leastGain
	for _, shift := range shifts[:p+1] {
		common = max(common, shift)
	}
	if common == -infinity { // there are no edges
		common = 0
	}
	for column, own := range d.partOf[1] {
		if own <= p {
			m.Prices[column] += common
		} else {
			m.Prices[column] += shifts[own]
		}
	}
	m.SizePrice = -common
}
