// Package exact takes a market to the optimum: auctions with shrinking steps, then shortest
// augmenting paths for what is left.
package exact

import (
	"math/bits"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
)

const (
	// The first step is this fraction of the heaviest weight, and grows by up to the second while
	// offers keep coming. A coarser one overshoots, and prices come down at a higher cost than they
	// go up.
	finestStart, startGrowth = 1024, 4
	// Offers that still keep coming, for so many turns of the market, are a war in which all prices
	// rise together. The step may then grow by this much more.
	warTurns, warGrowth = 8, 32
	// Nor is it much finer than the weights' common divisor: among ties that only prolongs a war.
	stepsPerGrain = 16
	shrink        = 8
)

// Shift returns the scale at which a step of one proves optimality, or the largest that fits.
// The shortfalls in a base are then at most one each and add up to less than a real unit.
func Shift(weights []int64) int {
	return min(auction.Headroom(weights), bits.Len(uint(len(weights)))+3)
}

// Refine improves a market that has just opened until done, which must hold at the optimum.
//
// Each phase starts from the last one's prices and moves them by a few of its own steps, so a
// price war cannot last. epsilon only suggests where to start.
func Refine(m *auction.Market, epsilon float64, done func() bool) {
	usual, least := firstSteps(m, epsilon)
	terms, coarsest := auction.Terms{Step: max(usual, least)}, usual*startGrowth
	for ; !done(); terms.Step, coarsest = max(1, terms.Step/shrink), 0 {
		settled := settle(m, &terms, coarsest, done)
		if done() {
			return
		}
		if m.Tighten(); !settled || terms.Step == 1 {
			break
		}
	}
	if !done() {
		repair(m)
	}
}

// firstSteps gives the step that suits the weights, and the least that is of any use.
func firstSteps(m *auction.Market, epsilon float64) (usual, least matroid.Key) {
	var heaviest matroid.Key
	var total, held float64
	for e := range m.Lots {
		if lot := &m.Lots[e]; lot.Held[auction.Buyer] {
			heaviest, total, held = max(heaviest, lot.Weight), total+float64(lot.Weight), held+1
		}
		m.Meters[auction.Buyer].Spend(1)
	}
	amongTies := m.Grain() / stepsPerGrain
	if m.Costs(auction.Buyer).Pivots && !m.Costs(auction.Seller).Callback {
		amongTies *= 4 // each offer of a war costs a pivot there
	}
	return heaviest / finestStart, max(1, amongTies, matroid.Key(epsilon*total/(held+1)))
}

// settle makes offers until no lot is wanted, and reports whether it got there. The seller's
// offers leave the buyer wanting nothing new, so one turn each is enough.
func settle(m *auction.Market, terms *auction.Terms, coarsest matroid.Key, done func() bool) bool {
	// On matroids a phase needs far fewer offers. A callback that is not one could go on for ever.
	patience, spent := 1000+1000*len(m.Lots), 0
	for _, side := range []auction.Side{auction.Buyer, auction.Seller} {
		for e := m.NextWanted(side); e != matroid.None; e = m.NextWanted(side) {
			m.Offer(side, e, *terms)
			spent++
			if turn := m.Size() + len(m.Lots)/8; spent > turn && terms.Step < coarsest || spent > warTurns*turn && terms.Step/warGrowth < coarsest {
				spent, terms.Step = 0, 2*terms.Step
			}
			if patience--; patience == 0 || patience%16 == 0 && done() {
				return false
			}
		}
	}
	return true
}
