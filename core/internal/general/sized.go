package general

// A premium on every element makes larger sets better, and a truncation stops them at the size. The premium
// starts at the spread of the weights and grows only while the size is missed. It never passes size times
// spread, which outweighs any augmenting path, so with n * max|w| <= 2^62 nothing overflows; and the
// arithmetic is exact, so nothing is swamped.

import (
	"math"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/forecast"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// feasible is a common independent set of the size that is asked for.
type feasible struct {
	set       []matroid.Element
	isLargest bool // no common independent set is larger
}

// sizing is the search for the heaviest set of one size.
type sizing struct {
	integers
	weights                  []int64
	lightest, spread, enough int64
	isLargest                bool
	tolerance                float64 // of the chosen weights' magnitude
	best                     auction.Answer
}

func (s integers) heaviestOfSize(weights []int64, of feasible, tolerance float64) auction.Answer {
	z := &sizing{integers: s, weights: weights, isLargest: of.isLargest, tolerance: tolerance,
		best: auction.Answer{Set: of.set, Split: slices.Clone(weights)}}
	if len(of.set) == 0 {
		return z.best
	}
	for _, e := range of.set {
		z.best.Value.Add(weights[e])
	}
	z.lightest = slices.Min(weights)
	z.spread = slices.Max(weights) - z.lightest
	z.best.Bound = wide.Product(z.lightest+z.spread, len(of.set))
	z.enough = int64(min(len(of.set)-1, (len(weights)-1)/2))*z.spread + 1
	s.watch(true, func() (wide.Sum, wide.Sum) { return z.best.Value, z.best.Bound })
	s.Meters[0].Announce()
	if settled := z.resume(); !settled {
		z.raisePremium(z.forecast())
	}
	return z.best
}

// needsPrices is false where a task will go to a solver that has no use for a guess of them.
func (z *sizing) needsPrices() bool {
	return z.spread > 0 && !(z.isLargest && z.plan.IsDirect(&Task{matroids: z.matroids, weights: z.weights}))
}

// resume tries the prices of an earlier answer, once. Their premium is what lifts the set's lowest shares to zero.
func (z *sizing) resume() (settled bool) {
	if z.prices == nil || !z.needsPrices() {
		return false
	}
	first, lowest := z.wholePrices(), [2]float64{math.Inf(1), math.Inf(1)}
	for _, e := range z.best.Set {
		lowest = [2]float64{min(lowest[0], first[e]), min(lowest[1], float64(z.weights[e])-first[e])}
	}
	for e := range first {
		first[e] -= lowest[0]
	}
	g := &guide{Split: forecast.Split{First: first, Premium: -lowest[0] - lowest[1]}, isEarlier: true}
	return z.tryPremium(z.firstPremium(g), g)
}

// forecast is nil where none is worth its time.
func (z *sizing) forecast() (g *guide) {
	if turns := forecastTurns(z.matroids, 0); turns > 0 && z.needsPrices() {
		if z.matroids[0].Costs().Max(z.matroids[1].Costs()).Callback {
			turns = sizedSketchTurns
		}
		problem := forecast.Problem{Matroids: z.matroids, Meters: z.Meters, Weights: z.weights, Size: len(z.best.Set), Found: func([]matroid.Element) {}}
		z.Attempt(func() { g = &guide{Split: forecast.Run(problem, turns)} })
	}
	return g
}

// firstPremium is what the lightest element is to weigh. A guide may be nil.
func (z *sizing) firstPremium(g *guide) int64 {
	if g != nil {
		if spreads := math.Ceil((g.Premium+float64(z.lightest))/float64(z.spread)) + 1; spreads < float64(z.enough/z.spread) {
			return z.spread * max(1, int64(spreads))
		}
	}
	return min(z.spread, z.enough)
}

func (z *sizing) raisePremium(g *guide) {
	for premium := z.firstPremium(g); z.best.Value.Less(z.best.Bound) && !z.Interrupted; {
		switch settled := z.tryPremium(premium, g); {
		case settled || z.Interrupted:
			return
		case premium == z.enough:
			fault.Abort(fault.ErrInconsistent)
		case premium > z.enough/premiumGrowth:
			premium = z.enough
		default:
			premium *= premiumGrowth
		}
	}
}

func (z *sizing) newRaisedTask(offset int64, g *guide) *Task {
	raised, size := make([]int64, len(z.weights)), len(z.best.Set)
	for e, weight := range z.weights {
		raised[e] = weight + offset
	}
	t := z.newTask(raised, z.best.Set)
	t.isSized, t.guide = true, g
	if g != nil {
		g.offset = offset
	}
	if !z.isLargest || g != nil {
		t.matroids = [2]matroid.Matroid{kinds.NewTruncation(z.matroids[0], size), kinds.NewTruncation(z.matroids[1], size)}
	}
	return t
}

// tryPremium improves the best answer, and reports whether that settles it. Unless the premium is enough,
// it gives up once it is close to the optimum with a smaller set.
func (z *sizing) tryPremium(premium int64, g *guide) (settled bool) {
	best, size := &z.best, len(z.best.Set)
	t, added := z.newRaisedTask(premium-z.lightest, g), wide.Product(premium-z.lightest, size)
	proves := func(bound wide.Sum) bool {
		return bound.Minus(added).Minus(best.Value).Float() <= z.tolerance*magnitude(z.weights, best.Set)
	}
	improve := func(answer auction.Answer) {
		if value := answer.Value.Minus(added); len(answer.Set) == size && best.Value.Less(value) {
			best.Set, best.Value = slices.Clone(answer.Set), value
		}
	}
	z.watch(true, func() (wide.Sum, wide.Sum) {
		_, bound := t.standing()
		return best.Value, wide.Min(best.Bound, bound.Minus(added))
	})
	var judged wide.Sum // the bound changes once a phase, and only then is there anything new to judge
	isEnough := false
	answer := z.perform(t, func() bool {
		if value, bound := t.standing(); bound != judged {
			answer := t.answer()
			improve(answer)
			misses := premium < z.enough && len(answer.Set) < size && bound.Minus(value).Float() < missedGap*float64(premium)*float64(size)
			judged, isEnough = bound, proves(bound) || misses
		}
		return isEnough
	})
	improve(answer)
	if answer.Bound.Minus(added).Less(best.Bound) {
		best.Bound, best.Split = answer.Bound.Minus(added), answer.Split
		// Only differences matter at a fixed size, so centre the shares: floats keep more of them.
		middle := slices.Min(best.Split)/2 + slices.Max(best.Split)/2
		for e := range best.Split {
			best.Split[e] -= middle
		}
	}
	return proves(answer.Bound)
}

// magnitude sums the absolute weights of a set. Precision is relative to it.
func magnitude[W wide.Weight](weights []W, set []matroid.Element) (sum float64) {
	for _, e := range set {
		sum += float64(max(weights[e], -weights[e]))
	}
	return sum
}
