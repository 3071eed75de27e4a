package linear

import "matroidint/core/internal/matroid"

// term is an entry of a sparse vector.
type term struct {
	at    int32
	value uint64
}

// accumulator is a sparse vector that is being summed. A marked place may still hold zero.
type accumulator struct {
	values []uint64
	marked matroid.Bits
}

func newAccumulator(n int) accumulator { return accumulator{make([]uint64, n), matroid.NewBits(n)} }

// subtract takes away a multiple of some terms.
func (a *accumulator) subtract(f field, factor uint64, terms []term) {
	for _, t := range terms {
		a.values[t.at] = f.subtract(a.values[t.at], f.multiply(factor, t.value))
		a.marked.Add(t.at)
	}
}

// drain appends the terms that are not zero, in order, and leaves the vector empty.
func (a *accumulator) drain(terms []term) []term {
	for at := range a.marked.All() {
		if a.values[at] != 0 {
			terms, a.values[at] = append(terms, term{at, a.values[at]}), 0
		}
	}
	clear(a.marked)
	return terms
}

// quotient tests sparse columns for independence. It writes each row's unit vector, modulo the columns so
// far, in the rows that are still free. For a graph's incidence matrix that is union-find by size.
type quotient struct {
	field
	meter      *matroid.Meter
	images     [][]term  // by row, in order
	users      [][]int32 // by free row: the rows whose images have had it
	sum        accumulator
	rest, next []term
	room       reserve
}

func newQuotient(meter *matroid.Meter, f field, height int) *quotient {
	q := &quotient{field: f, meter: meter, images: make([][]term, height), users: make([][]int32, height), sum: newAccumulator(height)}
	units, rows := make([]term, height), matroid.All(height)
	for row := range units {
		units[row] = term{int32(row), f.one}
		q.images[row], q.users[row] = units[row:row+1:row+1], rows[row:row+1:row+1]
	}
	return q
}

// absorb adds a column and returns the row that it takes, or free if it is dependent.
func (q *quotient) absorb(rows []int32, values []uint64) int32 {
	for i, row := range rows {
		q.sum.subtract(q.field, values[i], q.images[row])
		q.meter.Spend(1 + len(q.images[row])/4)
	}
	q.meter.Spend(len(q.sum.marked) / 16)
	q.rest = q.sum.drain(q.rest[:0])
	if len(q.rest) == 0 {
		return free
	}
	pivot := q.rest[0]
	for _, t := range q.rest {
		if len(q.users[t.at]) < len(q.users[pivot.at]) {
			pivot = t
		}
	}
	inverse := q.invert(pivot.value)
	for _, user := range q.users[pivot.at] {
		if at := find(q.images[user], pivot.at); at >= 0 {
			q.eliminate(user, q.multiply(q.images[user][at].value, inverse))
		}
	}
	q.users[pivot.at] = nil
	return pivot.at
}

func find(terms []term, at int32) int {
	for i := range terms {
		if terms[i].at == at {
			return i
		}
	}
	return -1
}

// eliminate takes a multiple of the new column's image from a row's.
func (q *quotient) eliminate(row int32, factor uint64) {
	image, merged := q.images[row], q.next[:0]
	q.meter.Spend(1 + (len(image)+len(q.rest))/4)
	for _, t := range q.rest {
		for len(image) > 0 && image[0].at < t.at {
			merged, image = append(merged, image[0]), image[1:]
		}
		before := uint64(0)
		if len(image) > 0 && image[0].at == t.at {
			before, image = image[0].value, image[1:]
		} else {
			q.users[t.at] = append(q.users[t.at], row)
			q.room.take(1)
		}
		if value := q.subtract(before, q.multiply(factor, t.value)); value != 0 {
			merged = append(merged, term{t.at, value})
		}
	}
	q.next = append(merged, image...)
	q.images[row] = append(q.images[row][:0], q.next...)
}
