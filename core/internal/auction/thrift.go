package auction

// This file spares the matroids that search for their rivals. They are asked for a bound where that
// decides an offer, and are given keys with many ties.

import (
	"math/bits"

	"matroidint/core/internal/matroid"
)

// quote finds the cheapest of a wanted lot's circuit, and its replacement. Where it names no rival, the
// key is a bound that decides the offer as the true key would.
func (m *Market) quote(buyer Side, e matroid.Element, step matroid.Key) (cheapest matroid.Element, asked matroid.Key, replacement matroid.Element, fallback matroid.Key) {
	seller, lot := buyer.Other(), &m.Lots[e]
	askBuyer := func(limit matroid.Key) {
		replacement, fallback = m.Bases[buyer].Rival(e, limit)
		fallback = max(0, min(fallback, lot.Key[buyer]))
	}
	if m.searches[seller] {
		cheapest, asked = m.Bases[seller].Rival(e, matroid.Bottom)
		asked = max(asked, lot.Key[seller])
		if askBuyer(m.buyersLimit(buyer, e, asked, step)); lot.Weight-fallback-asked < step {
			return
		}
		cheapest, asked = m.Bases[seller].Rival(e, matroid.Top)
		if lot.Weight-fallback-asked >= step || !m.searches[buyer] {
			return
		}
	} else {
		cheapest, asked = m.Bases[seller].Rival(e, matroid.Top)
	}
	askBuyer(m.buyersLimit(buyer, e, asked, step))
	return
}

// buyersLimit is the key above which a replacement has to be found, since the lot will be refused.
func (m *Market) buyersLimit(buyer Side, e matroid.Element, asked, step matroid.Key) matroid.Key {
	if weight := m.Lots[e].Weight; m.searches[buyer] && asked < weight {
		return max(0, weight-asked-step)
	}
	return 0
}

// snap rounds a key down to the side's grid, but not below least.
func (m *Market) snap(side Side, key, least matroid.Key) matroid.Key {
	return max(least, key&^m.grid[side&1])
}

// Coarsen has the sides that search keep their keys on a grid of about a step. The order of the keys
// stays, and so do the bases.
func (m *Market) Coarsen(step matroid.Key) {
	for side := range Side(2) {
		if !m.searches[side] {
			continue
		}
		m.grid[side] = 1<<(bits.Len64(uint64(step))-1) - 1
		for _, held := range [...]bool{false, true} {
			for e := range matroid.Element(len(m.Lots)) {
				if lot := &m.Lots[e]; lot.Held[side] == held && lot.Key[side]&m.grid[side] != 0 {
					m.Rekey(side, e, m.snap(side, lot.Key[side], 0))
					m.noteLoose(e)
				}
			}
			m.Meters[side].Spend(len(m.Lots) / 4)
		}
	}
}
