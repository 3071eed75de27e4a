package pairs

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// Loads limits how many pairs each row, or each column, is in. Each list has one number for all, or
// one for each. Empty ones mean at least zero and at most one.
type Loads struct{ Minimums, Capacities []int64 }

func (l *Loads) Least(line int) int64 { return limitAt(l.Minimums, line, 0) }
func (l *Loads) Most(line int) int64  { return limitAt(l.Capacities, line, 1) }

func limitAt(limits []int64, line int, unstated int64) int64 {
	if len(limits) == 0 {
		return unstated
	}
	return limits[min(line, len(limits)-1)]
}

// Clipped lowers each capacity above one to the number of entries that its line may have. That
// changes no answer, and keeps a capacity that stands for "no limit" out of every sum.
func Clipped(table Table, loads [2]Loads) [2]Loads {
	rows, columns := table.Shape()
	deepest := int64(rows)
	if GraphOf(table) != nil {
		deepest = table.Entries()
	}
	for side, count := range []int{rows, columns} {
		if all(loads[side].Capacities, 1) {
			continue
		}
		clipped := make([]int64, count)
		for line := range clipped {
			entries := deepest
			if side == 0 {
				entries = int64(len(table.Columns(line)))
			}
			clipped[line] = min(loads[side].Most(line), max(1, entries))
		}
		loads[side].Capacities = clipped
	}
	return loads
}

// Room totals the capacities of so many lines, counting none as more than a set can have.
func (l *Loads) Room(lines int) (room int64) {
	if len(l.Capacities) <= 1 {
		return int64(lines) * min(l.Most(0), matroid.MaxElements)
	}
	for _, capacity := range l.Capacities {
		room += min(capacity, matroid.MaxElements)
	}
	return room
}

// HasMinimums reports whether any line must be in a pair.
func (l *Loads) HasMinimums() bool { return !all(l.Minimums, 0) }

// IsUnit reports whether every line may be in one pair or in none.
func (l *Loads) IsUnit() bool { return all(l.Minimums, 0) && all(l.Capacities, 1) }

func all(limits []int64, value int64) bool {
	return !slices.ContainsFunc(limits, func(limit int64) bool { return limit != value })
}

// PrefersTransposed reports whether columns would make the better rows, where either side can be.
// Short rows are cheap to scan and to bid for; otherwise the side that fills up should bid.
func PrefersTransposed(counts [2]int, loads [2]Loads) bool {
	if HasFarLongerRows([2]int{counts[1], counts[0]}, [2]Loads{loads[1], loads[0]}) {
		return false
	}
	return HasFarLongerRows(counts, loads) || clearlyMore*float64(loads[1].Room(counts[1])) < float64(loads[0].Room(counts[0]))
}

// HasFarLongerRows reports whether a row takes many times as many pairs as a column.
func HasFarLongerRows(counts [2]int, loads [2]Loads) bool {
	each := func(side int) float64 {
		return min(float64(loads[side].Room(counts[side]))/float64(counts[side]), mostPerLine*float64(counts[1-side]))
	}
	return each(0) > farLonger*each(1)
}
