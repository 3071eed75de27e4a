package feed

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// RowBits bounds the row numbers.
const RowBits = 62

// Batch is some rows, by column. Package core documents it.
type Batch[W wide.Weight] struct {
	Len     int
	Rows    []int64
	Weights []W
	Sides   [2]Columns
	Notes   []int64
}

// Request starts a pass. A screened one is to deliver only the rows that screening picks with it.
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
}

func (p Problem[W]) Sides() [2]Side {
	return [2]Side{{p.Constraints[0], 0, p.Meters[0]}, {p.Constraints[1], 1, p.Meters[1]}}
}

// Matroids gives both constraints on some rows.
func (p Problem[W]) Matroids(rows *Records) [2]matroid.Matroid {
	return [2]matroid.Matroid{p.Sides()[0].Matroid(rows), p.Sides()[1].Matroid(rows)}
}

// observer is a method's view of one pass.
type observer[W wide.Weight] interface {
	// Observe is shown a block of rows, and marks the ones that it holds on to.
	Observe(block *Table[W], hold func(at []int32))
	// Held lists the rows that it may still name, or is nil if it never lets one go.
	Held() [][]int64
}

// shape is which columns each side has.
type shape [2]struct {
	isText        [2]bool
	hasCapacities bool
}

// Reader makes passes, and checks that each delivers the same well-formed rows.
type Reader[W wide.Weight] struct {
	Problem[W]
	keeper
	Passes        int
	blockSize     int
	shape         *shape       // of the first batch
	first         *fingerprint // of all the rows
	parts         *Summary[W]  // of the latest pass
	rows          []int64
	texts         [2][2]texts
	ones, negated []W
}

func NewReader[W wide.Weight](problem Problem[W]) *Reader[W] {
	return &Reader[W]{Problem: problem, keeper: keeper{tell: problem.Source.Keep}, blockSize: blockRows}
}

// ReadElements takes the elements of two matroids for rows.
func ReadElements(matroids [2]matroid.Matroid, meters [2]*matroid.Meter) *Reader[int64] {
	problem, left := Problem[int64]{Constraints: [2]Constraint{elements{matroids[0]}, elements{matroids[1]}}, Meters: meters}, 0
	problem.Source.Rewind = func(Request[int64]) error {
		left = matroids[0].Len()
		return nil
	}
	problem.Source.Next = func() (batch Batch[int64], _ error) {
		batch.Len, left = left, 0
		return batch, nil
	}
	return &Reader[int64]{Problem: problem, blockSize: inMemoryBlockRows}
}

// Pass shows an observer all the rows, and returns a digest of them. The source keeps some rows besides the observer's.
func (r *Reader[W]) Pass(o observer[W], alsoHeld ...[]int64) uint64 {
	return r.read(Request[W]{}, o, alsoHeld)
}

func (r *Reader[W]) read(request Request[W], o observer[W], alsoHeld [][]int64) uint64 {
	r.parts, r.alsoHeld = nil, alsoHeld
	r.recount(o.Held)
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
			seen.add(&block.Records, viewAs[int64](block.Values))
			o.Observe(&block, func(at []int32) { holding = Pick(holding, block.Rows, at) })
			r.Meters[0].Spend(block.Len())
		}
		r.keep(holding, o.Held)
	}
	r.Passes++
	if !request.Screened {
		r.compare(seen)
	}
	return seen.digest + uint64(seen.rows)
}

// compare refuses a full pass that differs from the first.
func (r *Reader[W]) compare(seen fingerprint) {
	if r.first == nil {
		r.first = &seen
	} else if seen.rows != r.first.rows {
		fault.Abort(fault.Invalid("rewind", "the source changed between passes: it gave %d rows and then %d; it must start afresh each time", fault.Limit(r.first.rows), fault.Value(seen.rows)))
	} else if seen != *r.first {
		fault.Abort(fault.Invalid("rewind", "the source changed between passes: its rows or their order differ"))
	}
}

