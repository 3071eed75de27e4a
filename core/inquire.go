package core

import (
	"context"
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/cycles"
	"matroidint/core/internal/query/lawler"
)

// Inquire verifies an optimal result, and opens it to further questions.
func Inquire[W Weight](ctx context.Context, problem Query[W], result *Result[W]) (_ *Inquiry[Query[W], *Result[W]], err error) {
	if err := VerifyQuery(ctx, problem, result); err != nil {
		return nil, err
	}
	if problem.Size, err = inquirySize(result.Status, problem.Objective, problem.Size, len(result.Indices)); err != nil {
		return nil, err
	}
	c := newCall(ctx)
	weights := problem.weights()
	return newInquiry(c, intersection[W]{c, problem, weights, scales.Of(weights)}, answerOf(problem, result)), nil
}

func answerOf[W Weight](problem Query[W], result *Result[W]) answer[Query[W], *Result[W]] {
	return answer[Query[W], *Result[W]]{problem, result, slices.Sorted(slices.Values(result.Indices)), floats(result.Split, result.FinerSplits)}
}

// floats rounds a split with its finer layers.
func floats[W Weight](split []W, finer []float64) []float64 {
	rounded := make([]float64, len(split))
	for e, share := range split {
		rounded[e] = float64(share)
	}
	for at, share := range finer {
		rounded[at%len(split)] += share
	}
	return rounded
}

// intersection is the subject of an inquiry about two matroids.
type intersection[W Weight] struct {
	call    *call
	problem Query[W]
	weights []W
	scales  *scales.Seen
}

func (s intersection[W]) traits() traits {
	return traits{int64(len(s.weights)), wide.IsInteger[W](), s.problem.First.inner.Costs().Max(s.problem.Second.inner.Costs()).Callback, s.problem.Minimize, math.Inf(1)}
}

func (s intersection[W]) pins(problem Query[W]) lawler.Pins {
	return lawler.Pins{Require: problem.Require, Forbid: problem.Forbid}
}

func (s intersection[W]) addWeight(sum *wide.Real, e int64) { addTo(sum, s.weights[e]) }

func (s intersection[W]) Allowance(a answer[Query[W], *Result[W]]) float64 {
	if wide.IsInteger[W]() {
		return belowOne
	}
	return s.scales.Allowance(scales.Precision, scales.Chosen(s.weights, narrow(a.set)))
}

// Whole numbers that differ by no more than this are equal.
const belowOne = 0.99

func narrow(set []int64) []matroid.Element {
	elements := make([]matroid.Element, len(set))
	for i, e := range set {
		elements[i] = matroid.Element(e)
	}
	return elements
}

func (s intersection[W]) sign() float64 {
	if s.problem.Minimize {
		return -1
	}
	return 1
}

func (s intersection[W]) Explore(a answer[Query[W], *Result[W]]) lawler.Explorer {
	p := pin(s.call, a.problem)
	split := cycles.Split{Matroids: p.rest.matroids(), Meters: s.call.meters, Set: narrow(p.inward(a.set)), IsSized: a.problem.Size.fixed, Names: p.kept}
	for _, e := range p.kept {
		split.Shares[0] = append(split.Shares[0], s.sign()*a.prices[e])
		split.Shares[1] = append(split.Shares[1], s.sign()*(float64(s.weights[e])-a.prices[e]))
	}
	return cycles.NewExchanges(split)
}

func (s intersection[W]) solve(parent answer[Query[W], *Result[W]], move *lawler.Move, pins lawler.Pins) (answer[Query[W], *Result[W]], bool) {
	problem := s.problem
	problem.Require, problem.Forbid = pins.Require, pins.Forbid
	shares := slices.Clone(parent.prices)
	kept := matroid.Complement(len(shares), narrow(slices.Concat(parent.problem.Require, parent.problem.Forbid)))
	cycles.Shifted(move, len(kept), func(e int, amount float64) { shares[kept[e]] += s.sign() * amount })
	result := &Result[W]{Indices: flipped(parent.set, move.Flips), Split: make([]W, len(shares))}
	for e, share := range shares {
		result.Split[e] = W(max(-maxShare[W](), min(share, maxShare[W]())))
	}
	result.Value = total(problem.Weights, result.Indices)
	result.Bound = result.Value
	if !holds(func() error { return verifyPinned(s.call, problem, result) }) {
		result = solvePinned(s.call, problem, Options{})
	}
	result.Stats = s.call.stats(Exact, 0)
	return answerOf(problem, result), result.Status != Infeasible
}

func maxShare[W Weight]() float64 {
	if wide.IsInteger[W]() {
		return 0x1p62
	}
	return 1e308
}
