// Package matching finds the cheapest set of pairs from a table, in which every row and every
// column has a load between two limits. It is also the path for any two partition matroids.
//
// The problem is a minimum-cost flow, and its proof is a price for each row, each column and the
// size. Packages largest, sparse, small and network each solve some such problems. Here each has a
// test and an entry for the plan, and what they find is weighed, proved and recorded.
package matching

import (
	"math"

	"matroidint/core/internal/matching/largest"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/parallel"
)

// These are shared with the solvers.
type (
	Problem = pairs.Problem
	Pair    = pairs.Pair
)

// The two sides, as indices.
const Rows, Columns = pairs.Rows, pairs.Columns

var infinity = math.Inf(1)

// Job runs one call.
type Job struct {
	Problem
	Team  parallel.Team
	Meter *matroid.Meter
	// Attempt runs work that a deadline may cut short, and reports whether it ran to its end.
	Attempt func(work func()) bool
	// Epsilon is the fraction of the optimum that a problem of any size may give up.
	Epsilon float64
	// Initial is within the capacities. The answer is at least as good, if it is feasible.
	Initial []Pair
	// Prices, if not nil, are those of an earlier answer. Any are a valid start, and they are not changed.
	Prices *pairs.Prices

	record       // which has the [Answer]
	judge        judge
	started      bool
	target       int64 // the number of pairs, or AnySize
	initialValue wide.Real
}

// Solve fills in the answer, by the solvers that a plan chooses.
func (s *Job) Solve(plan func(*Job)) {
	s.judge.Problem, s.judge.team = &s.Problem, s.Team
	s.initialValue = s.judge.weigh(s.Initial)
	plan(s)
	if s.Optimal && s.judge.isFeasible(s.Initial, int64(len(s.Pairs))) && !isBelow(&s.initialValue, &s.Value) {
		s.Pairs = s.judge.withoutIdle(s.Initial) // among equals, the caller's own
	}
}

// noteFirstRead keeps what a scanner has found out about the table.
func (s *Job) noteFirstRead(own *pairs.Scanner) {
	s.HasGaps = s.HasGaps || own.Gaps && s.Graph() == nil
	s.judge.finest.Merge(&own.Finest)
}

func (s *Job) attempt(work func()) (finished bool) {
	if !s.Interrupted {
		s.Interrupted = !s.Attempt(work)
	}
	return !s.Interrupted
}

// start finds a first feasible set, or the shortage, once.
func (s *Job) start() {
	if s.started {
		return
	}
	s.started, s.target = true, s.findFeasible(s.Size)
	s.Value = s.judge.weigh(s.Pairs)
	if s.Size == matroid.AnySize {
		s.target = matroid.AnySize
	}
	if s.Shortage != pairs.NoShortage {
		s.Bound = s.Value.Clone()
	} else if s.judge.isFeasible(s.Initial, s.target) && (!s.feasible || isBelow(&s.Value, &s.initialValue)) {
		// A set that a deadline has left too small gives way whatever it weighs.
		s.Pairs, s.Value, s.feasible = s.Initial, s.initialValue, true
	}
}

// findFeasible finds a set that meets the minimums and has a size. It returns the largest size that
// it has not ruled out.
func (s *Job) findFeasible(size int64) (most int64) {
	if size == matroid.AnySize && !s.HasMinimums() {
		s.feasible = true
		return math.MaxInt64
	}
	search := largest.Search{Problem: Problem{Table: s.Table, Loads: s.Loads, Size: size}, Meter: s.Meter, Gaps: s.HasGaps, Initial: s.Initial}
	most = search.Run(s.attempt)
	s.Pairs, s.Cover, s.Shortage = search.Pairs, search.Cover, search.Shortage
	s.feasible = s.Shortage == pairs.NoShortage && !s.Interrupted
	return most
}

// offerProved takes a set, and prices whose bound is a gap above its weight.
func (s *Job) offerProved(chosen []Pair, layers []pairs.Prices, gap float64, balanced bool) {
	value := s.judge.weigh(chosen)
	bound := value.Clone()
	if balanced && s.judge.isNegligible(gap, chosen) {
		s.Pairs, s.Value, s.Bound, s.Layers = s.judge.withoutIdle(chosen), value, bound, layers
		s.Optimal = true
		return
	}
	bound.Add(s.judge.roundedUp(gap))
	if !math.IsNaN(bound.Float()) {
		s.offerBound(layers, bound)
	}
	if balanced || s.Size == matroid.AnySize && !s.HasMinimums() {
		s.offerSet(chosen, value)
	}
}

// isGoodEnough reports whether epsilon lets the search end.
func (s *Job) isGoodEnough() bool {
	value, bound := s.Standing()
	return s.Optimal || s.Size == matroid.AnySize && s.Epsilon > 0 && bound-value <= s.Epsilon*(1-epsilonMargin)*math.Abs(bound)
}

func (s *Job) dropIdle() {
	if !s.Optimal && s.Size == matroid.AnySize && s.Shortage == pairs.NoShortage {
		s.Pairs = s.judge.withoutIdle(s.Pairs)
		s.Value = s.judge.weigh(s.Pairs)
	}
}

// IsCounting reports whether all sets of a size are as good.
func IsCounting(s *Job) bool {
	reading := s.Table.Reading()
	return reading.Unweighted && (s.Size != matroid.AnySize || reading.Sign < 0)
}

// Count settles a job that [IsCounting].
func Count(s *Job) (settled bool) {
	s.HasGaps = s.Graph() == nil
	size, sign := s.Size, -int64(s.Table.Reading().Sign)
	if size == matroid.AnySize {
		size = matroid.MaxSize
	}
	most := s.findFeasible(size)
	found := int64(len(s.Pairs))
	if s.Shortage != pairs.NoShortage {
		most = found
	}
	s.Value.AddInteger(sign * found)
	s.Bound.AddInteger(max(sign*found, sign*most))
	s.Optimal = s.Shortage == pairs.NoShortage && found == most
	return true
}
