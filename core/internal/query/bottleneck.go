package query

// This file finds the best worst weight, by asking which floors on the merit still allow a set of the size.
// The proof is a cover that rules out the next floor, and that of the best sum among the sets that reach this one.
// After a time limit only the second is claimed.

import (
	"cmp"
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// worstOf takes a set that is not empty.
func worstOf(weights model.Weights, set []int64) int64 {
	return slices.MinFunc(set, func(a, b int64) int { return cmp.Compare(weights.Merit(a), weights.Merit(b)) })
}

// hasSize reports whether an answer's set is proved to be as large as a cut asks.
func hasSize[P any](s Subject[P], c cut, answer *model.Answer[P]) bool {
	if c.size != matroid.MaxSize {
		return c.size == int64(len(answer.Set))
	}
	cover := answer.Cover
	c.size, cover.Shortage = int64(len(answer.Set))+1, pairs.TooLarge
	counted := c
	counted.counting = true // the two read a list of pairs in different forms, and a cover may be from either
	return holds(ruleOut(s, counted, cover)) || holds(ruleOut(s, c, cover))
}

func solveBottleneck[P any](s Subject[P], c cut, options call.Options) *model.Answer[P] {
	counted, weights := c, s.weights()
	counted.counting = true
	count := func(initial []int64) *model.Answer[P] {
		return solveCut(s, counted, call.Options{Initial: initial, Progress: options.Progress})
	}
	first := count(options.Initial)
	if first.Status != model.Optimal || len(first.Set) == 0 {
		if first.Status == model.Limit {
			options.Initial = first.Set
		}
		first = solveCut(s, c, options)
		if first.Status == model.Infeasible || len(first.Set) == 0 {
			return first
		}
		if !hasSize(s, c, first) {
			first.Worst = weights.Of(worstOf(weights, first.Set))
			return first
		}
	}
	c.size = int64(len(first.Set))
	counted.size = c.size
	set, stricter := raiseFloor(s, first.Set, func(floor int64, initial []int64) *model.Answer[P] {
		counted.floor = floor
		return count(initial)
	})
	c.floor = weights.Merit(worstOf(weights, set))
	if options.Prices == nil {
		options.Initial = nil
	}
	best := solveCut(s, c, options)
	if len(best.Set) < len(set) && best.Status == model.Limit {
		options.Initial = set
		best = solveCut(s, c, options)
	}
	if len(best.Set) != len(set) {
		fault.Abort(s.contradiction())
	}
	best.Worst, best.Cover, best.WorstCover = weights.Of(worstOf(weights, best.Set)), first.Cover, stricter.Cover
	if stricter.Status != model.Infeasible {
		best.Status, best.WorstCover = model.Limit, model.Cover{}
	}
	return best
}

// raiseFloor starts from a feasible set, and halves the merits that are left in doubt. It gives the best set
// that it has found, and the answer for the next floor, which is infeasible unless time ran out.
func raiseFloor[P any](s Subject[P], set []int64, count func(floor int64, initial []int64) *model.Answer[P]) ([]int64, *model.Answer[P]) {
	for most := int64(math.MaxInt64); ; {
		reached := s.weights().Merit(worstOf(s.weights(), set))
		if reached == math.MaxInt64 {
			return set, &model.Answer[P]{Status: model.Infeasible}
		}
		sample, floor := s.weights().Sample(s.meter(), reached, most), reached+1
		if len(sample) > 0 {
			floor = sample[len(sample)/2]
		}
		switch found := count(floor, set); {
		case found.Status == model.Infeasible && len(sample) > 0:
			most = floor - 1
		case found.Status != model.Optimal:
			return set, found
		case len(found.Set) != len(set) || len(sample) == 0:
			fault.Abort(s.contradiction())
		default:
			set = found.Set
		}
	}
}

func verifyBottleneck[P any](s Subject[P], c cut, answer *model.Answer[P]) error {
	if answer.Status == model.Infeasible || len(answer.Set) == 0 {
		return verifyCut(s, c, answer)
	}
	if err := checkSet(s, c, answer); err != nil {
		return err
	}
	weights := s.weights()
	worst := worstOf(weights, answer.Set)
	if own := weights.Of(worst); own.Whole != answer.Worst.Whole && weights.AreIntegers() || own.Real != answer.Worst.Real && !weights.AreIntegers() {
		return fault.Refuted("the worst weight is %v, not %v", own.Real, answer.Worst.Real)
	}
	switch isFull := hasSize(s, c, answer); {
	case !isFull && answer.Status == model.Limit:
		return verifyCut(s, c, answer)
	case !isFull:
		return fault.Refuted("the set has %d elements, which is not shown to be the size", fault.Value(len(answer.Set)))
	}
	c.size, c.floor = int64(len(answer.Set)), weights.Merit(worst)
	stricter := c
	stricter.floor, stricter.counting = c.floor+1, true
	if answer.Status != model.Limit && c.floor < math.MaxInt64 && !holds(ruleOut(s, stricter, answer.WorstCover)) {
		return fault.Refuted("the worst cover does not rule out a set whose worst weight is better")
	}
	own := *answer
	own.Cover = model.Cover{Shortage: answer.Cover.Shortage}
	return verifyCut(s, c, &own)
}
