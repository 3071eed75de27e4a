package stream

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

// Batch is some rows, by column. Package core documents it.
type Batch[W Weight] struct {
	Len     int
	Rows    []int64
	Weights []W
	Sides   [2]Columns
}

// Source delivers the rows. Package core documents it.
type Source[W Weight] struct {
	Rewind func(prices Proof[W]) error
	Next   func() (Batch[W], error)
	Keep   func(rows []int64, only bool) error
	// Screened sources deliver, in each pass, only the rows that [Screen] picks under its prices.
	Screened bool
}

// Problem is two constraints on the rows of a source.
type Problem[W Weight] struct {
	Source      Source[W]
	Constraints [2]Constraint
	Meters      [2]*matroid.Meter
	Weighted    bool
}

func (p Problem[W]) sides() [2]side {
	return [2]side{{p.Constraints[0], 0, p.Meters[0]}, {p.Constraints[1], 1, p.Meters[1]}}
}

// observer is a method's view of one pass.
type observer[W Weight] interface {
	// observe is shown a block of rows, and marks the ones that it holds on to.
	observe(block *table[W], hold func(at []int32))
	// held lists the rows that it may still name, or is nil if it never lets one go.
	held() [][]int64
}

// reader makes passes, and checks that each delivers the same well-formed rows.
type reader[W Weight] struct {
	Problem[W]
	passes    int
	blockSize int
	shape     *[2][3]bool // by side: whether each key column is text, and whether there are capacities
	first     fingerprint
	// The rows that the source was told to keep at the last full count, and since.
	counted, added int
	rows           []int64
	ones           []W
}

type fingerprint struct {
	rows   int64
	digest uint64
}

func newReader[W Weight](problem Problem[W]) *reader[W] {
	r := &reader[W]{Problem: problem, blockSize: 1 << 15}
	for _, constraint := range problem.Constraints {
		if _, isInMemory := constraint.(inMemory); isInMemory {
			r.blockSize = 1 << 20 // each block restricts the matroid anew
		}
	}
	return r
}

func (r *reader[W]) pass(prices Proof[W], o observer[W]) fingerprint {
	r.passes++
	check(r.Source.Rewind(prices))
	var seen fingerprint
	var holding []int64
	for last := int64(-1); ; {
		batch := must(r.Source.Next())
		if r.Meters[0].Pulse(); batch.Len == 0 {
			break
		}
		r.checkShape(batch)
		holding = holding[:0]
		for from := 0; from < batch.Len; from += r.blockSize {
			block := r.block(batch, from, min(batch.Len, from+r.blockSize), &last)
			seen.add(&block.records, digestOf(block.rows, block.values))
			o.observe(&block, func(at []int32) { holding = pick(holding, block.rows, at) })
			r.Meters[0].Spend(block.len())
		}
		r.keep(holding, o)
	}
	if r.passes == 1 {
		r.first = seen
	} else if !r.Source.Screened && seen.rows != r.first.rows {
		matroid.Abort(invalid("the source changed between passes: it gave %d rows and then %d; it must start afresh each time", r.first.rows, seen.rows))
	} else if !r.Source.Screened && seen != r.first {
		matroid.Abort(invalid("the source changed between passes: its rows or their order differ"))
	}
	return seen
}

func check(err error) { must(0, err) }

// keep tells the source which rows of its batch to keep, and now and then which it may drop.
func (r *reader[W]) keep(rows []int64, o observer[W]) {
	if r.Source.Keep == nil || len(rows) == 0 {
		return
	}
	check(r.Source.Keep(sorted(rows), false))
	if r.added += len(rows); r.added > r.counted/3+leastBuffer && o.held() != nil {
		live := sorted(o.held()...)
		r.counted, r.added = len(live), 0
		check(r.Source.Keep(live, true))
	}
}

