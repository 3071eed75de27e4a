package matching

// This file is for capacities of one, where a sparse table and a small one each have a leaner way
// than the network. What comes back from those is proved here. Weights too far apart for a single
// layer of prices are left to the network.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/small"
	"matroidint/core/internal/matching/sparse"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

func SuitsSparse(s *Job) bool { return s.Graph() != nil && s.IsUnit() }

func SuitsSmall(s *Job) bool {
	shorter := int64(min(s.Lines(Rows), s.Lines(Columns)))
	return s.Graph() == nil && shorter > 0 && small.Suits(s.Table.Shape()) && (s.Size < 0 || s.Size == shorter) && s.IsUnit()
}

// SolveSparse reports whether it has settled a job that [SuitsSparse].
func SolveSparse(s *Job) (settled bool) {
	weights, largest := pairs.Weights(s.Table)
	if !(largest < infinity) {
		fault.Abort(pairs.ErrBadEntry)
	}
	integers := s.Table.Reading().Integers
	if !integers {
		s.judge.seen = scales.Of(weights)
	}
	if largest > largestSafe || integers && largest >= pairs.ExactBelow {
		return false
	}
	s.start()
	if s.Shortage != pairs.NoShortage {
		return true
	}
	if _, most := s.SmallerSide(); s.Size >= 0 && s.Size < most || s.Interrupted {
		return false
	}
	g := s.Graph()
	// No optimum needs a price above the weights of a path through all rows.
	m := sparse.Matching{Graph: g, Weights: weights, Integers: integers, Precision: scales.Precision / precisionMargin, Team: s.Team, Meter: s.Meter,
		Start: s.startingPrices(min(largestSafe, 2*largest*float64(s.Lines(Rows))))}
	if s.Meter.Listen != nil {
		rounding := pairs.Blur(integers, largest*float64(s.Lines(Rows)))
		m.Watch = func(weight, bound float64) { s.noteInterim(weight-rounding, bound+rounding) }
	}
	s.attempt(func() {
		if s.Size == matroid.AnySize {
			m.Any(s.Initial, s.Epsilon*(1-sparseEpsilonMargin))
		} else {
			m.Largest(s.Pairs)
		}
	})
	s.interim.Store(nil)
	if m.Prices == nil {
		return false
	}
	s.offerUnit(g.PairsOf(m.Entries), Rows, s.gainsOf(&m), m.Prices, m.SizePrice)
	s.dropIdle()
	return s.isGoodEnough() || s.Interrupted
}

// gainsOf gives the most that each row could gain under the columns' prices.
func (s *Job) gainsOf(m *sparse.Matching) []float64 {
	g, gains := m.Graph, make([]float64, len(m.Entries))
	s.Team.For(len(gains), gainTime+gainTime*len(g.Ends)/max(1, len(gains)), func(_, from, to int) {
		for row := from; row < to; row++ {
			best := vector.Ordered(-infinity)
			for entry := g.Starts[row]; entry < g.Starts[row+1]; entry++ {
				best = max(best, vector.Ordered(m.Weights[entry]-m.Prices[g.Ends[entry]]))
			}
			gains[row] = vector.Unordered(best)
		}
	})
	return gains
}

// SolveSmall reports whether it has settled a job that [SuitsSmall].
func SolveSmall(s *Job) (settled bool) {
	matrix := small.Borrow()
	defer matrix.Return()
	scanner := pairs.NewScanner(s.Table)
	matrix.Read(&s.Problem, scanner)
	s.noteFirstRead(scanner)
	if s.Prices != nil && matrix.IsContested(s.Prices) {
		start := s.startingPrices(largestSafe)
		if start != nil {
			matrix.Resume(start, s.Initial)
		}
	}
	var watch func(most, least float64)
	if s.Meter.Listen != nil {
		watch = func(most, least float64) {
			s.noteInterim(0-most, 0-least)
			s.Meter.Announce()
		}
	}
	solved := matrix.Solve(s.Meter, s.Table.Reading().Integers, watch)
	s.interim.Store(nil)
	if !solved {
		return false
	}
	own, gains, prices := matrix.Proof()
	sizePrice := 0.0
	if s.Size != matroid.AnySize {
		sizePrice = slices.Min(gains)
	}
	saved := s.Answer
	if s.Size == matroid.MaxSize {
		s.Cover, _ = s.SmallerSide()
	}
	s.offerUnit(matrix.Chosen(&s.Problem), own, gains, prices, sizePrice)
	if !s.Optimal {
		s.Answer, s.hasBound = saved, false
	}
	return s.Optimal
}

// offerUnit takes a matching, the prices of one side and of the size, and the most that each line of
// the other side could gain under those. It gives that line the least price that leaves it content.
func (s *Job) offerUnit(chosen []Pair, own int, gains, prices []float64, sizePrice float64) {
	integers, layer := s.Table.Reading().Integers, pairs.Prices{Size: sizePrice}
	for i, gain := range gains {
		gains[i] = 0
		if gain > -infinity {
			gains[i] = max(0, gain-sizePrice+pairs.Blur(integers, math.Abs(gain)+math.Abs(sizePrice)))
		}
	}
	layer.Lines[own], layer.Lines[1-own] = gains, prices
	gap, matched := 0.0, [2]matroid.Bits{matroid.NewBits(s.Lines(Rows)), matroid.NewBits(s.Lines(Columns))}
	for _, pair := range chosen {
		cost, row, column := s.judge.costOf(pair), layer.Lines[Rows][pair.Row], layer.Lines[Columns][pair.Column]
		mass := math.Abs(cost) + math.Abs(row) + math.Abs(column) + math.Abs(sizePrice)
		gap += max(0, cost+row+column+sizePrice+pairs.Blur(integers, mass)) - min(0, row) - min(0, column)
		matched[Rows].Add(pair.Row)
		matched[Columns].Add(pair.Column)
	}
	for side, lines := range layer.Lines {
		for i, price := range lines {
			if !matched[side].Has(int32(i)) {
				gap += max(0, price)
			}
		}
	}
	s.offerProved(chosen, []pairs.Prices{layer}, gap, true)
}
