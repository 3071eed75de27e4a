package network

// This file makes prices whole. With whole costs, one map that keeps their order and commutes with
// adding a whole number can be applied to every price, value and bound, and no condition breaks.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

func (n *Network) isWhole() bool {
	isFraction := func(price float64) bool { return price != math.Floor(price) }
	return !slices.ContainsFunc(n.prices, isFraction) && !isFraction(n.hubs[pairs.Rows].price) && !isFraction(n.hubs[pairs.Columns].price)
}

// looksWhole reports whether the cached costs are whole numbers. The others may still not be.
func (n *Network) looksWhole() bool {
	return !slices.ContainsFunc(n.slots, func(arc pairs.Arc) bool { return arc.Cost != math.Floor(arc.Cost) })
}

// roundPrices makes all prices whole, if there is a place to round at that has no price within a
// margin. With whole costs, conditions that held up to that margin then hold exactly.
func (n *Network) roundPrices(margin float64) bool {
	all := append(make([]float64, 0, 2+len(n.rows)+len(n.prices)), n.hubs[pairs.Rows].price, n.hubs[pairs.Columns].price)
	for i := range n.rows {
		all = append(all, n.rows[i].value)
	}
	isInfinite := func(price float64) bool { return math.IsInf(price, 0) }
	cut, width := widestGap(slices.DeleteFunc(append(all, n.prices...), isInfinite))
	if width < margin {
		return false
	}
	round := func(price *float64) { *price = math.Ceil(*price - cut) }
	for j := range n.prices {
		round(&n.prices[j])
	}
	for i := range n.rows {
		round(&n.rows[i].rest)
	}
	round(&n.hubs[pairs.Rows].price)
	if n.size != matroid.AnySize {
		round(&n.hubs[pairs.Columns].price)
	}
	n.tellPrices()
	return true
}

// widestGap returns the middle and the width of the widest stretch, on a circle of length one, that
// has none of the prices' fractions. It finds that to within a bucket.
func widestGap(prices []float64) (middle, width float64) {
	buckets := bucketsPerPrice
	for buckets < bucketsPerPrice*len(prices) {
		buckets *= 2
	}
	used := make([]bool, buckets)
	for _, price := range prices {
		fraction := price - math.Floor(price)
		used[int(fraction*float64(buckets))%buckets] = true
	}
	longest, end, run := 0, 0, 0
	for at := range 2 * buckets {
		run++
		if used[at%buckets] {
			run = 0
		}
		if run > longest {
			longest, end = run, at+1
		}
	}
	width = float64(longest) / float64(buckets)
	return math.Mod(float64(end)/float64(buckets)-width/2, 1), width
}
