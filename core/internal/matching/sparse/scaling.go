package sparse

// This file runs auctions with shrinking steps. Most bids leave their bidder no worse off than it could
// be, so after each auction only a few have to bid again.

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/prefetch"
)

// solve goes on until the gap to the bound is small enough, or until floats can tell no more.
func (a *auction) solve() {
	own, others, total := a.sides[0].vertices, a.sides[1].vertices, 0.0
	a.bests = make([]float64, len(own))
	for v := range own {
		a.bests[v] = a.best(v)
		total += math.Abs(a.bests[v])
		if own[v].mate == none {
			own[v].price = a.bests[v]
		}
	}
	if a.watch != nil && !a.sides[0].mandatory && !a.resumed {
		a.watch(0, total)
	}
	spread := a.spread()
	a.step = math.Ldexp(1, math.Ilogb(max(a.firstStep(spread), a.epsilon*total/float64(1+len(own)))))
	for coarsest := spread / coarsestStepsInSpread; ; coarsest = 0 {
		a.releaseDiscontented()
		ended := a.run(coarsest)
		if !ended {
			a.reset()
			a.solve()
			return
		}
		weight, magnitude, gap, largest := 0.0, 0.0, 0.0, 0.0
		for v := range own {
			a.bests[v] = a.best(v)
			gap += max(0, a.bests[v]-own[v].price)
			if own[v].mate != none {
				paired := own[v].price + others[own[v].mate].price
				weight, magnitude, largest = weight+paired, magnitude+math.Abs(paired), max(largest, math.Abs(own[v].price))
			}
		}
		if a.watch != nil {
			a.watch(weight, weight+gap)
		}
		isPrecise := a.integers && gap < 1 || !a.integers && gap <= a.precision*magnitude
		if isPrecise || gap <= a.epsilon*(weight+gap) || a.step <= max(finestStep*largest, leastStep) {
			a.chooseRounding()
			return
		}
		a.step /= shrinking
	}
}

// releaseDiscontented has each vertex bid again that is more than a step from its best.
func (a *auction) releaseDiscontented() {
	for v, best := range a.bests {
		if bidder := &a.sides[0].vertices[v]; best > bidder.price+a.step {
			bidder.price = best
			if bidder.mate != none {
				a.sides[1].vertices[bidder.mate].mate, bidder.mate = none, none
			}
		}
	}
}

// firstStep is fine where vertices may stay unmatched, which ends most contests early, or where the
// prices are nearly right. Elsewhere a price war is certain, and it starts from what a typical
// vertex has at stake.
func (a *auction) firstStep(spread float64) float64 {
	s, step := &a.sides[0], max(spread*fineStep, leastStep)
	if a.integers {
		step = max(step, 1/float64(2*(1+len(s.vertices))))
	}
	if !s.mandatory || a.resumed {
		return step
	}
	var stakes []float64
	for v := 0; v < len(s.vertices); v += 1 + len(s.vertices)/verticesForStep {
		weights := s.weights[s.Starts[v]:s.Starts[v+1]]
		stakes = append(stakes, slices.Max(weights)-slices.Min(weights))
	}
	return max(step, vector.Nth(stakes, len(stakes)/2)/stepsInStake)
}

// spread is the most that a vertex could gain by one choice over another.
func (a *auction) spread() float64 {
	least, most := int64(math.MaxInt64), int64(math.MinInt64)
	for _, weight := range a.sides[0].weights {
		least, most = min(least, vector.Ordered(weight)), max(most, vector.Ordered(weight))
	}
	if !a.sides[0].mandatory {
		least = 0
	}
	if most <= least {
		return max(1, math.Abs(vector.Unordered(least))) // any step serves
	}
	return vector.Unordered(most) - vector.Unordered(least)
}

// best returns the most that a vertex of side 0 could gain.
func (a *auction) best(v int) float64 {
	s, others := &a.sides[0], a.sides[1].vertices
	if len(others) > cachedVertices && v+ahead < len(s.vertices) {
		prefetch.Each(others, s.Ends[s.Starts[v+ahead]:min(s.Starts[v+ahead+1], s.Starts[v+ahead]+endsAhead)])
	}
	best := vector.Ordered(0)
	if s.mandatory {
		best = vector.Ordered(-infinity)
	}
	ends, weights := s.Row(int32(v)), s.weights[s.Starts[v]:]
	for at, end := range ends {
		best = max(best, vector.Ordered(weights[at]-others[end].price))
	}
	a.meter.Spend(1 + len(ends)/2)
	return vector.Unordered(best)
}
