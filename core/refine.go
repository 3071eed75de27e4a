package core

// This file takes the problems whose weights are too far apart for one run of the engine, and writes
// their shares as layers of plain numbers.

import (
	"math"
	"math/big"
	"slices"

	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// mostLayers is enough for shares that span every float.
const mostLayers = 64

// isOversized reports whether the engine might overflow on a problem's weights.
func (p Problem[W]) isOversized() bool {
	limit := float64(1<<62) / float64(max(1, len(p.Weights))) * (1 - 0x1p-50)
	if !wide.IsInteger[W]() {
		if limit = 1e305 / float64(max(1, len(p.Weights))); !p.Size.fixed {
			return false
		}
	}
	return slices.ContainsFunc(p.Weights, func(weight W) bool { return math.Abs(float64(weight)) > limit })
}

// hasCoarseChoice reports whether a set has a weight beyond the finest scale. If not, a gap that is
// small beside its weights is small enough.
func hasCoarseChoice[W Weight](weights []W, set []matroid.Element) bool {
	_, most, _ := scales.Of(weights).Finest()
	return slices.ContainsFunc(set, func(e matroid.Element) bool { return math.Abs(float64(weights[e])) > most })
}

func (s *search[W]) sign() int64 {
	if s.problem.Minimize {
		return -1
	}
	return 1
}

// refine goes on from the set so far, and from a split for maximising, which may be nil. It leaves the
// result in the problem's own sign.
func (s *search[W]) refine(feasible *general.Feasible, split []W) {
	given := s.problem.weights()
	grain, width := general.GrainOf(given)
	general.RequireRefining(len(given), width)
	weights, seen := general.Whole(s.meters[0], grain, given, s.sign()), scales.Of(given)
	shares := make([]big.Int, len(given))
	if split != nil {
		shares = general.Whole(s.meters[0], grain, split, 1)
	}
	enough := func(set []matroid.Element, gap *big.Int) bool {
		return gap.Sign() == 0 || !wide.IsInteger[W]() && grain.Float(gap) <= seen.Allowance(scales.Precision, scales.Chosen(given, set))
	}
	refined := s.solver.Refine(weights, feasible, s.set, shares, enough)
	s.set, s.signed = slices.Sorted(slices.Values(refined.Set)), true
	s.result.Value = s.number(grain, refined.Value, "total weight")
	s.result.Status, s.result.Bound = Optimal, s.result.Value
	if !enough(refined.Set, refined.Gap) {
		s.result.Status, s.result.Bound = Approximate, s.number(grain, refined.Gap.Add(refined.Gap, refined.Value), "bound")
		if s.solver.Interrupted {
			s.result.Status = Limit
		}
	}
	s.result.Split, s.result.FinerSplits = s.layersOf(grain, refined.Split)
}

// number gives one for maximising in the problem's own type and sign.
func (s *search[W]) number(grain general.Grain, whole *big.Int, name string) W {
	signed := new(big.Int).Mul(whole, big.NewInt(s.sign()))
	if !wide.IsInteger[W]() {
		return W(grain.Float(signed))
	}
	if !signed.IsInt64() {
		fault.Abort(general.TooLarge(name, grain.Float(signed)))
	}
	return W(signed.Int64())
}

// layersOf uses up the shares. Each layer takes as much of them as its type can hold.
func (s *search[W]) layersOf(grain general.Grain, shares []big.Int) (split []W, finer []float64) {
	split = make([]W, len(shares))
	sign := big.NewInt(s.sign())
	takeFloat := func(share *big.Int) float64 {
		part := max(-math.MaxFloat64, min(grain.Float(share), math.MaxFloat64))
		share.Sub(share, &general.Whole(s.meters[0], grain, []float64{part}, 1)[0])
		return part
	}
	for e := range shares {
		switch share := shares[e].Mul(&shares[e], sign); {
		case !wide.IsInteger[W]():
			split[e] = W(takeFloat(share))
		case share.IsInt64():
			split[e] = W(share.Int64())
			share.SetInt64(0)
		}
	}
	for slices.ContainsFunc(shares, func(share big.Int) bool { return share.Sign() != 0 }) {
		if len(finer) == mostLayers*len(shares) {
			fault.Abort(fault.PastLimit("", "the proof needs numbers far past the largest float, about 1.8e308"))
		}
		for e := range shares {
			finer = append(finer, takeFloat(&shares[e]))
		}
	}
	return split, finer
}

// settleShort gives a set that is too small its value, and a bound for the sizes up to most.
func (s *search[W]) settleShort(most int) {
	given := s.problem.weights()
	grain, _ := general.GrainOf(given)
	value := new(big.Int)
	for _, weight := range general.Whole(s.meters[0], grain, matroid.Gather(given, s.set), s.sign()) {
		value.Add(value, &weight)
	}
	s.result.Value, s.signed = s.number(grain, value, "total weight"), true
	if s.result.Bound = s.result.Value; s.result.Status == Infeasible {
		return
	}
	best := slices.Max(given)
	if s.problem.Minimize {
		best = slices.Min(given)
	}
	bound := &general.Whole(s.meters[0], grain, []W{best}, s.sign())[0]
	if bound.Sign() < 0 {
		most = len(s.set)
	}
	s.result.Split, s.result.Bound = slices.Clone(given), s.number(grain, bound.Mul(bound, big.NewInt(int64(most))), "bound")
}
