// Package stream solves problems whose elements arrive in batches and do not fit in memory.
//
// Every method keeps a few independent sets of records. A sieve made from such a set lets most rows
// go by at the cost of a lookup. The rest wait in a buffer, and are then dealt with in memory, as a
// matroid on the kept records and the buffer together. Nothing is sized by the number of rows.
package stream

import (
	"slices"
	"strings"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/order"
)

// Weight is either kind of number.
type Weight interface{ int64 | float64 }

// Keys is a column of block or vertex names: integers or text, and never both.
type Keys struct {
	Ints  []int64
	Texts []string
}

// Columns is what one matroid reads of some rows.
type Columns struct {
	Keys       [2]Keys
	Capacities []int64
}

// records is rows by column. Columns that are not in use are empty.
type records struct {
	rows  []int64
	sides [2]Columns
}

// table is records with a number each: a weight, or a key.
type table[W Weight] struct {
	records
	values []W
}

func (r *records) len() int { return len(r.rows) }

// pick appends the chosen entries of a column that is in use.
func pick[T any](to, from []T, at []int32) []T {
	if len(from) == 0 {
		return to
	}
	if len(to)+len(at) > cap(to) { // append would double what may be most of the memory
		to = append(make([]T, 0, len(to)+max(len(at), len(to)/4)), to...)
	}
	for _, i := range at {
		to = append(to, from[i])
	}
	return to
}

// add appends the chosen records of another, sharing their text.
func (r *records) add(from *records, at []int32) {
	r.rows = pick(r.rows, from.rows, at)
	for side := range r.sides {
		own, other := &r.sides[side], &from.sides[side]
		own.Capacities = pick(own.Capacities, other.Capacities, at)
		for end := range own.Keys {
			own.Keys[end] = Keys{pick(own.Keys[end].Ints, other.Keys[end].Ints, at), pick(own.Keys[end].Texts, other.Keys[end].Texts, at)}
		}
	}
}

// hold is add for records of a batch, whose text does not last.
func (r *records) hold(from *records, at []int32) {
	r.add(from, at)
	for _, side := range r.sides {
		for _, keys := range side.Keys {
			for i := max(0, len(keys.Texts)-len(at)); i < len(keys.Texts); i++ {
				keys.Texts[i] = strings.Clone(keys.Texts[i])
			}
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
			part.sides[side].Keys[end] = Keys{window(keys.Ints, from, to), window(keys.Texts, from, to)}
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

// sieved is some rows of a block, each with what is left of its value.
type sieved[W Weight] struct {
	at   []int32
	rest []W
}

func (s *sieved[W]) clear()               { s.at, s.rest = s.at[:0], s.rest[:0] }
func (s *sieved[W]) push(i int32, rest W) { s.at, s.rest = append(s.at, i), append(s.rest, rest) }

func (s *sieved[W]) copy(from *sieved[W]) {
	s.at, s.rest = append(s.at[:0], from.at...), append(s.rest[:0], from.rest...)
}

// restore gives the rows the values that they have in a list of which they are a part.
func (s *sieved[W]) restore(from *sieved[W]) {
	if len(s.at) == len(from.at) {
		copy(s.rest, from.rest)
		return
	}
	place := 0
	for own, i := range s.at {
		// A row's place is at most its number's distance on, and usually just that.
		if guess := min(place+int(i-from.at[place]), len(from.at)-1); from.at[guess] == i {
			place = guess
		} else {
			place += slices.Index(from.at[place:], i)
		}
		s.rest[own] = from.rest[place]
	}
}

// start takes the rows of positive value, except those whose numbers are in the sorted list.
func (s *sieved[W]) start(block *table[W], except []int64) {
	s.at, s.rest = slices.Grow(s.at[:0], block.len())[:block.len()], slices.Grow(s.rest[:0], block.len())[:block.len()]
	copy(s.rest, block.values)
	for _, i := range block.find(except) {
		s.rest[i] = 0
	}
	at := s.at
	for i := range at {
		at[i] = int32(i)
	}
	s.compact()
}

// compact drops the rows with nothing left. It is a loop of its own, because where a store goes
// must not wait on a lookup, or the lookups could not overlap.
func (s *sieved[W]) compact() {
	at, rest, kept := s.at, s.rest[:len(s.at)], 0
	for kept < len(rest) && rest[kept] > 0 {
		kept++
	}
	for place := kept; place < len(rest); place++ {
		if rest[place] > 0 {
			at[kept], rest[kept] = at[place], rest[place]
			kept++
		}
	}
	s.at, s.rest = at[:kept], rest[:kept]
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

// lower takes from each row's rest what threshold says, and drops the rows with nothing left.
func (s *sieved[W]) lower(threshold func(place int) W) {
	for place := range s.at {
		s.rest[place] -= min(s.rest[place], threshold(place))
	}
	s.compact()
}

// sorted returns the distinct rows of some lists, in increasing order.
func sorted(lists ...[]int64) []int64 {
	return slices.Compact(order.Numbers(slices.Concat(lists...)))
}

// plus adds two numbers that are not negative, and stops at the largest integer.
func plus[W Weight](a, b W) W {
	if sum := a + b; sum >= a {
		return sum
	}
	return W(int64(1<<63 - 1))
}

func total[W Weight](values []W) (sum W) {
	for _, value := range values {
		sum = plus(sum, value)
	}
	return sum
}

func invalid(format string, args ...any) error {
	return matroid.Errorf(matroid.ErrInvalid, format, args...)
}

func must[T any](value T, err error) T {
	if err != nil {
		matroid.Abort(err)
	}
	return value
}
