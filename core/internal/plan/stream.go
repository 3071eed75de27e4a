package plan

import (
	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
)

// Stream is a job whose method suits its problem.
type Stream[W wide.Weight] struct {
	Problem feed.Problem[W]
	Size    int64
	Method  call.Method
	Goal    stream.Goal
	Answer  stream.Answer[W]
}

func (s *Stream[W]) Solve(c *call.Call) {
	planOf[W](c).Follow(s)
	c.Used, c.Passes = s.Method, s.Answer.Passes
}

func asks[W wide.Weight](method call.Method) func(*Stream[W]) bool {
	return func(s *Stream[W]) bool { return s.Method == method }
}

func streamInRounds[W wide.Weight](s *Stream[W]) (settled bool) {
	counting := any(s).(*Stream[int64])
	stream.Rounds(counting.Problem, s.Goal, &counting.Answer)
	return true
}

func unfold[W wide.Weight](s *Stream[W]) (settled bool) {
	stream.Unfold(s.Problem, s.Goal, &s.Answer)
	return true
}

func price[W wide.Weight](s *Stream[W]) (settled bool) {
	if s.Size == matroid.AnySize {
		stream.Price(s.Problem, s.Goal, &s.Answer)
	} else {
		stream.PriceSized(s.Problem, s.Size, s.Goal, &s.Answer)
	}
	return true
}

// InMemory solves the rows that a stream keeps.
func InMemory[W wide.Weight](c *call.Call) feed.InMemory[W] {
	return func(matroids [2]matroid.Matroid, weights []W, size int64, epsilon float64) ([]matroid.Element, []W) {
		answer := Intersect(c, model.Intersection[W]{Matroids: matroids, Weights: weights, Size: max(size, matroid.AnySize)}, call.Options{Epsilon: epsilon})
		set, split := wide.Convert[matroid.Element](answer.Set), answer.Proof
		if len(split.Finer) == 0 {
			return set, split.Shares
		}
		if wide.IsInteger[W]() {
			fault.Abort(fault.PastLimit("weights", "a price is past the range of 64-bit integers; use floats for the weights"))
		}
		return set, wide.Convert[W](split.Rounded())
	}
}
