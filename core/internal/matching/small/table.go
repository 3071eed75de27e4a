package small

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

// This file takes a table of any kind, and gives what a proof needs.

// Read copies a table. For any size, a pair that adds nothing, or no pair at all, stands for staying
// unmatched.
func (m *Matrix) Read(p *pairs.Problem, scanner *pairs.Scanner) {
	m.reset(p.Table.Shape())
	for i := range p.Lines(pairs.Rows) {
		costs := scanner.Costs(i)
		if p.Size == matroid.AnySize {
			for j, cost := range costs {
				costs[j] = vector.Unordered(min(vector.Ordered(cost), 0))
			}
		}
		if !m.tall {
			copy(m.row(i), costs)
			continue
		}
		for j, cost := range costs {
			m.costs[j*m.width+i] = cost
		}
	}
}

// IsContested reports whether an earlier answer had to price many columns. If not, the bids settle
// nearly every row at once, which is less work than judging the prices.
func (m *Matrix) IsContested(start *pairs.Prices) bool {
	priced := 0
	for _, price := range start.Lines[vector.Bit(!m.tall)] {
		priced += vector.Bit(price > 0)
	}
	return contestedOneIn*priced > m.rows
}

// Resume starts from the prices of an earlier answer, and from those of its pairs that still suit them.
func (m *Matrix) Resume(start *pairs.Prices, chosen []pairs.Pair) {
	for j, price := range start.Lines[vector.Bit(!m.tall)] {
		m.prices[j] = max(0, price)
	}
	for _, pair := range chosen {
		i, j := pair.Row, pair.Column
		if m.tall {
			i, j = j, i
		}
		best, _, _ := vector.LeastTwo(m.row(int(i)), m.prices)
		if cost := m.row(int(i))[j]; cost+m.prices[j] <= best+noise*(math.Abs(cost)+m.prices[j]) {
			m.frontier.Owners[j], m.assigned[i] = int64(i), j
		}
	}
	m.rowsRead += len(chosen)
}

// Solve reports whether the shorter side could be assigned. watch, if set, is told the most and the
// least that this will cost.
func (m *Matrix) Solve(meter *matroid.Meter, integers bool, watch func(most, least float64)) (solved bool) {
	var pause func()
	if watch != nil {
		pause = func() { watch(m.bracket(integers)) }
	}
	solved = m.solve(pause)
	for j := 0; solved && j < m.columns; j++ {
		m.vacate(int32(j))
	}
	if solved && slices.Contains(m.assigned, none) {
		solved = m.solve(pause)
	}
	meter.Work += int64(m.rowsRead * m.width / vector.Width)
	return solved
}

// vacate takes the price off a column that a resumed solve has left free, and the rows that then prefer
// it let go of their own. That can spread far, so it waits until most such columns have been taken again.
func (m *Matrix) vacate(j int32) {
	if m.frontier.Owners[j] != none || m.prices[j] == 0 {
		return
	}
	m.prices[j] = 0
	for i, own := range m.assigned {
		if own != none && m.row(i)[j] < m.row(i)[own]+m.prices[own] {
			m.frontier.Owners[own], m.assigned[i] = none, none
			m.vacate(own)
		}
	}
}

// bracket gives the cost of the assignment so far with the other rows added greedily, which is infinite
// if one finds no column, and the least cost that the prices allow.
func (m *Matrix) bracket(integers bool) (most, least float64) {
	owners, taken, mass := m.frontier.Owners, m.frontier.Distances, 0.0
	copy(taken, m.prices) // for the padding
	for j, price := range m.prices[:m.columns] {
		least, mass, taken[j] = least-price, mass+price, 0
		if owners[j] != none {
			cost := m.row(int(owners[j]))[j]
			most, mass, taken[j] = most+cost, mass+math.Abs(cost), infinity
		}
	}
	for i, j := range m.assigned {
		cheapest, _, _ := vector.LeastTwo(m.row(i), m.prices)
		least, mass = least+cheapest, mass+math.Abs(cheapest)
		if j == none || owners[j] != int64(i) {
			cost, _, free := vector.LeastTwo(m.row(i), taken)
			most, mass = most+cost, mass+math.Abs(cost)
			if cost < infinity {
				taken[free] = infinity
			}
		}
	}
	rounding := pairs.Blur(integers, mass*float64(m.rows))
	return most + rounding, least - rounding
}

// Chosen lists the pairs in the order of their rows. For any size, it leaves out those that add nothing.
func (m *Matrix) Chosen(p *pairs.Problem) []pairs.Pair {
	chosen := make([]pairs.Pair, 0, m.rows)
	for row := range p.Lines(pairs.Rows) {
		column := m.columnOf(row)
		at := row*m.width + int(column)
		if m.tall {
			at = int(column)*m.width + row
		}
		if column != none && (p.Size != matroid.AnySize || m.costs[at] < 0) {
			chosen = append(chosen, pairs.Pair{Row: int32(row), Column: column, ID: column})
		}
	}
	return chosen
}

// Proof gives the shorter side, the most that each of its lines could gain, and the other side's
// prices, the least of which is zero.
func (m *Matrix) Proof() (side int, gains, prices []float64) {
	gains, prices = make([]float64, m.rows), slices.Clone(m.prices[:m.columns])
	base := slices.Min(prices)
	for j := range prices {
		prices[j] -= base
	}
	copy(m.prices, prices)
	for i := range gains {
		least, _, _ := vector.LeastTwo(m.row(i), m.prices)
		gains[i] = 0 - least
	}
	return vector.Bit(m.tall), gains, prices
}
