package core

import (
	"cmp"
	"context"

	"matroidint/core/internal/system/fault"
)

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

// IntersectQuery is [Intersect] for a query.
func IntersectQuery[W Weight](ctx context.Context, query Query[W], options Options) (result *Result[W], err error) {
	if err := cmp.Or(query.check(), options.check()); err != nil {
		return nil, err
	}
	if options.Method > Rounds {
		return nil, fault.Invalid("", "the unfold and pricing methods are for streams")
	}
	solve := solvePinned[W]
	if query.Objective == Bottleneck {
		solve = solveBottleneck[W]
	}
	err = untilBounded(options, func(options Options) error {
		c := newCall(ctx)
		return c.run(query.First.Len(), solveBytesPerElement, func() {
			found := solve(c, query, options)
			reportEnd(options, Progress{float64(found.Value), float64(found.Bound), found.Stats.Elapsed})
			result = found
		})
	})
	return result, err
}

// VerifyQuery is [Verify] for a query.
func VerifyQuery[W Weight](ctx context.Context, query Query[W], result *Result[W]) error {
	if err := query.check(); err != nil {
		return err
	}
	if result == nil {
		return fault.Invalid("", "the result is nil")
	}
	verify, c := verifyPinned[W], newCall(ctx)
	if query.Objective == Bottleneck {
		verify = verifyBottleneck[W]
	}
	return c.run(query.First.Len(), solveBytesPerElement, func() { check(verify(c, query, result)) })
}
