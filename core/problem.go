package core

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query"
	"matroidint/core/internal/query/lawler"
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

func (s Size) inner() int64 {
	switch {
	case s.largest:
		return matroid.MaxSize
	case s.fixed:
		return s.count
	}
	return matroid.AnySize
}

func (s Size) check() error {
	if s.count < 0 {
		return fault.Invalid("size", "the size is negative: %d", fault.Value(s.count))
	}
	return nil
}

func (p Problem[W]) inner() model.Intersection[W] {
	return model.Intersection[W]{Matroids: [2]matroid.Matroid{p.First.inner, p.Second.inner}, Weights: p.Weights, Size: p.Size.inner(), Minimize: p.Minimize}
}

func (p Problem[W]) check() error {
	if err := p.First.check(); err != nil {
		return fault.Invalid("first", "first matroid: %v", err)
	}
	if err := p.Second.check(); err != nil {
		return fault.Invalid("second", "second matroid: %v", err)
	}
	n := p.First.Len()
	if p.Second.Len() != n {
		return fault.Invalid("second", "the ground sets differ: the first matroid has %d elements and the second has %d", fault.Limit(n), fault.Value(p.Second.Len()))
	}
	if p.Weights != nil && len(p.Weights) != n {
		return fault.Invalid("weights", "there are %d weights for %d elements", fault.Value(len(p.Weights)), fault.Limit(n))
	}
	if e := firstInfinite(p.Weights); e >= 0 {
		return fault.Invalid("weights", "the weight of element %d is %v; weights must be finite", fault.Element(e), fault.Value(p.Weights[e]))
	}
	return p.Size.check()
}

func firstInfinite[W Weight](values []W) int {
	if wide.IsInteger[W]() {
		return -1
	}
	return slices.IndexFunc(values, func(value W) bool { return !wide.IsFinite(value) })
}

// Objective says which of the feasible sets is best.
type Objective int

const (
	// Sum is the total weight.
	Sum Objective = iota
	// Bottleneck is the worst weight in the set, and then the total. It needs a [Size]. After a time limit the
	// worst weight may not be the best, and the bound is for the sets whose own is no worse.
	Bottleneck
)

func (o Objective) check(size Size) error {
	if o != Sum && o != Bottleneck {
		return fault.Invalid("objective", "unknown objective %d", fault.Value(o))
	}
	if o == Bottleneck && !size.fixed {
		return fault.Invalid("objective", "the bottleneck objective needs a size, or the empty set would be best")
	}
	return nil
}

// Query is a [Problem] with some elements pinned, or with another objective.
type Query[W Weight] struct {
	Problem[W]
	// Require and Forbid list elements that every feasible set has, and that none has. [MaxSize] is then
	// the largest size among such sets. The proof is for the matroids with the required elements contracted
	// and the forbidden ones deleted. If the required ones alone are dependent or too many, the result
	// is [Infeasible] and empty.
	Require, Forbid []int64
	Objective       Objective
}

func (q Query[W]) check() error { return cmp.Or(q.Problem.check(), q.Objective.check(q.Size)) }

func termsOf(require, forbid []int64, objective Objective) query.Terms {
	return query.Terms{Pins: lawler.Pins{Require: require, Forbid: forbid}, IsBottleneck: objective == Bottleneck}
}
