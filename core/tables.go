package core

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"unsafe"

	bipartite "matroidint/core/internal/matching"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

// Number is a type that the weights of a [Table] may be stored in.
type Number interface {
	float32 | float64 | int32 | int64
}

// Table gives the pairs that a matching may use, and their weights: a [Dense] or [Sparse] matrix, a
// [PairList], or [Points]. Each numbers its entries, and a [Matching] lists those indices. In all of
// them an infinity on the losing side is no pair, and without entries every weight is one.
type Table interface {
	// shape checks what can be checked without reading the entries.
	shape() (counts [2]int, err error)
	open(o *opened) error
	// entries is for a table that has been opened.
	entries(o *opened) entries
	clone() Table
}

// Dense is a matrix that is read where it lies. Entry (i, j) has the index i*Columns + j.
type Dense[T Number] struct {
	Rows, Columns int
	Entries       []T
	// Forbidden may mark entries that are no pair. It is laid out as they are.
	Forbidden   []bool
	ColumnMajor bool
}

// Sparse is a matrix in compressed sparse rows. Row i has the entries Starts[i] to Starts[i+1]-1, whose
// columns must increase. An entry's index is its place in Entries.
type Sparse[T Number, I int32 | int64] struct {
	Columns          int
	Starts, ColumnOf []I
	Entries          []T
}

// PairList has entry e between RowOf[e] and ColumnOf[e], in any order. Entries in the same place are
// different pairs.
type PairList[T Number] struct {
	Rows, Columns   int
	RowOf, ColumnOf []int64
	Entries         []T
}

// Points stands for the matrix of distances from each point of X to each of Y, which is never stored.
// The points follow each other, with Dimensions coordinates each. Indices are as in [Dense].
type Points struct {
	Rows, Columns, Dimensions int
	X, Y                      []float64
	Metric                    Metric
}

// Metric is a distance between points.
type Metric int

const (
	Euclidean Metric = iota
	SquaredEuclidean
	Cityblock
	// Cosine is one minus the cosine of the angle between two points, neither of which may be zero.
	Cosine
)

// opened is a table as the solver reads it, which may be with rows and columns exchanged.
type opened struct {
	meter   *matroid.Meter
	team    parallel.Team
	reading pairs.Reading
	counts  [2]int         // the caller's
	loads   [2]pairs.Loads // the table's, once it is open

	table      pairs.Table
	transposed bool
	// rowOf gives the table's row for a position in it. It is nil where that follows from the shape.
	rowOf   func(position int64) int
	entries int64
}

// side turns one of the caller's sides into the table's, and back.
func (o *opened) side(side int) int { return side ^ vector.Bit(o.transposed) }

// listIndices gives the caller's index of each pair.
func (o *opened) listIndices(chosen []bipartite.Pair, indices []int64) {
	if graph := pairs.GraphOf(o.table); graph != nil { // for speed alone
		for at, pair := range chosen {
			indices[at] = graph.Position(int(pair.Row), pair.ID)
		}
		return
	}
	if o.rowOf != nil {
		for at, pair := range chosen {
			indices[at] = o.table.Position(int(pair.Row), pair.ID)
		}
		return
	}
	strides := [2]int64{int64(o.counts[1]), 1}
	for at, pair := range chosen {
		indices[at] = int64(pair.Row)*strides[o.side(0)] + int64(pair.Column)*strides[o.side(1)]
	}
}

// position finds in the table an index that is in range.
func (o *opened) position(index int64) (row int, position int64) {
	if o.rowOf != nil {
		return o.rowOf(index), index
	}
	row, column := int(index/int64(o.counts[1])), index%int64(o.counts[1])
	if o.transposed {
		return int(column), column*int64(o.counts[0]) + int64(row)
	}
	return row, index
}

func checkShape(rows, columns int) ([2]int, error) {
	if rows < 0 || columns < 0 {
		return [2]int{}, fault.Invalid("", "the shape is negative: %d rows and %d columns", rows, columns)
	}
	if max(rows, columns) >= MaxElements {
		return [2]int{}, fault.PastLimit("", "%d rows and %d columns are past the limit of %d each", rows, columns, MaxElements-1)
	}
	return [2]int{rows, columns}, nil
}

func checkCount[T any](what string, values []T, count int64, optional bool) error {
	if int64(len(values)) != count && (values != nil || !optional) {
		return fault.Invalid("", "there are %d %s, not %d", len(values), what, count)
	}
	return nil
}

// requireSparse allows for a copy of the entries, and for caches that hold them all.
func requireSparse(entries int) error {
	if err := matroid.CheckLen(int64(entries)); err != nil {
		return err
	}
	return memory.Check("the pairs", 48*float64(entries))
}

func (d Dense[T]) shape() ([2]int, error) { return checkShape(d.Rows, d.Columns) }

func (d Dense[T]) open(o *opened) error {
	o.transposed, o.entries = d.ColumnMajor, int64(d.Rows)*int64(d.Columns)
	if err := cmp.Or(checkCount("entries", d.Entries, o.entries, true), checkCount("forbidden marks", d.Forbidden, o.entries, true)); err != nil {
		return err
	}
	entries, forbidden, own, other := d.Entries, d.Forbidden, o.side(0), o.side(1)
	isLight := o.entries <= pairs.SmallEntries && o.loads[0].IsUnit() && o.loads[1].IsUnit()
	isCheap := o.entries*int64(unsafe.Sizeof(T(0))+1) <= turnedBytes || o.counts[own] <= turnedLines
	if o.entries > 0 && entries != nil && !isLight && isCheap &&
		pairs.PrefersTransposed([2]int{o.counts[own], o.counts[other]}, [2]pairs.Loads{o.loads[own], o.loads[other]}) {
		memory.Require("a copy of the matrix", 9*float64(o.entries))
		entries, forbidden = pairs.Turned(o.team, o.meter, entries, o.counts[own]), pairs.Turned(o.team, o.meter, forbidden, o.counts[own])
		o.transposed, own, other = !o.transposed, other, own
	}
	o.table = pairs.NewDense(o.counts[own], o.counts[other], entries, forbidden, o.reading)
	return nil
}

