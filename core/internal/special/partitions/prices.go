package partitions

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
)

// linePrices turns a split to start from into the prices of the lines and of the size. A block's is the share
// of the last element that it has room for. With a size, that takes each side's lowest chosen share.
func linePrices[W wide.Weight](p sides, job *model.Job[W]) *pairs.Prices {
	prices, sign := new(pairs.Prices), model.Sign(job.Minimize)
	shares := slices.Clone(job.SignedPrices())
	for _, side := range []int{p.first, 1 - p.first} {
		lowest := 0.0
		if job.IsSized() && len(job.Start) > 0 {
			lowest = slices.Min(matroid.Gather(shares, job.Start))
		}
		prices.Lines[side], prices.Size = p.thresholds(job.Meters[0], side, shares, lowest), clamped(prices.Size+lowest)
		for e, weight := range job.Weights {
			shares[e] = clamped(sign*float64(weight) - shares[e])
		}
	}
	return prices
}

func clamped(price float64) float64 { return max(-math.MaxFloat64, min(price, math.MaxFloat64)) }

// thresholds gives for each block how far that share is above the lowest, if at all.
func (p sides) thresholds(meter *matroid.Meter, side int, shares []float64, lowest float64) []float64 {
	thresholds := make([]float64, p.counts[side])
	if p.loads[side].IsUnit() { // which needs no lists
		for e, block := range p.blocks[side] {
			thresholds[block] = max(thresholds[block], clamped(shares[e]-lowest))
		}
		return thresholds
	}
	starts, members := pairs.Grouped(meter, p.blocks[side], p.counts[side])
	grouped := matroid.Gather(shares, members)
	for block := range thresholds {
		own := grouped[starts[block]:starts[block+1]]
		if room := int(max(1, p.loads[side].Most(block))); room <= len(own) {
			thresholds[block] = max(0, clamped(vector.Nth(own, len(own)-room)-lowest))
		}
	}
	return thresholds
}
