package core

import (
	"math"
	"time"

	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Weight is either kind of weight. Integers are never rounded; floats are optimal to a relative 1e-9
// of the finest scale among them, so that a huge one costs the others no precision.
type Weight interface{ int64 | float64 }

// Problem asks for the best set that is independent in two matroids on the same elements.
type Problem[W Weight] struct {
	First, Second *Matroid
	// Weights is nil for all ones. Integers may be of any size while the value is an int64.
	Weights  []W
	Size     Size
	Minimize bool
}

// Size says which sets are feasible. The zero value allows every size.
type Size struct {
	fixed, largest bool
	count          int64
}

// MaxSize allows only the largest common independent sets.
func MaxSize() Size { return Size{fixed: true, largest: true} }

// ExactSize allows only sets of count elements.
func ExactSize(count int64) Size { return Size{fixed: true, count: count} }

func (s Size) ofMatching() int64 {
	switch {
	case s.largest:
		return matroid.MaxSize
	case s.fixed:
		return s.count
	}
	return matroid.AnySize
}

// Method is an algorithm.
type Method int

const (
	// Auto chooses from the problem and from what each matroid can do.
	Auto = Method(general.Auto)
	// Auction is Algorithms 1 and 2 of Huang and Kobayashi.
	Auction = Method(general.Auction)
	// Exact finds the optimum whatever the epsilon.
	Exact = Method(general.Exact)
	// Rounds is their Algorithm 4: unweighted, with independence queries only, in memory or streamed.
	Rounds = Method(general.Rounds)
	// Unfold is their Corollary 1.4, for streams with weights.
	Unfold = Method(general.Unfold)
	// Pricing is for streams with any weights.
	Pricing = Method(general.Pricing)
)

// Options say how to solve. The zero value solves exactly.
type Options struct {
	// Epsilon, in [0, 1), is the fraction of the optimum that may be given up. Problems with a
	// Size are solved exactly.
	Epsilon float64
	Method  Method
	// Initial is a common independent set to start from.
	Initial []int64
	// TimeLimit, if positive, ends the search with the best set so far.
	TimeLimit time.Duration
	// Progress is called at the first changes of value or bound, then about every 10 ms, and at the end.
	// An error from it ends the call.
	Progress func(Progress) error
	// Threads is the most that work at once, or zero for one to a core, up to eight. The answer does
	// not depend on it, and callbacks run on the calling goroutine.
	Threads int
}

// Progress is the state of a search. Value and Bound are infinite until a feasible set is known.
type Progress struct {
	Value, Bound float64
	Elapsed      time.Duration
}

// Status says how good a result is.
type Status int

const (
	// Optimal means that the value is the bound.
	Optimal Status = iota
	// Approximate means that the value is within epsilon of the bound.
	Approximate
	// Limit means that the search was cut short. The set may be smaller than the size asked for.
	Limit
	// Infeasible means that no set has the size asked for. The result holds a largest set and the
	// cover that proves it, and no split.
	Infeasible
)

// Result is an answer and its proof.
type Result[W Weight] struct {
	Indices []int64 // increasing
	// No feasible set has a better value than Bound.
	Value, Bound W
	Status       Status
	// Split is the first matroid's share of each weight. The best set of the first matroid under
	// it, plus the best of the second under the rest, is the bound. Where the problem has a Size,
	// both are over sets of len(Indices) elements.
	Split []W
	// Cover is a set A such that no common independent set is larger than rank1(A) + rank2(E - A).
	// It is nil unless the problem is infeasible, has MaxSize, or maximises with no weights or Size.
	Cover []int64
	// For a stream, Indices are row numbers, and the proof is in layers instead: entry i gives row
	// ProofRows[i] the key Split[i] in layer ProofLayers[i]. See [VerifyStream].
	ProofRows, ProofLayers []int64
	Stats                  Stats
	// FinerSplits is nil unless a share is too long for one number. It then has further lists like
	// Split, one after another, and a share is the exact sum over all of them.
	FinerSplits []float64
	// Premium is part of the proof of a stream with a size.
	Premium W
	// Notes come with the prices and the picks of a [Stream] that is noted.
	Notes []int64
	// For a [Bottleneck], Worst is the set's worst weight. WorstCover is a cover of the elements with better
	// ones, which shows that no set of them has the size. The split is for those that are no worse.
	Worst      W
	WorstCover []int64
}

// Gap is the distance from value to bound, relative to the larger of them.
func (r *Result[W]) Gap() float64 { return gapOf(r.Value, r.Bound) }

func gapOf[W Weight](value, bound W) float64 {
	if value == bound {
		return 0
	}
	return math.Abs(float64(bound-value)) / max(math.Abs(float64(value)), math.Abs(float64(bound)))
}

// Stats describe the work behind a result. Pairs are for the first and the second matroid, and
// count calls of user callbacks.
type Stats struct {
	IndependenceQueries, RankQueries [2]int64
	Passes                           int64 // over a stream; zero for methods that make none
	Elapsed                          time.Duration
	Method                           Method
	RowsHeld                         int64 // the most rows of a stream that were kept at once
	// Solver names the algorithm that gave the answer, such as "branching". It is empty if none had to run.
	Solver string
	work   int64 // on the meters; tests hold each solver to a ceiling
}

func (p Problem[W]) matroids() [2]matroid.Matroid {
	return [2]matroid.Matroid{p.First.inner, p.Second.inner}
}

func (p Problem[W]) weights() []W {
	if p.Weights == nil {
		return general.Ones[W](p.First.Len())
	}
	return p.Weights
}

// counts reports whether the objective is the size itself.
func (p Problem[W]) counts() bool { return p.Weights == nil && !p.Minimize && !p.Size.fixed }

func (p Problem[W]) check() error {
	if err := p.First.check(); err != nil {
		return fault.Invalid("first", "first matroid: %v", err)
	}
	if err := p.Second.check(); err != nil {
		return fault.Invalid("second", "second matroid: %v", err)
	}
	n := p.First.Len()
	if p.Second.Len() != n {
		return fault.Invalid("", "the ground sets differ: the first matroid has %d elements and the second has %d", n, p.Second.Len())
	}
	if p.Size.count < 0 {
		return fault.Invalid("", "the size is negative: %d", p.Size.count)
	}
	if p.Weights != nil && len(p.Weights) != n {
		return fault.Invalid("", "there are %d weights for %d elements", len(p.Weights), n)
	}
	if weights, ok := any(p.Weights).([]float64); ok {
		for e, weight := range weights {
			if math.IsNaN(weight) || math.IsInf(weight, 0) {
				return fault.Invalid("", "the weight of element %d is %v; weights must be finite", e, weight)
			}
		}
	}
	return nil
}

func (o Options) check() error {
	if !(o.Epsilon >= 0 && o.Epsilon < 1) {
		return fault.Invalid("", "epsilon must be in [0, 1), not %v", o.Epsilon)
	}
	if o.Method < Auto || o.Method > Pricing {
		return fault.Invalid("", "unknown method %d", o.Method)
	}
	if o.Threads < 0 {
		return fault.Invalid("", "the number of threads is negative: %d", o.Threads)
	}
	if o.TimeLimit < 0 {
		return fault.Invalid("", "the time limit is negative: %v", o.TimeLimit)
	}
	return nil
}

func (r *Result[W]) checkFinite() {
	if r.Value-r.Value != 0 || r.Bound-r.Bound != 0 {
		fault.Abort(fault.PastLimit("", "the total weight is past the largest float, about 1.8e308"))
	}
}
