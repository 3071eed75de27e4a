package core

// This file solves a problem with required and forbidden elements on the minor that has neither.

import (
	"slices"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/general"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

func (p Query[W]) hasPins() bool { return len(p.Require)+len(p.Forbid) > 0 }

// pinned is a problem without its pinned elements.
type pinned[W Weight] struct {
	rest           Problem[W]
	kept, required []matroid.Element
	place          []matroid.Element // of each element among the kept ones, or None
	// clashes is true if the required elements alone are too many, or are not independent.
	clashes bool
}

func pin[W Weight](c *call, problem Query[W]) pinned[W] {
	n := problem.First.Len()
	p := pinned[W]{required: must(matroid.CheckSet("require", "the required set", n, problem.Require)), place: make([]matroid.Element, n)}
	for _, e := range p.required {
		p.place[e] = matroid.None
	}
	for _, e := range must(matroid.CheckSet("forbid", "the forbidden set", n, problem.Forbid)) {
		if p.place[e] == matroid.None {
			fault.Abort(fault.Invalid("", "element %d is both required and forbidden", e))
		}
		p.place[e] = matroid.None
	}
	for e, place := range p.place {
		if place != matroid.None {
			p.place[e], p.kept = matroid.Element(len(p.kept)), append(p.kept, matroid.Element(e))
		}
	}
	p.rest = problem.Problem
	if p.rest.Size, p.clashes = problem.Size.less(len(p.required)); !problem.hasPins() {
		return p
	}
	p.clashes = p.clashes || certificate.CheckSet(problem.matroids(), c.meters, p.required) != nil
	p.rest.First = &Matroid{inner: kinds.NewMinor(problem.First.inner, p.kept, p.required)}
	p.rest.Second = &Matroid{inner: kinds.NewMinor(problem.Second.inner, p.kept, p.required)}
	if problem.Weights != nil {
		p.rest.Weights = matroid.Gather(problem.Weights, p.kept)
	}
	return p
}

// less is the size that is left beside some required elements.
func (s Size) less(required int) (rest Size, isTooSmall bool) {
	if s.fixed && !s.largest {
		return ExactSize(max(0, s.count-int64(required))), s.count < int64(required)
	}
	return s, false
}

// inward drops the pinned elements of a set, and renames the others. It keeps nil.
func (p pinned[W]) inward(set []int64) []int64 {
	renamed := slices.Clone(set)[:0]
	for _, e := range set {
		if e < 0 || e >= int64(len(p.place)) {
			fault.Abort(fault.Refuted("there is no element %d in the ground set of %d elements", e, len(p.place)))
		}
		if p.place[e] != matroid.None {
			renamed = append(renamed, int64(p.place[e]))
		}
	}
	return renamed
}

func (p pinned[W]) outward(set []int64) []int64 {
	for at, e := range set {
		set[at] = int64(p.kept[e])
	}
	return set
}

// spread gives the pinned elements a share of zero in each layer.
func spread[T Weight](layers []T, kept []matroid.Element, n int) []T {
	if layers == nil {
		return nil
	}
	whole := make([]T, n*max(1, len(layers)/max(1, len(kept))))
	for at, share := range layers {
		whole[at/len(kept)*n+int(kept[at%len(kept)])] = share
	}
	return whole
}

func gathered[T Weight](layers []T, kept []matroid.Element, n int) (own []T) {
	if len(layers)%n != 0 {
		fault.Abort(fault.Refuted("the split has %d entries for %d elements", len(layers), n))
	}
	for layer := range slices.Chunk(layers, n) {
		own = append(own, matroid.Gather(layer, kept)...)
	}
	return own
}

// total adds up the weights of a set, and some more amounts, with a single rounding.
func total[W Weight](weights []W, set []int64, more ...W) W {
	var sum wide.Real
	for _, e := range set {
		if weights == nil {
			sum.Add(1)
		} else {
			addTo(&sum, weights[e])
		}
	}
	for _, amount := range more {
		addTo(&sum, amount)
	}
	return general.AsWeight[W](&sum, 1, "total weight")
}

func addTo[W Weight](sum *wide.Real, amount W) {
	if wide.IsInteger[W]() {
		sum.AddInteger(int64(amount))
	} else {
		sum.Add(float64(amount))
	}
}

func solvePinned[W Weight](c *call, problem Query[W], options Options) *Result[W] {
	if !problem.hasPins() {
		return solveFree(c, problem.Problem, options)
	}
	p := pin(c, problem)
	if p.clashes {
		return &Result[W]{Status: Infeasible, Stats: c.stats(Exact, 0)}
	}
	if len(options.Initial) > 0 { // what fits beside the required elements is kept
		start := must(matroid.CheckSet("initial", "the initial set", len(p.kept), p.inward(widen(checkInitial(problem.matroids(), c.meters, options.Initial)))))
		options.Initial = widen(p.rest.First.inner.Greedy(c.meters[0], p.rest.Second.inner.Greedy(c.meters[1], start)))
	}
	if report, offset := options.Progress, 0.0; report != nil {
		for _, weight := range matroid.Gather(problem.weights(), p.required) {
			offset += float64(weight)
		}
		options.Progress = func(own Progress) error { return report(Progress{own.Value + offset, own.Bound + offset, own.Elapsed}) }
	}
	r := solveFree(c, p.rest, options)
	r.Indices, r.Cover = append(p.outward(r.Indices), problem.Require...), p.outward(r.Cover)
	slices.Sort(r.Indices)
	r.Split, r.FinerSplits = spread(r.Split, p.kept, len(p.place)), spread(r.FinerSplits, p.kept, len(p.place))
	if r.Split == nil && r.Status != Infeasible {
		r.Split = make([]W, len(p.place))
	}
	gap := r.Bound - r.Value
	r.Value, r.Bound = total(problem.Weights, r.Indices), total(problem.Weights, r.Indices, gap)
	if r.checkFinite(); r.Status == Approximate && options.Epsilon > 0 && r.Gap() > options.Epsilon { // the required weights count against it
		options.Epsilon, options.Method, options.Initial, options.Progress = 0, Exact, r.Indices, nil
		return solvePinned(c, problem, options)
	}
	return r
}

// checkPins refuses a set that lacks a required element or has a forbidden one.
func checkPins(set, require, forbid []int64) error {
	sorted := slices.Sorted(slices.Values(set))
	for i, list := range [][]int64{require, forbid} {
		for _, e := range list {
			if _, has := slices.BinarySearch(sorted, e); has != (i == 0) {
				return fault.Refuted("the set %s element %d", []string{"lacks the required", "has the forbidden"}[i], e)
			}
		}
	}
	return nil
}

func verifyPinned[W Weight](c *call, problem Query[W], result *Result[W]) error {
	if !problem.hasPins() {
		return verify(c, problem.Problem, result)
	}
	p := pin(c, problem)
	if p.clashes {
		if result.Status != Infeasible || len(result.Indices) > 0 {
			return fault.Refuted("the required elements clash, so there is no set")
		}
		return nil
	}
	set, err := matroid.CheckSet("set", "the set", len(p.place), result.Indices)
	if err != nil {
		return fault.Refuted("%v", err)
	}
	if err := checkPins(result.Indices, problem.Require, problem.Forbid); err != nil {
		return err
	}
	whole := certificate.Instance[W]{Matroids: problem.matroids(), Meters: c.meters, Weights: problem.weights()}
	if err := certificate.CheckValue(whole, certificate.Claim[W]{Set: set, Value: result.Value, Bound: result.Bound}); err != nil {
		return err
	}
	rest := Result[W]{Indices: p.inward(result.Indices), Cover: p.inward(result.Cover), Status: result.Status,
		Split: gathered(result.Split, p.kept, len(p.place)), FinerSplits: gathered(result.FinerSplits, p.kept, len(p.place))}
	rest.Value = total(p.rest.Weights, rest.Indices)
	if rest.Bound = rest.Value; result.Bound != result.Value {
		rest.Bound = total(nil, nil, rest.Value, result.Bound, -result.Value)
	}
	return verify(c, p.rest, &rest)
}
