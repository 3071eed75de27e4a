package core

import (
	"cmp"
	"context"
	"math"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check/audit"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/plan"
	"matroidint/core/internal/stream"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
)

// Constraint is a matroid described over the rows of a stream.
type Constraint struct{ inner feed.Constraint }

// StreamPartition allows so many rows with the same key, unless the batches give capacities.
func StreamPartition(capacity int64) Constraint {
	return Constraint{feed.Partition{Capacity: capacity}}
}

// StreamGraphic allows the rows that form a forest on their two keys.
func StreamGraphic() Constraint { return Constraint{feed.Graphic{}} }

// StreamOracle asks a callback about row numbers: those of the latest batch, and those that the
// stream was told to keep. Keys are optional, and serve only to notice that rows have changed.
func StreamOracle(independent func(rows []int64) (bool, error)) Constraint {
	if independent == nil {
		return Constraint{}
	}
	return Constraint{feed.Oracle(independent)}
}

// Keys is a column of block or vertex names: all integers or all text, in every batch alike.
type Keys struct {
	Ints  []int64
	Texts []string
}

// Columns is what one constraint reads: one key column for a partition, and two for a graph.
type Columns struct {
	Keys       [2]Keys
	Capacities []int64 // optional, for a partition: that of each row's block
}

// Batch is some rows of a stream. It must stay as it is until the next is asked for.
type Batch[W Weight] struct {
	Len           int     // zero at the end of a pass
	Rows          []int64 // increasing row numbers; by default each follows the last, from zero
	Weights       []W
	First, Second Columns
	// Notes has those of any picks, one after another. Every batch may bring some, even the empty one.
	Notes []int64
}

// Stream is a problem whose rows are read in passes. Every pass must deliver the same rows in the
// same order, in batches of any size.
type Stream[W Weight] struct {
	First, Second Constraint
	Weighted      bool
	// Rewind starts a pass. Only a screened stream has a use for the prices.
	Rewind func(prices *Result[W]) error
	Next   func() (Batch[W], error)
	// Keep, if set, lets the stream hold on to the rows that a callback or the result may name. It
	// is given increasing row numbers: those to keep of the latest batch or, if only is set, all
	// that are still needed.
	Keep func(rows []int64, only bool) error
	// Screened says that a pass delivers, with their row numbers, only the rows that [ScreenStream]
	// picks from each part of the data under the prices. That is how pricing is distributed.
	Screened bool
	// MaxPasses, if positive, ends the search with the status [Limit].
	MaxPasses int
	// Size and Minimize are as in a [Problem], except that the answer is within epsilon. They need the pricing method.
	Size     Size
	Minimize bool
	// Noted says that a screened stream passes notes along: those of the prices to [ScreenPart], and those of the
	// picks back in its batches. Picks then follow the size of the answer, and [VerifyStream] is divided too.
	// A pass whose prices have no notes must deliver every row.
	Noted bool
}

func (c Columns) inner() feed.Columns {
	columns := feed.Columns{Capacities: c.Capacities}
	for end, keys := range c.Keys {
		columns.Keys[end] = feed.Keys{Ints: keys.Ints, Texts: keys.Texts}
	}
	return columns
}

func (b Batch[W]) inner() feed.Batch[W] {
	return feed.Batch[W]{Len: b.Len, Rows: b.Rows, Weights: b.Weights, Sides: [2]feed.Columns{b.First.inner(), b.Second.inner()}, Notes: b.Notes}
}

func proofOf[W Weight](r *Result[W]) feed.Proof[W] {
	return feed.Proof[W]{Rows: r.ProofRows, Layers: r.ProofLayers, Keys: r.Split, Premium: r.Premium}
}

func (s Stream[W]) check() error {
	if s.First.inner == nil || s.Second.inner == nil || s.Rewind == nil || s.Next == nil {
		return fault.Invalid("stream", "a stream needs two constraints, and the callbacks that rewind it and deliver its batches")
	}
	for _, c := range []Constraint{s.First, s.Second} {
		if partition, ok := c.inner.(feed.Partition); ok && partition.Capacity < 0 {
			return fault.Invalid("capacities", "the capacity is negative: %d", fault.Value(partition.Capacity))
		}
	}
	if s.Screened && !s.Noted && (s.Size.fixed || s.Minimize) || s.Noted && !s.Screened {
		return fault.Invalid("noted", "notes are for a screened stream, which needs them for a size and for minimising")
	}
	if s.MaxPasses < 0 {
		return fault.Invalid("max_passes", "the number of passes is negative: %d", fault.Value(s.MaxPasses))
	}
	return s.Size.check()
}

func (s Stream[W]) inner(c *call.Call) feed.Problem[W] {
	return feed.Problem[W]{Constraints: [2]feed.Constraint{s.First.inner, s.Second.inner}, Meters: c.Meters, Weighted: s.Weighted, Minimize: s.Minimize,
		Source: feed.Source[W]{
			Rewind: func(request feed.Request[W]) error {
				prices := request.Prices
				return s.Rewind(&Result[W]{ProofRows: prices.Rows, ProofLayers: prices.Layers, Split: prices.Keys, Premium: prices.Premium, Notes: request.Notes})
			},
			Next: func() (feed.Batch[W], error) {
				batch, err := s.Next()
				return batch.inner(), err
			},
			Keep: s.Keep, Screened: s.Screened, Noted: s.Noted,
		}}
}

