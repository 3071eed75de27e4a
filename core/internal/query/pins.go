package query

// This file solves a problem with required and forbidden elements on the rest that has neither.

import (
	"math"
	"slices"
	"time"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/model"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

// cut says which elements leave a subject, and what is asked of it.
type cut struct {
	lawler.Pins
	pinned   []int64 // both lists, increasing
	floor    int64   // the elements of lower merit leave too
	size     int64   // with the required elements
	counting bool    // every weight is one
}

func cutOf[P any](s Subject[P], pins lawler.Pins) cut {
	for at, list := range [][]int64{pins.Require, pins.Forbid} {
		if err := checkList(list, s.weights().Count()); err != nil {
			fault.Abort(fault.Invalid([]string{"require", "forbid"}[at], "the %s set %v", []string{"required", "forbidden"}[at], err))
		}
	}
	c := cut{Pins: pins, pinned: flipped(pins.Require, pins.Forbid), floor: math.MinInt64, size: s.size()}
	for _, e := range pins.Forbid {
		if !has(c.pinned, e) {
			fault.Abort(fault.Invalid("forbid", "element %d is both required and forbidden", fault.Element(e)))
		}
	}
	return c
}

// checkList refutes one that has an element twice, or one that does not exist. It needs no memory for the others.
func checkList(list []int64, count int64) error {
	sorted := slices.Sorted(slices.Values(list))
	for at, e := range sorted {
		if e < 0 || e >= count {
			return fault.Refuted("has element %d, outside the ground set of %d elements", fault.Element(e), fault.Limit(count))
		}
		if at > 0 && e == sorted[at-1] {
			return fault.Refuted("has element %d twice", fault.Element(e))
		}
	}
	return nil
}

func has(sorted []int64, e int64) bool {
	_, found := slices.BinarySearch(sorted, e)
	return found
}

// flipped lists, in increasing order, the elements that are in exactly one of two sets.
func flipped(set, flips []int64) (either []int64) {
	both := slices.Concat(set, flips)
	slices.Sort(both)
	for at := 0; at < len(both); at++ {
		if at+1 < len(both) && both[at] == both[at+1] {
			at++
		} else {
			either = append(either, both[at])
		}
	}
	return either
}

// restSize is the size that the required elements leave.
func (c cut) restSize() int64 {
	if c.size < 0 {
		return c.size
	}
	return max(0, c.size-int64(len(c.Require)))
}

// part is what a cut leaves of a subject.
type part[P any] struct {
	rest[P]
	cut
	weights model.Weights
	origin  []int64
	clashes bool // the required elements alone are too many, do not fit, or are below the floor
}

func partOf[P any](s Subject[P], c cut) part[P] {
	p := part[P]{cut: c, weights: s.weights()}
	p.rest, p.origin = s.without(c)
	p.clashes = c.size >= 0 && c.size < int64(len(c.Require)) || slices.ContainsFunc(c.Require, p.isBelow) || len(s.fit(c.Require)) < len(c.Require)
	return p
}

func (p part[P]) isBelow(e int64) bool { return p.weights.Merit(e) < p.floor }

// kept drops the elements that have left, from a list of ones that exist. It keeps nil.
func (p part[P]) kept(list []int64) []int64 {
	return slices.DeleteFunc(slices.Clone(list), func(e int64) bool { return has(p.pinned, e) || p.isBelow(e) })
}

// inward also renames the others.
func (p part[P]) inward(list []int64) []int64 {
	list = p.kept(list)
	for at := 0; at < len(list) && p.origin != nil; at++ {
		own, _ := slices.BinarySearch(p.origin, list[at])
		list[at] = int64(own)
	}
	return list
}

func (p part[P]) outward(list []int64) []int64 {
	for at := 0; at < len(list) && p.origin != nil; at++ {
		list[at] = p.origin[list[at]]
	}
	return list
}

// reweigh gives an answer the weight of its set, and a bound that is as far from that as before.
func reweigh[P any](weights model.Weights, answer *model.Answer[P]) {
	integers, value := weights.AreIntegers(), model.Total(weights, answer.Set)
	bound, lack := value.Clone(), answer.Value.Exact(integers)
	lack.Subtract(answer.Bound.Exact(integers))
	bound.Subtract(lack)
	answer.Settle(value, &bound, integers)
}

// solveCut starts from as much of the initial set as fits beside the required elements.
func solveCut[P any](s Subject[P], c cut, options call.Options) *model.Answer[P] {
	p, own := partOf(s, c), options
	if p.clashes {
		return &model.Answer[P]{Status: model.Infeasible, Clashes: true}
	}
	if len(options.Initial) > 0 && len(c.Require) > 0 {
		own.Initial = s.fit(slices.Concat(c.Require, p.kept(options.Initial)))
	}
	own.Initial = p.inward(own.Initial)
	if report, offset := options.Progress, math.NaN(); report != nil {
		if !c.counting { // a count would be taken for a weight
			offset = model.Total(p.weights, c.Require).Float()
		}
		own.Progress = func(value, bound float64, elapsed time.Duration) error {
			return report(value+offset, bound+offset, elapsed)
		}
	}
	answer := p.solve(own)
	answer.Set, answer.Cover.Elements = append(p.outward(answer.Set), c.Require...), p.outward(answer.Cover.Elements)
	if c.counting {
		return answer
	}
	s.arrange(answer)
	reweigh(p.weights, answer)
	if answer.Status == model.Approximate && options.Epsilon > 0 && model.Gap(answer.Value, answer.Bound) > options.Epsilon {
		options.Epsilon, options.Method, options.Initial = 0, call.Exact, answer.Set // the required weights count against epsilon
		return solveCut(s, c, options)
	}
	return answer
}

// checkSet checks an answer's lists, its pins and its value.
func checkSet[P any](s Subject[P], c cut, answer *model.Answer[P]) error {
	for at, list := range [][]int64{answer.Set, answer.Cover.Elements, answer.WorstCover.Elements} {
		if err := checkList(list, s.weights().Count()); err != nil {
			return fault.Refuted("the %s %v", []string{"set", "cover", "worst cover"}[at], err)
		}
	}
	sorted := slices.Sorted(slices.Values(answer.Set))
	for at, list := range [][]int64{c.Require, c.Forbid} {
		if wrong := slices.IndexFunc(list, func(e int64) bool { return has(sorted, e) != (at == 0) }); wrong >= 0 {
			return fault.Refuted("the set %s element %d", []string{"lacks the required", "has the forbidden"}[at], fault.Element(list[wrong]))
		}
	}
	if err := s.checkArranged(answer); err != nil {
		return err
	}
	return check.Value(s.weights(), answer)
}

func verifyCut[P any](s Subject[P], c cut, answer *model.Answer[P]) error {
	p := partOf(s, c)
	if p.clashes && !answer.Clashes {
		return fault.Refuted("the required elements clash, so there is no set")
	} else if p.clashes {
		return nil
	}
	if err := checkSet(s, c, answer); err != nil {
		return err
	}
	own := *answer
	own.Set = p.kept(answer.Set)
	reweigh(p.weights, &own)
	own.Set, own.Cover.Elements = p.inward(own.Set), p.inward(answer.Cover.Elements)
	return p.verify(&own)
}

// ruleOut returns nil if no set is feasible under a cut: by a clash, or else by a cover whose elements exist.
func ruleOut[P any](s Subject[P], c cut, cover model.Cover) error {
	p := partOf(s, c)
	if p.clashes {
		return nil
	}
	cover.Elements = p.inward(cover.Elements)
	return p.ruleOut(cover)
}
