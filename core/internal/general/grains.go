package general

// This file takes a job whose weights are too far apart for one run of the market into whole multiples of
// their lowest bit, and writes its shares back as layers of plain numbers.

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// grain turns weights into whole multiples of a power of two, and back. It is the exponent.
type grain int

// grainOf returns the largest that divides every weight, and their width in bits. For integers it is one.
func grainOf[W wide.Weight](weights []W) (g grain, width int) {
	const integerBits, mantissaBits, leastExponent = 64, 53, -1074
	if wide.IsInteger[W]() {
		return 0, integerBits
	}
	lowest, highest := math.MaxInt, leastExponent
	for _, weight := range weights {
		if fraction, exponent := math.Frexp(float64(weight)); weight != 0 {
			unused := bits.TrailingZeros64(uint64(math.Abs(fraction) * (1 << mantissaBits)))
			lowest, highest = min(lowest, exponent-mantissaBits+unused), max(highest, exponent)
		}
	}
	lowest = min(lowest, highest)
	return grain(lowest), highest - lowest
}

// inGrains returns each number times a sign, rounded toward zero.
func inGrains[W wide.Weight](meter *matroid.Meter, g grain, numbers []W, sign int64) []big.Int {
	whole, factor := make([]big.Int, len(numbers)), big.NewInt(sign)
	var exact big.Float
	for e, number := range numbers {
		if wide.IsInteger[W]() {
			whole[e].SetInt64(int64(number))
		} else {
			exact.SetMantExp(exact.SetFloat64(float64(number)), -int(g)).Int(&whole[e])
		}
		whole[e].Mul(&whole[e], factor)
		meter.Spend(8)
	}
	return whole
}

// float rounds a number of grains, perhaps to infinity.
func (g grain) float(whole *big.Int) float64 {
	exact := new(big.Float).SetInt(whole)
	rounded, _ := exact.SetMantExp(exact, int(g)).Float64()
	return rounded
}

// takeFloat subtracts as much from a number of grains as one float can hold, and returns that.
func (g grain) takeFloat(meter *matroid.Meter, whole *big.Int) float64 {
	part := max(-math.MaxFloat64, min(g.float(whole), math.MaxFloat64))
	whole.Sub(whole, &inGrains(meter, g, []float64{part}, 1)[0])
	return part
}

// findByCompressing goes on from a set, and from a split for maximising, which may be nil.
func (s search[W]) findByCompressing(of *feasible, set []matroid.Element, split []W) {
	const wordBytes = 8
	g, width := grainOf(s.given)
	memory.Require("weights in several scales", float64(len(s.given))*float64(wordBytes*compressedWords+width))
	sign, seen := int64(model.Sign(s.Minimize)), scales.Of(s.given)
	shares := make([]big.Int, len(s.given))
	if split != nil {
		shares = inGrains(s.Meters[0], g, split, 1)
	}
	isEnough := func(set []matroid.Element, gap *big.Int) bool {
		return gap.Sign() == 0 || !wide.IsInteger[W]() && g.float(gap) <= seen.Allowance(scales.Precision, scales.Chosen(s.given, set))
	}
	set, shares, gap := compress(s.integers, inGrains(s.Meters[0], g, s.given, sign), of, set, shares, isEnough)
	s.Answer.Set, s.Answer.Status = model.Widen(slices.Sorted(slices.Values(set))), model.StatusOf(isEnough(set, gap), s.Interrupted)
	value := wide.Total(s.given, set)
	bound := value.Clone()
	for layer := 0; layer < model.MostLayers && gap.Sign() != 0 && s.Answer.Status != model.Optimal; layer++ {
		bound.Add(float64(sign) * g.takeFloat(s.Meters[0], gap))
	}
	s.Answer.Settle(value, &bound, wide.IsInteger[W]())
	s.Answer.Proof = layersOf[W](s.Meters[0], g, shares, big.NewInt(sign))
}

// layersOf uses up the shares, times a sign. Each layer takes as much of them as its type can hold.
func layersOf[W wide.Weight](meter *matroid.Meter, g grain, shares []big.Int, sign *big.Int) model.Split[W] {
	split := model.Split[W]{Shares: make([]W, len(shares))}
	for e := range shares {
		share := shares[e].Mul(&shares[e], sign)
		if !wide.IsInteger[W]() {
			split.Shares[e] = W(g.takeFloat(meter, share))
		} else if share.IsInt64() {
			split.Shares[e] = W(share.Int64())
			share.SetInt64(0)
		}
	}
	for slices.ContainsFunc(shares, func(share big.Int) bool { return share.Sign() != 0 }) {
		if len(split.Finer) == model.MostLayers*len(shares) {
			fault.Abort(fault.PastLimit("weights", "the proof needs numbers far past the largest float, about 1.8e308"))
		}
		for e := range shares {
			split.Finer = append(split.Finer, g.takeFloat(meter, &shares[e]))
		}
	}
	return split
}
