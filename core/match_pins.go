package core

// This file solves a matching with required and forbidden pairs on the table that has neither, and with
// loads and a size that are less by what is required.

import (
	"math"
	"slices"

	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

func (p MatchingProblem) hasPins() bool { return len(p.Require)+len(p.Forbid) > 0 }

// matcher has a checked problem's table at hand, to solve and verify parts of it.
type matcher struct {
	*call
	problem MatchingProblem
	entries entries
	counts  [2]int
	threads int
}

func (c *call) newMatcher(problem MatchingProblem, threads int) *matcher {
	m := &matcher{call: c, problem: problem, threads: threads}
	check(c.withTable(problem, threads, func(o *opened) { m.entries, m.counts = problem.Table.entries(o), o.counts }))
	return m
}

// isPair is false for an entry that is masked, infinite or past the limit.
func (m *matcher) isPair(index int64) bool {
	weight, sign := m.entries.number(index), 1.0
	if !m.problem.Minimize {
		sign = -1
	}
	return !m.entries.isMasked(index) && !math.IsInf(sign*weight, 1) && (m.problem.Limit == nil || !(sign*weight > sign**m.problem.Limit))
}

// part is a problem without its pinned pairs, and perhaps without others.
type part struct {
	MatchingProblem
	origin  []int64 // the whole table's index for each of its own, or nil if they are the same
	clashes bool    // the required pairs alone are past a capacity or the size
}

// part keeps the pairs that pass a test, if there is one. A part that only counts has no weights.
func (m *matcher) part(problem MatchingProblem, passes func(index int64) bool, counts bool) part {
	pins := slices.Concat(problem.Require, problem.Forbid)
	slices.Sort(pins)
	for at, index := range pins {
		if index < 0 || index >= m.entries.count() {
			fault.Abort(fault.Invalid("", "the pinned index %d is outside the %d entries", index, m.entries.count()))
		}
		if at > 0 && pins[at-1] == index {
			fault.Abort(fault.Invalid("", "the pair %d is pinned twice, or both required and forbidden", index))
		}
	}
	p := part{MatchingProblem: problem}
	p.Require, p.Forbid, p.Objective = nil, nil, Sum
	if own := passes; counts {
		passes, p.Limit, p.Minimize = func(index int64) bool { return m.isPair(index) && (own == nil || own(index)) }, nil, false
	}
	p.Table, p.origin = m.entries.without(m.meters[0], pins, passes, !counts)
	if p.Size, p.clashes = problem.Size.less(len(problem.Require)); len(problem.Require) == 0 {
		return p
	}
	loads := [2][2]*[]int64{{&p.RowCapacities, &p.RowMinimums}, {&p.ColumnCapacities, &p.ColumnMinimums}}
	for side, own := range loads {
		*own[0], *own[1] = eachLine(*own[0], m.counts[side], 1), eachLine(*own[1], m.counts[side], 0)
	}
	for _, index := range problem.Require {
		lines := m.entries.lines(index)
		if !m.isPair(index) {
			fault.Abort(fault.Invalid("", "the required entry (%d, %d) is no pair", lines[0], lines[1]))
		}
		if weight := m.entries.number(index); weight-weight != 0 {
			fault.Abort(badWeight(lines[0], lines[1], weight))
		}
		for side, line := range lines {
			capacity, minimum := &(*loads[side][0])[line], &(*loads[side][1])[line]
			*capacity, *minimum, p.clashes = *capacity-1, max(0, *minimum-1), p.clashes || *capacity == 0
		}
	}
	return p
}

func eachLine(limits []int64, count int, usual int64) []int64 {
	if len(limits) > 1 {
		return slices.Clone(limits)
	}
	return slices.Repeat(append(slices.Clone(limits), usual)[:1], count)
}

// place gives a matching some pairs of the whole table, their value, and a bound that is better by a gap.
func (m *matcher) place(matching *Matching, indices []int64, gap *wide.Real) {
	matching.Rows, matching.Columns = make([]int64, len(indices)), make([]int64, len(indices))
	for at, index := range indices {
		matching.Rows[at] = int64(m.entries.lines(index)[0])
	}
	matching.Indices = matroid.Gather(indices, sortedBy(m.meters[0], matching.Rows, indices))
	var value wide.Real
	for at, index := range matching.Indices {
		lines := m.entries.lines(index)
		matching.Rows[at], matching.Columns[at] = int64(lines[0]), int64(lines[1])
		m.entries.add(&value, index)
	}
	matching.Value, matching.IntValue = m.number(&value)
	value.Subtract(gap.Negated())
	matching.Bound, matching.IntBound = m.number(&value)
}

func (m *matcher) number(sum *wide.Real) (rounded float64, exact int64) {
	if rounded = sum.Float(); rounded-rounded != 0 {
		fault.Abort(fault.PastLimit("", "the total weight is past the largest float, about 1.8e308"))
	}
	if m.entries.areIntegers() {
		exact = general.AsWeight[int64](sum, 1, "total weight")
	}
	return rounded, exact
}

// gap is from value to bound.
func (m *matcher) gap(matching *Matching) *wide.Real {
	var bound, value wide.Real
	if m.entries.areIntegers() {
		bound.AddInteger(matching.IntBound)
		value.AddInteger(matching.IntValue)
	} else if gap := matching.Bound - matching.Value; gap-gap == 0 {
		bound.Add(gap)
	} else {
		fault.Abort(fault.Refuted("the value %v and the bound %v must be finite", matching.Value, matching.Bound))
	}
	bound.Subtract(&value)
	return &bound
}

// solve answers in the whole table's indices.
func (m *matcher) solve(p part, required []int64, options Options) (matching *Matching) {
	if p.clashes {
		return &Matching{Status: Infeasible, Shortage: RequiredClash}
	}
	check(m.withTable(p.MatchingProblem, m.threads, func(o *opened) { matching = m.match(o, p.MatchingProblem, options) }))
	for at := 0; at < len(matching.Indices) && p.origin != nil; at++ {
		matching.Indices[at] = p.origin[matching.Indices[at]]
	}
	matching.Indices, matching.Complete = append(matching.Indices, required...), false
	return matching
}

func (m *matcher) solveWeighted(problem MatchingProblem, passes func(int64) bool, options Options) *Matching {
	matching := m.solve(m.part(problem, passes, false), problem.Require, options)
	m.place(matching, matching.Indices, m.gap(matching))
	return matching
}

func (m *matcher) verify(problem MatchingProblem, passes func(int64) bool, matching *Matching) error {
	p := m.part(problem, passes, false)
	if p.clashes || matching.Shortage == RequiredClash {
		if !p.clashes || matching.Status != Infeasible || matching.Shortage != RequiredClash || len(matching.Indices) > 0 || matching.Value != 0 || matching.IntValue != 0 {
			return fault.Refuted("the status does not say whether the required pairs clash")
		}
		return nil
	}
	if err := m.checkPairs(problem, matching); err != nil {
		return err
	}
	rest := *matching
	m.place(&rest, flipped(matching.Indices, problem.Require), m.gap(matching))
	for at, index := range rest.Indices {
		if own, has := slices.BinarySearch(p.origin, index); has {
			rest.Indices[at] = int64(own)
		} else if p.origin != nil {
			return fault.Refuted("the set has the entry %d, which is ruled out", index)
		}
	}
	return m.withTable(p.MatchingProblem, m.threads, func(o *opened) { check(o.verify(p.Size, &rest)) })
}

// checkPairs checks the pins, the places and the value of a whole matching.
func (m *matcher) checkPairs(problem MatchingProblem, matching *Matching) error {
	if len(matching.Rows) != len(matching.Indices) || len(matching.Columns) != len(matching.Indices) || len(flipped(matching.Indices, nil)) != len(matching.Indices) {
		return fault.Refuted("the rows, the columns and the indices are not those of different pairs")
	}
	for at, index := range matching.Indices {
		if index < 0 || index >= m.entries.count() || !m.isPair(index) || math.IsNaN(m.entries.number(index)-m.entries.number(index)) ||
			m.entries.lines(index) != [2]int{int(matching.Rows[at]), int(matching.Columns[at])} {
			return fault.Refuted("entry %d is no pair at (%d, %d)", index, matching.Rows[at], matching.Columns[at])
		}
	}
	var own Matching
	m.place(&own, matching.Indices, new(wide.Real))
	if own.IntValue != matching.IntValue && m.entries.areIntegers() || !m.entries.areIntegers() && !(math.Abs(own.Value-matching.Value) <= 1e-9*math.Abs(own.Value)) {
		return fault.Refuted("the set weighs %v, not %v", own.Value, matching.Value)
	}
	return checkPins(matching.Indices, problem.Require, problem.Forbid)
}