func (r *Reader[W]) checkShape(batch Batch[W]) {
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
func (r *Reader[W]) block(batch Batch[W], from, to int, last *int64) Table[W] {
	block := Table[W]{Records{Rows: window(batch.Rows, from, to)}, window(batch.Weights, from, to)}
	for side, own := range batch.Sides {
		block.Sides[side].Capacities = window(own.Capacities, from, to)
		for end, keys := range own.Keys {
			given := window(keys.Texts, from, to)
			r.texts[side][end].view(given)
			block.Sides[side].Keys[end] = Keys{window(keys.Ints, from, to), given, r.texts[side][end]}
		}
	}
	if block.Rows == nil {
		r.rows = Resized(r.rows, to-from)
		for i, rows, first := 0, r.rows, *last+1; i < len(rows); i++ {
			rows[i] = first + int64(i)
		}
		block.Rows, *last = r.rows, r.rows[to-from-1]
	} else {
		for _, row := range block.Rows {
			if row <= *last || row >= 1<<RowBits {
				fault.Abort(fault.Invalid("rows", "row numbers must increase from 0 and stay below 2^62, and %d follows %d", fault.Row(row), fault.Limit(*last)))
			}
			*last = row
		}
	}
	if block.Values == nil {
		for len(r.ones) < to-from {
			r.ones = append(r.ones, 1)
		}
		block.Values = r.ones[:to-from]
	}
	if weights, isReal := any(block.Values).([]float64); isReal {
		if i := slices.IndexFunc(weights, func(weight float64) bool { return !wide.IsFinite(weight) }); i >= 0 {
			fault.Abort(fault.Invalid("weights", "the weight of row %d is %v; weights must be finite", fault.Row(block.Rows[i]), fault.Value(weights[i])))
		}
	}
	if r.Minimize {
		r.negated = Resized(r.negated, to-from)
		for i, weight := range block.Values {
			r.negated[i] = Difference(0, weight)
		}
		block.Values = r.negated
	}
	for _, own := range block.Sides {
		if i := slices.IndexFunc(own.Capacities, func(capacity int64) bool { return capacity < 0 }); i >= 0 {
			fault.Abort(fault.Invalid("capacities", "the capacity in row %d is negative: %d", fault.Row(block.Rows[i]), fault.Value(own.Capacities[i])))
		}
	}
	return block
}

// keeper tells a source which rows to keep, and now and then which it may drop.
type keeper struct {
	tell     func(rows []int64, only bool) error // or nil
	alsoHeld [][]int64                           // the rows that are needed besides an observer's
	// The rows that the source was told to keep at the last full count, and since; and the most of both.
	counted, added, MostHeld int
}

// keep takes rows of the latest batch.
func (k *keeper) keep(rows []int64, held func() [][]int64) {
	if len(rows) == 0 {
		return
	}
	rows = Sorted(rows)
	var live []int64
	if k.added+len(rows) > k.counted/countedPerAdded+LeastBuffer && held() != nil {
		live = k.live(held())
		rows = slices.DeleteFunc(rows, func(row int64) bool { return !Has(live, row) })
	}
	k.added += len(rows)
	k.MostHeld = max(k.MostHeld, k.counted+k.added)
	if k.tell != nil && len(rows) > 0 {
		fault.Check(k.tell(rows, false))
	}
	if len(live) > 0 {
		k.keepOnly(live)
	}
}

func (k *keeper) live(held [][]int64) []int64 { return Sorted(append(held, k.alsoHeld...)...) }

// recount lets go of what the last pass held and this one does not need.
func (k *keeper) recount(held func() [][]int64) {
	if k.counted+k.added > 0 && held() != nil {
		k.keepOnly(k.live(held()))
	}
}

func (k *keeper) keepOnly(live []int64) {
	k.counted, k.added = len(live), 0
	if k.tell != nil && len(live) > 0 {
		fault.Check(k.tell(live, true))
	}
}
