package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"time"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/query"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Upper estimates of working memory, for the check before anything is allocated. Kinds that
// need more than a constant per element check for themselves.
const solveBytesPerElement, queryBytesPerElement = 260, 100

// AvailableMemory is how many more bytes the process can use, or the largest int64 if no limit is known.
// Work that needs more is refused with [ErrMemory].
func AvailableMemory() int64 {
	if room := memory.Available(); room < math.MaxInt64 {
		return int64(max(0, room))
	}
	return math.MaxInt64
}

// Intersect finds the best common independent set. The same input gives the same result, unless a
// time limit cuts the search short. An infeasible size is a [Status], not an error.
func Intersect[W Weight](ctx context.Context, problem Problem[W], options Options) (*Result[W], error) {
	return IntersectQuery(ctx, Query[W]{Problem: problem}, options)
}

// IntersectQuery is [Intersect] for a query.
func IntersectQuery[W Weight](ctx context.Context, q Query[W], options Options) (*Result[W], error) {
	if err := cmp.Or(q.check(), options.check()); err != nil {
		return nil, err
	}
	if options.Method > Rounds {
		return nil, fault.Invalid("method", "the unfold and pricing methods are for streams")
	}
	return solve(ctx, options, q.First.Len(), resultOf[W], func(c *call.Call, options call.Options) *model.Answer[model.Split[W]] {
		return query.Solve(query.Matroids(c, q.inner()), termsOf(q.Require, q.Forbid, q.Objective), options)
	})
}

// A solve that is repeated gets so many times its limit, within these, and beyond them none.
const limitGrowth, leastLimit, mostLimit = 4, time.Millisecond, time.Hour

// solve runs a call on n elements, and converts its answer. One that stops before its bound fits a number is
// repeated, with more time and then with no epsilon: without a bound there is no answer.
func solve[P, R any](ctx context.Context, options Options, n int, convert func(*model.Answer[P], Stats) *R,
	find func(*call.Call, call.Options) *model.Answer[P]) (result *R, err error) {
	for {
		c := call.New(ctx, options.Threads)
		c.TimeLimit = options.TimeLimit
		err = c.Run(n, solveBytesPerElement, func() {
			answer := find(c, options.inner())
			stats := statsOf(c)
			if options.Progress != nil {
				fault.Check(options.Progress(Progress{answer.Value.Real, answer.Bound.Real, stats.Elapsed}))
			}
			result = convert(answer, stats)
		})
		switch {
		case !errors.Is(err, model.ErrLooseBound) || options.TimeLimit == 0 && options.Epsilon == 0:
			return result, err
		case options.TimeLimit > 0 && options.TimeLimit < mostLimit:
			options.TimeLimit = max(limitGrowth*options.TimeLimit, leastLimit)
		default:
			options.TimeLimit, options.Epsilon = 0, 0
		}
	}
}

// Verify returns nil if the result's certificate proves all that the result says about the problem,
// and otherwise an [ErrCertificate] that names the first fault. It costs about two greedy runs.
func Verify[W Weight](ctx context.Context, problem Problem[W], result *Result[W]) error {
	return VerifyQuery(ctx, Query[W]{Problem: problem}, result)
}

// VerifyQuery is [Verify] for a query.
func VerifyQuery[W Weight](ctx context.Context, q Query[W], result *Result[W]) error {
	if err := q.check(); err != nil {
		return err
	}
	if result == nil {
		return errNoResult
	}
	c := call.New(ctx, 0)
	return c.Run(q.First.Len(), solveBytesPerElement, func() {
		fault.Check(query.Verify(query.Matroids(c, q.inner()), termsOf(q.Require, q.Forbid, q.Objective), result.inner()))
	})
}

var errNoResult = fault.Invalid("result", "the result is nil")
