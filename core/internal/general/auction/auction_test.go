package auction

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

func open(buyer, seller matroid.Matroid, weights []int64, shift int) *Market {
	m := NewMarket(Problem{Matroids: [2]matroid.Matroid{buyer, seller}, Meters: [2]*matroid.Meter{{}, {}}, Weights: weights}, FirstAnswer(weights, nil), shift)
	m.Open()
	return m
}

// state returns the traded set, and each lot's price and its worth to the buyer.
func state(m *Market) (traded uint, prices, utilities []int64) {
	for e, lot := range m.Lots {
		if lot.Traded() && lot.Weight > 0 {
			traded |= 1 << e
		}
		prices, utilities = append(prices, lot.Weight-lot.Key[Buyer]), append(utilities, lot.Key[Buyer])
	}
	return traded, prices, utilities
}

func inBestBase(buyer testkit.Case, traded uint, utilities []int64) bool {
	var best, bestWithTraded int64 = -1, -1
	for mask, independent := range buyer.Independent {
		if independent {
			utility := testkit.Weigh(utilities, uint(mask))
			best = max(best, utility)
			if uint(mask)&traded == traded {
				bestWithTraded = max(bestWithTraded, utility)
			}
		}
	}
	return best == bestWithTraded
}

func cheapestOnCircuit(seller testkit.Case, traded uint, e int, prices []int64) int64 {
	if seller.Independent[traded|1<<e] {
		return 0
	}
	cheapest := int64(math.MaxInt64 / 2) // a loop may have any price
	for _, f := range testkit.Members(traded) {
		if seller.Independent[traded&^(1<<f)|1<<e] {
			cheapest = min(cheapest, prices[f])
		}
	}
	return cheapest
}

func TestInvariantsHoldAfterEveryOffer(t *testing.T) {
	offers := 0
	for seed := range 1500 {
		random := testkit.Seeded(seed)
		n, epsilon := 1+random.IntN(9), []float64{0.5, 0.1, 0.01}[seed%3]
		buyer, seller, weights := testkit.Random(random, n), testkit.Random(random, n), testkit.Weights(random, n)
		m := open(buyer.Matroid, seller.Matroid, weights, 16)
		before, oldPrices, _ := state(m)
		for e := m.NextWanted(Buyer); e != matroid.None; e = m.NextWanted(Buyer) {
			m.Offer(Buyer, e, Terms{Step: 1, Fraction: epsilon / 2})
			offers++
			traded, prices, utilities := state(m)
			require.True(t, buyer.Independent[traded] && seller.Independent[traded], "seed %d", seed)
			require.GreaterOrEqual(t, bits.OnesCount(traded), bits.OnesCount(before), "seed %d", seed)
			require.True(t, inBestBase(buyer, traded, utilities), "Lemma 4.3, seed %d", seed)
			for f, lot := range m.Lots {
				require.True(t, oldPrices[f] <= prices[f] && prices[f] <= lot.Weight, "seed %d", seed)
				if traded>>f&1 == 0 {
					allowed := cheapestOnCircuit(seller, traded, f, prices) + int64(epsilon*float64(lot.Weight))
					require.LessOrEqual(t, prices[f], allowed, "Lemma 4.4, seed %d", seed)
				}
			}
			before, oldPrices = traded, prices
		}
		optimum := slices.Max(testkit.BestBySize(buyer, seller, weights))
		require.GreaterOrEqual(t, m.Answer().Value.Float(), (1-epsilon)*float64(optimum), "seed %d", seed)
	}
	require.Greater(t, offers, 1500)
}

func TestOnePassAlwaysReachesItsBound(t *testing.T) {
	for seed := range 3000 {
		random := testkit.Seeded(seed)
		n, epsilon := random.IntN(11), []float64{0.9, 0.5, 0.1, 0.01}[seed%4]
		buyer, seller, weights := testkit.Random(random, n), testkit.Random(random, n), testkit.Weights(random, n)
		m := open(buyer.Matroid, seller.Matroid, weights, Headroom(weights))
		require.True(t, m.Run(epsilon), "seed %d", seed)
		require.GreaterOrEqual(t, m.Answer().Bound.Int64(), slices.Max(testkit.BestBySize(buyer, seller, weights)))
	}
}

// Many rows want one column at nearly equal weights. Giving the buyer the rest of each refused
// weight would add up all their shortfalls, far beyond epsilon.
func TestBoundSurvivesManySmallShortfalls(t *testing.T) {
	var rows, columns, weights []int64
	for i := range int64(300) {
		rows, columns, weights = append(rows, i), append(columns, 0), append(weights, 1_000_000+100*i)
	}
	for i := range int64(2) { // a second star, the other way round, spoils the seller's first bound
		rows, columns, weights = append(rows, 300), append(columns, 1+i), append(weights, 1_000_000)
	}
	buyer, _ := kinds.NewPartition(rows, []int64{1})
	seller, _ := kinds.NewPartition(columns, []int64{1})
	slices.Reverse(weights[:300])
	weights[0], weights[299] = weights[299], weights[0]
	require.True(t, open(buyer, seller, weights, Headroom(weights)).Run(0.1))
}

func TestRankQueriesStayWithinThePapersBound(t *testing.T) {
	for _, n := range []int{250, 1000} {
		random := testkit.Seeded(n)
		var oracles [2]matroid.Matroid
		weights := make([]int64, n)
		for side := range oracles {
			blocks := make([]int, n)
			for e := range blocks {
				blocks[e], weights[e] = random.IntN(n/5), 1+random.Int64N(1000)
			}
			oracles[side], _ = kinds.NewOracle(int64(n), nil, func(set []int64) (rank int64, _ error) {
				seen := make([]bool, n/5)
				for _, e := range set {
					if !seen[blocks[e]] {
						seen[blocks[e]], rank = true, rank+1
					}
				}
				return rank, nil
			})
		}
		const epsilon = 0.1
		m := open(oracles[0], oracles[1], weights, Headroom(weights))
		require.True(t, m.Run(epsilon))
		require.Less(t, float64(m.Meters[0].RankQueries+m.Meters[1].RankQueries), float64(n)*math.Log2(float64(n))/epsilon)
	}
}
