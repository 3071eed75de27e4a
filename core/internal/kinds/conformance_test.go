package kinds_test

// The conformance suite. A kind joins it by adding a maker to package testkit.

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

func forEachCase(t *testing.T, seeds int, test func(t *testing.T, random *rand.Rand, c testkit.Case)) {
	for kind, maker := range testkit.Makers() {
		for seed := range seeds {
			random := testkit.Seeded(seed*100 + kind)
			c := maker(random, random.IntN(11))
			func() {
				defer func() {
					if cause := recover(); cause != nil || t.Failed() {
						t.Fatalf("seed %d, %s: %v", seed, c.Name, cause)
					}
				}()
				test(t, random, c)
			}()
		}
	}
}

func shuffled(random *rand.Rand, mask uint) []matroid.Element {
	set := testkit.Members(mask)
	random.Shuffle(len(set), func(i, j int) { set[i], set[j] = set[j], set[i] })
	return set
}

func TestQueriesMatchTheDefinition(t *testing.T) {
	forEachCase(t, 150, func(t *testing.T, random *rand.Rand, c testkit.Case) {
		meter, n := new(matroid.Meter), c.Matroid.Len()
		for range 6 {
			mask := random.UintN(1 << n)
			set := shuffled(random, mask)
			given := slices.Clone(set)
			var chosen []matroid.Element
			for _, e := range set {
				if c.Independent[testkit.Mask(chosen)|1<<e] {
					chosen = append(chosen, e)
				}
			}
			require.True(t, slices.Equal(chosen, c.Matroid.Greedy(meter, set)))
			require.Equal(t, len(chosen), matroid.Rank(c.Matroid, meter, set))
			require.Equal(t, c.Independent[mask], matroid.Independent(c.Matroid, meter, set))

			closure := testkit.Mask(matroid.Closure(c.Matroid, meter, set))
			for e := range n {
				require.Equal(t, c.Rank(mask|1<<e) == len(chosen), closure>>e&1 == 1)
			}
			circuit := testkit.Mask(matroid.Circuit(c.Matroid, meter, set))
			require.Equal(t, c.Independent[mask], c.Independent[circuit])
			require.Zero(t, circuit&^mask)
			for _, e := range testkit.Members(circuit) {
				require.True(t, c.Independent[circuit&^(1<<e)])
			}
			require.Equal(t, given, set)
		}
	})
}

// model is a base kept by enumeration.
type model struct {
	testkit.Case
	keys    []matroid.Key
	members uint
}

// rivals returns every best partner of e, and their key.
func (m *model) rivals(e matroid.Element) (rivals []matroid.Element, best matroid.Key) {
	inside := m.members>>e&1 == 1
	best = matroid.Top
	if inside {
		best = matroid.Bottom
	}
	for other, key := range m.keys {
		swapped := m.members ^ 1<<e ^ 1<<other
		if other == int(e) || bits.OnesCount(swapped) != bits.OnesCount(m.members) || !m.Independent[swapped] {
			continue
		}
		if key != best && inside == (key > best) {
			rivals, best = nil, key
		}
		if key == best {
			rivals = append(rivals, matroid.Element(other))
		}
	}
	return rivals, best
}

func (m *model) check(t *testing.T, base matroid.Base, e matroid.Element, limit matroid.Key) matroid.Element {
	rivals, best := m.rivals(e)
	rival, key := base.Rival(e, limit)
	if inside := m.members>>e&1 == 1; best == limit || inside == (best < limit) {
		require.Equal(t, [2]int64{int64(matroid.None), limit}, [2]int64{int64(rival), key})
	} else {
		require.Contains(t, rivals, rival)
		require.Equal(t, best, key)
	}
	return rival
}

func TestASweepFindsEveryRival(t *testing.T) {
	forEachCase(t, 200, func(t *testing.T, random *rand.Rand, c testkit.Case) {
		n, meter := c.Matroid.Len(), new(matroid.Meter)
		sweep, rivals := matroid.NewSweep(c.Matroid, meter), make([]int32, n)
		for range 3 {
			order := shuffled(random, 1<<n-1)
			m := model{c, make([]matroid.Key, n), testkit.Mask(c.Matroid.Greedy(meter, order))}
			for place, e := range order {
				m.keys[e] = -matroid.Key(place)
			}
			sweep(order, rivals)
			for place, e := range order {
				_, key := m.rivals(e)
				require.EqualValues(t, max(-1, min(-key, int64(n))), rivals[place])
			}
		}
	})
}

func TestBaseFollowsEveryChange(t *testing.T) {
	forEachCase(t, 200, func(t *testing.T, random *rand.Rand, c testkit.Case) {
		n, meter := c.Matroid.Len(), new(matroid.Meter)
		if n == 0 {
			return
		}
		spread := []int64{1, 2, 4, 1000}[random.IntN(4)]
		draw := func() matroid.Key { return random.Int64N(spread) - spread/2 }
		m := model{Case: c, keys: make([]matroid.Key, n)}
		for e := range m.keys {
			m.keys[e] = draw()
		}
		order := shuffled(random, 1<<n-1)
		slices.SortStableFunc(order, func(a, b matroid.Element) int { return cmp.Compare(m.keys[b], m.keys[a]) })
		members := c.Matroid.Greedy(meter, order)
		m.members = testkit.Mask(members)
		keys := slices.Clone(m.keys)
		base := c.Matroid.NewBase(meter, keys, members)
		clear(keys)
		clear(members)

		for range 80 {
			e, key := matroid.Element(random.IntN(n)), draw()
			inside, hidden := m.members>>e&1 == 1, matroid.Bottom
			if inside {
				hidden = matroid.Top
			}
			switch random.IntN(5) {
			case 0:
				m.check(t, base, e, key)
				continue
			case 1: // hide e for one query, as a search does
				old, other := m.keys[e], matroid.Element(random.IntN(n))
				base.Rekey(e, hidden)
				m.keys[e] = hidden
				if other != e {
					m.check(t, base, other, key)
				}
				m.keys[e] = old
				base.Rekey(e, old)
				continue
			}
			rivals, best := m.rivals(e)
			if len(rivals) == 0 || key != best && inside == (key > best) {
				base.Rekey(e, key)
			} else {
				rival := rivals[random.IntN(len(rivals))]
				if random.IntN(2) == 0 {
					rival = m.check(t, base, e, -hidden)
				}
				base.Swap(e, key, rival)
				m.members ^= 1<<e | 1<<rival
			}
			m.keys[e] = key
		}
	})
}
