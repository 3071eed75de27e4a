package core

import (
	"context"
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/general/stable"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// StableSet returns, in increasing order, a common independent set that no element blocks. An
// element blocks if each matroid could add it, or exchange it for one that it scores lower. The
// first matroid proposes, so without ties the set is the stable one that it likes best.
func StableSet(ctx context.Context, first, second *Matroid, firstScores, secondScores []float64) ([]int64, error) {
	problem, scores := Problem[int64]{First: first, Second: second}, [2][]float64{firstScores, secondScores}
	if err := problem.check(); err != nil {
		return nil, err
	}
	for side, own := range scores {
		argument := []string{"first_scores", "second_scores"}[side]
		if len(own) != first.Len() {
			return nil, fault.Invalid(argument, "matroid %d has %d scores for %d elements", side+1, fault.Value(len(own)), fault.Limit(first.Len()))
		}
		if e := slices.IndexFunc(own, math.IsNaN); e >= 0 {
			return nil, fault.Invalid(argument, "matroid %d gives element %d the score NaN", side+1, fault.Element(e))
		}
	}
	var set []matroid.Element
	c := call.New(ctx, 0)
	err := c.Run(first.Len(), solveBytesPerElement, func() {
		set = stable.Find(problem.inner().Matroids, c.Meters, scores)
		if inner := problem.inner(); inner.Costs().Callback && check.CheckSet(inner.Matroids, c.Meters, set) != nil {
			fault.Abort(fault.ErrInconsistent)
		}
	})
	if err != nil {
		return nil, err
	}
	return model.Widen(set), nil
}
