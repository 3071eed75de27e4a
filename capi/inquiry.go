package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"context"
	"slices"

	"matroidint/core"
)

// inquiry is about two matroids or about a matching. Next publishes the struct that goes with that.
type inquiry struct {
	isMatching bool
	margin     func(ctx context.Context, element int64) (core.Margin, error)
	next       func(ctx context.Context, out output)
}

//export inquiryNew
func inquiryNew(problem, options, result, out uintptr) C.mi_status {
	return construct(out, func() (*inquiry, error) {
		p := readStruct[C.mi_problem]("problem", problem)
		if isReal(p) {
			return inquire(contextAt(options), problemOf[float64](p), claimOf[float64](result)), nil
		}
		return inquire(contextAt(options), problemOf[int64](p), claimOf[int64](result)), nil
	})
}

func inquire[W core.Weight](ctx context.Context, query core.Query[W], best *core.Result[W]) *inquiry {
	query.Weights, query.Require, query.Forbid = slices.Clone(query.Weights), slices.Clone(query.Require), slices.Clone(query.Forbid)
	q := must(core.Inquire(ctx, query, best))
	return &inquiry{margin: q.Margin, next: func(ctx context.Context, out output) {
		own, next, err := q.Next(ctx)
		check(err)
		publish(out, cmp.Or(next, &core.Result[W]{Status: core.Infeasible}), slices.Clone(own.Require), slices.Clone(own.Forbid))
	}}
}

//export matchInquiryNew
func matchInquiryNew(problem, options, matching, out uintptr) C.mi_status {
	return construct(out, func() (*inquiry, error) {
		p := readStruct[C.mi_matching_problem]("problem", problem)
		q := must(core.InquireMatching(contextAt(options), must(matchingProblemOf(p).Clone()), matchingClaimOf(p, matching), threadsAt(options)))
		return &inquiry{isMatching: true, margin: q.Margin, next: func(ctx context.Context, out output) {
			own, next, err := q.Next(ctx)
			check(err)
			publishMatching(out, cmp.Or(next, &core.Matching{Status: core.Infeasible}), slices.Clone(own.Require), slices.Clone(own.Forbid))
		}}, nil
	})
}

//export inquiryMargin
func inquiryMargin(handle uintptr, element int64, options, margin, intMargin uintptr) C.mi_status {
	return guard(func() {
		out := at[float64]("margin", margin)
		found := must(objectAt[*inquiry]("inquiry", handle).margin(contextAt(options), element))
		*out = found.Value
		if intMargin != 0 {
			*at[int64]("int_margin", intMargin) = found.IntValue
		}
	})
}

//export inquiryNext
func inquiryNext(handle, options, result uintptr) C.mi_status {
	return guard(func() {
		out, q := emptyResult(result), objectAt[*inquiry]("inquiry", handle)
		if q.isMatching {
			check(invalid("inquiry", "this inquiry is about a matching; call mi_match_inquiry_next"))
		}
		q.next(contextAt(options), out)
	})
}

//export matchInquiryNext
func matchInquiryNext(handle, options, matching uintptr) C.mi_status {
	return guard(func() {
		out, q := emptyMatching(matching), objectAt[*inquiry]("inquiry", handle)
		if !q.isMatching {
			check(invalid("inquiry", "this inquiry is about two matroids; call mi_inquiry_next"))
		}
		q.next(contextAt(options), out)
	})
}

//export inquiryFree
func inquiryFree(handle uintptr) C.mi_status { return destroy[*inquiry]("inquiry", handle) }
