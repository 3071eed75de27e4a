package auction

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

// runInUnitSteps is Algorithm 1 as printed, with no jumps or bids. Prices are levels from 0 to
// top. The seller's key is one above the price, since key zero is its unused room.
func runInUnitSteps(buyer, seller matroid.Matroid, top int64) (traded uint, prices []int64) {
	n := buyer.Len()
	m, prices := open(buyer, seller, slices.Repeat([]int64{top + 1}, n), 0), make([]int64, n)
	for {
		e := matroid.None
		for candidate, lot := range m.Lots {
			if lot.Held[Buyer] && traded>>candidate&1 == 0 && prices[candidate] <= top && (e == matroid.None || prices[candidate] < prices[e]) {
				e = matroid.Element(candidate)
			}
		}
		if e == matroid.None {
			return traded, prices
		}
		traded |= 1 << e
		if m.Lots[e].Held[Seller] {
			m.Rekey(Seller, e, prices[e]+1)
			continue
		}
		evicted, _ := m.Bases[Seller].Rival(e, prices[e]+1)
		if evicted == matroid.None {
			evicted = e
		} else {
			m.Swap(Seller, e, prices[e]+1, evicted)
		}
		if traded>>evicted&1 == 0 {
			continue
		}
		traded &^= 1 << evicted
		prices[evicted]++
		utility := top + 1 - prices[evicted]
		if replacement, _ := m.Bases[Buyer].Rival(evicted, utility); replacement == matroid.None {
			m.Rekey(Buyer, evicted, utility)
		} else {
			m.Swap(Buyer, evicted, utility, replacement)
		}
	}
}

// The proposition of section 3.4: no contract, an element at a price, blocks the outcome.
func TestUnitStepsEndInAStableSet(t *testing.T) {
	for seed := range 2000 {
		random := testkit.Seeded(seed)
		n, top := random.IntN(10), 1+random.Int64N(10)
		buyer, seller := testkit.Random(random, n), testkit.Random(random, n)
		traded, prices := runInUnitSteps(buyer.Matroid, seller.Matroid, top)
		require.True(t, buyer.Independent[traded] && seller.Independent[traded], "seed %d", seed)
		for _, e := range matroid.All(n) {
			for price := range top + 1 {
				blocks := buyer.Welcomes(traded, e, func(f matroid.Element) bool { return price < prices[f] }) &&
					seller.Welcomes(traded, e, func(f matroid.Element) bool { return price > prices[f] })
				require.False(t, blocks, "seed %d", seed)
			}
		}
		largest := len(testkit.BestBySize(buyer, seller, prices)) - 1
		require.GreaterOrEqual(t, int64(len(testkit.Members(traded)))*top, (top-1)*int64(largest), "Theorem 1.1, seed %d", seed)
	}
}
