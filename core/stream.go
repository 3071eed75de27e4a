package core

import (
	"cmp"
	"context"
	"math"
	"time"

	"matroidint/core/internal/check/audit"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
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
		return fault.Invalid("", "a stream needs two constraints, and the callbacks that rewind it and deliver its batches")
	}
	for _, c := range []Constraint{s.First, s.Second} {
		if partition, ok := c.inner.(feed.Partition); ok && partition.Capacity < 0 {
			return fault.Invalid("", "the capacity is negative: %d", partition.Capacity)
		}
	}
	if s.Size.count < 0 {
		return fault.Invalid("", "the size is negative: %d", s.Size.count)
	}
	if s.Screened && !s.Noted && (s.Size.fixed || s.Minimize) || s.Noted && !s.Screened {
		return fault.Invalid("", "notes are for a screened stream, which needs them for a size and for minimising")
	}
	if s.MaxPasses < 0 {
		return fault.Invalid("", "the number of passes is negative: %d", s.MaxPasses)
	}
	return nil
}

func (s Stream[W]) inner(c *call) feed.Problem[W] {
	return feed.Problem[W]{Constraints: [2]feed.Constraint{s.First.inner, s.Second.inner}, Meters: c.meters, Weighted: s.Weighted,
		Minimize: s.Minimize, InMemory: inMemory[W](c),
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

// inMemory solves the rows that a stream keeps, as [Intersect] would.
func inMemory[W Weight](c *call) feed.InMemory[W] {
	return func(matroids [2]matroid.Matroid, weights []W, size int64, epsilon float64) ([]matroid.Element, []W) {
		problem := Problem[W]{First: &Matroid{inner: matroids[0]}, Second: &Matroid{inner: matroids[1]}, Weights: weights}
		if size >= 0 {
			problem.Size = ExactSize(size)
		}
		report, options := c.report, Options{Epsilon: epsilon, Threads: 1}
		s := newSearch(c, problem, options)
		result := s.run(options)
		c.report = report // which the search has ended
		for at, share := range result.FinerSplits {
			if wide.IsInteger[W]() {
				fault.Abort(fault.PastLimit("", "a price is past the range of 64-bit integers; use floats for the weights"))
			}
			result.Split[at%len(result.Split)] += W(share)
		}
		return s.set, result.Split
	}
}

// IntersectStream finds a heaviest set of rows to within epsilon, in memory that follows the size of
// the answer. The method is [Auto], [Pricing], [Rounds] or [Unfold]. It takes no initial set and no
// time limit.
func IntersectStream[W Weight](ctx context.Context, s Stream[W], options Options) (*Result[W], error) {
	if err := cmp.Or(s.check(), options.check()); err != nil {
		return nil, err
	}
	if len(options.Initial) > 0 || options.TimeLimit > 0 {
		return nil, fault.Invalid("", "a stream takes no initial set and no time limit; limit its passes instead")
	}
	var answer stream.Answer[W]
	var result *Result[W]
	c, method := newCall(ctx), cmp.Or(options.Method, Pricing)
	sign := W(1 - 2*vector.Bit(s.Minimize))
	if options.Progress != nil {
		c.report = func(elapsed time.Duration) error {
			value, bound := answer.Standing()
			return options.Progress(Progress{float64(sign) * value, float64(sign) * bound, elapsed})
		}
	}
	err := c.run(0, 0, func() {
		runStream(s.inner(c), s.Size, method, stream.Goal{Epsilon: options.Epsilon, MaxPasses: s.MaxPasses}, &answer)
		if bound, isInteger := any(answer.Bound).(int64); isInteger && bound == math.MaxInt64 {
			fault.Abort(fault.PastLimit("", "the bound is past the largest integer; use floats for the weights"))
		}
		result = &Result[W]{Indices: answer.Rows, Value: sign*answer.Value + 0, Bound: sign*answer.Bound + 0, Status: Limit, Split: answer.Proof.Keys,
			ProofRows: answer.Proof.Rows, ProofLayers: answer.Proof.Layers, Premium: answer.Proof.Premium, Stats: c.stats(method, answer.Passes)}
		result.Stats.RowsHeld = int64(answer.RowsHeld)
		result.checkFinite()
		switch {
		case answer.Infeasible:
			result.Status = Infeasible
		case answer.Within(0):
			result.Status, result.Bound = Optimal, result.Value
		case answer.Within(options.Epsilon):
			result.Status = Approximate
		}
		c.poll(result.Stats.Elapsed)
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

func runStream[W Weight](problem feed.Problem[W], size Size, method Method, goal stream.Goal, answer *stream.Answer[W]) {
	problem.Meters[0].Solver = "stream-" + method.String()
	defer func(name string) { problem.Meters[0].Solver = name }(problem.Meters[0].Solver)
	counting, isInteger := any(problem).(feed.Problem[int64])
	switch {
	case method == Pricing && size.fixed:
		stream.PriceSized(problem, size.ofMatching(), goal, answer)
	case method == Pricing:
		stream.Price(problem, goal, answer)
	case problem.Source.Screened:
		fault.Abort(fault.Invalid("", "only the pricing method can run on a screened or distributed source"))
	case size.fixed:
		fault.Abort(fault.Invalid("", "only the pricing method takes a size"))
	case method == Unfold:
		stream.Unfold(problem, goal, answer)
	case method != Rounds:
		fault.Abort(fault.Invalid("", "the methods for a stream are auto, pricing, rounds and unfold"))
	case problem.Weighted || problem.Minimize || !isInteger:
		fault.Abort(fault.Invalid("", "the rounds method takes no weights and only maximises; use pricing or unfold"))
	default:
		stream.Rounds(counting, goal, any(answer).(*stream.Answer[int64]))
	}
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
		return fault.Invalid("", "the result is nil")
	}
	if result.Status < Optimal || result.Status > Infeasible {
		return fault.Refuted("unknown status %d", result.Status)
	}
	if s.Screened && (!s.Noted || records.Len == 0 && len(result.ProofRows) > 0) {
		return fault.Invalid("", "a proof is checked against every row, so a screened stream needs notes, and the records of the proof")
	}
	c := newCall(ctx)
	return c.run(len(result.ProofRows), solveBytesPerElement, func() {
		must(0, s.check())
		sign := W(1 - 2*vector.Bit(s.Minimize))
		audit.Verify(s.inner(c), audit.Claim[W]{Rows: result.Indices, Value: sign * result.Value, Bound: sign * result.Bound, Proof: proofOf(result),
			Size: s.Size.ofMatching(), Optimal: result.Status == Optimal, Limited: result.Status == Limit, Infeasible: result.Status == Infeasible}, records.inner())
	})
}

// ScreenPart makes one pass over a part of the data, under the prices that a screened stream was given
// and the records of their rows. The indices of the picks are the rows that the screened stream must
// deliver, along with their notes. The digest changes if the part does. Screening the picks of several parts
// again merges them.
func ScreenPart[W Weight](ctx context.Context, part Stream[W], prices *Result[W], records Batch[W]) (picks *Result[W], digest uint64, err error) {
	if prices == nil {
		return nil, 0, fault.Invalid("", "the prices are nil")
	}
	c, picks := newCall(ctx), &Result[W]{}
	err = c.run(len(prices.ProofRows), solveBytesPerElement, func() {
		must(0, part.check())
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
