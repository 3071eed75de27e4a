package lawler

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// subsets is the space of all subsets, in which each element costs something. An answer is its pins.
type subsets []float64

type around struct {
	subsets
	Pins
}

func (s subsets) Explore(pins Pins) Explorer { return around{s, pins} }
func (s subsets) Allowance(Pins) float64     { return 0.5 }

func (s subsets) Solve(_ Pins, _ *Move, pins Pins) (Pins, Loss, bool) {
	return pins, Loss{testkit.Weigh(s, testkit.Mask(pins.Require))}, true
}

func (around) Lock(int64)     {}
func (around) Error() float64 { return 0 }

func (a around) Candidates() (members, others []int64) {
	for e := range int64(len(a.subsets)) {
		if !slices.Contains(slices.Concat(a.Require, a.Forbid), e) {
			others = append(others, e)
		}
	}
	return nil, others
}

func (a around) Flip(e int64, horizon float64) (*Move, float64) {
	if a.subsets[e] > horizon {
		return nil, a.subsets[e]
	}
	return &Move{Loss: a.subsets[e]}, math.Inf(1)
}

func TestEverySetComesOnceAndInOrder(t *testing.T) {
	for seed := range 100 {
		random, costs := testkit.Seeded(seed), make(subsets, 7)
		for e := range costs {
			costs[e] = float64(random.IntN([]int{2, 10, 1e6}[seed%3]))
		}
		list, seen, last := New(costs, Pins{}, Pins{}), map[uint]bool{0: true}, 0.0
		for pins, ok := list.Next(); ok; pins, ok = list.Next() {
			mask := testkit.Mask(pins.Require)
			require.True(t, !seen[mask] && testkit.Weigh(costs, mask) >= last, "seed %d", seed)
			seen[mask], last = true, testkit.Weigh(costs, mask)
		}
		require.Len(t, seen, 1<<len(costs))
	}
}
