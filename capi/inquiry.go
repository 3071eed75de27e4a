package main

// #include "bridge.h"
import "C"

import (
	"context"
	"slices"

	"matroidint/core"
)

// inquiry has one of the two functions for the next set.
type inquiry struct {
	margin       func(ctx context.Context, element int64) (core.Margin, error)
	nextResult   func(ctx context.Context, out *C.mi_result)
	nextMatching func(ctx context.Context, out *C.mi_matching)
}

func inquiryAt(handle uintptr) *inquiry {
	registry.RLock()
	defer registry.RUnlock()
	return find[*inquiry]("inquiry", handle)
}

//export inquiryNew
func inquiryNew(problem, options, result, out uintptr) C.mi_status {
	return guard(func() {
		handle := at[uintptr]("out", out)
		*handle = 0
		if p := readStruct[C.mi_problem]("problem", problem); isReal(p) {
			*handle = register(inquire(contextAt(options), problemOf[float64](p, word(&p.real_weights)), claimOf[float64](result)))
		} else {
			*handle = register(inquire(contextAt(options), problemOf[int64](p, word(&p.int_weights)), claimOf[int64](result)))
		}
	})
}

func inquire[W core.Weight](ctx context.Context, query core.Query[W], best *core.Result[W]) *inquiry {
	query.Weights, query.Require, query.Forbid = slices.Clone(query.Weights), slices.Clone(query.Require), slices.Clone(query.Forbid)
	q := must(core.Inquire(ctx, query, best))
	return &inquiry{margin: q.Margin, nextResult: func(ctx context.Context, out *C.mi_result) {
		own, next, err := q.Next(ctx)
		check(err)
		if next == nil {
			next = &core.Result[W]{Status: core.Infeasible}
		}
		if pins := publish(out, next); hasQuestions(out) {
			out.require, out.require_count = lend[C.int64_t](pins, slices.Clone(own.Require)), C.int64_t(len(own.Require))
			out.forbid, out.forbid_count = lend[C.int64_t](pins, slices.Clone(own.Forbid)), C.int64_t(len(own.Forbid))
		}
	}}
}

//export matchInquiryNew
func matchInquiryNew(problem, options, matching, out uintptr) C.mi_status {
	return guard(func() {
		handle := at[uintptr]("out", out)
		*handle = 0
		p := readStruct[C.mi_matching_problem]("problem", problem)
		q := must(core.InquireMatching(contextAt(options), must(matchingProblemOf(p).Clone()), matchingClaimOf(p, matching), threadsAt(options)))
		*handle = register(&inquiry{margin: q.Margin, nextMatching: func(ctx context.Context, out *C.mi_matching) {
			own, next, err := q.Next(ctx)
			check(err)
			if next == nil {
				next = &core.Matching{Status: core.Infeasible}
			}
			if pins := publishMatching(out, next); matchingHasQuestions(out) {
				out.require, out.require_count = lend[C.int64_t](pins, slices.Clone(own.Require)), C.int64_t(len(own.Require))
				out.forbid, out.forbid_count = lend[C.int64_t](pins, slices.Clone(own.Forbid)), C.int64_t(len(own.Forbid))
			}
		}})
	})
}

//export inquiryMargin
func inquiryMargin(handle uintptr, element int64, options, margin, intMargin uintptr) C.mi_status {
	return guard(func() {
		out := at[float64]("margin", margin)
		found := must(inquiryAt(handle).margin(contextAt(options), element))
		*out = found.Value
		if intMargin != 0 {
			*at[int64]("int_margin", intMargin) = found.IntValue
		}
	})
}

//export inquiryNext
func inquiryNext(handle, options, result uintptr) C.mi_status {
	return guard(func() {
		out, q := emptyResult(result), inquiryAt(handle)
		if q.nextResult == nil {
			check(invalid("inquiry", "this inquiry is about a matching; call mi_match_inquiry_next"))
		}
		q.nextResult(contextAt(options), out)
	})
}

//export matchInquiryNext
func matchInquiryNext(handle, options, matching uintptr) C.mi_status {
	return guard(func() {
		out, q := emptyMatching(matching), inquiryAt(handle)
		if q.nextMatching == nil {
			check(invalid("inquiry", "this inquiry is about two matroids; call mi_inquiry_next"))
		}
		q.nextMatching(contextAt(options), out)
	})
}

//export inquiryFree
func inquiryFree(handle uintptr) C.mi_status {
	return guard(func() {
		if handle != 0 {
			unregister[*inquiry]("inquiry", handle)
		}
	})
}
