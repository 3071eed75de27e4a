package tables

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"unsafe"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// This file checks and opens each form of table. Package core documents their fields.

type Table interface {
	// shape checks what can be checked without reading the entries.
	shape() (counts [2]int, err error)
	open(o *Opened) error
	// read is for a table that has been opened.
	read(o *Opened) Entries
}

type Dense[T wide.Number] struct {
	Rows, Columns int
	Entries       []T
	Forbidden     []bool
	ColumnMajor   bool
}

type Sparse[T wide.Number, I pairs.Index] struct {
	Columns          int
	Starts, ColumnOf []I
	Entries          []T
}

type List[T wide.Number] struct {
	Rows, Columns   int
	RowOf, ColumnOf []int64
	Entries         []T
}

type Points struct {
	Rows, Columns, Dimensions int
	X, Y                      []float64
	Metric                    int
}

// norms is by metric.
var norms = []vector.Norm{vector.RootOfSquares, vector.Squares, vector.Magnitudes, vector.HalfOfSquares}

const (
	// A matrix that lies the slower way round is copied if it has up to so many bytes, or if its lines are
	// so few that the copy is no larger than the solver's own memory for the other side.
	turnedBytes, turnedLines = 28 << 20, 64
	// largestCoordinate keeps every distance, and every sum of them, finite.
	largestCoordinate = 1e140
)

func CheckShape(rows, columns int) ([2]int, error) {
	if rows < 0 || columns < 0 {
		return [2]int{}, fault.Invalid("rows", "the shape is negative: %d rows and %d columns", rows, columns)
	}
	if max(rows, columns) >= matroid.MaxElements {
		return [2]int{}, fault.PastLimit("rows", "%d rows and %d columns are past the limit of %d each", rows, columns, fault.Limit(matroid.MaxElements-1))
	}
	return [2]int{rows, columns}, nil
}

func checkCount[T any](argument, what string, values []T, count int64, optional bool) error {
	if int64(len(values)) != count && (values != nil || !optional) {
		return fault.Invalid(argument, "there are %d %s, not %d", fault.Value(len(values)), what, fault.Limit(count))
	}
	return nil
}

func requireSparse(entries int) error {
	if err := matroid.CheckLen(int64(entries)); err != nil {
		return err
	}
	return memory.Check("the pairs", bytesPerSparseEntry*float64(entries))
}

func (d Dense[T]) shape() ([2]int, error) { return CheckShape(d.Rows, d.Columns) }

func (d Dense[T]) open(o *Opened) error {
	o.transposed, o.count = d.ColumnMajor, int64(d.Rows)*int64(d.Columns)
	if err := cmp.Or(checkCount("entries", "entries", d.Entries, o.count, true), checkCount("forbidden", "forbidden marks", d.Forbidden, o.count, true)); err != nil {
		return err
	}
	entries, forbidden, own, other := d.Entries, d.Forbidden, o.Side(0), o.Side(1)
	isLight := o.count <= pairs.SmallEntries && o.Loads[0].IsUnit() && o.Loads[1].IsUnit()
	isCheap := o.count*int64(unsafe.Sizeof(T(0))+1) <= turnedBytes || o.Counts[own] <= turnedLines
	if o.count > 0 && entries != nil && !isLight && isCheap &&
		pairs.PrefersTransposed([2]int{o.Counts[own], o.Counts[other]}, [2]pairs.Loads{o.Loads[own], o.Loads[other]}) {
		memory.Require("a copy of the matrix", bytesPerCopiedEntry*float64(o.count))
		entries, forbidden = pairs.Turned(o.Team, o.Meter, entries, o.Counts[own]), pairs.Turned(o.Team, o.Meter, forbidden, o.Counts[own])
		o.transposed, own, other = !o.transposed, other, own
	}
	o.Table = pairs.NewDense(o.Counts[own], o.Counts[other], entries, forbidden, o.reading)
	return nil
}

func (s Sparse[T, I]) shape() ([2]int, error) {
	if len(s.Starts) == 0 {
		return [2]int{}, fault.Invalid("row_starts", "the rows' starts are empty; they need one more number than there are rows")
	}
	return CheckShape(len(s.Starts)-1, s.Columns)
}

