package matching

// This file is for capacities of one, where a sparse table and a small one each have a leaner way
// than the network. What comes back from those is proved here. Weights too far apart for a single
// layer of prices are left to the network.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

func SuitsSparse(s *Job) bool { return s.Graph() != nil && s.IsUnit() }

func SuitsSmall(s *Job) bool {
	shorter := int64(min(s.Lines(Rows), s.Lines(Columns)))
	return s.Graph() == nil && shorter > 0 && s.Table.Entries() <= pairs.SmallEntries && (s.Size < 0 || s.Size == shorter) && s.IsUnit()
}

func SolveSmall(s *Job) (settled bool) {
	small, own := BorrowSmall(), vector.Bit(s.Lines(Rows) > s.Lines(Columns))
	defer small.Return()
	s.loadSmall(small, own)
	var pause func()
	if s.Meter.Listen != nil {
		pause = func() {
			most, least := small.bracket(s.Lines(1-own), s.Table.Reading().Integers)
			s.noteInterim(0-most, 0-least)
			s.Meter.Announce()
		}
	}
	solved := small.solve(pause)
	s.Meter.Work += int64(small.rowsRead * small.width / vector.Width)
	s.interim.Store(nil)
	if !solved {
		return false
	}
	prices := slices.Clone(small.prices[:s.Lines(1-own)])
	base := slices.Min(prices)
	for j := range prices {
		prices[j] -= base
	}
	copy(small.prices, prices)
	gains, chosen := make([]float64, small.rows), make([]Pair, 0, small.rows)
	for i := range gains {
		least, _, _ := vector.LeastTwo(small.row(i), small.prices)
		gains[i] = 0 - least
	}
	for row := range int32(s.Lines(Rows)) {
		column := int32(small.Owner(int(row)))
		if own == Rows {
			column = small.Assigned[row]
		}
		if pair := (Pair{Row: row, Column: column, ID: column}); column != none && (s.Size != matroid.AnySize || small.costOf(pair, own) < 0) {
			chosen = append(chosen, pair)
		}
	}
	sizePrice := 0.0
	if s.Size != matroid.AnySize {
		sizePrice = slices.Min(gains)
	}
	saved := s.Answer
	if s.Size == matroid.MaxSize {
		s.Cover, _ = s.SmallerSide()
	}
	s.offerUnit(chosen, own, gains, prices, sizePrice)
	if !s.Optimal {
		s.Answer, s.hasBound = saved, false
	}
	return s.Optimal
}

// loadSmall makes one side of the table the rows. For any size, a pair that adds nothing, or no pair
// at all, stands for staying unmatched.
func (s *Job) loadSmall(small *Small, own int) {
	small.reset(s.Lines(own), s.Lines(1-own))
	for i := range s.Lines(Rows) {
		costs := s.scanners[0].Costs(i)
		if s.Size == matroid.AnySize {
			for j, cost := range costs {
				costs[j] = vector.Unordered(min(vector.Ordered(cost), 0))
			}
		}
		if own == Rows {
			copy(small.row(i), costs)
			continue
		}
		for j, cost := range costs {
			small.costs[j*small.width+i] = cost
		}
	}
	s.noteFirstRead()
}

func (s *Small) costOf(pair Pair, own int) float64 {
	if own == Rows {
		return s.row(int(pair.Row))[pair.Column]
	}
	return s.row(int(pair.Column))[pair.Row]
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
