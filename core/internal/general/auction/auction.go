package auction

// This file is Algorithms 1 and 2 of the paper. The two invariants hold after every offer:
//
//  1. The traded set lies in a best base of the buyer under weight minus price (Lemma 4.3).
//  2. A lot that is not traded is priced less than two steps above the cheapest lot of its
//     circuit in the seller's matroid, or above zero if it has none (Lemma 4.4).
//
// With a step of half of epsilon times the weight, these are the paper's. The moves are larger
// than its own: lots are offered in any order, a refused lot jumps past the cheapest of its
// circuit, and an accepted one is bid up. Between two evictions or two refusals of a lot its price
// rises by a step, so there are O(n / epsilon) offers, of one rival query to each side.

import (
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

// Terms are the rules for one round of offers.
type Terms struct {
	// The step of a lot is the larger of Step, at least 1, and Fraction of its weight.
	Step     matroid.Key
	Fraction float64
}

// Offer lets side propose e, a lot that it wants. The comments call that side the buyer.
func (m *Market) Offer(side Side, e matroid.Element, terms Terms) {
	buyer, seller := side&1, side.Other()
	lot := &m.Lots[e]
	m.Meters[buyer].Spend(8)
	step := max(terms.Step, matroid.Key(terms.Fraction*float64(lot.Weight)))
	cheapest, asked := m.Bases[seller].Rival(e, matroid.Top)
	replacement, fallback := m.Bases[buyer].Rival(e, 0)
	ceiling := lot.Weight - fallback // the price at which e ties with its replacement, or with nothing

	// Filling room needs no raise to be progress: it happens once for each traded lot.
	hasRoom := cheapest != matroid.None && !m.Lots[cheapest].Held[buyer]
	if ceiling-asked >= step || hasRoom && ceiling >= asked {
		m.Rekey(buyer, e, fallback)
		m.Swap(seller, e, ceiling, cheapest) // evicts it; if the buyer holds it, it is offered again
		return
	}

	// Refused: the price jumps until the buyer prefers the replacement by a step.
	asked = min(asked, lot.Weight)
	utility := max(0, min(lot.Weight-asked, fallback-step))
	if replacement == matroid.None {
		m.Rekey(buyer, e, 0)
	} else {
		m.Swap(buyer, e, utility, replacement)
	}
	m.Rekey(seller, e, asked)
	if lot.shortfall() > 0 && !lot.listed {
		lot.listed = true
		m.loose = append(m.loose, e)
	}
}

// Headroom is the largest shift that keeps the weights within keyBits, or zero.
func Headroom(weights []int64) int {
	if len(weights) == 0 {
		return 0
	}
	return max(0, keyBits-bits.Len64(uint64(max(1, slices.Max(weights)))))
}

// Run holds the auction on an open market until the traded set is within epsilon of a bound.
// It reports whether it got there, which it does unless epsilon is too fine for the scale.
func (m *Market) Run(epsilon float64) bool {
	terms := Terms{Step: 1, Fraction: epsilon / 2 * (1 - stepMargin)}
	for offers := 0; ; offers++ {
		if offers%CheckEvery == 0 && m.Within(epsilon) {
			return true
		}
		e := m.NextWanted(Buyer)
		if e == matroid.None {
			break
		}
		m.Offer(Buyer, e, terms)
	}
	inflated := m.inflatedSplit(2 * terms.Fraction)
	m.Tighten()
	if !m.Within(epsilon) {
		m.boundBy(inflated)
	}
	return m.Within(epsilon)
}
