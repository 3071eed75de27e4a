// Package feed reads a stream's rows in passes, keeps some by column, and charges the others by a proof's layers.
// The methods of package stream and the verifier in package audit both stand on it. It solves nothing.
package feed

import (
	"math"
	"slices"
	"unsafe"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Keys is a column of block or vertex names: integers or text, and never both.
type Keys struct {
	Ints  []int64
	Texts []string // only in a batch
	texts texts
}

// Columns is what one matroid reads of some rows.
type Columns struct {
	Keys       [2]Keys
	Capacities []int64
	Layers     []int32 // of the copies in an unfolded stream
}

// Records is rows by column. Columns that are not in use are empty.
type Records struct {
	Rows  []int64
	Sides [2]Columns
	// weights, as bits, go along with rows whose values are something else: keys, prices or ones.
	weights []int64
}

// Table is records with a number each: a weight, or a key.
type Table[W wide.Weight] struct {
	Records
	Values []W
}

func (r *Records) Len() int { return len(r.Rows) }

// Pick appends the chosen entries of a column that is in use.
func Pick[T any](to, from []T, at []int32) []T {
	if len(from) == 0 {
		return to
	}
	if len(to)+len(at) > cap(to) {
		to = append(make([]T, 0, len(to)+max(len(at), len(to)/spareShare)), to...)
	}
	for _, i := range at {
		to = append(to, from[i])
	}
	return to
}

// Add appends the chosen records of another, sharing their text.
func (r *Records) Add(from *Records, at []int32) { r.extend(from, at, false) }

// Hold is [Records.Add] for records of a batch, whose text does not last.
func (r *Records) Hold(from *Records, at []int32) { r.extend(from, at, true) }

func (r *Records) extend(from *Records, at []int32, copiesText bool) {
	r.Rows, r.weights = Pick(r.Rows, from.Rows, at), Pick(r.weights, from.weights, at)
	for side := range r.Sides {
		own, other := &r.Sides[side], &from.Sides[side]
		own.Capacities, own.Layers = Pick(own.Capacities, other.Capacities, at), Pick(own.Layers, other.Layers, at)
		for end := range own.Keys {
			own.Keys[end].Ints = Pick(own.Keys[end].Ints, other.Keys[end].Ints, at)
			own.Keys[end].texts.add(&other.Keys[end].texts, at, copiesText)
		}
	}
}

// Clear empties every column, and keeps its memory.
func (r *Records) Clear() {
	r.Rows, r.weights = r.Rows[:0], r.weights[:0]
	for side := range r.Sides {
		own := &r.Sides[side]
		own.Capacities, own.Layers = own.Capacities[:0], own.Layers[:0]
		for end, keys := range own.Keys {
			own.Keys[end] = Keys{Ints: keys.Ints[:0], texts: texts{keys.texts.packed[:0], keys.texts.long[:0]}}
		}
	}
}

func window[T any](column []T, from, to int) []T {
	if len(column) == 0 {
		return nil
	}
	return column[from:to]
}

func (r *Records) All() []int32 { return matroid.All(r.Len()) }

func (t *Table[W]) Append(from *Table[W], at []int32) {
	t.Add(&from.Records, at)
	t.Values = Pick(t.Values, from.Values, at)
}

func (t *Table[W]) Take(at []int32) Table[W] {
	var taken Table[W]
	taken.Append(t, at)
	return taken
}

// Carrying returns the records with their values as weights, which then stay with them wherever they are kept.
func (t *Table[W]) Carrying() *Records { return &Records{t.Rows, t.Sides, viewAs[int64](t.Values)} }

// Carried undoes [Table.Carrying].
func Carried[W wide.Weight](r Records) Table[W] {
	return Table[W]{Records{Rows: r.Rows, Sides: r.Sides}, viewAs[W](r.weights)}
}

// viewAs reads the bits of one kind of number as another.
func viewAs[To, From wide.Weight](values []From) []To {
	return unsafe.Slice((*To)(unsafe.Pointer(unsafe.SliceData(values))), len(values))
}

// Find lists where a block has the rows of a sorted list.
func (r *Records) Find(rows []int64) (at []int32) {
	next, _ := slices.BinarySearch(rows, r.Rows[0])
	for ; next < len(rows) && rows[next] <= r.Rows[r.Len()-1]; next++ {
		if i, present := slices.BinarySearch(r.Rows, rows[next]); present {
			at = append(at, int32(i))
		}
	}
	return at
}

// Sorted returns the distinct rows of some lists, in increasing order.
func Sorted(lists ...[]int64) []int64 {
	return slices.Compact(order.Numbers(slices.Concat(lists...)))
}

func Has(sortedRows []int64, row int64) bool {
	_, found := slices.BinarySearch(sortedRows, row)
	return found
}

func Resized[T any](values []T, length int) []T { return slices.Grow(values[:0], length)[:length] }

func Ones[W wide.Weight](count int) []W { return slices.Repeat([]W{1}, count) }

// Largest stands for any number that is too large.
func Largest[W wide.Weight]() W {
	if wide.IsInteger[W]() {
		return W(int64(math.MaxInt64))
	}
	return W(math.Inf(1))
}

// Plus adds two numbers that are not negative, and stops at the largest integer.
func Plus[W wide.Weight](a, b W) W {
	if sum := a + b; sum >= a {
		return sum
	}
	return Largest[W]()
}

func Total[W wide.Weight](values []W) (sum W) {
	for _, value := range values {
		sum = Plus(sum, value)
	}
	return sum
}

// Weigh gives the total of some weights, and that of their magnitudes.
func Weigh[W wide.Weight](weights []W) (value W, mass float64) {
	var sum wide.Real
	for _, weight := range weights {
		wide.AddTo(&sum, weight)
		mass += math.Abs(float64(weight))
	}
	value, fits := wide.Rounded[W](&sum)
	if !fits && wide.IsInteger[W]() {
		fault.Abort(fault.TooLarge("total weight", sum.Float()))
	}
	return value, mass
}

func Difference[W wide.Weight](a, b W) W {
	if wide.IsInteger[W]() && (a-b < a) != (b > 0) {
		fault.Abort(ErrLongPrice)
	}
	return a - b
}

var ErrLongPrice = fault.PastLimit("weights", "a price is past the range of 64-bit integers; use floats for the weights")
