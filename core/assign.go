package core

import (
	"context"
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/small"
	"matroidint/core/internal/system/fault"
)

// Assign solves many assignment problems, with no proofs and little cost for each. Matrix m has
// shapes[2m] rows and shapes[2m+1] columns, and the matrices follow each other in costs, row after
// row. An infinity on the losing side is no pair. For each matrix in turn, chosen receives as many
// rows as its shorter side has, increasing, and then their columns.
func Assign(ctx context.Context, costs []float64, shapes []int64, maximize bool, threads int, chosen []int64) error {
	entries, numbers, err := AssignmentSizes(shapes)
	if err != nil {
		return err
	}
	if int64(len(costs)) != entries || int64(len(chosen)) != numbers {
		return fault.Invalid("", "the shapes need %d costs and room for %d numbers, not %d and %d", entries, numbers, len(costs), len(chosen))
	}
	if threads < 0 {
		return Options{Threads: threads}.check()
	}
	if len(shapes) == 2 {
		if only := (assignment{int(shapes[0]), int(shapes[1]), costs, chosen}); only.isSmall() {
			matrix := small.Borrow()
			defer matrix.Return()
			if err := only.solveSmall(matrix, maximize); err != small.ErrUnsettled {
				return err
			}
			return only.solveLarge(newCall(ctx), maximize, threads)
		}
	}
	all := make([]assignment, len(shapes)/2)
	for m := range all {
		rows, columns := int(shapes[2*m]), int(shapes[2*m+1])
		all[m] = assignment{rows, columns, costs[:rows*columns], chosen[:2*min(rows, columns)]}
		costs, chosen = costs[rows*columns:], chosen[2*min(rows, columns):]
	}
	return assignAll(newCall(ctx), all, entries, maximize, threads)
}

// AssignmentSizes returns the lengths of the costs and of the chosen numbers in [Assign].
func AssignmentSizes(shapes []int64) (costs, chosen int64, err error) {
	if len(shapes)%2 != 0 {
		return 0, 0, fault.Invalid("", "the shapes must come in pairs, and there are %d numbers", len(shapes))
	}
	for m := 0; m < len(shapes); m += 2 {
		if _, err := checkShape(int(shapes[m]), int(shapes[m+1])); err != nil {
			return 0, 0, err
		}
		costs, chosen = costs+shapes[m]*shapes[m+1], chosen+2*min(shapes[m], shapes[m+1])
		if costs > math.MaxInt64/16 {
			return 0, 0, fault.PastLimit("", "the shapes have more entries than memory can")
		}
	}
	return costs, chosen, nil
}

func assignAll(c *call, all []assignment, entries int64, maximize bool, threads int) error {
	team, failures := c.team(threads), make([]error, len(all))
	err := fault.Catch(func() {
		team.For(len(all), 200+int(min(10*entries/int64(max(1, len(all))), 1e6)), func(_, from, to int) {
			matrix := small.Borrow()
			defer matrix.Return()
			for m := from; m < to; m++ {
				if all[m].isSmall() {
					failures[m] = all[m].solveSmall(matrix, maximize)
				}
			}
		})
	})
	for m := 0; m < len(all) && err == nil; m++ {
		if err = failures[m]; !all[m].isSmall() || err == small.ErrUnsettled {
			err = all[m].solveLarge(c, maximize, threads)
		}
		if err != nil && len(all) > 1 {
			err = fault.New(err, "", "matrix %d: %v", fault.Item(m), err)
		}
	}
	return err
}

type assignment struct {
	rows, columns int
	costs         []float64
	chosen        []int64
}

var errUnassignable = fault.New(fault.ErrInfeasible, "", "the pairs that are allowed do not cover the shorter side")

func (a assignment) isSmall() bool { return len(a.costs) <= pairs.SmallEntries }

func (a assignment) solveSmall(matrix *small.Matrix, maximize bool) error {
	sign := 1.0
	if maximize {
		sign = -1
	}
	err := matrix.Assign(a.costs, a.rows, a.columns, sign, a.chosen)
	if err == pairs.ErrBadEntry {
		return a.describeBadEntry(sign)
	}
	return err
}

func (a assignment) describeBadEntry(sign float64) error {
	at := 0
	for sign*a.costs[at] > math.Inf(-1) {
		at++
	}
	return badWeight(at/a.columns, at%a.columns, a.costs[at])
}

func (a assignment) solveLarge(c *call, maximize bool, threads int) error {
	problem := MatchingProblem{Table: Dense[float64]{Rows: a.rows, Columns: a.columns, Entries: a.costs},
		Size: ExactSize(int64(len(a.chosen) / 2)), Minimize: !maximize}
	return c.withTable(problem, threads, func(o *opened) {
		solver := c.solveMatching(o, problem, Options{})
		if solver.Shortage != pairs.NoShortage {
			fault.Abort(errUnassignable)
		}
		var matching Matching
		o.listPairs(&matching, solver.Pairs)
		copy(a.chosen[copy(a.chosen, matching.Rows):], matching.Columns)
	})
}
