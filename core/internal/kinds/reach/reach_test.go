package reach

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
)

// seats is a network in which the members hold every slot, and an element may take any of its own.
type seats struct {
	slotsOf [][]int
	holder  []element
}

func (s *seats) Begin() {}

func (s *seats) Displaced(e element, list []element) []element {
	for _, slot := range s.slotsOf[e] {
		list = append(list, s.holder[slot])
	}
	return list
}

func (s *seats) Takers(member element, list []element, _ int) ([]element, bool) {
	slot := slices.Index(s.holder, member)
	for e, own := range s.slotsOf {
		if slices.Contains(own, slot) {
			list = append(list, element(e))
		}
	}
	return list, true
}

func (s *seats) Shift(path []element) {
	for i := len(path) - 1; i > 0; i-- {
		s.holder[slices.Index(s.holder, path[i])] = ^path[i-1] // marked, so that it is not yet found
	}
	for slot, holder := range s.holder {
		s.holder[slot] = max(holder, ^holder)
	}
}

// rivalKey searches everything that e reaches, or that reaches it.
func (s *seats) rivalKey(e element, keys []key, isMember []bool) key {
	best, met, queue := matroid.Top, matroid.Flags(len(keys), []element{e}), []element{e}
	if isMember[e] {
		best = matroid.Bottom
	}
	for ; len(queue) > 0; queue = queue[1:] {
		arcs := s.Displaced(queue[0], nil)
		if isMember[e] {
			arcs, _ = s.Takers(queue[0], nil, 0)
		}
		for _, next := range arcs {
			if isMember[next] && !met[next] {
				met[next], queue = true, append(queue, next)
			}
			if isMember[e] && !isMember[next] {
				best = max(best, keys[next])
			} else if !isMember[e] {
				best = min(best, keys[next])
			}
		}
	}
	return best
}

func TestShortSearchesAndSweepsAgreeWithFullOnes(t *testing.T) {
	const n, slots = 160, 100
	countered := false
	for seed := range uint64(8) {
		random, s, keys := rand.New(rand.NewPCG(seed, 0)), &seats{holder: matroid.All(slots)}, make([]key, n)
		for e := range keys {
			s.slotsOf, keys[e] = append(s.slotsOf, []int{e % slots, random.IntN(slots), random.IntN(slots)}[:2+seed%2]), -key(e)
		}
		isMember, rivals := matroid.Flags(n, s.holder), make([]int32, n)
		Sweep(new(matroid.Meter), s, matroid.All(n), s.holder, rivals)
		for e, rival := range rivals {
			require.EqualValues(t, min(n, -s.rivalKey(element(e), keys, isMember)), rival)
		}
		base := New(new(matroid.Meter), s, keys, s.holder)
		for step := range 600 {
			e, limit, away := random.Int32N(n), matroid.Top, random.Int64N(30)
			if isMember[e] {
				limit, away = matroid.Bottom, -away
			}
			rival, key := base.Rival(e, limit)
			require.Equal(t, s.rivalKey(e, keys, isMember), key)
			countered = countered || base.search.counter.hasMet
			// Keys move one way for a while, so that floors are kept.
			if rival != matroid.None && isMember[e] == (step/50%2 == 0) {
				require.Equal(t, keys[rival], key)
				keys[e], isMember[e], isMember[rival] = key+away, isMember[rival], isMember[e]
				base.Swap(e, keys[e], rival)
				require.Equal(t, isMember, matroid.Flags(n, s.holder))
			}
		}
		for slot, holder := range s.holder {
			require.Contains(t, s.slotsOf[holder], slot)
		}
	}
	require.True(t, countered)
}
