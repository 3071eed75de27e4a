package matching

// This file hands a sparse table with capacities of one to package sparse.

import (
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/sparse"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

func SolveSparse(s *Job) (settled bool) {
	weights, largest := pairs.Weights(s.Table)
	if !(largest < infinity) {
		fault.Abort(pairs.ErrBadEntry)
	}
	integers := s.Table.Reading().Integers
	if !integers {
		s.seen = scales.Of(weights)
	}
	if largest > 1e280 || integers && largest >= pairs.ExactBelow {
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
	m := sparse.Matching{Graph: g, Weights: weights, Integers: integers, Precision: scales.Precision / 8, Team: s.Team, Meter: s.Meter}
	if s.Meter.Listen != nil {
		rounding := pairs.Blur(integers, largest*float64(s.Lines(Rows)))
		m.Watch = func(weight, bound float64) { s.noteInterim(weight-rounding, bound+rounding) }
	}
	s.attempt(func() {
		if s.Size == matroid.AnySize {
			m.Any(s.Epsilon * (1 - 1e-5))
			return
		}
		entries := make([]int32, s.Lines(Rows))
		for row := range entries {
			entries[row] = none
		}
		for _, pair := range s.Pairs {
			entries[pair.Row] = g.Starts[pair.Row] + pair.ID
		}
		m.Largest(entries)
	})
	s.interim.Store(nil)
	if m.Prices == nil {
		return false
	}
	chosen := make([]Pair, 0, min(len(m.Entries), len(m.Prices)))
	for row, entry := range m.Entries {
		if entry != none {
			chosen = append(chosen, Pair{Row: int32(row), Column: g.Ends[entry], ID: entry - g.Starts[row]})
		}
	}
	s.offerUnit(chosen, Rows, s.gainsOf(&m), m.Prices, m.SizePrice)
	s.dropIdle()
	return s.isGoodEnough() || s.Interrupted
}

// gainsOf gives the most that each row could gain under the columns' prices.
func (s *Job) gainsOf(m *sparse.Matching) []float64 {
	g, gains := m.Graph, make([]float64, len(m.Entries))
	s.Team.For(len(gains), 5+5*len(g.Ends)/max(1, len(gains)), func(_, from, to int) {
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
