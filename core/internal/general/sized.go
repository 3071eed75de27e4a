package general

import (
	"math"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Feasible is a common independent set of the size that is asked for.
type Feasible struct {
	Set     []matroid.Element
	Largest bool // no common independent set is larger
}

// heaviestOfSize finds the heaviest set of the feasible set's size. It may stop within tolerance
// of the chosen weights' magnitude.
//
// A premium on every element makes larger sets better, and a truncation stops them at the size.
// The premium starts at the spread of the weights and grows only while the size is missed. It
// never passes size times spread, which outweighs any augmenting path, so with n * max|w| <= 2^62
// nothing overflows; and the arithmetic is exact, so nothing is swamped.
func (s *Solver) heaviestOfSize(weights []int64, feasible Feasible, tolerance float64) auction.Answer {
	size := len(feasible.Set)
	best := auction.Answer{Set: feasible.Set, Value: weigh(weights, feasible.Set), Split: slices.Clone(weights)}
	s.watchScaled(true, func() (wide.Sum, wide.Sum) { return best.Value, best.Bound })
	if size == 0 {
		return best
	}
	lightest, heaviest := slices.Min(weights), slices.Max(weights)
	best.Bound = wide.Product(heaviest, size)
	s.Meters[0].Announce()
	spread := heaviest - lightest
	enough := int64(min(size-1, (len(weights)-1)/2))*spread + 1
	t, premium := task{matroids: s.Matroids, isSized: true}, min(spread, enough)
	_, _, special := s.special(task{matroids: s.Matroids, weights: weights})
	if rounds := s.forecastRounds(0); rounds > 0 && spread > 0 && (special == nil || !feasible.Largest) {
		s.Attempt(func() {
			t.guide = s.forecast(weights, size, rounds, func([]matroid.Element) {})
			if spreads := math.Ceil((t.guide.Premium+float64(lightest))/float64(spread)) + 1; spreads < float64(enough/spread) {
				premium = spread * max(1, int64(spreads))
			}
		})
	}
	if !feasible.Largest || t.guide != nil {
		t.matroids = [2]matroid.Matroid{kinds.NewTruncation(s.Matroids[0], size), kinds.NewTruncation(s.Matroids[1], size)}
	}
	for best.Value.Less(best.Bound) && !s.Interrupted {
		if s.tryPremium(t, weights, premium-lightest, premium == enough, tolerance, &best) {
			break
		}
		if premium == enough && !s.Interrupted {
			fault.Abort(fault.ErrInconsistent)
		}
		if premium > enough/8 {
			premium = enough
		} else {
			premium *= 8
		}
	}
	return best
}

// tryPremium solves with offset added to every weight, improves best, and reports whether that
// settles it. It gives up once it is close to the optimum with a smaller set that beats best.
func (s *Solver) tryPremium(t task, weights []int64, offset int64, last bool, tolerance float64, best *auction.Answer) bool {
	size := len(best.Set)
	raised := make([]int64, len(weights))
	for e, weight := range weights {
		raised[e] = weight + offset
	}
	total, lightest := wide.Product(offset, size), float64(slices.Min(raised))
	settled := func(bound wide.Sum) bool {
		return bound.Minus(total).Minus(best.Value).Float() <= tolerance*Magnitude(weights, best.Set)
	}
	improve := func(answer auction.Answer) {
		if value := answer.Value.Minus(total); len(answer.Set) == size && best.Value.Less(value) {
			best.Set, best.Value = slices.Clone(answer.Set), value
		}
	}
	var judged wide.Sum // the bound changes once a phase, and only then is there anything new to judge
	verdict := false
	enough := func(e engine) bool {
		if value, bound := e.Standing(); bound != judged {
			answer := e.Answer()
			improve(answer)
			judged, verdict = bound, settled(bound) || !last && len(answer.Set) < size && bound.Minus(value).Float() < lightest*float64(size)/4096
		}
		return verdict
	}
	if t.weights, t.initial, t.enough = raised, best.Set, enough; t.guide != nil {
		t.guide.offset = offset
	}
	answer := s.perform(t, func(e engine) {
		s.watchScaled(true, func() (wide.Sum, wide.Sum) {
			_, bound := e.Standing()
			return best.Value, wide.Min(best.Bound, bound.Minus(total))
		})
	})
	if improve(answer); answer.Bound.Minus(total).Less(best.Bound) {
		best.Bound, best.Split = answer.Bound.Minus(total), answer.Split
		// Only differences matter at a fixed size, so centre the shares: floats keep more of them.
		middle := slices.Min(best.Split)/2 + slices.Max(best.Split)/2
		for e := range best.Split {
			best.Split[e] -= middle
		}
	}
	return settled(answer.Bound)
}

func weigh(weights []int64, set []matroid.Element) (sum wide.Sum) {
	for _, e := range set {
		sum.Add(weights[e])
	}
	return sum
}

// Magnitude sums the absolute weights of a set. Precision is relative to it.
func Magnitude[W int64 | float64](weights []W, set []matroid.Element) (sum float64) {
	for _, e := range set {
		sum += float64(max(weights[e], -weights[e]))
	}
	return sum
}
