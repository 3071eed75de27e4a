package auction

import (
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

// A forecast needs no more of a weight than sorts in two passes.
const forecastBits = 22

// forecast guesses an optimal split, if both sides can sweep, and reports whether it did. It is
// max-product message passing: each side in turn values every lot at its weight less what the other
// side asks, and asks what its rival is worth. Any split is a valid start. This one leaves few lots
// wanted and, lying midway between the two sides' limits, few tied, and ties make cuts costly.
func (m *Market) forecast(rounds int, heaviest []matroid.Element) bool {
	buyer, buyerSweeps := m.problem.Matroids[Buyer].(matroid.Sweeper)
	seller, sellerSweeps := m.problem.Matroids[Seller].(matroid.Sweeper)
	if rounds == 0 || !buyerSweeps || !sellerSweeps || len(heaviest) == 0 {
		return false
	}
	// A time limit should find more than the empty set.
	common := slices.DeleteFunc(m.problem.Matroids[Seller].Greedy(m.Meters[Seller], heaviest),
		func(e matroid.Element) bool { return m.Lots[e].Weight == 0 })
	if value := m.weigh(common); m.best.Value.Less(value) {
		m.best.Set, m.best.Value = matroid.Flagged(matroid.Flags(len(m.Lots), common)), value
	}

	coarse := max(0, bits.Len64(uint64(m.Lots[heaviest[0]].Weight))-forecastBits)
	weight := func(e int) int32 { return int32(min(m.Lots[e].Weight>>coarse, 1<<forecastBits-1)) }
	asked, keys := [2][]int32{make([]int32, len(m.Lots)), make([]int32, len(m.Lots))}, make([]int32, len(m.Lots))
	sweeps := [2]func([]int32){buyer.NewSweep(m.Meters[Buyer]), seller.NewSweep(m.Meters[Seller])}
	for range rounds {
		for side, sweep := range sweeps {
			for e := range keys {
				keys[e] = max(0, weight(e)-asked[1-side][e])
				m.Meters[side].Spend(1)
			}
			sweep(keys)
			for e, key := range keys { // damped, or the messages would oscillate
				asked[side][e] += (min(key, 2<<forecastBits) - asked[side][e]) * 3 / 4
			}
		}
	}
	for e := range m.Lots {
		lot := &m.Lots[e]
		share := matroid.Key(max(0, min(weight(e), (weight(e)+asked[Buyer][e]-asked[Seller][e])/2))) << coarse
		lot.Key = [2]matroid.Key{share, lot.Weight - share}
	}
	return true
}
