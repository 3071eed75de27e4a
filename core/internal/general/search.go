package general

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

// search reduces a job to whole weights that are maximised, and writes its answer.
type search[W wide.Weight] struct {
	*model.Job[W]
	integers integers
	given    []W
}

// Solve settles any job.
func Solve[W wide.Weight](job *model.Job[W]) (settled bool) {
	s := search[W]{job, integers{Call: job.Call, plan: job.Plan, matroids: job.Matroids, options: job.Options, initial: job.Start, show: job.Show}, job.AllWeights()}
	s.integers.prices = job.SignedPrices()
	if s.IsSized() {
		s.findOfSize()
	} else {
		s.find(nil)
	}
	return true
}

// find solves for any size, or for that of a feasible set.
func (s search[W]) find(of *feasible) {
	if IsOversized(s.Intersection) {
		set := s.Start
		if of != nil {
			set = of.set
		}
		s.findByCompressing(of, set, nil)
		return
	}
	signed := s.given
	if s.Minimize {
		signed = wide.Negate(slices.Clone(signed))
	}
	switch weights := any(signed).(type) {
	case []int64:
		answer := s.integers.best(weights, of, 0)
		s.Keep(answer.Set, W(answer.Value.Int64()), W(answer.Bound.Int64()), any(answer.Split).([]W), answer.Value == answer.Bound)
	case []float64:
		answer := bestReal(s.integers, weights, of)
		isFinal := s.Interrupted || of == nil && s.Used == call.Auction
		if answer.isOptimal && hasCoarseChoice(weights, answer.set) || !answer.isOptimal && !isFinal {
			s.findByCompressing(of, answer.set, any(answer.split).([]W))
		} else {
			s.Keep(answer.set, W(answer.value), W(answer.bound), any(answer.split).([]W), answer.isOptimal)
		}
	}
}

// IsOversized reports whether the market might overflow on a problem's weights.
func IsOversized[W wide.Weight](p model.Intersection[W]) bool {
	limit := largestIntegerSum / float64(max(1, len(p.Weights)))
	if !wide.IsInteger[W]() {
		limit = largestRealSum / float64(max(1, len(p.Weights)))
	}
	return (wide.IsInteger[W]() || p.IsSized()) && slices.ContainsFunc(p.Weights, func(weight W) bool { return math.Abs(float64(weight)) > limit })
}

// hasCoarseChoice reports whether a set has a weight beyond the finest scale. If not, a gap that is
// small beside its weights is small enough.
func hasCoarseChoice(weights []float64, set []matroid.Element) bool {
	_, most, _ := scales.Of(weights).Finest()
	return slices.ContainsFunc(set, func(e matroid.Element) bool { return math.Abs(weights[e]) > most })
}

func (s search[W]) findOfSize() {
	isMax, target := s.Size == matroid.MaxSize, math.MaxInt
	if !isMax {
		target = int(s.Size)
	}
	largest := s.integers.largest(target)
	found, most := len(largest.Set), int(largest.Bound.Int64())
	if isMax || most < target && found == most {
		s.Answer.Cover.Elements = model.CoverOf(largest.Split)
	}
	switch {
	case found >= target:
		s.find(&feasible{largest.Set[:target], target == most})
	case found == most && isMax:
		s.find(&feasible{largest.Set, true})
	case found == most:
		s.keepShort(largest.Set, model.Infeasible, found)
	case isMax: // time ran out before the size was reached
		s.keepShort(largest.Set, model.Limit, most)
	default:
		s.keepShort(largest.Set, model.Limit, min(target, s.Len()))
	}
}

// keepShort writes the answer from a set that is too small, with a bound for the sizes up to most.
func (s search[W]) keepShort(set []matroid.Element, status model.Status, most int) {
	value := wide.Total(s.given, set)
	bound := value
	if status == model.Limit {
		best := slices.Max(s.given)
		if s.Minimize {
			best = slices.Min(s.given)
		}
		if model.Sign(s.Minimize)*float64(best) < 0 {
			most = len(set)
		}
		bound, s.Answer.Proof.Shares = wide.Total([]W{best}, make([]matroid.Element, most)), slices.Clone(s.given)
	}
	s.Answer.Set, s.Answer.Status = model.Widen(set), status
	s.Answer.Settle(value, bound, wide.IsInteger[W]())
}
