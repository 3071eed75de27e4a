package general

// This file is for weights that span more than the market's 60 bits: floats in several scales, and
// integers near the limits of int64. It works in whole multiples of the weights' lowest bit.
//
// Suppose that a split proves a set to be within a gap of the best. In one matroid, take the elements
// whose shares are above a jump larger than that gap. A set that has fewer of them than it could
// loses the whole jump, so every set as good as ours has as many as it can. Shrinking the jump to just
// above the gap therefore takes the same from all those sets, and still rules out the others. With all
// jumps shrunk, in both matroids, the shares add up to far smaller weights with the same best sets.
// Solving those gives a smaller gap, and what was taken from the shares is added back to the new split.

import (
	"math/big"
	"math/bits"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// remainder is the problem that is left, as the two matroids' shares of it.
type remainder struct {
	integers
	of     *feasible // nil for any size
	set    []matroid.Element
	shares [2][]big.Int
	orders [2][]matroid.Element // by decreasing share
	gap    *big.Int
}

// compress improves a feasible set and any split until the set and its gap are enough, until
// time is up, or until the gap stops falling.
func compress(s integers, weights []big.Int, of *feasible, set []matroid.Element, split []big.Int,
	isEnough func(set []matroid.Element, gap *big.Int) bool) (best []matroid.Element, shares []big.Int, gap *big.Int) {
	s.options, s.show, s.prices = call.Options{}, nil, nil
	r, taken := remainderOf(s, weights, of, set, split), make([]big.Int, len(weights))
	for tolerance := compressedTolerance; !isEnough(r.set, r.gap) && !s.Interrupted; {
		r.shrink(0, taken)
		r.shrink(1, nil)
		next := r.solve(tolerance)
		stalled := new(big.Int).Lsh(next.gap, 1).Cmp(r.gap) > 0
		if next.gap.Cmp(r.gap) < 0 {
			r = next
		}
		if stalled && tolerance == 0 {
			break
		} else if stalled {
			tolerance = 0
		}
	}
	best, shares, gap = r.set, r.shares[0], r.gap
	for e := range shares {
		shares[e].Add(&shares[e], &taken[e])
	}
	if of == nil {
		best = slices.DeleteFunc(slices.Clone(best), func(e matroid.Element) bool { return weights[e].Sign() <= 0 })
	}
	if !isEnough(r.set, gap) { // the bound that is reported must be the split's own
		gap = remainderOf(s, weights, of, best, shares).gap
	}
	return best, shares, gap
}

func total(values []big.Int, set []matroid.Element) *big.Int {
	sum := new(big.Int)
	for _, e := range set {
		sum.Add(sum, &values[e])
	}
	return sum
}

// remainderOf orders the shares, and finds the gap between their bound and the set.
func remainderOf(s integers, weights []big.Int, of *feasible, set []matroid.Element, split []big.Int) *remainder {
	r := &remainder{integers: s, of: of, set: set, shares: [2][]big.Int{split, make([]big.Int, len(split))}}
	for e := range split {
		r.shares[1][e].Sub(&weights[e], &split[e])
		s.Meters[0].Spend(2)
	}
	r.gap = total(weights, set)
	r.gap.Neg(r.gap)
	for side, shares := range r.shares {
		order := matroid.All(len(shares))
		slices.SortFunc(order, func(a, b matroid.Element) int {
			s.Meters[side].Spend(2)
			return shares[b].Cmp(&shares[a])
		})
		r.orders[side] = order
		if of == nil {
			order = slices.DeleteFunc(slices.Clone(order), func(e matroid.Element) bool { return shares[e].Sign() <= 0 })
		}
		best := s.matroids[side].Greedy(s.Meters[side], order)
		if of != nil {
			best = best[:min(len(best), len(set))]
		}
		r.gap.Add(r.gap, total(shares, best))
	}
	if r.gap.Sign() < 0 {
		fault.Abort(fault.ErrInconsistent)
	}
	return r
}

// shrink cuts the jumps in one matroid's shares, working outward from zero, which for a set of any
// size is a share like the others. It adds what it takes to taken, unless that is nil.
func (r *remainder) shrink(side int, taken []big.Int) {
	shares, order := r.shares[side], r.orders[side]
	positive, _ := slices.BinarySearchFunc(order, 0, func(e matroid.Element, _ int) int { return 1 - 2*max(0, shares[e].Sign()) })
	upward := slices.Clone(order[:positive])
	slices.Reverse(upward)
	for direction, outward := range [][]matroid.Element{upward, order[positive:]} {
		longest := new(big.Int).Add(r.gap, big.NewInt(1))
		if direction == 1 {
			longest.Neg(longest)
		}
		var cut, previous, jump big.Int
		for _, e := range outward {
			jump.Sub(&shares[e], &previous)
			if jump.CmpAbs(longest) > 0 {
				cut.Add(&cut, jump.Sub(&jump, longest))
			}
			previous.Set(&shares[e])
			shares[e].Sub(&shares[e], &cut)
			if taken != nil {
				taken[e].Add(&taken[e], &cut)
			}
			r.Meters[side].Spend(4)
		}
	}
}

// solve runs the market on the top bits of the weights that are left, rounded up.
func (r *remainder) solve(tolerance float64) *remainder {
	weights, width := make([]big.Int, len(r.shares[0])), 0
	for e := range weights {
		width = max(width, weights[e].Add(&r.shares[0][e], &r.shares[1][e]).BitLen())
		r.Meters[0].Spend(2)
	}
	shift, rounded := uint(max(0, width-(weightBits-1)+bits.Len(uint(len(r.set))))), make([]int64, len(weights))
	var top big.Int
	for e := range weights {
		rounded[e] = -top.Rsh(top.Neg(&weights[e]), shift).Int64()
		r.Meters[0].Spend(2)
	}
	if width <= exactBits {
		tolerance = 0
	}
	r.initial = r.set
	if r.of != nil {
		r.of.set = r.set
	}
	answer := r.best(rounded, r.of, tolerance)
	split, set := make([]big.Int, len(weights)), r.set
	for e, share := range answer.Split {
		split[e].Lsh(split[e].SetInt64(share), shift)
		r.Meters[0].Spend(2)
	}
	if total(weights, answer.Set).Cmp(total(weights, set)) > 0 {
		set = answer.Set
	}
	return remainderOf(r.integers, weights, r.of, set, split)
}
