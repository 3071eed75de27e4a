package plan

import (
	"context"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/small"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// Assign is core.Assign, for arguments that have been checked. The small solver's light path comes first. What
// that does not settle goes to the table as a matching, which also finds out what is wrong with it.
func Assign(ctx context.Context, costs []float64, shapes []int64, maximize bool, threads int, chosen []int64) error {
	entries, sign := len(costs), -model.Sign(!maximize)
	if len(shapes) == 2 { // a team would cost more than a tiny matrix
		only, matrix := small.Assignment{Entries: costs, Rows: int(shapes[0]), Columns: int(shapes[1]), Sign: sign, Chosen: chosen}, small.Borrow()
		settled := matrix.Settle(only)
		matrix.Return()
		if settled {
			return nil
		}
		return assignByTable(call.New(ctx, threads), only)
	}
	c, all := call.New(ctx, threads), make([]small.Assignment, len(shapes)/2)
	for m := range all {
		rows, columns := int(shapes[2*m]), int(shapes[2*m+1])
		all[m] = small.Assignment{Entries: costs[:rows*columns], Rows: rows, Columns: columns, Sign: sign, Chosen: chosen[:2*min(rows, columns)]}
		costs, chosen = costs[rows*columns:], chosen[2*min(rows, columns):]
	}
	return fault.Catch(func() {
		for m, settled := range small.SettleAll(c.Team(), all, entries) {
			if settled {
				continue
			}
			if err := assignByTable(c, all[m]); err != nil {
				fault.Abort(fault.New(err, "", "matrix %d: %v", fault.Item(m), err))
			}
		}
	})
}

var errUnassignable = fault.New(fault.ErrInfeasible, "costs", "the pairs that are allowed do not cover the shorter side")

func assignByTable(c *call.Call, a small.Assignment) error {
	problem := tables.Problem{Table: tables.Dense[float64]{Rows: a.Rows, Columns: a.Columns, Entries: a.Entries}, Size: int64(len(a.Chosen) / 2), Minimize: a.Sign > 0}
	return fault.Catch(func() {
		tables.With(c.Meters[0], c.Team(), problem, func(o *tables.Opened) {
			job := solveMatching(c, o, call.Options{})
			if job.Shortage != pairs.NoShortage {
				fault.Abort(errUnassignable)
			}
			_, places := listPairs(o, job.Pairs)
			copy(a.Chosen[copy(a.Chosen, places[0]):], places[1])
		})
	})
}