// IntersectStream finds a heaviest set of rows to within epsilon, in memory that follows the size of
// the answer. The method is [Auto], [Pricing], [Rounds] or [Unfold]. It takes no initial set and no
// time limit.
func IntersectStream[W Weight](ctx context.Context, s Stream[W], options Options) (*Result[W], error) {
	if err := cmp.Or(s.check(), options.check()); err != nil {
		return nil, err
	}
	if len(options.Initial)+len(options.Prices) > 0 || options.TimeLimit > 0 {
		return nil, fault.Invalid("options", "a stream takes no initial set and no time limit; limit its passes instead")
	}
	if err := s.checkMethod(options.Method); err != nil {
		return nil, err
	}
	var result *Result[W]
	c, sign := call.New(ctx, 1), W(model.Sign(s.Minimize))
	job := &stream.Job[W]{Reader: feed.NewReader(s.inner(c)), Size: s.Size.inner(), Method: call.Method(cmp.Or(options.Method, Pricing)),
		Epsilon: options.Epsilon, MaxPasses: s.MaxPasses}
	answer := &job.Answer
	err := c.Run(0, 0, func() {
		c.Watch(options.inner(), s.Minimize, answer.Standing, func() {
			plan.SolveStream(c, job)
			c.Poll()
		})
		if bound, isInteger := any(answer.Bound).(int64); isInteger && bound == math.MaxInt64 {
			fault.Abort(fault.PastLimit("weights", "the bound is past the largest integer; use floats for the weights"))
		}
		if !wide.IsFinite(answer.Value) || !wide.IsFinite(answer.Bound) {
			fault.Abort(fault.PastLimit("weights", "the total weight is past the largest float, about 1.8e308"))
		}
		result = &Result[W]{Indices: answer.Rows, Value: sign*answer.Value + 0, Bound: sign*answer.Bound + 0, Status: Limit, Split: answer.Proof.Keys,
			ProofRows: answer.Proof.Rows, ProofLayers: answer.Proof.Layers, Premium: answer.Proof.Premium, Stats: statsOf(c)}
		result.Stats.RowsHeld = int64(job.MostHeld)
		switch {
		case answer.Infeasible:
			result.Status = Infeasible
		case answer.Within(0):
			result.Status, result.Bound = Optimal, result.Value
		case answer.Within(options.Epsilon):
			result.Status = Approximate
		}
	})
	return result, err
}

func (s Stream[W]) checkMethod(method Method) error {
	switch {
	case method == Auto || method == Pricing:
	case s.Screened:
		return fault.Invalid("method", "only the pricing method can run on a screened or distributed source")
	case s.Size.fixed:
		return fault.Invalid("method", "only the pricing method takes a size")
	case method != Rounds && method != Unfold:
		return fault.Invalid("method", "the methods for a stream are auto, pricing, rounds and unfold")
	case method == Rounds && (s.Weighted || s.Minimize || !wide.IsInteger[W]()):
		return fault.Invalid("method", "the rounds method takes no weights and only maximises; use pricing or unfold")
	}
	return nil
}

// VerifyStream is [Verify] for a streamed result. Given the records of the proof's rows, with their
// row numbers, it makes one pass; given an empty batch, it fetches them in another.
//
// A layer of the proof belongs to the first matroid if its number is even. It charges each of its
// own rows its key, and any other row the lowest key on that row's circuit in the layer. The bound
// is the total of the keys, plus whatever the charges leave of each row's weight. When minimising, weights are
// negated first. With a size, each is raised by [Result.Premium], which the bound gives back for each chosen row;
// and layers with negative numbers bound the size itself, as if every row weighed one.
func VerifyStream[W Weight](ctx context.Context, s Stream[W], result *Result[W], records Batch[W]) error {
	if result == nil {
		return errNoResult
	}
	if result.Status < Optimal || result.Status > Infeasible {
		return fault.Refuted("unknown status %d", result.Status)
	}
	if s.Screened && (!s.Noted || records.Len == 0 && len(result.ProofRows) > 0) {
		return fault.Invalid("records", "a proof is checked against every row, so a screened stream needs notes, and the records of the proof")
	}
	c := call.New(ctx, 0)
	return c.Run(len(result.ProofRows), solveBytesPerElement, func() {
		fault.Check(s.check())
		sign := W(model.Sign(s.Minimize))
		audit.Verify(s.inner(c), audit.Claim[W]{Rows: result.Indices, Value: sign * result.Value, Bound: sign * result.Bound, Proof: proofOf(result),
			Size: s.Size.inner(), Optimal: result.Status == Optimal, Limited: result.Status == Limit, Infeasible: result.Status == Infeasible}, records.inner())
	})
}

// ScreenPart makes one pass over a part of the data, under the prices that a screened stream was given
// and the records of their rows. The indices of the picks are the rows that the screened stream must
// deliver, along with their notes. The digest changes if the part does. Screening the picks of several parts
// again merges them.
func ScreenPart[W Weight](ctx context.Context, part Stream[W], prices *Result[W], records Batch[W]) (picks *Result[W], digest uint64, err error) {
	if prices == nil {
		return nil, 0, fault.Invalid("prices", "the prices are nil")
	}
	c, picks := call.New(ctx, 0), &Result[W]{}
	err = c.Run(len(prices.ProofRows), solveBytesPerElement, func() {
		fault.Check(part.check())
		picks.Indices, picks.Notes, digest = stream.Screen(part.inner(c), feed.Request[W]{Prices: proofOf(prices), Notes: prices.Notes}, records.inner())
	})
	if err != nil {
		return nil, 0, err
	}
	return picks, digest, nil
}

// ScreenStream is [ScreenPart] for a stream without notes. Its picks are at most one independent set of each matroid.
func ScreenStream[W Weight](ctx context.Context, part Stream[W], prices *Result[W], records Batch[W]) (rows []int64, digest uint64, err error) {
	picks, digest, err := ScreenPart(ctx, part, prices, records)
	if err != nil {
		return nil, 0, err
	}
	return picks.Indices, digest, nil
}
