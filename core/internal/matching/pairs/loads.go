package pairs

import "matroidint/core/internal/matroid"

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
	for _, limit := range limits {
		if limit != value {
			return false
		}
	}
	return true
}

// Shortage says why a problem has no answer. Each is proved by a cover: some rows and columns. Under
// given limits, no set has more pairs than the limits of the cover's lines, plus the pairs that are
// in none of them.
type Shortage int

const (
	NoShortage Shortage = iota
	// TooLarge: under the capacities, the cover allows less than the size.
	TooLarge
	// RowMinimums: under the rows' minimums and the columns' capacities, the cover allows less than
	// the rows' minimums in all. ColumnMinimums is the same for the other side.
	RowMinimums
	ColumnMinimums
	// TooSmall: under the minimums, the cover allows so few pairs to count toward two of them that
	// meeting them all takes more than the size.
	TooSmall
)
