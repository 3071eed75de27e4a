package stream

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// rowBits bounds the row numbers.
const rowBits = 62

// Batch is some rows, by column. Package core documents it.
type Batch[W wide.Weight] struct {
	Len     int
	Rows    []int64
	Weights []W
	Sides   [2]Columns
	Notes   []int64
}

// Request starts a pass. A screened one is to deliver only the rows that [Screen] picks with it.
type Request[W wide.Weight] struct {
	Prices   Proof[W]
	Notes    []int64
	Screened bool
}

// Source delivers the rows. Package core documents it.
type Source[W wide.Weight] struct {
	Rewind func(Request[W]) error
	Next   func() (Batch[W], error)
	Keep   func(rows []int64, only bool) error
	// A screened source that is noted also passes notes along, and can deliver all rows when asked to.
	Screened, Noted bool
}

// Problem is two constraints on the rows of a source.
type Problem[W wide.Weight] struct {
	Source      Source[W]
	Constraints [2]Constraint
	Meters      [2]*matroid.Meter
	Weighted    bool
	Minimize    bool // every weight is negated as it is read
	InMemory    InMemory[W]
}

func (p Problem[W]) sides() [2]side {
	return [2]side{{p.Constraints[0], 0, p.Meters[0]}, {p.Constraints[1], 1, p.Meters[1]}}
}

// observer is a method's view of one pass.
type observer[W wide.Weight] interface {
	// observe is shown a block of rows, and marks the ones that it holds on to.
	observe(block *table[W], hold func(at []int32))
	// held lists the rows that it may still name, or is nil if it never lets one go.
	held() [][]int64
}

// shape is which columns each side has.
type shape [2]struct {
	isText        [2]bool
	hasCapacities bool
}

// reader makes passes, and checks that each delivers the same well-formed rows.
type reader[W wide.Weight] struct {
	Problem[W]
	passes    int
	blockSize int
	shape     *shape       // of the first batch
	first     *fingerprint // of all the rows
	parts     *summary[W]  // of the latest pass
	alsoHeld  [][]int64    // the rows that are needed besides an observer's
	// The rows that the source was told to keep at the last full count, and since; and the most of both.
	counted, added, mostHeld int
	rows                     []int64
	texts                    [2][2]texts
	ones, negated            []W
}

func newReader[W wide.Weight](problem Problem[W]) *reader[W] {
	r := &reader[W]{Problem: problem, blockSize: blockRows}
	for _, constraint := range problem.Constraints {
		if _, isInMemory := constraint.(inMemory); isInMemory {
			r.blockSize = inMemoryBlockRows
		}
	}
	return r
}

func (r *reader[W]) record(answer *Answer[W]) { answer.Passes, answer.RowsHeld = r.passes, r.mostHeld }

// pass shows an observer all the rows.
func (r *reader[W]) pass(o observer[W]) fingerprint { return r.read(Request[W]{}, o) }

func (r *reader[W]) read(request Request[W], o observer[W]) fingerprint {
	r.passes, r.parts = r.passes+1, nil
	r.recount(o)
	fault.Check(r.Source.Rewind(request))
	var seen fingerprint
	var holding []int64
	for last := int64(-1); ; {
		batch := fault.Must(r.Source.Next())
		r.readNotes(batch.Notes)
		r.Meters[0].Pulse()
		if batch.Len == 0 {
			break
		}
		r.checkShape(batch)
		holding = holding[:0]
		for from := 0; from < batch.Len; from += r.blockSize {
			block := r.block(batch, from, min(batch.Len, from+r.blockSize), &last)
			seen.add(&block.records, asBits(block.values))
			o.observe(&block, func(at []int32) { holding = pick(holding, block.rows, at) })
			r.Meters[0].Spend(block.len())
		}
		r.keep(holding, o)
	}
	if request.Screened {
		return seen
	}
	if r.first == nil {
		r.first = &seen
	} else if seen.rows != r.first.rows {
		fault.Abort(fault.Invalid("rewind", "the source changed between passes: it gave %d rows and then %d; it must start afresh each time", fault.Limit(r.first.rows), fault.Value(seen.rows)))
	} else if seen != *r.first {
		fault.Abort(fault.Invalid("rewind", "the source changed between passes: its rows or their order differ"))
	}
	return seen
}

// keep tells the source which rows of its batch to keep, and now and then which it may drop.
func (r *reader[W]) keep(rows []int64, o observer[W]) {
	if len(rows) == 0 {
		return
	}
	rows = sorted(rows)
	var live []int64
	if r.added+len(rows) > r.counted/countedPerAdded+leastBuffer && o.held() != nil {
		live = r.live(o)
		rows = slices.DeleteFunc(rows, func(row int64) bool { return !has(live, row) })
	}
	r.added += len(rows)
	r.mostHeld = max(r.mostHeld, r.counted+r.added)
	if r.Source.Keep != nil && len(rows) > 0 {
		fault.Check(r.Source.Keep(rows, false))
	}
	if len(live) > 0 {
		r.keepOnly(live)
	}
}

