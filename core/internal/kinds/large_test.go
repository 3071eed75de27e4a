package kinds_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/kinds/linear"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

func draws(random *rand.Rand, count, below int) []int64 {
	values := make([]int64, count)
	for i := range values {
		values[i] = random.Int64N(int64(below))
	}
	return values
}

func evenStarts(n, each int) []int64 {
	starts := make([]int64, n+1)
	for e := range starts {
		starts[e] = int64(each * e)
	}
	return starts
}

// Long searches need more elements than enumeration allows. A sweep from nothing is the reference here.
func TestLargeBasesFollowEveryChange(t *testing.T) {
	const n = 600
	for seed := range 18 {
		random := testkit.Seeded(seed)
		graph := func() matroid.Matroid { return fault.Must(kinds.NewGraphic(draws(random, 2*n, n/5))) }
		m := []matroid.Matroid{
			fault.Must(kinds.NewTransversal(evenStarts(n, 3), draws(random, 3*n, n/2))),
			kinds.NewUnion([]matroid.Matroid{graph(), graph()}),
			kinds.NewUnion([]matroid.Matroid{graph(), fault.Must(kinds.NewPartition(draws(random, n, n/5), []int64{1}))}),
		}[seed%3]
		followChanges(t, random, m, m, []int{20, 1 << 30}[seed%2], 150)
	}
}

func TestSparseColumnsAgreeWithDenseOnes(t *testing.T) {
	const n, height = 300, 130
	for seed := range 6 {
		random, each := testkit.Seeded(seed), 2+seed%3
		sparse := linear.Matrix{Starts: evenStarts(n, each), Rows: draws(random, each*n, height), Ints: draws(random, each*n, 4)}
		dense := linear.Matrix{Starts: evenStarts(n, 9), Rows: make([]int64, 9*n), Ints: make([]int64, 9*n)}
		for e := range n {
			copy(dense.Rows[9*e:], sparse.Rows[each*e:][:each])
			copy(dense.Ints[9*e:], sparse.Ints[each*e:][:each])
		}
		field := []int64{3, linear.Rational}[seed%2]
		followChanges(t, random, fault.Must(kinds.NewLinear(sparse, field)), fault.Must(kinds.NewLinear(dense, field)), 1000, 300)
	}
}

func followChanges(t *testing.T, random *rand.Rand, m, reference matroid.Matroid, spread, steps int) {
	n, meter := m.Len(), new(matroid.Meter)
	keys, order, rivals, sweep := draws(random, n, spread), matroid.All(n), make([]int32, n), matroid.NewSweep(reference, meter)
	byKey := func(a, b matroid.Element) int { return cmp.Compare(keys[b], keys[a]) }
	slices.SortFunc(order, byKey)
	members := m.Greedy(meter, order)
	base, isMember := m.NewBase(meter, keys, members), matroid.Flags(n, members)
	for step := range steps {
		order = matroid.Ahead(n, matroid.Flagged(isMember))
		slices.SortStableFunc(order, byKey)
		sweep(order, rivals)
		var e, rival matroid.Element
		for range 8 {
			place := random.IntN(n)
			e = order[place]
			require.Equal(t, int(rivals[place]) > place, isMember[e])
			limit, key := map[bool]matroid.Key{true: matroid.Bottom, false: matroid.Top}[isMember[e]], matroid.Key(0)
			rival, key = base.Rival(e, limit)
			if rivals[place] >= 0 && int(rivals[place]) < n {
				require.Equal(t, [2]int64{keys[order[rivals[place]]], key}, [2]int64{key, keys[rival]})
			} else {
				require.Equal(t, matroid.None, rival)
			}
		}
		// Keys move one way for a while, as in an auction, so that bounds are kept.
		if rival != matroid.None && isMember[e] == (step/25%2 == 0) {
			keys[e] = keys[rival] + map[bool]int64{true: -1, false: 1}[isMember[e]]*random.Int64N(int64(spread/4))
			base.Swap(e, keys[e], rival)
			isMember[e], isMember[rival] = isMember[rival], isMember[e]
		}
	}
}