func (s Sparse[T, I]) open(o *Opened) (err error) {
	o.count = int64(len(s.ColumnOf))
	if err := cmp.Or(checkCount("entries", "entries", s.Entries, o.count, true), requireSparse(len(s.ColumnOf))); err != nil {
		return err
	}
	o.rowOf = func(position int64) int {
		return sort.Search(len(s.Starts), func(row int) bool { return int64(s.Starts[row]) > position }) - 1
	}
	o.Table, err = pairs.NewCompressed(o.Team, s.Columns, s.Starts, s.ColumnOf, s.Entries, o.reading)
	if err != nil || s.Entries == nil || !pairs.HasFarLongerRows(o.Counts, o.Loads) {
		return err
	}
	o.transposed, o.rowOf = true, func(position int64) int { return int(s.ColumnOf[position]) }
	o.Table = pairs.NewListed(o.Meter, o.Counts[1], o.Counts[0], s.ColumnOf, rowsOf[I](s.Starts), s.Entries, o.reading)
	return nil
}

// rowsOf lists the row of each entry.
func rowsOf[Row, I pairs.Index](starts []I) []Row {
	rows := make([]Row, starts[len(starts)-1])
	for row, end := range starts[1:] {
		for entry := starts[row]; entry < end; entry++ {
			rows[entry] = Row(row)
		}
	}
	return rows
}

func (l List[T]) shape() ([2]int, error) { return CheckShape(l.Rows, l.Columns) }

func (l List[T]) open(o *Opened) (err error) {
	o.transposed, o.count = pairs.PrefersTransposed(o.Counts, o.Loads), int64(len(l.RowOf))
	if err := cmp.Or(checkCount("column_of", "columns of pairs", l.ColumnOf, o.count, false), checkCount("entries", "entries", l.Entries, o.count, true),
		requireSparse(len(l.RowOf))); err != nil {
		return err
	}
	for e, row := range l.RowOf {
		if column := l.ColumnOf[e]; uint64(row) >= uint64(l.Rows) || uint64(column) >= uint64(l.Columns) {
			return fault.Invalid("row_of", "pair %d is (%d, %d), outside %d rows and %d columns", fault.Element(e), fault.Row(row), fault.Column(column), l.Rows, l.Columns)
		}
	}
	ends := [2][]int64{l.RowOf, l.ColumnOf}
	own, other := o.Side(0), o.Side(1)
	o.rowOf = func(position int64) int { return int(ends[own][position]) }
	o.Table = pairs.FromList(o.Meter, o.Counts[own], o.Counts[other], ends[own], ends[other], l.Entries, o.reading)
	return nil
}

func (p Points) shape() ([2]int, error) {
	if p.Dimensions < 0 || p.Dimensions > matroid.MaxElements {
		return [2]int{}, fault.Invalid("dimensions", "the points have %d dimensions", fault.Value(p.Dimensions))
	}
	if p.Metric < 0 || p.Metric >= len(norms) {
		return [2]int{}, fault.Invalid("metric", "unknown metric %d", fault.Value(p.Metric))
	}
	return CheckShape(p.Rows, p.Columns)
}

func (p Points) open(o *Opened) error {
	o.transposed, o.count = pairs.PrefersTransposed(o.Counts, o.Loads), int64(p.Rows)*int64(p.Columns)
	sets := [2][]float64{p.X, p.Y}
	if err := cmp.Or(p.check("row_points", "X", p.X, p.Rows), p.check("column_points", "Y", p.Y, p.Columns),
		memory.Check("the points", bytesPerCoordinate*float64(len(p.X)+len(p.Y)+vector.Lanes*p.Dimensions))); err != nil {
		return err
	}
	own, other := o.Side(0), o.Side(1)
	o.Table = pairs.NewPoints(o.Meter, norms[p.Metric], o.Counts[own], o.Counts[other], p.Dimensions, sets[own], sets[other], o.reading)
	return nil
}

func (p Points) check(argument, name string, coordinates []float64, count int) error {
	if err := checkCount(argument, "coordinates in "+name, coordinates, int64(count)*int64(p.Dimensions), false); err != nil {
		return err
	}
	for i := range count {
		point := coordinates[i*p.Dimensions:][:p.Dimensions]
		for _, coordinate := range point {
			if !(math.Abs(coordinate) <= largestCoordinate) {
				return fault.Invalid(argument, "point %d of %s has the coordinate %v; coordinates must be finite, and at most %v",
					fault.Item(i), name, fault.Value(coordinate), fault.Limit(largestCoordinate))
			}
		}
		if norms[p.Metric] == vector.HalfOfSquares && !slices.ContainsFunc(point, func(coordinate float64) bool { return coordinate != 0 }) {
			return fault.Invalid(argument, "point %d of %s is zero, so it has no cosine distance", fault.Item(i), name)
		}
	}
	return nil
}
