package core

import (
	"context"
	"math"

	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/plan"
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
		return fault.Invalid("shapes", "the shapes need %d costs and room for %d numbers, not %d and %d", entries, numbers, len(costs), len(chosen))
	}
	if threads < 0 {
		return Options{Threads: threads}.check()
	}
	return plan.Assign(ctx, costs, shapes, maximize, threads, chosen)
}

// mostCosts leaves room to count their bytes, and to add one more matrix.
const mostCosts = math.MaxInt64 / 16

// AssignmentSizes returns the lengths of the costs and of the chosen numbers in [Assign].
func AssignmentSizes(shapes []int64) (costs, chosen int64, err error) {
	if len(shapes)%2 != 0 {
		return 0, 0, fault.Invalid("shapes", "the shapes must come in pairs, and there are %d numbers", len(shapes))
	}
	for m := 0; m < len(shapes); m += 2 {
		if _, err := tables.CheckShape(int(shapes[m]), int(shapes[m+1])); err != nil {
			return 0, 0, err
		}
		costs, chosen = costs+shapes[m]*shapes[m+1], chosen+2*min(shapes[m], shapes[m+1])
		if costs > mostCosts {
			return 0, 0, fault.PastLimit("shapes", "the shapes have more entries than memory can")
		}
	}
	return costs, chosen, nil
}
