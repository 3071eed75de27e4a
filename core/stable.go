package core

import (
	"context"
	"math"
	"slices"

	"matroidint/core/internal/general/stable"
	"matroidint/core/internal/matroid"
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
		if len(own) != first.Len() {
			return nil, fault.Invalid("", "matroid %d has %d scores for %d elements", side+1, len(own), first.Len())
		}
		if e := slices.IndexFunc(own, math.IsNaN); e >= 0 {
			return nil, fault.Invalid("", "matroid %d gives element %d the score NaN", side+1, e)
		}
	}
	var set []matroid.Element
	c := newCall(ctx)
	err := c.run(first.Len(), solveBytesPerElement, func() {
		set = stable.Find(problem.matroids(), c.meters, scores)
		recheckCallbacks(problem.matroids(), c.meters, set)
	})
	if err != nil {
		return nil, err
	}
	return widen(set), nil
}
