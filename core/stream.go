package core

import (
	"cmp"
	"context"
	"math"
	"time"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/stream"
)

// Constraint is a matroid described over the rows of a stream.
type Constraint struct{ inner stream.Constraint }

// StreamPartition allows so many rows with the same key, unless the batches give capacities.
func StreamPartition(capacity int64) Constraint {
	return Constraint{stream.Partition{Capacity: capacity}}
}

// StreamGraphic allows the rows that form a forest on their two keys.
func StreamGraphic() Constraint { return Constraint{stream.Graphic{}} }

// StreamOracle asks a callback about row numbers: those of the latest batch, and those that the
// stream was told to keep. Keys are optional, and serve only to notice that rows have changed.
func StreamOracle(independent func(rows []int64) (bool, error)) Constraint {
	if independent == nil {
		return Constraint{}
	}
	return Constraint{stream.Oracle(independent)}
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
}

func (c Columns) inner() stream.Columns {
	return stream.Columns{Keys: [2]stream.Keys{stream.Keys(c.Keys[0]), stream.Keys(c.Keys[1])}, Capacities: c.Capacities}
}

func (b Batch[W]) inner() stream.Batch[W] {
	return stream.Batch[W]{Len: b.Len, Rows: b.Rows, Weights: b.Weights, Sides: [2]stream.Columns{b.First.inner(), b.Second.inner()}}
}

func proofOf[W Weight](r *Result[W]) stream.Proof[W] {
	return stream.Proof[W]{Rows: r.ProofRows, Layers: r.ProofLayers, Keys: r.Split}
}

func (s Stream[W]) check() error {
	if s.First.inner == nil || s.Second.inner == nil || s.Rewind == nil || s.Next == nil {
		return invalid("a stream needs two constraints, and the callbacks that rewind it and deliver its batches")
	}
	for _, c := range []Constraint{s.First, s.Second} {
		if partition, ok := c.inner.(stream.Partition); ok && partition.Capacity < 0 {
			return invalid("the capacity is negative: %d", partition.Capacity)
		}
	}
	if s.MaxPasses < 0 {
		return invalid("the number of passes is negative: %d", s.MaxPasses)
	}
	return nil
}

func (s Stream[W]) inner(c *call) stream.Problem[W] {
	return stream.Problem[W]{Constraints: [2]stream.Constraint{s.First.inner, s.Second.inner}, Meters: c.meters, Weighted: s.Weighted,
		Source: stream.Source[W]{
			Rewind: func(prices stream.Proof[W]) error {
				return s.Rewind(&Result[W]{ProofRows: prices.Rows, ProofLayers: prices.Layers, Split: prices.Keys})
			},
			Next: func() (stream.Batch[W], error) {
				batch, err := s.Next()
				return batch.inner(), err
			},
			Keep: s.Keep, Screened: s.Screened,
		}}
}

// IntersectStream finds a heaviest set of rows to within epsilon, in memory that follows the size of
// the answer. The method is [Auto], [Pricing], [Rounds] or [Unfold]. It takes no initial set and no
// time limit.
func IntersectStream[W Weight](ctx context.Context, s Stream[W], options Options) (*Result[W], error) {
	if err := cmp.Or(s.check(), options.check()); err != nil {
		return nil, err
	}
	if len(options.Initial) > 0 || options.TimeLimit > 0 {
		return nil, invalid("a stream takes no initial set and no time limit; limit its passes instead")
	}
	var answer stream.Answer[W]
	var result *Result[W]
	c, method := newCall(ctx), cmp.Or(options.Method, Pricing)
	if options.Progress != nil {
		c.report = func(elapsed time.Duration) error {
			value, bound := answer.Standing()
			return options.Progress(Progress{value, bound, elapsed})
		}
	}
	err := c.run(0, 0, func() {
		runStream(s.inner(c), method, stream.Goal{Epsilon: options.Epsilon, MaxPasses: s.MaxPasses}, &answer)
		if bound, isInteger := any(answer.Bound).(int64); isInteger && bound == math.MaxInt64 {
			matroid.Abort(matroid.Errorf(ErrLimit, "the bound is past the largest integer; use floats for the weights"))
		}
		result = &Result[W]{Indices: answer.Rows, Value: answer.Value, Bound: answer.Bound, Status: Limit,
			Split: answer.Proof.Keys, ProofRows: answer.Proof.Rows, ProofLayers: answer.Proof.Layers, Stats: c.stats(method, answer.Passes)}
		if result.checkFinite(); answer.Within(0) {
			result.Status, result.Bound = Optimal, result.Value
		} else if answer.Within(options.Epsilon) {
			result.Status = Approximate
		}
		c.poll(result.Stats.Elapsed)
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func runStream[W Weight](problem stream.Problem[W], method Method, goal stream.Goal, answer *stream.Answer[W]) {
	counting, isInteger := any(problem).(stream.Problem[int64])
	switch {
	case method == Pricing:
		stream.Price(problem, goal, answer)
	case problem.Source.Screened:
		matroid.Abort(invalid("only the pricing method can run on a screened or distributed source"))
	case method == Unfold:
		stream.Unfold(problem, goal, answer)
	case method != Rounds:
		matroid.Abort(invalid("the methods for a stream are auto, pricing, rounds and unfold"))
	case problem.Weighted || !isInteger:
		matroid.Abort(invalid("the rounds method takes no weights; use pricing or unfold"))
	default:
		stream.Rounds(counting, goal, any(answer).(*stream.Answer[int64]))
	}
}

// VerifyStream is [Verify] for a streamed result. Given the records of the proof's rows, with their
// row numbers, it makes one pass; given an empty batch, it fetches them in another.
//
// A layer of the proof belongs to the first matroid if its number is even. It charges each of its
// own rows its key, and any other row the lowest key on that row's circuit in the layer. The bound
// is the total of the keys, plus whatever the charges leave of each row's weight.
func VerifyStream[W Weight](ctx context.Context, s Stream[W], result *Result[W], records Batch[W]) error {
	if result == nil {
		return invalid("the result is nil")
	}
	if result.Status < Optimal || result.Status > Limit {
		return refuted("unknown status %d", result.Status)
	}
	if s.Screened {
		return invalid("a proof is checked against every row, so the stream must not be screened")
	}
	c := newCall(ctx)
	return c.run(len(result.ProofRows), solveBytesPerElement, func() {
		must(0, s.check())
		claim := stream.Answer[W]{Rows: result.Indices, Value: result.Value, Bound: result.Bound, Proof: proofOf(result)}
		stream.Verify(s.inner(c), claim, result.Status == Optimal, records.inner())
	})
}

// ScreenStream makes one pass over a part of the data, under the prices that a screened stream was
// given and the records of their rows. It returns the rows that the screened stream must deliver, at
// most one independent set of each matroid, and a digest by which to notice that the part has
// changed. Screening the picks of several parts again merges them.
func ScreenStream[W Weight](ctx context.Context, part Stream[W], prices *Result[W], records Batch[W]) (rows []int64, digest uint64, err error) {
	if prices == nil {
		return nil, 0, invalid("the prices are nil")
	}
	c := newCall(ctx)
	err = c.run(len(prices.ProofRows), solveBytesPerElement, func() {
		must(0, part.check())
		rows, digest = stream.Screen(part.inner(c), proofOf(prices), records.inner())
	})
	return rows, digest, err
}
