// Package stream solves problems whose elements arrive in batches and do not fit in memory.
//
// Every method keeps a few independent sets of records. A sieve made from such a set lets most rows
// go by at the cost of a lookup. The rest wait in a buffer, and are then dealt with in memory, as a
// matroid on the kept records and the buffer together. Nothing is sized by the number of rows.
package stream

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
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
	layers     []int32 // of the copies in an unfolded stream
}

// records is rows by column. Columns that are not in use are empty.
type records struct {
	rows  []int64
	sides [2]Columns
}

// table is records with a number each: a weight, or a key.
type table[W wide.Weight] struct {
	records
	values []W
}

func (r *records) len() int { return len(r.rows) }

// pick appends the chosen entries of a column that is in use.
func pick[T any](to, from []T, at []int32) []T {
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

// add appends the chosen records of another, sharing their text.
func (r *records) add(from *records, at []int32) { r.extend(from, at, false) }

// hold is add for records of a batch, whose text does not last.
func (r *records) hold(from *records, at []int32) { r.extend(from, at, true) }

func (r *records) extend(from *records, at []int32, copiesText bool) {
	r.rows = pick(r.rows, from.rows, at)
	for side := range r.sides {
		own, other := &r.sides[side], &from.sides[side]
		own.Capacities, own.layers = pick(own.Capacities, other.Capacities, at), pick(own.layers, other.layers, at)
		for end := range own.Keys {
			own.Keys[end].Ints = pick(own.Keys[end].Ints, other.Keys[end].Ints, at)
			own.Keys[end].texts.add(&other.Keys[end].texts, at, copiesText)
		}
	}
}

// clear empties every column, and keeps its memory.
func (r *records) clear() {
	r.rows = r.rows[:0]
	for side := range r.sides {
		own := &r.sides[side]
		own.Capacities, own.layers = own.Capacities[:0], own.layers[:0]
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

// window views a range of every column that is in use.
func (r *records) window(from, to int) records {
	part := records{rows: window(r.rows, from, to)}
	for side, own := range r.sides {
		part.sides[side].Capacities = window(own.Capacities, from, to)
		for end, keys := range own.Keys {
			part.sides[side].Keys[end] = Keys{Ints: window(keys.Ints, from, to), Texts: window(keys.Texts, from, to)}
		}
	}
	return part
}

func (r *records) all() []int32 { return matroid.All(r.len()) }

func (t *table[W]) append(from *table[W], at []int32) {
	t.add(&from.records, at)
	t.values = pick(t.values, from.values, at)
}

func (t *table[W]) take(at []int32) table[W] {
	var taken table[W]
	taken.append(t, at)
	return taken
}

// find lists where a block has the rows of a sorted list.
func (r *records) find(rows []int64) (at []int32) {
	next, _ := slices.BinarySearch(rows, r.rows[0])
	for ; next < len(rows) && rows[next] <= r.rows[r.len()-1]; next++ {
		if i, present := slices.BinarySearch(r.rows, rows[next]); present {
			at = append(at, int32(i))
		}
	}
	return at
}

// sorted returns the distinct rows of some lists, in increasing order.
func sorted(lists ...[]int64) []int64 {
	return slices.Compact(order.Numbers(slices.Concat(lists...)))
}

func has(sortedRows []int64, row int64) bool {
	_, found := slices.BinarySearch(sortedRows, row)
	return found
}

func resized[T any](values []T, length int) []T { return slices.Grow(values[:0], length)[:length] }
