package auction

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
)

// Answer may be called at any time, also after a run was aborted.
func (m *Market) Answer() Answer {
	m.keepTraded()
	return m.best
}

// Standing returns the value and the bound of the current answer.
func (m *Market) Standing() (value, bound wide.Sum) {
	if m.best.Value.Less(m.value) {
		return m.value, m.best.Bound
	}
	return m.best.Value, m.best.Bound
}

// Within reports whether the current answer is proved to be within epsilon of the optimum.
func (m *Market) Within(epsilon float64) bool {
	value, bound := m.Standing()
	return Within(value, bound, epsilon)
}

func (m *Market) keepTraded() {
	if !m.best.Value.Less(m.value) {
		return
	}
	m.best.Set, m.best.Value = slices.Grow(m.best.Set[:0], m.size), m.value
	for e := range m.Lots {
		if lot := &m.Lots[e]; lot.Traded() && lot.Weight > 0 {
			m.best.Set = append(m.best.Set, matroid.Element(e))
		}
	}
}

// Tighten gives every loose lot's shortfall to one side, which may then prefer that lot to one it
// held. The keys become an exact split, whose bound is recorded, and the lots that changed hands
// are wanted.
func (m *Market) Tighten() {
	m.keepTraded()
	cheaper := m.cheaperSide()
	for _, e := range m.loose {
		lot := &m.Lots[e]
		lot.listed = false
		if lot.shortfall() == 0 {
			continue
		}
		m.raise(cheaper, e, lot.Key[cheaper]+lot.shortfall())
	}
	m.loose = m.loose[:0]
	m.Certify()
}

func (m *Market) cheaperSide() Side {
	if m.Costs(Seller).Circuit < m.Costs(Buyer).Circuit {
		return Seller
	}
	return Buyer
}

func (m *Market) raise(side Side, e matroid.Element, key matroid.Key) {
	m.Meters[side].Spend(4)
	rival := matroid.None
	if !m.Lots[e].Held[side] {
		rival, _ = m.Bases[side].Rival(e, key)
	}
	if rival == matroid.None {
		m.Rekey(side, e, key)
	} else {
		m.Swap(side, e, key, rival)
	}
	m.enlist(e)
}

// Certify records the bound of the current keys. No lot may be loose.
func (m *Market) Certify() { m.round(m.Lots) }

// round records the bound of an exact split with its two heaviest bases.
func (m *Market) round(lots []Lot) {
	rounding := Rounding{Shift: m.Shift}
	for e := range lots {
		lot := &lots[e]
		if lot.Held[Seller] {
			rounding.Bound.Add(lot.Weight >> m.Shift)
		}
		if lot.Held[Seller] && !lot.Held[Buyer] {
			rounding.Subtract(lot.Key[Buyer])
		} else if lot.Held[Buyer] && !lot.Held[Seller] {
			rounding.Add(lot.Key[Buyer])
		}
	}
	m.Meters[Buyer].Spend(len(lots) / 8)
	offset := rounding.Choose(m.Meters[Buyer])
	if rounding.Bound.Less(m.best.Bound) {
		m.best.Bound = rounding.Bound
		for e := range lots {
			m.best.Split[e] = (lots[e].Key[Buyer] + offset) >> m.Shift
		}
	}
}

// inflatedSplit is the split behind the paper's proof. Once nothing is wanted, the keys cover all
// but a fraction of each weight, so dividing them by one minus that fraction covers every weight,
// and the bound is the value divided likewise. Tightening is usually far better, but it can add
// the shortfalls of many lots that only one side could hold together.
func (m *Market) inflatedSplit(fraction float64) []matroid.Key {
	shares := make([]matroid.Key, len(m.Lots))
	for e := range m.Lots {
		lot := &m.Lots[e]
		growth := math.Ceil(float64(lot.Key[Buyer]) * fraction / (1 - fraction))
		shares[e] = min(lot.Weight, lot.Key[Buyer]+matroid.Key(min(growth, float64(lot.Weight-lot.Key[Buyer]))))
	}
	return shares
}

// boundBy records the bound of any split, given as the buyer's shares of the scaled weights.
func (m *Market) boundBy(shares []matroid.Key) {
	lots := make([]Lot, len(m.Lots))
	for side, own := range m.problem.Matroids {
		for _, e := range own.Greedy(m.Meters[side], order.Descending(m.Meters[side], matroid.All(len(lots)), shares)) {
			lots[e].Held[side] = true
		}
		for e, share := range shares {
			lots[e].Weight, lots[e].Key[side] = m.Lots[e].Weight, share
			shares[e] = lots[e].Weight - share
		}
	}
	m.round(lots)
}
