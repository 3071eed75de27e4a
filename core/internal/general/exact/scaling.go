// Package exact takes a market to the optimum.
//
// Problem: the heaviest common independent set under whole weights, and a split with no gap.
//
// Method: auctions with shrinking steps, and then shortest augmenting paths for what is left. Equal weights
// take phases of shortest paths instead.
//
// Cost: a phase for each three bits of the weights, of a few offers for each element as a rule.
//
// Reference: Frank's weight splitting for the paths, and Cunningham's phases for equal weights.
package exact

import (
	"math/bits"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
)

// Shift returns the scale at which a step of one proves optimality, or the largest that fits.
// The shortfalls in a base are then at most one each and add up to less than a real unit.
func Shift(weights []int64) int {
	return min(auction.Headroom(weights), bits.Len(uint(len(weights)))+spareBits)
}

// Scale improves a market that has just opened until done, which must hold at the optimum.
//
// Each phase starts from the last one's prices and moves them by a few of its own steps, so a
// price war cannot last. epsilon only suggests where to start.
func Scale(m *auction.Market, epsilon float64, done func() bool) {
	usual, least := firstSteps(m, epsilon)
	terms, coarsest := auction.Terms{Step: max(usual, least)}, usual*startGrowth
	for ; !done(); terms.Step, coarsest = max(1, terms.Step/shrink), 0 {
		settled := settle(m, &terms, coarsest, done)
		if done() {
			return
		}
		m.Tighten()
		if !settled || terms.Step == 1 {
			break
		}
	}
	if !done() {
		Repair(m, never)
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
		amongTies *= pivotSteps
	}
	return heaviest / finestStart, max(1, amongTies, matroid.Key(epsilon*total/(held+1)))
}

// settle makes offers until no lot is wanted, and reports whether it got there. The seller's
// offers leave the buyer wanting nothing new, so one turn each is enough.
func settle(m *auction.Market, terms *auction.Terms, coarsest matroid.Key, done func() bool) bool {
	patience, spent := patienceByLot*(1+len(m.Lots)), 0
	for _, side := range sides {
		for e := m.NextWanted(side); e != matroid.None; e = m.NextWanted(side) {
			m.Offer(side, e, *terms)
			spent, patience = spent+1, patience-1
			if turn := m.Size() + len(m.Lots)/turnShare; spent > turn && terms.Step < coarsest || spent > warTurns*turn && terms.Step/warGrowth < coarsest {
				spent, terms.Step = 0, 2*terms.Step
			}
			if patience == 0 || patience%auction.CheckEvery == 0 && done() {
				return false
			}
		}
	}
	return true
}
