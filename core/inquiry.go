package core

import (
	"context"
	"sync"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/query"
	"matroidint/core/internal/system/fault"
)

// Inquiry answers further questions about an optimal result R of a problem P, from the result's own prices.
// It reads the problem's slices for as long as it is used, and takes one question at a time.
type Inquiry[P, R any] struct {
	busy   sync.Mutex
	call   *call.Call
	next   func() (P, R)
	margin func(element int64) model.Amount
}

// Margin is a loss of value. Among integers IntValue has it exactly, unless Value is infinite.
type Margin struct {
	Value    float64
	IntValue int64
}

// Inquire verifies an optimal result, and opens it to further questions.
func Inquire[W Weight](ctx context.Context, problem Query[W], result *Result[W]) (*Inquiry[Query[W], *Result[W]], error) {
	if err := VerifyQuery(ctx, problem, result); err != nil {
		return nil, err
	}
	c := call.New(ctx, 0)
	problem.Size = problem.Size.reached(len(result.Indices))
	return inquire(c, query.Matroids(c, problem.inner()), termsOf(problem.Require, problem.Forbid, problem.Objective), result.inner(),
		func(next query.Found[model.Split[W]]) (Query[W], *Result[W]) {
			return Query[W]{problem.Problem, next.Require, next.Forbid, Sum}, resultOf(next.Answer, statsOf(c))
		})
}

// InquireMatching is [Inquire] for a matching. Its elements are indices, and [Points] are stored as a matrix.
func InquireMatching(ctx context.Context, problem MatchingProblem, matching *Matching, threads int) (*Inquiry[MatchingProblem, *Matching], error) {
	if err := VerifyMatching(ctx, problem, matching, threads); err != nil {
		return nil, err
	}
	c, isComplete := call.New(ctx, threads), matching.Complete
	problem.Size = problem.Size.reached(len(matching.Indices))
	return inquire(c, query.Matching(c, problem.inner()), termsOf(problem.Require, problem.Forbid, problem.Objective), matching.inner(),
		func(next query.Found[model.Prices]) (MatchingProblem, *Matching) {
			problem.Require, problem.Forbid, next.Answer.Proof.Complete = next.Require, next.Forbid, isComplete
			return problem, matchingOf(next.Answer, statsOf(c))
		})
}

// reached holds any size rule to the size of the best set.
func (s Size) reached(count int) Size {
	if s.fixed {
		return ExactSize(int64(count))
	}
	return s
}

func inquire[Proof, P, R any](c *call.Call, subject query.Subject[Proof], terms query.Terms, best *model.Answer[Proof],
	convert func(query.Found[Proof]) (P, R)) (q *Inquiry[P, R], err error) {
	if terms.IsBottleneck {
		return nil, fault.Invalid("objective", "margins and alternatives are for the sum, and not for the bottleneck objective")
	}
	if best.Status != model.Optimal {
		return nil, fault.Invalid("result", "margins and alternatives need an optimal result")
	}
	err = fault.Catch(func() {
		inner := query.Inquire(subject, terms.Pins, best)
		q = &Inquiry[P, R]{call: c, margin: inner.Margin, next: func() (problem P, result R) {
			if next, ok := inner.Next(); ok {
				return convert(next)
			}
			return problem, result
		}}
	})
	return q, err
}

func (q *Inquiry[P, R]) ask(ctx context.Context, question func()) error {
	if !q.busy.TryLock() {
		return fault.Invalid("inquiry", "the inquiry is busy with another question")
	}
	defer q.busy.Unlock()
	q.call.Restart(ctx)
	return q.call.Run(0, 0, question)
}

// Next gives the best of the feasible sets that it has not given yet, or a nil result once there is none.
// That result is the proved optimum of the problem that comes with it, which has more elements pinned and,
// in place of [MaxSize], the best set's size. Sets come in order to the precision of an optimum.
func (q *Inquiry[P, R]) Next(ctx context.Context) (problem P, result R, err error) {
	err = q.ask(ctx, func() { problem, result = q.next() })
	return problem, result, err
}

// Margin is the value that is lost by forcing an element in if it is out, or out if it is in. It is infinite
// if no feasible set does so. It costs one search, unless the weights lie too far apart for that to be precise.
func (q *Inquiry[P, R]) Margin(ctx context.Context, element int64) (Margin, error) {
	var margin model.Amount
	err := q.ask(ctx, func() { margin = q.margin(element) })
	return Margin{margin.Real, margin.Whole}, err
}
