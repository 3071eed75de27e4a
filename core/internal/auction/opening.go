package auction

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/order"
	"matroidint/core/internal/wide"
)

// Open lets each side choose its base at prices of zero. The greedy runs also give the first bound.
func (m *Market) Open() {
	byWeight := m.byWeight()
	m.open([2][]matroid.Element{m.boundByOne(Buyer, byWeight), m.boundByOne(Seller, byWeight)})
}

// Survey finds a first bound at less cost than opening, for a market whose prices will take a while.
func (m *Market) Survey() { m.boundByOne(m.cheaperSide(), m.byWeight()) }

// OpenAt is [Market.Open] from the buyer's share of each weight, which is rounded into range.
func (m *Market) OpenAt(share func(e int) float64) {
	for e := range m.Lots {
		lot := &m.Lots[e]
		own := min(lot.Weight, matroid.Key(max(0, min(share(e)*float64(int64(1)<<m.Shift), 0x1p63-1024))))
		lot.Key = [2]matroid.Key{own, lot.Weight - own}
	}
	var members [2][]matroid.Element
	for side, own := range m.problem.Matroids {
		members[side] = own.Greedy(m.Meters[side], order.Descending(m.Meters[side], matroid.Ahead(len(m.Lots), m.best.Set), m.keys(side)))
	}
	m.open(members)
	m.Certify()
}

// Suggest records a common independent set if it is the best so far.
func (m *Market) Suggest(set []matroid.Element) {
	if value := m.weigh(set); m.best.Value.Less(value) {
		m.best.Value = value
		m.best.Set = slices.DeleteFunc(append(m.best.Set[:0], set...), func(e matroid.Element) bool { return m.Lots[e].Weight == 0 })
	}
}

func (m *Market) keys(side int) []matroid.Key {
	keys := make([]matroid.Key, len(m.Lots))
	for e := range keys {
		keys[e] = m.Lots[e].Key[side]
		m.Meters[side].Spend(1)
	}
	return keys
}

// byWeight is for a market that is not yet open, where the buyer's share is the whole weight.
func (m *Market) byWeight() []matroid.Element {
	return order.Descending(m.Meters[Buyer], matroid.Ahead(len(m.Lots), m.best.Set), m.best.Split)
}

// boundByOne returns one side's heaviest base, and records its weight as a bound.
func (m *Market) boundByOne(side Side, byWeight []matroid.Element) []matroid.Element {
	members := m.problem.Matroids[side].Greedy(m.Meters[side], byWeight)
	if bound := m.weigh(members); bound.Less(m.best.Bound) {
		if m.best.Bound = bound; side == Seller {
			clear(m.best.Split)
		}
	}
	return members
}

func (m *Market) open(members [2][]matroid.Element) {
	for side, own := range m.problem.Matroids {
		m.Bases[side] = matroid.NewBase(own, m.Meters[side], m.keys(side), members[side])
		for _, e := range members[side] {
			m.hold(Side(side), e, true)
			m.Meters[side].Spend(1)
		}
	}
	for _, own := range members {
		for _, e := range own {
			m.enlist(e)
			m.Meters[Buyer].Spend(4)
		}
	}
}

func (m *Market) weigh(set []matroid.Element) (sum wide.Sum) {
	for _, e := range set {
		sum.Add(max(0, m.problem.Weights[e]))
	}
	return sum
}
