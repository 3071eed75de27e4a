package auction

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/prefetch"
)

// Open lets each side choose its base at prices of zero. The greedy runs also give the first bound.
func (m *Market) Open() { m.open(m.heaviestBases()) }

// OpenEitherWay is [Market.Open], unless the seller can hold far less than the buyer. Prices would then have
// to rise nearly all the way, so they start at the top, and it is the seller that makes the offers.
func (m *Market) OpenEitherWay() {
	members := m.heaviestBases()
	if !m.Costs(Buyer).Max(m.Costs(Seller)).Callback && m.weigh(members[Seller]).Float() < lopsided*m.weigh(members[Buyer]).Float() {
		for e := range m.Lots {
			m.Lots[e].Key = [2]matroid.Key{0, m.Lots[e].Weight}
		}
	}
	m.open(members)
}

func (m *Market) heaviestBases() [2][]matroid.Element {
	byWeight := m.byWeight()
	return [2][]matroid.Element{m.boundByOne(Buyer, byWeight), m.boundByOne(Seller, byWeight)}
}

// Survey finds a first bound at less cost than opening, for a market whose prices will take a while.
func (m *Market) Survey() { m.boundByOne(m.cheaperSide(), m.byWeight()) }

// SurveyBoth is [Market.Survey] by each side.
func (m *Market) SurveyBoth() { m.heaviestBases() }

// OpenAt starts anew from the buyer's share of each weight, and keeps the best answer so far. Shares are
// rounded into range, and to half the weights' common divisor: near ties cost far more than true ones.
func (m *Market) OpenAt(share func(e int) float64) {
	m.keepTraded()
	unit, scale := float64(max(1, m.Grain()/2)), float64(int64(1)<<m.Shift)
	for e := range m.Lots {
		weight := m.Lots[e].Weight
		own := weight
		if wanted := unit * max(0, math.Round(share(e)*scale/unit)); wanted < float64(weight) {
			own = min(weight, matroid.Key(wanted))
		}
		m.Lots[e] = Lot{Weight: weight, Key: [2]matroid.Key{own, weight - own}}
	}
	m.reopen(m.best.Set)
}

// OpenAtKeys is [Market.OpenAt] for the buyer's own keys, which are not negative, and a set that wins their ties.
func (m *Market) OpenAtKeys(keys []matroid.Key, preferred []matroid.Element) {
	m.keepTraded()
	for e, key := range keys {
		weight := m.Lots[e].Weight
		m.Lots[e] = Lot{Weight: weight, Key: [2]matroid.Key{min(key, weight), max(0, weight-key)}}
	}
	m.reopen(preferred)
}

func (m *Market) reopen(preferred []matroid.Element) {
	m.wanted, m.loose, m.size, m.value = [2]prefetch.Queue{}, m.loose[:0], 0, wide.Sum{}
	var members [2][]matroid.Element
	for side, own := range m.problem.Matroids {
		members[side] = own.Greedy(m.Meters[side], order.Descending(m.Meters[side], matroid.Ahead(len(m.Lots), preferred), m.keys(side)))
	}
	m.open(members)
	m.Certify()
}

// Grain is the greatest common divisor of the scaled weights.
func (m *Market) Grain() (grain matroid.Key) {
	for e := 0; e < len(m.Lots) && grain != 1<<m.Shift; e++ {
		for rest := m.Lots[e].Weight; rest > 0; {
			grain, rest = rest, grain%rest
		}
		m.Meters[Buyer].Spend(1)
	}
	return grain
}

// Suggest records a common independent set if it is the best so far.
func (m *Market) Suggest(set []matroid.Element) {
	if value := m.weigh(set); m.best.Value.Less(value) {
		m.best.Value = value
		m.best.Set = slices.DeleteFunc(append(m.best.Set[:0], set...), func(e matroid.Element) bool { return m.problem.Weights[e] <= 0 })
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
		m.best.Bound = bound
		if side == Seller {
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
