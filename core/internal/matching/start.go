package matching

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

// This file decides whether a job's prices are worth starting from. Any would give the right answer,
// but undoing wrong ones can cost many times as much as a solve from none.

// startingPrices returns the job's prices, whole for integers, if none is past highest and a sample of
// the rows finds them near an optimum. There, a row has no more pairs with a negative reduced cost than
// it can take, and those with none above zero are enough for the size and for every line with a price.
func (s *Job) startingPrices(highest float64) *pairs.Prices {
	if s.Prices == nil {
		return nil
	}
	start := *s.Prices
	if s.Size == matroid.AnySize {
		start.Size = 0
	}
	needed, largest := max(0, s.Size), math.Abs(start.Size)
	for side, prices := range start.Lines {
		filled := int64(0)
		for i, price := range prices {
			filled += s.Loads[side].Most(i) * int64(vector.Bit(price > 0))
			largest = max(largest, math.Abs(price))
		}
		needed = max(needed, filled)
	}
	if largest > highest {
		return nil
	}
	rows, scanner := s.Lines(Rows), pairs.NewScanner(s.Table)
	stride, sampled, misfits, found := max(leastStride, rows/sampledRows), 0, 0, int64(0)
	for i := 0; i < rows; i += stride {
		if most := s.Loads[Rows].Most(i); most > 0 {
			below, near := s.countWanted(scanner, &start, i)
			misfits += vector.Bit(below > most || near < most && start.Lines[Rows][i] > 0)
			found += min(near, most)
		}
		sampled++
	}
	scanner.SpendOn(s.Meter)
	if misfitsOneIn*misfits > sampled || 2*(found+1)*int64(stride) < needed {
		return nil
	}
	if s.Table.Reading().Integers {
		whole := start.All()
		for i, price := range whole {
			whole[i] = math.Round(price)
		}
		start = pairs.PricesOf(whole, rows)
	}
	return &start
}

// countWanted counts a row's pairs whose reduced cost is clearly below zero, and those where it is
// not clearly above. What is clear goes by how far apart the row's best few costs are.
func (s *Job) countWanted(scanner *pairs.Scanner, start *pairs.Prices, row int) (below, near int64) {
	own := start.Lines[Rows][row] + start.Size
	margin := scanner.Spread(row, sampledCosts)/marginsInSpread + pairs.Blur(false, math.Abs(own))
	columns := s.Table.Columns(row)
	for id, cost := range scanner.Costs(row) {
		if reduced := cost + start.Lines[Columns][columns[id]] + own; reduced <= margin && s.Loads[Columns].Most(int(columns[id])) > 0 {
			below, near = below+int64(vector.Bit(reduced < -margin)), near+1
		}
	}
	return below, near
}
