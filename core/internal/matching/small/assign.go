package small

// This file is the light path, for matrices of floats whose answers need no proof. It has no job and no
// record, since for a tiny matrix those would cost more than solving it.

import (
	"errors"
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/parallel"
)

// ErrUnsettled passes a matrix on from the light path, whose floats may have overflowed or lost too much.
var ErrUnsettled = errors.New("the light path has not settled it")

// Assignment has the arguments of [Matrix.Assign].
type Assignment struct {
	Entries       []float64
	Rows, Columns int
	Sign          float64
	Chosen        []int64
}

// Settle reports whether the assignment [Suits] this solver, and has been solved.
func (m *Matrix) Settle(a Assignment) (settled bool) {
	return Suits(a.Rows, a.Columns) && m.Assign(a.Entries, a.Rows, a.Columns, a.Sign, a.Chosen) == nil
}

// SettleAll does the same for many, which have so many entries in all.
func SettleAll(team parallel.Team, all []Assignment, entries int) (settled []bool) {
	settled = make([]bool, len(all))
	team.For(len(all), matrixTime+min(entryTime*entries/max(1, len(all)), mostTime), func(_, from, to int) {
		m := Borrow()
		defer m.Return()
		for at := from; at < to; at++ {
			settled[at] = m.Settle(all[at])
		}
	})
	return settled
}

// Assign takes a matrix row after row, whose entries times sign are costs. chosen receives as many rows
// as the shorter side has, increasing, and then their columns. It fails with [ErrUnsettled], or with
// [pairs.ErrBadEntry].
func (m *Matrix) Assign(entries []float64, rows, columns int, sign float64, chosen []int64) error {
	if len(entries) == 0 {
		return nil
	}
	m.reset(rows, columns)
	valid := m.load(entries, sign)
	if !valid {
		return pairs.ErrBadEntry
	}
	solved := m.solve(nil)
	if !solved || !m.isPrecise() {
		return ErrUnsettled
	}
	at := 0
	for row := range rows {
		if column := m.columnOf(row); column != none {
			chosen[at], chosen[m.rows+at] = int64(row), int64(column)
			at++
		}
	}
	return nil
}

// load copies the matrix. It reports false for NaN, or an infinity on the winning side.
func (m *Matrix) load(entries []float64, sign float64) (valid bool) {
	const binade = 1 << 52 // added to a float's bits, this doubles it
	rows, columns, rowStride, columnStride := m.rows, m.columns, m.columns, 1
	if m.tall {
		rowStride, columnStride = 1, rows
	}
	finest, largest := uint64(math.MaxUint64), int64(binade)
	for i := range rows {
		costs, at := m.row(i)[:columns], i*rowStride
		for j := range costs {
			cost := sign * entries[at]
			costs[j], at = cost, at+columnStride
			if !(cost > -infinity) {
				return false
			}
			finest = min(finest, scales.Key(cost))
			largest = max(largest, int64(math.Float64bits(cost))+binade) // infinity wraps round
		}
	}
	m.finest, m.marker = math.Float64frombits((finest+1)>>1), infinity
	if huge := math.Float64frombits(uint64(largest - binade)); huge > hugeRatio*m.finest {
		m.lower(huge)
	}
	return true
}

// lower replaces a cost that outweighs any set of the others by the least that still does. No two
// assignments change places, and the others keep their precision.
func (m *Matrix) lower(huge float64) {
	most, least := vector.Ordered(0), vector.Ordered(0)
	for _, cost := range m.costs {
		key := vector.Ordered(cost)
		if cost >= huge {
			key = vector.Ordered(0)
		}
		most, least = max(most, key), min(least, key)
	}
	marker := float64(m.rows+1) * (vector.Unordered(most) - vector.Unordered(least))
	if !(marker > 0 && marker < huge) {
		return
	}
	m.marker = marker
	for at, cost := range m.costs {
		if cost == huge {
			m.costs[at] = marker
		}
	}
}

// isPrecise reports, after the solve, whether rounding was too fine to matter.
func (m *Matrix) isPrecise() bool {
	largest, chosen := 0.0, m.frontier.Distances[:m.rows]
	for i, j := range m.assigned {
		chosen[i] = m.row(i)[j]
		largest = max(largest, math.Abs(chosen[i])+m.prices[j])
		if chosen[i] == m.marker {
			chosen[i] = 0 // it belongs to no scale of the others
		}
	}
	rounding := float64(m.rows) / pairs.ExactBelow * largest
	if rounding <= scales.Precision*m.finest {
		return true
	}
	var seen scales.Seen
	for _, cost := range m.costs {
		seen.Add(cost)
	}
	return rounding <= seen.Allowance(scales.Precision, slices.Values(chosen))
}
