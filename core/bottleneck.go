package core

// This file finds the best worst weight, by asking which thresholds still allow a set of the size.

import (
	"errors"
	"math"
	"slices"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Objective says which of the feasible sets is best.
type Objective int

const (
	// Sum is the total weight.
	Sum Objective = iota
	// Bottleneck is the worst weight in the set, and then the total. It needs a [Size], and takes no time limit.
	Bottleneck
)

func (o Objective) check(size Size) error {
	if o != Sum && o != Bottleneck {
		return fault.Invalid("", "unknown objective %d", o)
	}
	if o == Bottleneck && !size.fixed {
		return fault.Invalid("", "the bottleneck objective needs a size, or the empty set would be best")
	}
	return nil
}

var errBottleneckLimit = fault.Invalid("", "the bottleneck objective takes no time limit")

// merit orders weights from the worst to the best.
func merit[T Number](weight T, minimize bool) int64 {
	own := int64(weight)
	if T(1)/2 != 0 {
		own = int64(math.Float64bits(float64(weight) + 0))
		own ^= own >> 63 & math.MaxInt64
	}
	if minimize {
		return ^own
	}
	return own
}

// threshold is a problem whose elements have merits.
type threshold struct {
	meter *matroid.Meter
	count int64
	merit func(e int64) int64
	// above looks for a feasible set in which every merit is above a floor.
	above func(floor int64) (set []int64, ok bool)
}

// worstOf takes a set that is not empty.
func (t threshold) worstOf(set []int64) (worst int64) {
	worst = set[0]
	for _, e := range set {
		if t.merit(e) < t.merit(worst) {
			worst = e
		}
	}
	return worst
}

// best starts from a feasible set, and halves the merits that are left in doubt.
func (t threshold) best(set []int64) (reached int64) {
	reached = t.merit(t.worstOf(set))
	for most := int64(math.MaxInt64); ; {
		sample := t.sample(reached, most)
		if len(sample) == 0 {
			return reached
		}
		middle := sample[len(sample)/2]
		if set, ok := t.above(middle - 1); ok {
			reached = t.merit(t.worstOf(set))
		} else {
			most = middle - 1
		}
	}
}

// sample sorts every so many of the merits above one number and up to another.
func (t threshold) sample(above, most int64) (sample []int64) {
	seen, stride := 0, 1
	for e := range t.count {
		if own := t.merit(e); own > above && own <= most {
			if seen++; (seen-1)&(stride-1) == 0 {
				sample = append(sample, own)
			}
			if len(sample) == 512 {
				for i := range 256 {
					sample[i] = sample[2*i]
				}
				sample, stride = sample[:256], 2*stride
			}
		}
		t.meter.Spend(1)
	}
	slices.Sort(sample)
	return sample
}

func (p Query[W]) threshold(c *call) threshold {
	weights := p.weights()
	return threshold{meter: c.meters[0], count: int64(len(weights)), merit: func(e int64) int64 { return merit(weights[e], p.Minimize) }}
}

// only forbids the elements whose merits fail a test, and reports false if one of them is required.
func (p Query[W]) only(t threshold, size int, passes func(merit int64) bool) (Query[W], bool) {
	isForbidden := make([]bool, t.count)
	for _, e := range p.Forbid {
		isForbidden[e] = true
	}
	for e := range t.count {
		isForbidden[e] = isForbidden[e] || !passes(t.merit(e))
	}
	p.Forbid, p.Size, p.Objective = widen(matroid.Flagged(isForbidden)), ExactSize(int64(size)), Sum
	return p, !slices.ContainsFunc(p.Require, func(e int64) bool { return isForbidden[e] })
}

func solveBottleneck[W Weight](c *call, problem Query[W], options Options) *Result[W] {
	if options.TimeLimit > 0 {
		fault.Abort(errBottleneckLimit)
	}
	count := func(own Query[W], initial []int64) *Result[int64] {
		counting := Options{Initial: initial, Threads: options.Threads}
		if options.Progress != nil {
			counting.Progress = func(own Progress) error { return options.Progress(Progress{math.NaN(), math.NaN(), own.Elapsed}) }
		}
		return solvePinned(c, Query[int64]{Problem[int64]{First: own.First, Second: own.Second, Size: own.Size}, own.Require, own.Forbid, Sum}, counting)
	}
	first := count(problem, options.Initial)
	if first.Status == Infeasible || len(first.Indices) == 0 {
		return solvePinned(c, problem, options)
	}
	t, size, set := problem.threshold(c), len(first.Indices), first.Indices
	var shortage []int64
	t.above = func(floor int64) ([]int64, bool) {
		stricter, ok := problem.only(t, size, func(own int64) bool { return own > floor })
		if shortage = nil; !ok {
			return nil, false
		}
		var found *Result[int64]
		err := fault.Catch(func() { found = count(stricter, set) })
		if errors.Is(err, ErrInvalid) { // a set that was accepted before is refused
			err = errCallbackOrRank
		}
		check(err)
		if found.Status == Infeasible {
			shortage = found.Cover
			return nil, false
		}
		set = sameSize(found.Indices, size)
		return set, true
	}
	reached := t.best(set)
	t.above(reached)
	allowed, _ := problem.only(t, size, func(own int64) bool { return own >= reached })
	options.Initial = nil
	r := solvePinned(c, allowed, options)
	r.Worst, r.WorstCover, r.Cover = problem.weights()[t.worstOf(sameSize(r.Indices, size))], shortage, first.Cover
	return r
}

// sameSize passes on a set that earlier answers of the matroids have promised.
func sameSize(set []int64, size int) []int64 {
	if len(set) != size {
		fault.Abort(errCallbackOrRank)
	}
	return set
}

// coverAllows is the size of the largest feasible set, at most, by a cover of the elements that are not pinned.
func coverAllows[W Weight](c *call, problem Query[W], cover []int64) int {
	p := pin(c, problem)
	own, err := matroid.CheckSet("cover", "a cover", len(p.kept), p.inward(cover))
	if err != nil {
		fault.Abort(fault.Refuted("%v", err))
	}
	return len(p.required) + certificate.CoverBound(p.rest.matroids(), c.meters, own)
}

func verifyBottleneck[W Weight](c *call, problem Query[W], result *Result[W]) error {
	size := len(result.Indices)
	if result.Status == Infeasible || size == 0 {
		return verifyPinned(c, problem, result)
	}
	if _, err := matroid.CheckSet("set", "the set", problem.First.Len(), result.Indices); err != nil {
		return fault.Refuted("%v", err)
	}
	most := int(problem.Size.count)
	if allowed := coverAllows(c, problem, result.Cover); problem.Size.largest {
		most = allowed
	}
	t := problem.threshold(c)
	worst := t.worstOf(result.Indices)
	if size != most || result.Worst != problem.weights()[worst] {
		return fault.Refuted("the set has %d elements and the worst weight %v, not %d and %v", size, problem.weights()[worst], most, result.Worst)
	}
	stricter, ok := problem.only(t, size, func(own int64) bool { return own > t.merit(worst) })
	if ok && coverAllows(c, stricter, result.WorstCover) >= size {
		return fault.Refuted("the worst cover does not rule out a set whose worst weight is better")
	}
	allowed, ok := problem.only(t, size, func(own int64) bool { return own >= t.merit(worst) })
	if !ok {
		return checkPins(result.Indices, problem.Require, nil)
	}
	rest := *result
	rest.Cover = nil
	return verifyPinned(c, allowed, &rest)
}
