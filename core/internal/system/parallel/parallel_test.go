package parallel

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestConcurrentTurnsRunOnceEach(t *testing.T) {
	for threads := range 5 {
		for _, n := range []int{0, 1, 7, 5000} {
			runs, team := make([]int, n), NewTeam(threads, func() {})
			team.For(n, 3000, func(worker, from, to int) {
				for i := from; i < to; i++ {
					runs[i] += 1 + worker/team.Threads()
				}
			})
			require.Equal(t, slices.Repeat([]int{1}, n), runs)
		}
	}
}

func TestConcurrentWorkHasEndedWhenAPanicArrives(t *testing.T) {
	for _, failing := range []string{"poll", "work"} {
		var working atomic.Int64
		fail := func(place string) {
			if place == failing {
				panic(place)
			}
		}
		require.PanicsWithValue(t, failing, func() {
			NewTeam(4, func() { fail("poll") }).For(1_000_000, 20_000, func(_, from, _ int) {
				working.Add(1)
				defer working.Add(-1)
				if from > 500 {
					fail("work")
				}
			})
		})
		require.Zero(t, working.Load())
	}
}
