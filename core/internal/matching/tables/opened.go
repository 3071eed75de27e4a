// Package tables checks a caller's matching problem, and opens it for the solvers and the checker. They may
// read it with rows and columns exchanged, so it also turns sets and prices from one view into the other.
package tables

import (
	"cmp"
	"errors"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

// Upper estimates of working memory, in bytes.
const (
	bytesPerLine, bytesPerChosenPair = 200, 160
	bytesPerCachedRow                = 400
	bytesPerScannedColumn            = 64 // for each thread
	bytesPerSparseEntry              = 48 // a copy, and caches that hold them all
	bytesPerCopiedEntry              = 9  // a float, and a mark
	bytesPerCoordinate               = 24
)

// Problem is core.MatchingProblem without its pins.
type Problem struct {
	Table    Table
	Loads    [2]pairs.Loads
	Limit    *float64
	Size     int64
	Minimize bool
}

// Opened is a problem as the solvers read it.
type Opened struct {
	Given  Problem
	Counts [2]int // the caller's
	Table  pairs.Table
	Loads  [2]pairs.Loads // the table's, once it is open
	Meter  *matroid.Meter
	Team   parallel.Team

	reading    pairs.Reading
	transposed bool
	count      int64 // of entries
	// rowOf gives the table's row for a position in it. It is nil where that follows from the shape.
	rowOf func(position int64) int
}

// With does work on an opened problem, and names the entry if that meets a bad one.
func With(meter *matroid.Meter, team parallel.Team, problem Problem, work func(*Opened)) {
	defer meter.Close()
	o := Open(meter, team, problem)
	err := fault.Catch(func() { work(o) })
	if errors.Is(err, pairs.ErrBadEntry) {
		number, row, column := pairs.FirstBadEntry(meter, o.Table)
		at := [2]int{row, column}
		err = BadWeight(at[o.Side(0)], at[o.Side(1)], number)
	}
	fault.Check(err)
}

func BadWeight(row, column int, weight float64) error {
	return fault.Invalid("entries", "the weight of pair (%d, %d) is %v; weights must be finite", fault.Row(row), fault.Column(column), fault.Value(weight))
}

// Open gives a table that lasts until the meter is closed.
func Open(meter *matroid.Meter, team parallel.Team, problem Problem) *Opened {
	o := &Opened{Given: problem, Counts: fault.Must(problem.Table.shape()), Loads: problem.Loads, Meter: meter, Team: team,
		reading: pairs.NewReading(problem.Minimize, problem.Limit)}
	memory.Require("the rows and columns", bytesPerLine*float64(o.Counts[0]+o.Counts[1]))
	fault.Check(cmp.Or(checkLoads(0, o.Counts[0], o.Loads[0]), checkLoads(1, o.Counts[1], o.Loads[1])))
	fault.Check(problem.Table.open(o))
	if problem.Limit != nil && o.Table.Reading().Unweighted && o.count > 0 {
		fault.Abort(fault.Invalid("limit", "a limit needs weights"))
	}
	o.Loads = pairs.Clipped(o.Table, Turn(o, o.Loads))
	return o
}

// Side turns one of the caller's sides into the table's, and back.
func (o *Opened) Side(side int) int { return side ^ vector.Bit(o.transposed) }

// Turn does the same for something that each side has.
func Turn[T any](o *Opened, both [2]T) [2]T { return [2]T{both[o.Side(0)], both[o.Side(1)]} }

// Shortage does the same for a shortage.
func (o *Opened) Shortage(shortage pairs.Shortage) pairs.Shortage {
	if o.transposed && (shortage == pairs.RowMinimums || shortage == pairs.ColumnMinimums) {
		return pairs.RowMinimums + pairs.ColumnMinimums - shortage
	}
	return shortage
}

// For messages, by the caller's side.
var (
	nouns  = [2]string{"row", "column"}
	places = [2]func(int) fault.Detail{fault.Row[int], fault.Column[int]}
)

func checkLoads(side, count int, loads pairs.Loads) error {
	noun := nouns[side]
	for _, limits := range [][]int64{loads.Capacities, loads.Minimums} {
		if len(limits) > 1 && len(limits) != count {
			return fault.Invalid(noun+"_loads", "there are %d limits for %d %ss", fault.Value(len(limits)), fault.Limit(count), noun)
		}
	}
	for line := range max(len(loads.Capacities), len(loads.Minimums)) {
		switch least, most := loads.Least(line), loads.Most(line); {
		case least < 0 || most < 0:
			return fault.Invalid(noun+"_loads", "a limit of %s %d is negative: %d", noun, places[side](line), fault.Value(min(least, most)))
		case least > most:
			return fault.Invalid(noun+"_loads", "%s %d has the minimum %d, above its capacity of %d", noun, places[side](line), fault.Value(least), fault.Limit(most))
		case least > matroid.MaxElements:
			return fault.PastLimit(noun+"_loads", "%s %d has the minimum %d, past the limit of %d pairs",
				noun, places[side](line), fault.Value(least), fault.Limit(matroid.MaxElements))
		}
	}
	return nil
}

// RequireRoom refuses a solve that would not fit in memory.
func (o *Opened) RequireRoom() {
	rows, columns := o.Table.Shape()
	most := float64(min(o.Table.Entries(), o.Loads[0].Room(rows), o.Loads[1].Room(columns)))
	if o.Given.Size >= 0 && !o.Loads[0].HasMinimums() && !o.Loads[1].HasMinimums() {
		most = min(most, float64(o.Given.Size))
	}
	if most > matroid.MaxElements {
		fault.Abort(fault.PastLimit("row_loads", "the capacities allow %.0f pairs, past the limit of %d", fault.Value(most), fault.Limit(matroid.MaxElements)))
	}
	bytes := bytesPerLine*float64(rows+columns) + bytesPerChosenPair*most
	if pairs.GraphOf(o.Table) == nil {
		bytes += bytesPerCachedRow*float64(rows) + bytesPerScannedColumn*float64(columns)*float64(o.Team.Threads())
	}
	memory.Require("the matching", bytes)
}
