package core

import (
	"time"

	"matroidint/core/internal/call"
	"matroidint/core/internal/system/fault"
)

// Method is an algorithm.
type Method int

const (
	// Auto chooses from the problem and from what each matroid can do.
	Auto = Method(call.Auto)
	// Auction is Algorithms 1 and 2 of Huang and Kobayashi.
	Auction = Method(call.Auction)
	// Exact finds the optimum whatever the epsilon.
	Exact = Method(call.Exact)
	// Rounds is their Algorithm 4: unweighted, with independence queries only, in memory or streamed.
	Rounds = Method(call.Rounds)
	// Unfold is their Corollary 1.4, for streams with weights.
	Unfold = Method(call.Unfold)
	// Pricing is for streams with any weights.
	Pricing = Method(call.Pricing)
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
	// Prices, which may be empty, are where the solver starts. Those of an earlier answer, from [Result.Prices] or
	// [Matching.Prices] and with its set as Initial, save most of the time if little has changed since. Any finite
	// numbers give a right answer.
	Prices []float64
}

// Progress is the state of a search. Value and Bound are infinite until a feasible set is known.
type Progress struct {
	Value, Bound float64
	Elapsed      time.Duration
}

func (o Options) check() error {
	switch {
	case !(o.Epsilon >= 0 && o.Epsilon < 1):
		return fault.Invalid("epsilon", "epsilon must be in [0, 1), not %v", fault.Value(o.Epsilon))
	case o.Method < Auto || o.Method > Pricing:
		return fault.Invalid("method", "unknown method %d", fault.Value(o.Method))
	case o.Threads < 0:
		return fault.Invalid("threads", "the number of threads is negative: %d", fault.Value(o.Threads))
	case o.TimeLimit < 0:
		return fault.Invalid("time_limit", "the time limit is negative: %v", o.TimeLimit)
	}
	if at := firstInfinite(o.Prices); at >= 0 {
		return fault.Invalid("prices", "price %d is %v; prices must be finite", fault.Item(at), fault.Value(o.Prices[at]))
	}
	return nil
}

func (o Options) inner() call.Options {
	inner := call.Options{Epsilon: o.Epsilon, Method: call.Method(o.Method), Initial: o.Initial}
	if len(o.Prices) > 0 {
		inner.Prices = o.Prices
	}
	if report := o.Progress; report != nil {
		inner.Progress = func(value, bound float64, elapsed time.Duration) error {
			return report(Progress{value, bound, elapsed})
		}
	}
	return inner
}
