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
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

const (
	// rounding bounds the relative error of a few sums of floats, which cannot overflow below safeMass.
	rounding, safeMass = 0x1p-50, 1e300
	// In nanoseconds, for dividing the rows among threads.
	rowTime, entryTime = 20, 2
)

type pass struct {
	*tables.Opened
	set tables.Set
	// The layers may be empty, and the cover nil. It is counted under its limits.
	layers      []pairs.Prices
	cover       *[2][]bool
	coverLimits [2]func(line int) int64

	weight  wide.Real     // minus the cost of the set
	slack   float64       // the error that floats are allowed in it
	gap     float64       // how far a feasible set of the same size may be better
	allowed int64         // the most pairs that the cover allows
	seen    []scales.Seen // by thread; nil for distances
}

// rowFindings is one row's share, so that the sums do not depend on how threads divided the rows.
type rowFindings struct {
	gap       float64
	uncovered int64
}

func (p *pass) run() {
	rows, _ := p.Table.Shape()
	starts, byRow := make([]int64, rows+1), make([]rowFindings, rows)
	for row, load := range p.set.Loads[0] {
		starts[row+1] = starts[row] + load
	}
	prices, masses := p.roughColumnPrices()
	scanners := make([]*pairs.Scanner, p.Team.Threads())
	if _, isComputed := pairs.Floor(p.Table); !isComputed {
		p.seen = make([]scales.Seen, p.Team.Threads())
	}
	p.Team.For(rows, rowTime+entryTime*int(p.Table.Entries()/int64(max(1, rows))), func(worker, from, to int) {
		if scanners[worker] == nil {
			scanners[worker] = pairs.NewScanner(p.Table)
		}
		for row := from; row < to; row++ {
			costs := scanners[worker].Costs(row)
			for id := 0; id < len(costs) && p.seen != nil; id++ {
				p.seen[worker].Add(costs[id])
			}
			byRow[row] = p.examineRow(row, costs, p.set.Arcs[starts[row]:starts[row+1]], prices, masses)
		}
	})
	for at, arc := range p.set.Arcs {
		if !p.Table.Reading().Integers {
			p.slack += Tolerance * math.Abs(arc.Cost)
		}
		pairs.AddCost(&p.weight, p.Table, p.Table.Reading(), int(p.set.Rows[at]), arc, -1)
	}
	p.addLines(byRow)
}

// allowance is the gap that an optimal set of floats may have.
func (p *pass) allowance() float64 {
	costs := make([]float64, len(p.set.Arcs))
	for at, arc := range p.set.Arcs {
		costs[at] = arc.Cost
	}
	if p.seen == nil {
		return pairs.Allowance(p.Team, p.Table, Tolerance, costs)
	}
	for worker := range p.seen {
		p.seen[0].Merge(&p.seen[worker])
	}
	return p.seen[0].Allowance(Tolerance, slices.Values(costs))
}

// roughColumnPrices sums the layers in floats, and also their magnitudes, which bound the error.
func (p *pass) roughColumnPrices() (prices, masses []float64) {
	_, columns := p.Table.Shape()
	prices, masses = make([]float64, columns), make([]float64, columns)
	for _, layer := range p.layers {
		for line, price := range layer.Lines[1] {
			prices[line], masses[line] = prices[line]+price, masses[line]+math.Abs(price)
		}
	}
	return prices, masses
}

// examineRow sums exactly the reduced costs that floats leave in doubt.
func (p *pass) examineRow(row int, costs []float64, chosen []pairs.Arc, prices, masses []float64) (found rowFindings) {
	columns := p.Table.Columns(row)
	if p.cover != nil && !p.cover[0][row] {
		for id, cost := range costs {
			if cost < math.Inf(1) && !p.cover[1][columns[id]] {
				found.uncovered++
			}
		}
	}
	var sum wide.Real
	for _, arc := range chosen {
		if len(p.layers) > 0 {
			found.gap += max(0, pairs.ReducedCost(&sum, p.Table, p.layers, row, arc))
		}
		costs[arc.ID] = math.Inf(1)
	}
	if len(p.layers) == 0 || p.Loads[0].Most(row) == 0 {
		return found
	}
	own, mass, doubt := 0.0, 0.0, rounding*float64(1+len(p.layers))
	for _, layer := range p.layers {
		own, mass = own+layer.Lines[0][row]+layer.Size, mass+math.Abs(layer.Lines[0][row])+math.Abs(layer.Size)
	}
	for id, cost := range costs {
		column := columns[id]
		if cost+prices[column]+own >= doubt*(math.Abs(cost)+masses[column]+mass) && mass+masses[column] < safeMass || cost == math.Inf(1) {
			continue
		}
		if p.Loads[1].Most(int(column)) > 0 {
			found.gap += max(0, -pairs.ReducedCost(&sum, p.Table, p.layers, row, pairs.Arc{Cost: cost, Column: column, ID: int32(id)}))
		}
	}
	return found
}

func (p *pass) addLines(byRow []rowFindings) {
	var allowed wide.Sum
	for _, own := range byRow {
		p.gap += own.gap
		allowed.Add(own.uncovered)
	}
	var sum wide.Real
	for side, loads := range p.set.Loads {
		for line, load := range loads {
			sum.Reset()
			for _, layer := range p.layers {
				sum.Add(layer.Lines[side][line])
			}
			price := sum.Clamped()
			p.gap += max(price*float64(p.Loads[side].Most(line)-load), price*float64(p.Loads[side].Least(line)-load))
			if p.cover != nil && p.cover[side][line] {
				allowed.Add(p.coverLimits[side](line))
			}
		}
		p.Meter.Spend(len(loads))
	}
	p.allowed = allowed.Int64()
}