func (r *reader[W]) live(o observer[W]) []int64 { return sorted(append(o.held(), r.alsoHeld...)...) }

// recount lets go of what the last pass held and this one does not need.
func (r *reader[W]) recount(o observer[W]) {
	if r.counted+r.added > 0 && o.held() != nil {
		r.keepOnly(r.live(o))
	}
}

func (r *reader[W]) keepOnly(live []int64) {
	r.counted, r.added = len(live), 0
	if r.Source.Keep != nil && len(live) > 0 {
		fault.Check(r.Source.Keep(live, true))
	}
}

func (r *reader[W]) checkShape(batch Batch[W]) {
	sized := func(field, name string, length int, required bool) {
		if length != batch.Len && (required || length != 0) || batch.Len < 0 {
			fault.Abort(fault.Invalid(field, "a batch of %d rows has %d %s", fault.Limit(batch.Len), fault.Value(length), name))
		}
	}
	sized("rows", "row numbers", len(batch.Rows), r.Source.Screened)
	sized("weights", "weights", len(batch.Weights), r.Weighted)
	if len(batch.Weights) > 0 && !r.Weighted {
		fault.Abort(fault.Invalid("weights", "a batch has weights, and the stream is unweighted"))
	}
	var shape shape
	for side, own := range batch.Sides {
		for end, keys := range own.Keys {
			shape[side].isText[end] = len(keys.Texts) > 0
			sized("keys", "text keys", len(keys.Texts), false)
			sized("keys", "keys", len(keys.Ints)+len(keys.Texts), end < r.Constraints[side].keyColumns())
		}
		if r.Constraints[side].keyColumns() == 2 && shape[side].isText[0] != shape[side].isText[1] {
			fault.Abort(fault.Invalid("keys", "the tail and head columns must both be integers or both be text"))
		}
		shape[side].hasCapacities = len(own.Capacities) > 0
		sized("capacities", "capacities", len(own.Capacities), false)
	}
	if r.shape == nil {
		r.shape = &shape
	}
	for side, name := range []string{"first", "second"} {
		if shape[side].hasCapacities != r.shape[side].hasCapacities {
			fault.Abort(fault.Invalid("capacities", "only some batches give capacities for the %s matroid", name))
		} else if shape[side] != r.shape[side] {
			fault.Abort(fault.Invalid("keys", "the source changed between batches: the %s matroid's keys went between integers and text", name))
		}
	}
}

// block views part of a batch, numbers its rows, and checks its values.
func (r *reader[W]) block(batch Batch[W], from, to int, last *int64) table[W] {
	whole := records{batch.Rows, batch.Sides}
	block := table[W]{whole.window(from, to), window(batch.Weights, from, to)}
	for side := range block.sides {
		for end := range block.sides[side].Keys {
			keys := &block.sides[side].Keys[end]
			r.texts[side][end].view(keys.Texts)
			keys.texts = r.texts[side][end]
		}
	}
	if block.rows == nil {
		r.rows = resized(r.rows, to-from)
		for i, rows, first := 0, r.rows, *last+1; i < len(rows); i++ {
			rows[i] = first + int64(i)
		}
		block.rows, *last = r.rows, r.rows[to-from-1]
	} else {
		for _, row := range block.rows {
			if row <= *last || row >= 1<<rowBits {
				fault.Abort(fault.Invalid("rows", "row numbers must increase from 0 and stay below 2^62, and %d follows %d", fault.Row(row), fault.Limit(*last)))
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
		if i := slices.IndexFunc(weights, func(weight float64) bool { return !wide.IsFinite(weight) }); i >= 0 {
			fault.Abort(fault.Invalid("weights", "the weight of row %d is %v; weights must be finite", fault.Row(block.rows[i]), fault.Value(weights[i])))
		}
	}
	if r.Minimize {
		r.negated = resized(r.negated, to-from)
		for i, weight := range block.values {
			r.negated[i] = difference(0, weight)
		}
		block.values = r.negated
	}
	for _, own := range block.sides {
		if i := slices.IndexFunc(own.Capacities, func(capacity int64) bool { return capacity < 0 }); i >= 0 {
			fault.Abort(fault.Invalid("capacities", "the capacity in row %d is negative: %d", fault.Row(block.rows[i]), fault.Value(own.Capacities[i])))
		}
	}
	return block
}
