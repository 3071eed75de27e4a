// Package pairs reads the pairs of a bipartite problem where they lie: in a dense matrix, in a
// sparse one, or as distances that are never stored. Solver and checker see all three as a [Table],
// a row at a time. Everything here is a cost; a weight to be maximised is negated as it is read.
package pairs

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
)

// Arc is a pair as its row sees it. ID is its place among the row's entries.
type Arc struct {
	Cost       float64
	Column, ID int32
}

// Table is safe for concurrent use, each thread with a [Scanner] of its own.
type Table interface {
	Shape() (rows, columns int)
	// Columns lists the column of each of a row's entries. Not every entry need be a pair.
	Columns(row int) []int32
	// Entries counts those of all rows.
	Entries() int64
	// Describe fills in the cost and the column of arcs from their IDs.
	Describe(row int, arcs []Arc)
	// Position is the caller's number for an entry.
	Position(row int, id int32) int64
	// Integer is an entry as the caller gave it, in a table of integers.
	Integer(row int, id int32) int64
	Reading() Reading
	// price is [vector.Price] on the entries from one ID up to another, into the scanner's values.
	// The first is at the start of a block.
	price(s *Scanner, row, from, to int, prices []float64)
}

// Reading says how entries become costs.
type Reading struct {
	// An entry's cost is Sign times its number. One above Limit is no pair.
	Sign, Limit float64
	Integers    bool
	Unweighted  bool // every number is one
}

// NewReading takes a limit in the caller's own terms, or nil.
func NewReading(minimize bool, limit *float64) Reading {
	r := Reading{Sign: -1, Limit: math.MaxFloat64}
	if minimize {
		r.Sign = 1
	}
	if limit != nil {
		r.Limit = min(r.Limit, r.Sign**limit)
	}
	return r
}

// Limited reports whether a finite cost may be no pair.
func (r Reading) Limited() bool { return r.Limit < math.MaxFloat64 }

func readingOf[T vector.Number](r Reading, entries []T) Reading {
	r.Integers, r.Unweighted = wide.IsInteger[T](), entries == nil
	return r
}

var infinity = math.Inf(1)

// ErrBadEntry is for NaN, or an infinity on the winning side. [FirstBadEntry] says where it is.
var ErrBadEntry = fault.Invalid("entries", "a weight is not finite")

// FirstBadEntry returns the number with the lowest position that is neither a cost nor the sign for
// no pair, and its row and column.
func FirstBadEntry(meter *matroid.Meter, table Table) (number float64, row, column int) {
	rows, _ := table.Shape()
	first, s := int64(math.MaxInt64), NewScanner(table)
	zeros := s.noPrices()
	for i := range rows {
		width := len(table.Columns(i))
		s.values, s.scan.NaN = Resized(s.values, vector.Blocks(width)*vector.Lanes), 0
		table.price(s, i, 0, width, zeros)
		meter.Spend(1 + width/checkedPerAccess)
		if s.scan.NaN == 0 && slices.Min(s.scan.Minima[:]) > -infinity {
			continue
		}
		for id := range int32(width) {
			arc := []Arc{{ID: id}}
			table.Describe(i, arc)
			if position := table.Position(i, id); position < first && !(arc[0].Cost > -infinity) && !IsForbidden(table, i, id) {
				first, number, row, column = position, table.Reading().Sign*arc[0].Cost, i, int(arc[0].Column)
			}
		}
	}
	return number, row, column
}

// IsForbidden reports whether a mask rules out an entry, which [Table.Describe] does not show.
func IsForbidden(table Table, row int, id int32) bool {
	masked, ok := table.(interface{ forbids(int, int32) bool })
	return ok && masked.forbids(row, id)
}

// Scales reads the scales of all costs, in every so many rows.
func Scales(team parallel.Team, table Table, stride int) *scales.Seen {
	rows, _ := table.Shape()
	seen, scanners := make([]scales.Seen, team.Threads()), make([]*Scanner, team.Threads())
	team.For((rows+stride-1)/stride, rowTime+int(table.Entries()/int64(max(1, rows))), func(worker, from, to int) {
		if scanners[worker] == nil {
			scanners[worker] = NewScanner(table)
		}
		for i := from; i < to; i++ {
			for _, cost := range scanners[worker].Costs(i * stride) {
				seen[worker].Add(cost)
			}
		}
	})
	for worker := range seen {
		seen[0].Merge(&seen[worker])
	}
	return &seen[0]
}

// Allowance is the gap that a precision allows a set with these costs. Distances have no huge weights
// that stand for something else, so only the chosen ones set their scales, unless all are zero.
func Allowance(team parallel.Team, table Table, precision float64, chosen []float64) float64 {
	if _, isComputed := table.(*Points); isComputed {
		if allowance := scales.Of(chosen).Allowance(precision, slices.Values(chosen)); allowance > 0 {
			return allowance
		}
	}
	return Scales(team, table, 1).Allowance(precision, slices.Values(chosen))
}
