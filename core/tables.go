package core

import "matroidint/core/internal/matching/tables"

// Number is a type that the weights of a [Table] may be stored in.
type Number interface {
	float32 | float64 | int32 | int64
}

// Table gives the pairs that a matching may use, and their weights: a [Dense] or [Sparse] matrix, a
// [PairList], or [Points]. Each numbers its entries, and a [Matching] lists those indices. In all of
// them an infinity on the losing side is no pair, and without entries every weight is one.
type Table interface {
	inner() tables.Table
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

func (d Dense[T]) inner() tables.Table     { return tables.Dense[T](d) }
func (s Sparse[T, I]) inner() tables.Table { return tables.Sparse[T, I](s) }
func (l PairList[T]) inner() tables.Table  { return tables.List[T](l) }

func (p Points) inner() tables.Table {
	return tables.Points{Rows: p.Rows, Columns: p.Columns, Dimensions: p.Dimensions, X: p.X, Y: p.Y, Metric: int(p.Metric)}
}
