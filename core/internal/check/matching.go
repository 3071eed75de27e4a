package check

// This file checks a matching by its prices, in one pass over the table. A pair's reduced cost is
// its cost plus the prices of its row, its column and the size. For any prices, no feasible set beats
// the chosen one by more than the sum of these, none of which is negative:
//
//   - the reduced cost of each chosen pair, if above zero, and minus that of each other, if below;
//   - a line's price times how far its load is from its capacity, or if negative, from its minimum.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
)

// Matching is a table and its loads, and a set of its entries.
type Matching struct {
	Table pairs.Table
	Loads [2]pairs.Loads
	Team  parallel.Team
	Meter *matroid.Meter
	// The chosen pairs, in the order of their rows and positions. Order has the place of each in the
	// caller's list.
	Order     []int32
	Rows      []int32
	Positions []int64
	// Layers may be empty, and Cover nil. The cover is counted under CoverLimits.
	Layers      []pairs.Prices
	Cover       *[2][]bool
	CoverLimits [2]func(line int) int64
}

// Findings is what a pass shows. Weights are minus the costs.
type Findings struct {
	Loads     [2][]int64
	Arcs      []pairs.Arc // the chosen ones
	Weight    wide.Real
	Magnitude float64 // of the chosen weights, times [Tolerance]
	// Gap is how far a feasible set of the same size may be better.
	Gap float64
	// Allowance returns the gap that an optimal set of floats may have.
	Allowance func() float64
	// Allowed is the most pairs that the cover allows.
	Allowed int64
}

// rowFindings is one row's share, so that the sums do not depend on how threads divided the rows.
type rowFindings struct {
	gap       float64
	uncovered int64
}

// Examine reads the table once.
func (m *Matching) Examine() (*Findings, error) {
	rows, columns := m.Table.Shape()
	starts := make([]int, rows+1)
	for _, row := range m.Rows {
		starts[row+1]++
	}
	for row := range rows {
		starts[row+1] += starts[row]
	}
	arcs, byRow := make([]pairs.Arc, len(m.Rows)), make([]rowFindings, rows)
	if err := m.locate(arcs); err != nil {
		return nil, err
	}
	prices, masses := m.roughColumnPrices()
	scanners, seen := make([]*pairs.Scanner, m.Team.Threads()), make([]scales.Seen, m.Team.Threads())
	_, isComputed := pairs.Floor(m.Table)
	m.Team.For(rows, 20+2*int(m.Table.Entries()/int64(max(1, rows))), func(worker, from, to int) {
		if scanners[worker] == nil {
			scanners[worker] = pairs.NewScanner(m.Table)
		}
		for row := from; row < to; row++ {
			costs := scanners[worker].Costs(row)
			for id := 0; id < len(costs) && !isComputed; id++ {
				seen[worker].Add(costs[id])
			}
			byRow[row] = m.examineRow(row, costs, arcs[starts[row]:starts[row+1]], prices, masses)
		}
	})
	f := &Findings{Loads: [2][]int64{make([]int64, rows), make([]int64, columns)}, Arcs: arcs}
	for at, arc := range arcs {
		if arc.Cost == math.Inf(1) {
			return nil, fault.Refuted("a chosen entry is no pair")
		}
		f.Loads[0][m.Rows[at]]++
		f.Loads[1][arc.Column]++
		f.Magnitude += Tolerance * math.Abs(arc.Cost)
		pairs.AddCost(&f.Weight, m.Table, m.Table.Reading(), int(m.Rows[at]), arc, -1)
	}
	m.addLines(f, byRow)
	f.Allowance = func() float64 {
		costs := make([]float64, len(arcs))
		for at, arc := range arcs {
			costs[at] = arc.Cost
		}
		if isComputed {
			return pairs.Allowance(m.Team, m.Table, Tolerance, costs)
		}
		for worker := range seen {
			seen[0].Merge(&seen[worker])
		}
		return seen[0].Allowance(Tolerance, slices.Values(costs))
	}
	return f, nil
}

// locate finds each chosen position among the entries of its row.
func (m *Matching) locate(arcs []pairs.Arc) error {
	finder := pairs.NewFinder(m.Table)
	for at, position := range m.Positions {
		id, found := finder.ID(int(m.Rows[at]), position)
		if !found {
			return fault.Refuted("a chosen entry is no pair")
		}
		if at > 0 && position == m.Positions[at-1] {
			return fault.Refuted("an entry is chosen twice")
		}
		arcs[at].ID = id
		m.Meter.Spend(4)
	}
	return nil
}

// roughColumnPrices sums the layers in floats, and also their magnitudes, which bound the error.
func (m *Matching) roughColumnPrices() (prices, masses []float64) {
	_, columns := m.Table.Shape()
	prices, masses = make([]float64, columns), make([]float64, columns)
	for _, layer := range m.Layers {
		for line, price := range layer.Lines[1] {
			prices[line], masses[line] = prices[line]+price, masses[line]+math.Abs(price)
		}
	}
	return prices, masses
}

// examineRow fills in the chosen arcs. Reduced costs that floats leave in doubt are summed exactly.
func (m *Matching) examineRow(row int, costs []float64, chosen []pairs.Arc, prices, masses []float64) (found rowFindings) {
	columns := m.Table.Columns(row)
	if m.Cover != nil && !m.Cover[0][row] {
		for id, cost := range costs {
			if cost < math.Inf(1) && !m.Cover[1][columns[id]] {
				found.uncovered++
			}
		}
	}
	var sum wide.Real
	for at := range chosen {
		arc := &chosen[at]
		arc.Cost, arc.Column = costs[arc.ID], columns[arc.ID]
		if len(m.Layers) > 0 && arc.Cost < math.Inf(1) {
			found.gap += max(0, pairs.ReducedCost(&sum, m.Table, m.Layers, row, *arc))
		}
		costs[arc.ID] = math.Inf(1)
	}
	if len(m.Layers) == 0 || m.Loads[0].Most(row) == 0 {
		return found
	}
	own, mass, doubt := 0.0, 0.0, 0x1p-50*float64(1+len(m.Layers))
	for _, layer := range m.Layers {
		own, mass = own+layer.Lines[0][row]+layer.Size, mass+math.Abs(layer.Lines[0][row])+math.Abs(layer.Size)
	}
	for id, cost := range costs {
		column := columns[id]
		if cost+prices[column]+own >= doubt*(math.Abs(cost)+masses[column]+mass) && mass+masses[column] < 1e300 || cost == math.Inf(1) {
			continue
		}
		if m.Loads[1].Most(int(column)) > 0 {
			found.gap += max(0, -pairs.ReducedCost(&sum, m.Table, m.Layers, row, pairs.Arc{Cost: cost, Column: column, ID: int32(id)}))
		}
	}
	return found
}

func (m *Matching) addLines(f *Findings, byRow []rowFindings) {
	var allowed wide.Sum
	for _, own := range byRow {
		f.Gap += own.gap
		allowed.Add(own.uncovered)
	}
	var sum wide.Real
	for side, loads := range f.Loads {
		for line, load := range loads {
			sum.Reset()
			for _, layer := range m.Layers {
				sum.Add(layer.Lines[side][line])
			}
			price := sum.Clamped()
			f.Gap += max(price*float64(m.Loads[side].Most(line)-load), price*float64(m.Loads[side].Least(line)-load))
			if m.Cover != nil && m.Cover[side][line] {
				allowed.Add(m.CoverLimits[side](line))
			}
		}
		m.Meter.Spend(len(loads))
	}
	f.Allowed = allowed.Int64()
}
