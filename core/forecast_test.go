package core

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// Enough elements for a forecast, and for searches that are met halfway.
const forecastElements = 1200

func largeKind(random *rand.Rand, kind int) *Matroid {
	const n = forecastElements
	ids := func(count int, below int64) []int64 {
		drawn := make([]int64, count)
		for i := range drawn {
			drawn[i] = random.Int64N(below)
		}
		return drawn
	}
	starts := func(count, each int64) (all []int64) {
		for i := range count + 1 {
			all = append(all, i*each)
		}
		return all
	}
	graph := func(vertices int64) *Matroid { return must(Graphic(ids(2*n, vertices))) }
	switch kind {
	case 0:
		return graph(n / 5)
	case 1:
		return must(Transversal(starts(n, 3), ids(3*n, n/5)))
	case 2:
		return must(Union(graph(n/10), graph(n/10)))
	case 3:
		return must(graph(n).Dual())
	case 4:
		return must(graph(n / 4).Truncate(n / 5))
	case 5:
		return must(Linear(Matrix{Starts: starts(n, 2), Rows: ids(2*n, n/5), Ints: ids(2*n, 7)}, 7))
	}
	return must(Partition(ids(n, 6), []int64{n / 30}))
}

func TestLargeProblemsOfEveryKindAreProved(t *testing.T) {
	const kinds = 7
	for seed := range 2 * kinds * kinds {
		random := testkit.Seeded(seed)
		problem := Problem[float64]{First: largeKind(random, seed%kinds), Second: largeKind(random, seed/kinds%kinds),
			Size: []Size{{}, MaxSize(), ExactSize(100)}[random.IntN(3)]}
		problem.Minimize = problem.Size != Size{} && random.IntN(2) == 0
		draw := []func() float64{
			random.Float64,
			random.NormFloat64,
			func() float64 { return float64(random.IntN(4)) },
			func() float64 { return float64(random.IntN(30)) / 10 },
			func() float64 { return 1e9 + float64(random.IntN(100)) },
			func() float64 { return math.Pow(10, 12*random.Float64()) },
			nil,
		}[random.IntN(7)]
		for e := 0; draw != nil && e < forecastElements; e++ {
			problem.Weights = append(problem.Weights, draw())
		}
		require.Equal(t, Optimal, solveAndVerify(t, problem, Options{}, seed).Status, "seed %d", seed)
		if seed%4 == 0 {
			require.LessOrEqual(t, solveAndVerify(t, problem, Options{Epsilon: 0.01}, seed).Gap(), 0.01, "seed %d", seed)
			solveAndVerify(t, problem, Options{TimeLimit: time.Duration(1+seed) * 100 * time.Microsecond}, seed)
		}
	}
}

func TestConcurrentSweepsChangeNoAnswer(t *testing.T) {
	random, ends := testkit.Seeded(1), make([]int64, 4*17_000)
	for i := range ends {
		ends[i] = random.Int64N(2000)
	}
	problem := Problem[int64]{First: must(Graphic(ends[:len(ends)/2])), Second: must(Graphic(ends[len(ends)/2:]))}
	for range problem.First.Len() {
		problem.Weights = append(problem.Weights, random.Int64N(1e6))
	}
	one, three := solveAndVerify(t, problem, Options{Threads: 1}, 1), solveAndVerify(t, problem, Options{Threads: 3}, 1)
	require.Equal(t, [2][]int64{one.Indices, one.Split}, [2][]int64{three.Indices, three.Split})
}
