package core

import (
	"context"
	"math"
	"slices"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Intersect finds the best common independent set. The same input gives the same result, unless a
// time limit cuts the search short. An infeasible size is a [Status], not an error.
func Intersect[W Weight](ctx context.Context, problem Problem[W], options Options) (*Result[W], error) {
	return IntersectQuery(ctx, Query[W]{Problem: problem}, options)
}

// solveFree is for a sum, with nothing pinned.
func solveFree[W Weight](c *call, problem Problem[W], options Options) *Result[W] {
	if problem.First.inner.Costs().Max(problem.Second.inner.Costs()).Inexact {
		return solveAndConfirm(c, problem, options)
	}
	return newSearch(c, problem, options).run(options)
}

// search is one call of [Intersect]. The solver always maximises.
type search[W Weight] struct {
	*call
	problem Problem[W]
	solver  general.Solver
	weights []W // negated when minimising
	set     []matroid.Element
	passes  int
	signed  bool // the result is in the problem's own sign already
	result  Result[W]
}

func newSearch[W Weight](c *call, problem Problem[W], options Options) *search[W] {
	c.meters[0].Threads, c.meters[1].Threads = options.Threads, options.Threads
	return &search[W]{call: c, problem: problem, solver: general.Solver{
		Matroids: problem.matroids(), Meters: c.meters, Method: general.Method(options.Method), Epsilon: options.Epsilon,
		Threads: options.Threads, Oversized: problem.isOversized(),
	}}
}

func (s *search[W]) run(options Options) *Result[W] {
	s.solver.Initial = checkInitial(s.solver.Matroids, s.meters, options.Initial)
	given := s.problem.weights()
	if s.weights = given; s.problem.Minimize {
		s.weights = negated(slices.Clone(given))
	}
	s.watch(options, s.problem.Minimize, s.solver.Expire, s.solver.Standing)
	s.dispatch(given, options)
	s.unwatch()
	if s.problem.Minimize && !s.signed {
		s.result.Value, s.result.Bound = 0-s.result.Value, 0-s.result.Bound
		negated(s.result.Split)
	}
	s.finish()
	return &s.result
}

func (s *search[W]) dispatch(given []W, options Options) {
	if s.suitsRounds(options) {
		s.findInRounds(options)
		return
	}
	matched, ok := general.AsMatching(&s.solver, given, s.problem.Minimize, s.problem.Size.ofMatching())
	if !ok {
		matched, ok = general.AsSlotMatching(&s.solver, given, s.problem.Minimize, s.problem.Size.ofMatching())
	}
	switch {
	case ok:
		s.adopt(matched)
	case s.problem.Size.fixed:
		s.findOfSize()
	default:
		s.find(nil)
	}
}

func (s *search[W]) adopt(matched general.Matched[W]) {
	s.set, s.signed = matched.Set, true
	s.result = Result[W]{Value: matched.Value, Bound: matched.Bound, Split: matched.Split, FinerSplits: matched.Finer, Status: statusOf(matched.Answer)}
	if matched.Cover != nil && (s.problem.Size.fixed || s.problem.counts()) {
		s.result.Cover = widen(matched.Cover)
	}
}

func negated[W Weight](values []W) []W {
	for i, value := range values {
		values[i] = 0 - value // never minus zero
	}
	return values
}

func checkInitial(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, initial []int64) []matroid.Element {
	if len(initial) == 0 {
		return nil
	}
	set := must(matroid.CheckSet("initial", "the initial set", matroids[0].Len(), initial))
	if err := certificate.CheckSet(matroids, meters, set); err != nil {
		fault.Abort(fault.Invalid("", "initial: %v", err))
	}
	return set
}

// find solves for any size, or for that of a feasible set.
func (s *search[W]) find(feasible *general.Feasible) {
	if s.solver.Oversized {
		if s.set = s.solver.Initial; feasible != nil {
			s.set = feasible.Set
		}
		s.refine(feasible, nil)
		return
	}
	optimal := false
	switch weights := any(s.weights).(type) {
	case []int64:
		answer := s.solver.Best(weights, feasible)
		s.set, optimal = answer.Set, answer.Value == answer.Bound
		s.result.Value, s.result.Bound = W(answer.Value.Int64()), W(answer.Bound.Int64())
		s.result.Split = any(answer.Split).([]W)
	case []float64:
		answer := s.solver.BestReal(weights, feasible)
		s.set, optimal = answer.Set, answer.Optimal
		s.result.Value, s.result.Bound = W(answer.Value), W(answer.Bound)
		s.result.Split = any(answer.Split).([]W)
		settled := s.solver.Interrupted || feasible == nil && s.solver.Used == general.Auction
		if optimal && hasCoarseChoice(s.weights, s.set) || !optimal && !settled {
			s.refine(feasible, s.result.Split)
			return
		}
	}
	switch {
	case optimal:
		s.result.Status = Optimal
	case s.solver.Interrupted:
		s.result.Status = Limit
	default:
		s.result.Status = Approximate
	}
	if s.problem.counts() {
		s.result.Cover = coverOf(s.result.Split)
	}
}

func (s *search[W]) findOfSize() {
	size, target := s.problem.Size, math.MaxInt
	if !size.largest {
		target = int(size.count)
	}
	largest := s.solver.Largest(target)
	found, most := len(largest.Set), int(largest.Bound.Int64())
	if size.largest || most < target && found == most {
		s.result.Cover = coverOf(largest.Split)
	}
	switch {
	case found >= target:
		s.find(&general.Feasible{Set: largest.Set[:target], Largest: target == most})
	case found == most && size.largest:
		s.find(&general.Feasible{Set: largest.Set, Largest: true})
	case found == most:
		s.set, s.result.Status = largest.Set, Infeasible
		s.settleShort(found)
	default: // time ran out before the size was reached
		if !size.largest {
			most = min(target, len(s.weights))
		}
		s.set, s.result.Status = largest.Set, Limit
		s.settleShort(most)
	}
}

func coverOf[W Weight](split []W) []int64 {
	cover := []int64{}
	for e, share := range split {
		if share > 0 {
			cover = append(cover, int64(e))
		}
	}
	return cover
}

func (s *search[W]) finish() {
	recheckCallbacks(s.solver.Matroids, s.meters, s.set)
	s.result.checkFinite()
	s.result.Indices = widen(s.set)
	s.result.Stats = s.stats(Method(s.solver.Used), s.passes)
}

// recheckCallbacks keeps a callback that is not a matroid from getting a set that it forbids.
func recheckCallbacks(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, set []matroid.Element) {
	if matroids[0].Costs().Max(matroids[1].Costs()).Callback && certificate.CheckSet(matroids, meters, set) != nil {
		fault.Abort(fault.ErrInconsistent)
	}
}
