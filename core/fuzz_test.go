package core

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// choices turns a fuzzer's bytes into draws, so that a small change to them is a small change to
// the instance. When they run out it goes on at random.
type choices struct {
	bytes []byte
	rest  *rand.Rand
}

func (c *choices) Uint64() uint64 {
	if len(c.bytes) == 0 {
		return c.rest.Uint64()
	}
	next := uint64(c.bytes[0])
	c.bytes = c.bytes[1:]
	return next<<56 | c.rest.Uint64()>>16<<8 | next
}

func fuzzInstances(f *testing.F, test func(t *testing.T, i instance, knob int)) {
	for seed := range 20 {
		f.Add([]byte{byte(13 * seed), byte(seed)}, uint16(7*seed))
	}
	f.Fuzz(func(t *testing.T, bytes []byte, knob uint16) {
		random := rand.New(&choices{bytes[:min(len(bytes), 96)], testkit.Seeded(int(knob))})
		n := random.IntN(10)
		i := instance{weights: testkit.Weights(random, n)}
		i.first, i.second = testkit.Random(random, n), testkit.Random(random, n)
		if len(i.first.Name)+len(i.second.Name) > 160 {
			t.Skip("operations nested this deep take seconds")
		}
		test(t, i, int(knob))
	})
}

func FuzzExact(f *testing.F) {
	fuzzInstances(f, func(t *testing.T, i instance, knob int) {
		reals := make([]float64, len(i.weights))
		for e, weight := range i.weights {
			reals[e] = float64(weight) / float64(1+knob)
		}
		checkEveryObjective(t, i, i.weights, 0, knob)
		checkEveryObjective(t, i, reals, 1e-9, knob)
	})
}

func FuzzApproximate(f *testing.F) {
	fuzzInstances(f, func(t *testing.T, i instance, knob int) {
		best := testkit.BestBySize(i.first, i.second, i.weights)
		epsilon, heaviest, largest := float64(1+knob%90)/100, slices.Max(best), int64(len(best)-1)
		for _, method := range []Method{Auto, Auction, Rounds} {
			problem, optimum := pose(i, i.weights, Size{}, false), heaviest
			if method == Rounds {
				problem.Weights, optimum = nil, largest
			}
			result := solveAndVerify(t, problem, Options{Epsilon: epsilon, Method: method}, knob)
			require.True(t, result.Value <= optimum && optimum <= result.Bound && result.Gap() <= epsilon)
		}
		i.rows().solve(t, true, Options{Epsilon: epsilon}, 0, heaviest, knob)
		i.rows().solve(t, false, Options{Epsilon: epsilon, Method: Rounds}, 0, largest, knob)
		if epsilon > 0.3 {
			i.rows().solve(t, true, Options{Epsilon: epsilon, Method: Unfold}, 0, heaviest, knob)
		}
	})
}

func FuzzSpecialPaths(f *testing.F) {
	f.Add(uint32(1), uint8(40))
	f.Fuzz(func(t *testing.T, seed uint32, n uint8) {
		problem := structured(int(seed), int(n))
		problem.Size, problem.Minimize = []Size{{}, MaxSize()}[seed>>8%2], seed>>9%4 == 0
		agreeWithGeneralPath(t, problem, int(seed%100))
	})
}
