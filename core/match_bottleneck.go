package core

import (
	"math"
	"slices"

	"matroidint/core/internal/system/fault"
)

// answer solves a matching problem that has pins or a bottleneck.
func (m *matcher) answer(options Options) *Matching {
	problem := m.problem
	if problem.Objective == Bottleneck && options.TimeLimit > 0 {
		check(errBottleneckLimit)
	}
	if len(options.Initial) > 0 {
		check(fault.Invalid("", "a matching takes no initial set together with pins or the bottleneck objective"))
	}
	report, required := options.Progress, 0.0
	if report != nil {
		options.Progress = func(own Progress) error {
			return report(Progress{own.Value + required, own.Bound + required, own.Elapsed})
		}
	}
	for _, index := range problem.Require {
		if 0 <= index && index < m.entries.count() {
			required += m.entries.number(index)
		}
	}
	if problem.Objective == Bottleneck {
		required = math.NaN() // no value means anything before the last solve
	}
	first := m.solveWeighted(problem, nil, options)
	if problem.Objective == Sum || first.Status == Infeasible || len(first.Indices) == 0 {
		return first
	}
	problem.Size = ExactSize(int64(len(first.Indices)))
	t, short := m.threshold(), new(Matching)
	t.above = func(floor int64) ([]int64, bool) {
		passes := func(index int64) bool { return t.merit(index) > floor }
		if short = new(Matching); !allPass(problem.Require, passes) {
			return nil, false
		}
		short = m.solve(m.part(problem, passes, true), problem.Require, options)
		return short.Indices, short.Status != Infeasible
	}
	reached := t.best(first.Indices)
	t.above(reached)
	best := m.solveWeighted(problem, func(index int64) bool { return t.merit(index) >= reached }, options)
	best.RowCover, best.ColumnCover = first.RowCover, first.ColumnCover
	best.WorstShortage, best.WorstRowCover, best.WorstColumnCover = short.Shortage, short.RowCover, short.ColumnCover
	best.Worst, best.IntWorst = m.weightOf(t.worstOf(best.Indices))
	return best
}

func allPass(set []int64, passes func(int64) bool) bool {
	return !slices.ContainsFunc(set, func(e int64) bool { return !passes(e) })
}

func (m *matcher) threshold() threshold {
	return threshold{meter: m.meters[0], count: m.entries.count(), merit: func(index int64) int64 { return m.entries.merit(index, m.problem.Minimize) }}
}

func (m *matcher) weightOf(index int64) (rounded float64, exact int64) {
	if m.entries.areIntegers() {
		exact = m.entries.merit(index, false)
	}
	return m.entries.number(index), exact
}

// confirm verifies what answer gives.
func (m *matcher) confirm(matching *Matching) error {
	problem, size := m.problem, int64(len(matching.Indices))
	if problem.Objective == Sum || matching.Status == Infeasible || size == 0 {
		return m.verify(problem, nil, matching)
	}
	if err := m.checkPairs(problem, matching); err != nil {
		return err
	}
	t := m.threshold()
	worst := t.worstOf(matching.Indices)
	if rounded, exact := m.weightOf(worst); m.entries.areIntegers() && exact != matching.IntWorst || !m.entries.areIntegers() && rounded != matching.Worst {
		return fault.Refuted("the worst weight is %v, not %v", rounded, matching.Worst)
	}
	if problem.Size.largest {
		problem.Size = ExactSize(size + 1)
		check(m.verifyShort(m.part(problem, nil, false), SizeTooLarge, matching.RowCover, matching.ColumnCover))
		problem.Size = ExactSize(size)
	}
	if isBetter := func(index int64) bool { return t.merit(index) > t.merit(worst) }; allPass(problem.Require, isBetter) {
		check(m.verifyShort(m.part(problem, isBetter, true), matching.WorstShortage, matching.WorstRowCover, matching.WorstColumnCover))
	}
	return m.verify(problem, func(index int64) bool { return t.merit(index) >= t.merit(worst) }, matching)
}

// verifyShort checks that a cover proves a shortage in the part that it was found for.
func (m *matcher) verifyShort(p part, shortage Shortage, rows, columns []bool) error {
	claim := &Matching{Status: Infeasible, Shortage: shortage, RowCover: rows, ColumnCover: columns}
	if p.clashes {
		return fault.Refuted("the required pairs clash, so there is no set")
	}
	return m.withTable(p.MatchingProblem, m.threads, func(o *opened) {
		empty := must(o.matchingOf(nil))
		check(o.readCover(empty, claim, p.Size))
		check(o.verifyShortage(p.Size, claim, must(empty.Examine()), false))
	})
}