func (r *reader[W]) checkShape(batch Batch[W]) {
	sized := func(name string, length int, required bool) bool {
		if length != batch.Len && (required || length != 0) || batch.Len < 0 {
			matroid.Abort(invalid("a batch of %d rows has %d %s", batch.Len, length, name))
		}
		return length > 0
	}
	sized("row numbers", len(batch.Rows), r.Source.Screened)
	if sized("weights", len(batch.Weights), r.Weighted) && !r.Weighted {
		matroid.Abort(invalid("a batch has weights, and the stream is unweighted"))
	}
	var shape [2][3]bool
	for side, own := range batch.Sides {
		for end, keys := range own.Keys {
			shape[side][end] = sized("text keys", len(keys.Texts), false)
			sized("keys", len(keys.Ints)+len(keys.Texts), end < r.Constraints[side].keyColumns())
		}
		if r.Constraints[side].keyColumns() == 2 && shape[side][0] != shape[side][1] {
			matroid.Abort(invalid("the tail and head columns must both be integers or both be text"))
		}
		shape[side][2] = sized("capacities", len(own.Capacities), false)
	}
	if r.shape == nil {
		r.shape = &shape
	}
	for side, name := range []string{"first", "second"} {
		if shape[side][2] != r.shape[side][2] {
			matroid.Abort(invalid("only some batches give capacities for the %s matroid", name))
		} else if shape[side] != r.shape[side] {
			matroid.Abort(invalid("the source changed between batches: the %s matroid's keys went between integers and text", name))
		}
	}
}

// block views part of a batch, numbers its rows, and checks its values.
func (r *reader[W]) block(batch Batch[W], from, to int, last *int64) table[W] {
	whole := records{batch.Rows, batch.Sides}
	block := table[W]{whole.window(from, to), window(batch.Weights, from, to)}
	if block.rows == nil {
		r.rows = slices.Grow(r.rows[:0], to-from)[:to-from]
		for i, rows, first := 0, r.rows, *last+1; i < len(rows); i++ {
			rows[i] = first + int64(i)
		}
		block.rows, *last = r.rows, r.rows[to-from-1]
	} else {
		for _, row := range block.rows {
			if row <= *last || row >= 1<<62 {
				matroid.Abort(invalid("row numbers must increase from 0 and stay below 2^62, and %d follows %d", row, *last))
			}
			*last = row
		}
	}
	if block.values == nil {
		for len(r.ones) < to-from {
			r.ones = append(r.ones, 1)
		}
		block.values = r.ones[:to-from]
	}
	if weights, isReal := any(block.values).([]float64); isReal {
		if i := slices.IndexFunc(weights, func(weight float64) bool { return weight-weight != 0 }); i >= 0 {
			matroid.Abort(invalid("the weight of row %d is %v; weights must be finite", block.rows[i], weights[i]))
		}
	}
	for _, own := range block.sides {
		if i := slices.IndexFunc(own.Capacities, func(capacity int64) bool { return capacity < 0 }); i >= 0 {
			matroid.Abort(invalid("the capacity in row %d is negative: %d", block.rows[i], own.Capacities[i]))
		}
	}
	return block
}

// add takes in a block. The digest depends on every value and its row, and not on the batches.
func (f *fingerprint) add(block *records, weights uint64) {
	f.rows, f.digest = f.rows+int64(block.len()), f.digest+weights
	for side, own := range block.sides {
		salt := uint64(8 * (side + 1))
		f.digest += (salt + 1) * digestOf(block.rows, own.Capacities)
		for end, keys := range own.Keys {
			digest := digestOf(block.rows, keys.Ints)
			for i, text := range keys.Texts {
				hash := uint64(len(text))
				for at := range len(text) {
					hash = (hash ^ uint64(text[at])) * 0x100000001b3
				}
				digest += mix(block.rows[i], hash)
			}
			f.digest += (salt + 3 + 2*uint64(end)) * 0x9e3779b97f4a7c15 * digest
		}
	}
}

func mix(row int64, value uint64) uint64 {
	high, low := bits.Mul64(value^0xa0761d6478bd642f, uint64(row)*0xe7037ed1a0b428db^0x8ebc6af09c88c6e3)
	return high ^ low
}

func digestOf[W Weight](rows []int64, values []W) (digest uint64) {
	switch values := any(values).(type) {
	case []int64:
		for i, value := range values {
			digest += mix(rows[i], uint64(value))
		}
	case []float64:
		for i, value := range values {
			digest += mix(rows[i], math.Float64bits(value))
		}
	}
	return digest
}
