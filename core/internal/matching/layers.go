package matching

// Floats do the work. Where their rounding leaves the proof short, as with weights in several scales,
// the problem is solved again in its reduced costs, and the new prices are one more layer of the proof.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Each layer gains some 45 bits, and floats span 2,100.
const mostLayers = 50

// shrunk scales costs so that no sum of them overflows.
const shrunk = 0x1p-40

// refine solves layer after layer, until the answer is good enough or no more is gained.
func (s *Job) refine(n *network) {
	limits := s.Limits()
	n.setLoads(limits, s.target)
	n.openHubs()
	var layers []pairs.Prices
	for least, stalled := infinity, 0; !s.Interrupted; {
		gap, err := s.solveLayer(n, layers)
		stalled++
		if gap < least/2 {
			least, stalled = gap, 0
		}
		// A layer may only cancel what an earlier one overdid, so one without progress is no end.
		if s.isGoodEnough() || s.Interrupted || len(layers) >= mostLayers || stalled == 4 {
			return
		}
		layer, _ := n.prove(&s.Loads, false)
		if err == nil && isFinite(layer) {
			layers = append(layers, layer)
		} else {
			n, layers = s.solveShrunk(layers, limits)
		}
		if s.Interrupted {
			return
		}
		n = s.reduce(n.chosen(), layers, limits, 1)
		if gap < infinity {
			n.coarsestStep = gap / float64(1+len(n.rows))
		}
	}
}

// solveLayer returns the gap that is left, or an error if sums overflowed.
func (s *Job) solveLayer(n *network, earlier []pairs.Prices) (gap float64, err error) {
	offered := int64(0)
	enough := func() bool {
		if n.work-offered < 30*n.proofWork() {
			return false
		}
		offered = n.work
		s.offer(n, earlier, true)
		s.Meter.Announce()
		return s.isGoodEnough()
	}
	err = fault.Catch(func() { s.attempt(func() { n.balance(enough) }) })
	if err == errRange {
		return infinity, err
	}
	fault.Check(err)
	if s.isGoodEnough() {
		return 0, nil
	}
	return s.offer(n, earlier, !s.Interrupted), nil
}

func isFinite(layer pairs.Prices) bool {
	isNot := func(price float64) bool { return !wide.IsFinite(price) }
	return !isNot(layer.Size) && !slices.ContainsFunc(layer.Lines[Rows], isNot) && !slices.ContainsFunc(layer.Lines[Columns], isNot)
}

// solveShrunk is for costs near the largest float. A price beyond that is spread over equal layers.
func (s *Job) solveShrunk(layers []pairs.Prices, limits [2]pairs.Limits) (*network, []pairs.Prices) {
	n := s.reduce(nil, layers, limits, shrunk)
	s.attempt(func() {
		n.openHubs()
		n.balance(func() bool { return false })
	})
	if s.Interrupted {
		return n, layers
	}
	layer, _ := n.prove(&s.Loads, false)
	largest, copies := math.Abs(layer.Size), 1
	for _, price := range slices.Concat(layer.Lines[:]...) {
		largest = max(largest, math.Abs(price))
	}
	for ; !(largest/float64(copies) <= math.MaxFloat64*shrunk); copies *= 2 {
		if len(layers)+2*copies > mostLayers {
			fault.Abort(errRange)
		}
	}
	layer.Size /= shrunk * float64(copies)
	for _, prices := range layer.Lines {
		for i := range prices {
			prices[i] /= shrunk * float64(copies)
		}
	}
	for range copies {
		layers = append(layers, pairs.Prices{Lines: [2][]float64{slices.Clone(layer.Lines[0]), slices.Clone(layer.Lines[1])}, Size: layer.Size})
	}
	return n, layers
}

// reduce returns the network of the reduced costs times a scale, which starts from some pairs.
func (s *Job) reduce(chosen []Pair, layers []pairs.Prices, limits [2]pairs.Limits, scale float64) *network {
	table := pairs.NewReduced(s.Table, layers, scale)
	n := newNetwork(s.Team, s.Meter, table, newScanners(table, s.Team.Threads()))
	var sum wide.Real
	for side := range n.offsets {
		n.offsets[side] = make([]float64, s.Lines(side))
		for i := range n.offsets[side] {
			sum.Reset()
			for _, layer := range layers {
				sum.Add(scale * layer.Lines[side][i])
			}
			n.offsets[side][i] = sum.Clamped()
		}
	}
	s.attempt(n.fill)
	if s.Interrupted {
		return n
	}
	n.setLoads(limits, s.target)
	for _, pair := range chosen {
		arc := [1]pairs.Arc{{ID: pair.ID}}
		table.Describe(int(pair.Row), arc[:])
		n.take(pair.Row, arc[0])
	}
	return n
}
