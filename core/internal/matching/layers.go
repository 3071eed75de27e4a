package matching

// This file hands a job to package network. Floats do the work. Where their rounding leaves the proof
// short, as with weights in several scales, the problem is solved again in its reduced costs, and the
// new prices are one more layer of the proof.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/network"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// SolveNetwork settles any job. If its prices do not lead to the answer soon, it starts again with none.
func SolveNetwork(s *Job) (settled bool) {
	start := s.startingPrices(largestSafe)
	if start != nil {
		settled = s.solveNetworkFrom(start, s.Initial)
	}
	if !settled {
		s.solveNetworkFrom(nil, nil)
	}
	s.dropIdle()
	return true
}

func (s *Job) solveNetworkFrom(start *pairs.Prices, chosen []Pair) (settled bool) {
	n := network.New(s.Team, s.Meter, s.Table, start, chosen)
	s.readAll(n)
	s.start()
	if s.Shortage != pairs.NoShortage {
		return true
	}
	s.offerRowBound(n)
	s.Meter.Announce()
	if s.Interrupted {
		return true
	}
	layers := layering{Job: s, limits: s.Limits(), gap: infinity}
	n.SetLoads(layers.limits, s.target)
	if start == nil {
		n.OpenHubs()
		layers.solve(n)
	} else { // one layer only: if that leaves a gap, the prices themselves may be what swamps the costs
		layers.solveLayer(n, func() bool { return n.Resume(start, chosen) })
	}
	return s.isGoodEnough() || s.Interrupted
}

// readAll fills the caches. No bound is known until a stored table has been read, so a deadline waits.
func (s *Job) readAll(n *network.Network) {
	floor, known := pairs.Floor(s.Table)
	if known {
		s.attempt(n.Fill)
	} else {
		n.Fill()
	}
	if known && s.Interrupted {
		n.Assume(floor)
	}
	n.EachScanner(s.noteFirstRead)
}

// offerRowBound lets every row have its best pair as often as it likes. That holds for every size.
func (s *Job) offerRowBound(n *network.Network) {
	layer, bound := pairs.Prices{Lines: [2][]float64{make([]float64, s.Lines(Rows)), make([]float64, s.Lines(Columns))}}, 0.0
	for i := range s.Lines(Rows) {
		price := max(0, -n.LeastCost(i))
		if price >= pairs.ExactBelow {
			price = min(price+price*rowPriceError, math.MaxFloat64)
		}
		layer.Lines[Rows][i], bound = price, bound+price*float64(s.Loads[Rows].Most(i))
	}
	var sum wide.Real
	sum.Add(s.judge.roundedUp(bound))
	s.offerBound([]pairs.Prices{layer}, sum)
}

// layering is the network's solves of one job.
type layering struct {
	*Job
	limits  [2]pairs.Limits
	earlier []pairs.Prices
	gap     float64 // that the last solve left
}

// solve adds layer after layer, until the answer is good enough or no more is gained.
func (l *layering) solve(n *network.Network) {
	enough := func() bool {
		l.offer(n, true)
		l.Meter.Announce()
		return l.isGoodEnough()
	}
	for least, stalled := infinity, 0; !l.Interrupted; {
		solved := l.solveLayer(n, func() bool {
			n.Balance(l.gap, enough)
			return true
		})
		stalled++
		if l.gap < least/2 {
			least, stalled = l.gap, 0
		}
		// A layer may only cancel what an earlier one overdid, so one without progress is no end.
		if l.isGoodEnough() || l.Interrupted || len(l.earlier) >= mostLayers || stalled == mostStalledLayers {
			return
		}
		layer, _ := n.Prove(&l.Loads, false)
		if solved && wide.IsFinite(largestOf(layer.All())) {
			l.earlier = append(l.earlier, layer)
		} else {
			n = l.solveShrunk()
		}
		if !l.Interrupted {
			n = l.reduce(n.Chosen(), 1)
		}
	}
}

// solveLayer offers what balance has found, unless that gave up or its sums overflowed.
func (l *layering) solveLayer(n *network.Network, balance func() bool) (solved bool) {
	err := fault.Catch(func() { l.attempt(func() { solved = balance() }) })
	if err != network.ErrRange {
		fault.Check(err)
	}
	if !solved && !l.Interrupted {
		l.gap = infinity
	} else if !l.isGoodEnough() {
		l.gap = l.offer(n, !l.Interrupted)
	}
	return solved
}

// offer takes what it can from a network, on top of the earlier layers. It returns the network's gap.
func (l *layering) offer(n *network.Network, balanced bool) (gap float64) {
	layer, gap := n.Prove(&l.Loads, true)
	chosen := n.Chosen()
	if missing := float64(l.target) - float64(len(chosen)); l.target != matroid.AnySize && missing != 0 {
		for _, own := range l.earlier { // the network knows only its own price for the size
			gap += own.Size*missing + pairs.Blur(l.Table.Reading().Integers, math.Abs(own.Size*missing)+math.Abs(gap))
		}
	}
	l.offerProved(chosen, append(slices.Clip(l.earlier), layer), gap, balanced)
	return gap
}

// largestOf gives the largest magnitude, or NaN if there is one.
func largestOf(prices []float64) float64 { return max(slices.Max(prices), -slices.Min(prices)) }

// solveShrunk is for costs near the largest float. A price beyond that is spread over equal layers.
func (l *layering) solveShrunk() *network.Network {
	n := l.reduce(nil, shrunk)
	l.attempt(func() {
		n.OpenHubs()
		n.Balance(infinity, nil)
	})
	if l.Interrupted {
		return n
	}
	layer, _ := n.Prove(&l.Loads, false)
	prices, copies := layer.All(), 1
	for ; !(largestOf(prices)/float64(copies) <= math.MaxFloat64*shrunk); copies *= 2 {
		if len(l.earlier)+2*copies > mostLayers {
			fault.Abort(network.ErrRange)
		}
	}
	for i := range prices {
		prices[i] /= shrunk * float64(copies)
	}
	for range copies {
		l.earlier = append(l.earlier, pairs.PricesOf(slices.Clone(prices), l.Lines(Rows)))
	}
	return n
}

// reduce returns the network of the reduced costs times a scale, which starts from some pairs.
func (l *layering) reduce(chosen []Pair, scale float64) *network.Network {
	n := network.NewReduced(l.Team, l.Meter, l.Table, l.earlier, scale)
	finished := l.attempt(n.Fill)
	if finished {
		n.SetLoads(l.limits, l.target)
		n.Hold(chosen)
	}
	return n
}
