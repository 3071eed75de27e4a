package check

// This file finds the bound of a split: each matroid's best set under its shares. They are ordered and added
// without rounding or overflow, so a forged split gains nothing by being huge.

import (
	"cmp"
	"math/big"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
)

// bound is over sets of least to most elements, if the problem has a size.
func (c Intersection[W]) bound(split model.Split[W], least, most int) *wide.Real {
	var bound, taken wide.Real
	for side, m := range c.Matroids {
		var order []matroid.Element
		var gains []bool
		if len(split.Finer) == 0 {
			order, gains = rank(c, side, c.pairedShares(split.Shares, side), comparePaired[W])
		} else {
			order, gains = rank(c, side, c.layeredShares(split, side), func(a, b big.Float) int { return a.Cmp(&b) })
		}
		for i, e := range m.Greedy(c.Meters[side], order) {
			if c.IsSized() && (i >= most || i >= least && !gains[e]) {
				break
			}
			if side == 0 {
				split.AddShare(&bound, int(e))
			} else {
				wide.AddTo(&bound, c.Weights[e])
				split.AddShare(&taken, int(e))
			}
			c.Meters[side].Spend(1)
		}
	}
	bound.Subtract(&taken)
	return &bound
}

// rank puts the elements that may be chosen in order, best share first, and marks those whose share is a gain.
func rank[W wide.Weight, S any](c Intersection[W], side int, shareOf func(e int) S, compare func(a, b S) int) (order []matroid.Element, gains []bool) {
	type entry struct {
		share   S
		element matroid.Element
	}
	var zero S
	entries, gains, sign, meter := make([]entry, 0, c.Len()), make([]bool, c.Len()), int(model.Sign(c.Minimize)), c.Meters[side]
	for e := range gains {
		share := shareOf(e)
		gains[e] = compare(share, zero) == sign
		if gains[e] || c.IsSized() {
			entries = append(entries, entry{share, matroid.Element(e)})
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		meter.Spend(1)
		return sign * compare(b.share, a.share)
	})
	order = make([]matroid.Element, len(entries))
	for i, own := range entries {
		order[i] = own.element
	}
	return order, gains
}

// paired is a share of one layer, held as two numbers that order as it does.
type paired[W wide.Weight] struct{ high, low W }

func comparePaired[W wide.Weight](a, b paired[W]) int {
	if a.high != b.high {
		return cmp.Compare(a.high, b.high)
	}
	return cmp.Compare(a.low, b.low)
}

func (c Intersection[W]) pairedShares(shares []W, side int) func(e int) paired[W] {
	if side == 0 {
		return func(e int) paired[W] { return difference(shares[e], 0) }
	}
	return func(e int) paired[W] { return difference(c.Weights[e], shares[e]) }
}

func difference[W wide.Weight](a, b W) paired[W] {
	if wide.IsInteger[W]() {
		x, y := int64(a), int64(b)
		low := x&1 - y&1
		return paired[W]{W(x>>1 - y>>1 + low>>1), W(low & 1)}
	}
	high, low := wide.TwoSum(float64(a), -float64(b))
	if !wide.IsFinite(high) {
		return paired[W]{W(high), a/2 - b/2}
	}
	return paired[W]{W(high), W(low)}
}

// exactBits spans every float64 and a sum of 2^64 of them.
const exactBits = 2200

func (c Intersection[W]) layeredShares(split model.Split[W], side int) func(e int) big.Float {
	var term big.Float
	exactly := func(x W) *big.Float {
		if wide.IsInteger[W]() {
			return term.SetPrec(0).SetInt64(int64(x))
		}
		return term.SetFloat64(float64(x))
	}
	return func(e int) (share big.Float) {
		share.SetPrec(exactBits).Set(exactly(split.Shares[e]))
		for at := e; at < len(split.Finer); at += len(split.Shares) {
			share.Add(&share, term.SetFloat64(split.Finer[at]))
		}
		if side == 1 {
			share.Sub(exactly(c.Weights[e]), &share)
		}
		c.Meters[side].Spend(16)
		return share
	}
}
