// Package exact takes a market to the optimum: auctions with shrinking steps, then shortest
// augmenting paths for what is left.
package exact

import (
	"math/bits"

	"matroidint/core/internal/auction"
	"matroidint/core/internal/matroid"
)

const (
	// A coarser first step overshoots, and prices come down at a higher cost than they go up.
	firstSteps = 128 // in the heaviest weight
	shrink     = 8
)

// Shift returns the scale at which a step of one proves optimality, or the largest that fits.
// The shortfalls in a base are then at most one each and add up to less than a real unit.
func Shift(weights []int64) int {
	return min(auction.Headroom(weights), bits.Len(uint(len(weights)))+3)
}

// Scaling refines a market phase by phase. Each phase starts from the last one's prices and moves
// them by a few of its own steps, so a price war cannot last.
type Scaling struct {
	market *auction.Market
	// Step is that of the next phase, or zero when only the repair is left.
	Step matroid.Key
	// Traded is the size of the traded set at the end of the last phase's offers.
	Traded int
	Phases int
}

// NewScaling takes an open market that has no loose lots.
func NewScaling(m *auction.Market) *Scaling {
	var heaviest matroid.Key
	for e := range m.Lots {
		if m.Lots[e].Held[auction.Buyer] {
			heaviest = max(heaviest, m.Lots[e].Weight)
		}
	}
	return &Scaling{market: m, Step: max(1, heaviest/firstSteps)}
}

// Refine runs phases until the answer is within epsilon of its bound.
func Refine(m *auction.Market, epsilon float64) {
	done := func() bool { return m.Within(epsilon) }
	for scaling := NewScaling(m); !done(); {
		scaling.Phase(done)
	}
}

// Phase runs the next phase, or as much of it as comes before done, which must hold at the optimum.
func (s *Scaling) Phase(done func() bool) {
	m := s.market
	if s.Phases++; s.Step == 0 {
		repair(m)
		m.Certify()
		if s.Traded = m.Size(); !m.Within(0) {
			matroid.Abort(matroid.ErrInconsistent)
		}
		return
	}
	settled := settle(m, auction.Terms{Step: s.Step}, done)
	if s.Traded = m.Size(); done() {
		return
	}
	m.Tighten()
	if settled && s.Step > 1 {
		s.Step = max(1, s.Step/shrink)
	} else {
		s.Step = 0
	}
}

// settle makes offers until no lot is wanted, and reports whether it got there. The seller's
// offers leave the buyer wanting nothing new, so one turn each is enough.
func settle(m *auction.Market, terms auction.Terms, done func() bool) bool {
	// On matroids a phase needs far fewer offers. A callback that is not one could go on for ever.
	patience := 1000 + 1000*len(m.Lots)
	for _, side := range []auction.Side{auction.Buyer, auction.Seller} {
		for e := m.NextWanted(side); e != matroid.None; e = m.NextWanted(side) {
			m.Offer(side, e, terms)
			if patience--; patience == 0 || patience%16 == 0 && done() {
				return false
			}
		}
	}
	return true
}