// A matrix that lies the slower way round is copied if it has up to so many bytes, or if its lines are
// so few that the copy is no larger than the solver's own memory for the other side.
const turnedBytes, turnedLines = 28 << 20, 64

func (s Sparse[T, I]) shape() ([2]int, error) {
	if len(s.Starts) == 0 {
		return [2]int{}, fault.Invalid("", "the rows' starts are empty; they need one more number than there are rows")
	}
	return checkShape(len(s.Starts)-1, s.Columns)
}

func (s Sparse[T, I]) open(o *opened) (err error) {
	o.entries = int64(len(s.ColumnOf))
	if err := cmp.Or(checkCount("entries", s.Entries, o.entries, true), requireSparse(len(s.ColumnOf))); err != nil {
		return err
	}
	o.rowOf = func(position int64) int {
		return sort.Search(len(s.Starts), func(row int) bool { return int64(s.Starts[row]) > position }) - 1
	}
	o.table, err = pairs.NewCompressed(o.team, s.Columns, s.Starts, s.ColumnOf, s.Entries, o.reading)
	if err != nil || s.Entries == nil || !pairs.HasFarLongerRows(o.counts, o.loads) {
		return err
	}
	rowOf := make([]I, len(s.ColumnOf))
	for row := range o.counts[0] {
		for entry := s.Starts[row]; entry < s.Starts[row+1]; entry++ {
			rowOf[entry] = I(row)
		}
	}
	o.transposed, o.rowOf = true, func(position int64) int { return int(s.ColumnOf[position]) }
	o.table = pairs.NewListed(o.meter, o.counts[1], o.counts[0], s.ColumnOf, rowOf, s.Entries, o.reading)
	return nil
}

func (l PairList[T]) shape() ([2]int, error) { return checkShape(l.Rows, l.Columns) }

func (l PairList[T]) open(o *opened) (err error) {
	o.transposed, o.entries = pairs.PrefersTransposed(o.counts, o.loads), int64(len(l.RowOf))
	if err := cmp.Or(checkCount("columns of pairs", l.ColumnOf, o.entries, false), checkCount("entries", l.Entries, o.entries, true),
		requireSparse(len(l.RowOf))); err != nil {
		return err
	}
	for e, row := range l.RowOf {
		if column := l.ColumnOf[e]; uint64(row) >= uint64(l.Rows) || uint64(column) >= uint64(l.Columns) {
			return fault.Invalid("", "pair %d is (%d, %d), outside %d rows and %d columns", e, row, column, l.Rows, l.Columns)
		}
	}
	ends := [2][]int64{l.RowOf, l.ColumnOf}
	own, other := o.side(0), o.side(1)
	o.rowOf = func(position int64) int { return int(ends[own][position]) }
	o.table = pairs.FromList(o.meter, o.counts[own], o.counts[other], ends[own], ends[other], l.Entries, o.reading)
	return nil
}

func (p Points) shape() ([2]int, error) {
	if p.Dimensions < 0 || p.Dimensions > MaxElements {
		return [2]int{}, fault.Invalid("", "the points have %d dimensions", p.Dimensions)
	}
	if p.Metric < Euclidean || p.Metric > Cosine {
		return [2]int{}, fault.Invalid("", "unknown metric %d", p.Metric)
	}
	return checkShape(p.Rows, p.Columns)
}

func (p Points) open(o *opened) error {
	o.transposed, o.entries = pairs.PrefersTransposed(o.counts, o.loads), int64(p.Rows)*int64(p.Columns)
	sets := [2][]float64{p.X, p.Y}
	for side, name := range []string{"X", "Y"} {
		if err := p.check(name, sets[side], o.counts[side]); err != nil {
			return err
		}
	}
	if err := memory.Check("the points", 24*float64(len(p.X)+len(p.Y)+vector.Lanes*p.Dimensions)); err != nil {
		return err
	}
	norm := []vector.Norm{vector.RootOfSquares, vector.Squares, vector.Magnitudes, vector.HalfOfSquares}[p.Metric]
	own, other := o.side(0), o.side(1)
	o.table = pairs.NewPoints(o.meter, norm, o.counts[own], o.counts[other], p.Dimensions, sets[own], sets[other], o.reading)
	return nil
}

// largestCoordinate keeps every distance, and every sum of them, finite.
const largestCoordinate = 1e140

func (p Points) check(name string, coordinates []float64, count int) error {
	if err := checkCount("coordinates in "+name, coordinates, int64(count)*int64(p.Dimensions), false); err != nil {
		return err
	}
	for i := range count {
		point := coordinates[i*p.Dimensions:][:p.Dimensions]
		for _, coordinate := range point {
			if !(math.Abs(coordinate) <= largestCoordinate) {
				return fault.Invalid("", "point %d of %s has the coordinate %v; coordinates must be finite, and at most %v", i, name, coordinate, largestCoordinate)
			}
		}
		if p.Metric == Cosine && !slices.ContainsFunc(point, func(coordinate float64) bool { return coordinate != 0 }) {
			return fault.Invalid("", "point %d of %s is zero, so it has no cosine distance", i, name)
		}
	}
	return nil
}
