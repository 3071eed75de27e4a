package matching

// This file is for capacities of one, where a sparse table and a small one each have a leaner way
// than the network. What comes back from those is proved here. Weights too far apart for a single
// layer of prices are left to the network.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/small"
	"matroidint/core/internal/matroid"
)

func SuitsSparse(s *Job) bool { return s.Graph() != nil && s.IsUnit() }

func SuitsSmall(s *Job) bool {
	shorter := int64(min(s.Lines(Rows), s.Lines(Columns)))
	return s.Graph() == nil && shorter > 0 && s.Table.Entries() <= pairs.SmallEntries && (s.Size < 0 || s.Size == shorter) && s.IsUnit()
}

// SolveSmall reports whether it has settled a job that [SuitsSmall].
func SolveSmall(s *Job) (settled bool) {
	matrix := small.Borrow()
	defer matrix.Return()
	scanner := pairs.NewScanner(s.Table)
	matrix.Read(&s.Problem, scanner)
	s.noteFirstRead(scanner)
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
		cost, row, column := s.costOf(pair), layer.Lines[Rows][pair.Row], layer.Lines[Columns][pair.Column]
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
