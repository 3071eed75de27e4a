package check

import (
	"math/big"
	"slices"

	"matroidint/core/internal/matroid"
)

// layeredBound is [Instance.bound] for shares that are each the sum of several numbers.
func (instance Instance[W]) layeredBound(split []W, finer []float64, least, most int) total[W] {
	var bound total[W]
	bound.prepare()
	shares, better := make([]big.Float, len(split)), 1
	if instance.Minimize {
		better = -1
	}
	for side, m := range instance.Matroids {
		meter := instance.Meters[side]
		for e := range shares {
			if share := &shares[e]; side == 0 {
				share.SetPrec(exactBits).Add(share, exactly(bound.spare, split[e]))
				for at := e; at < len(finer); at += len(split) {
					share.Add(share, bound.spare.SetFloat64(finer[at]))
				}
			} else {
				share.Sub(exactly(bound.spare, instance.Weights[e]), share)
			}
			meter.Spend(16)
		}
		order := matroid.All(len(shares))
		if !instance.Sized {
			order = slices.DeleteFunc(order, func(e matroid.Element) bool { return shares[e].Sign() != better })
		}
		slices.SortFunc(order, func(a, b matroid.Element) int {
			meter.Spend(2)
			return better * shares[b].Cmp(&shares[a])
		})
		for i, e := range m.Greedy(meter, order) {
			if instance.Sized && (i >= most || i >= least && shares[e].Sign() != better) {
				break
			}
			bound.sum.Add(bound.sum, &shares[e])
			meter.Spend(4)
		}
	}
	return bound
}
