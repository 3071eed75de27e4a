package plan

import (
	"context"
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/small"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// This file is the light path for assignments without a proof. It has no job and no record, since for a tiny matrix
// those would cost more than solving it. What it cannot settle goes to the table as a matching.

// In nanoseconds, for dividing the matrices among threads.
const matrixTime, entryTime, mostTime = 200, 10, 1e6

// Assign is core.Assign, for arguments that have been checked.
func Assign(ctx context.Context, costs []float64, shapes []int64, maximize bool, threads int, chosen []int64) error {
	if len(shapes) == 2 {
		if only := (assignment{int(shapes[0]), int(shapes[1]), costs, chosen}); only.isSmall() {
			matrix := small.Borrow()
			defer matrix.Return()
			if err := only.solveSmall(matrix, maximize); err != small.ErrUnsettled {
				return err
			}
			return only.solveLarge(call.New(ctx, threads), maximize)
		}
	}
	entries, all := int64(len(costs)), make([]assignment, len(shapes)/2)
	for m := range all {
		rows, columns := int(shapes[2*m]), int(shapes[2*m+1])
		all[m] = assignment{rows, columns, costs[:rows*columns], chosen[:2*min(rows, columns)]}
		costs, chosen = costs[rows*columns:], chosen[2*min(rows, columns):]
	}
	return assignAll(call.New(ctx, threads), all, entries, maximize)
}

func assignAll(c *call.Call, all []assignment, entries int64, maximize bool) error {
	team, failures := c.Team(), make([]error, len(all))
	err := fault.Catch(func() {
		team.For(len(all), matrixTime+int(min(entryTime*entries/int64(max(1, len(all))), mostTime)), func(_, from, to int) {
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
		err = failures[m]
		if !all[m].isSmall() || err == small.ErrUnsettled {
			err = all[m].solveLarge(c, maximize)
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

var errUnassignable = fault.New(fault.ErrInfeasible, "costs", "the pairs that are allowed do not cover the shorter side")

func (a assignment) isSmall() bool { return len(a.costs) <= pairs.SmallEntries }

func (a assignment) solveSmall(matrix *small.Matrix, maximize bool) error {
	sign := -model.Sign(!maximize)
	err := matrix.Assign(a.costs, a.rows, a.columns, sign, a.chosen)
	if err == pairs.ErrBadEntry {
		at := slices.IndexFunc(a.costs, func(cost float64) bool { return !(sign*cost > math.Inf(-1)) })
		return tables.BadWeight(at/a.columns, at%a.columns, a.costs[at])
	}
	return err
}

func (a assignment) solveLarge(c *call.Call, maximize bool) error {
	problem := tables.Problem{Table: tables.Dense[float64]{Rows: a.rows, Columns: a.columns, Entries: a.costs}, Size: int64(len(a.chosen) / 2), Minimize: !maximize}
	return fault.Catch(func() {
		tables.With(c.Meters[0], c.Team(), problem, func(o *tables.Opened) {
			job := solveMatching(c, o, call.Options{})
			if job.Shortage != pairs.NoShortage {
				fault.Abort(errUnassignable)
			}
			_, places := listPairs(o, job.Pairs)
			copy(a.chosen[copy(a.chosen, places[0]):], places[1])
		})
	})
}
