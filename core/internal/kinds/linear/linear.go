// Package linear is the algebra behind linear matroids: a changing basis among the columns of a
// matrix, over GF(2), a prime field, the rationals or the reals.
//
// A basis of r columns with m rows takes r * m numbers (bits over GF(2)). Only sparse columns over
// an odd prime or the rationals take less.
package linear

import (
	"cmp"
	"math/big"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Space is an immutable list of columns.
type Space interface {
	Columns() int
	// NewBasis returns an empty basis that will be given at most so many columns.
	NewBasis(meter *matroid.Meter, most int) Basis
}

// Basis is a list of independent columns; a column's place is its position in the list. All calls
// of Extend come first, and the other methods take only columns that the basis spans.
type Basis interface {
	// Extend appends a column unless the basis spans it, and reports whether it did.
	Extend(column int32) bool
	// Support lists the places where a column's coordinates may not be zero, until the next call.
	Support(column int32) []int32
	// Users returns a test of whether a column's coordinate at a place may not be zero, and if it
	// can a short list, perhaps with repeats, of the only columns that can pass.
	Users(place int32) (uses func(column int32) bool, among []int32)
	// Confirm aborts if it is unclear whether such a coordinate is zero.
	Confirm(column, place int32)
	// Replace puts a column at a place of its support.
	Replace(place, column int32)
}

// The fields that are not named by a prime.
const (
	Rational = 0
	Real     = -1
)

// Matrix holds column j as the entries Starts[j] to Starts[j+1]-1 of Rows and of one of the three
// lists of values. Row ids may be any numbers. Entries in the same place add up.
type Matrix struct {
	Starts, Rows []int64
	Ints         []int64
	Floats       []float64
	Fractions    []*big.Rat
}

// columns is a sparse matrix with rows numbered from zero.
type columns[T any] struct {
	start  []int32
	row    []int32
	value  []T
	height int
}

func (c *columns[T]) Columns() int { return len(c.start) - 1 }

func (c *columns[T]) column(j int32) ([]int32, []T) {
	return c.row[c.start[j]:c.start[j+1]], c.value[c.start[j]:c.start[j+1]]
}

// Check returns an error if the matrix is malformed.
func (m Matrix) Check() error {
	if err := cmp.Or(matroid.CheckStarts("columns", m.Starts, len(m.Rows)),
		matroid.CheckLen(int64(len(m.Starts)-1)), matroid.CheckLen(int64(len(m.Rows)))); err != nil {
		return err
	}
	if values := len(m.Ints) + len(m.Floats) + len(m.Fractions); values != len(m.Rows) || max(len(m.Ints), len(m.Floats), len(m.Fractions)) != values {
		return fault.Invalid("matrix", "the matrix needs one list of values with %d entries", fault.Limit(len(m.Rows)))
	}
	for i, value := range m.Floats {
		if !wide.IsFinite(value) {
			return m.refuse(i, "is %v; entries must be finite", fault.Value(value))
		}
	}
	if i := slices.Index(m.Fractions, nil); i >= 0 {
		return m.refuse(i, "is missing")
	}
	return nil
}

func (m Matrix) refuse(entry int, format string, args ...any) error {
	column, _ := slices.BinarySearch(m.Starts[1:], int64(entry)+1) // the first that ends after it
	return fault.Invalid("matrix", "the entry in row %d of column %d "+format, append([]any{fault.Row(m.Rows[entry]), fault.Column(column)}, args...)...)
}

// NewSpace reads a checked matrix over a field. rows renames its rows to 0..height-1, and is kept.
func NewSpace(m Matrix, rows []int32, height int, field int64) (Space, error) {
	start := wide.Convert[int32](m.Starts)
	if field == Real {
		return newRealSpace(m, columns[float64]{start, rows, nil, height})
	}
	prime := uint64(field)
	if field == Rational {
		prime = primeFor(m)
	} else if field < 2 || field >= 1<<31 || !big.NewInt(field).ProbablyPrime(0) {
		return nil, fault.Invalid("field", "the field must be a prime below 2^31, the rationals or the reals, not %d", fault.Value(field))
	}
	residues, err := m.residues(prime, field == Rational)
	if err != nil {
		return nil, err
	}
	if prime == 2 {
		return newBinarySpace(columns[uint64]{start, rows, residues, height}), nil
	}
	space := newPrimeSpace(columns[uint64]{start, rows, residues, height}, prime)
	if isSparse(&space.columns) {
		return &sparseSpace{space, matroid.Lists{Start: start, Entries: rows}.Transposed(height)}, nil
	}
	return space, nil
}

// pivots is what the exact fields share. They keep the row operations of Gauss-Jordan elimination
// as a matrix that maps each basis column to the unit vector of its pivot row, and so any spanned
// column to its coordinates. Only the columns of that matrix that belong to pivot rows differ from
// the identity's, and only those are stored, by place.
type pivots struct {
	rowAt   []int32 // by place
	placeOf []int32 // by row, or free
	support []int32
}

const free = -1

func newPivots(height int) pivots { return pivots{placeOf: slices.Repeat([]int32{free}, height)} }

func (p *pivots) full() bool { return len(p.rowAt) == len(p.placeOf) }

func (p *pivots) claim(row int32) (place int32) {
	p.placeOf[row], p.rowAt = int32(len(p.rowAt)), append(p.rowAt, row)
	return p.placeOf[row]
}

// Confirm has nothing to doubt in exact arithmetic.
func (p *pivots) Confirm(_, _ int32) {}
