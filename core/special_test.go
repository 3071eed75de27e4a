package core

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// opaque is the same matroid without the capabilities that select special paths.
func opaque(m *Matroid) *Matroid { return must(DirectSum(m)) }

// structured draws a matching, a branching either way round, or two graphs; sparse or dense.
func structured(seed, n int) Problem[int64] {
	random := testkit.Seeded(seed)
	vertices := 1 + int64(n/[]int{2, 5, 20, 40}[random.IntN(4)])
	ids := func(count int) []int64 {
		drawn := make([]int64, count)
		for i := range drawn {
			drawn[i] = random.Int64N(vertices)
		}
		return drawn
	}
	ends, heads := ids(2*n), make([]int64, n)
	for e := range heads {
		heads[e] = -3 * ends[2*e+seed/4%2]
	}
	one := []int64{1}
	problem := Problem[int64]{First: must(Partition(heads, one)), Second: must(Graphic(ends)), Weights: testkit.Weights(random, n)}
	switch seed % 4 {
	case 0, 1:
		problem.Second = must(Partition(ids(n), one))
	case 2:
		for e := range problem.Weights { // near neighbours are best, so cycles nest
			problem.Weights[e] -= max(ends[2*e]-ends[2*e+1], ends[2*e+1]-ends[2*e]) * int64(seed%3)
		}
	}
	if random.IntN(2) == 0 {
		problem.First, problem.Second = problem.Second, problem.First
	}
	return problem
}

func agreeWithGeneralPath[W Weight](t *testing.T, problem Problem[W], seed int) {
	t.Helper()
	special := solveAndVerify(t, problem, Options{}, seed)
	rough := solveAndVerify(t, problem, Options{Epsilon: 0.1, Initial: special.Indices[:len(special.Indices)/3]}, seed)
	require.LessOrEqual(t, rough.Gap(), 0.1, "seed %d", seed)
	solveAndVerify(t, problem, Options{TimeLimit: time.Duration(1 + seed*1000)}, seed)
	problem.First = opaque(problem.First)
	general := solveAndVerify(t, problem, Options{}, seed)
	require.Equal(t, [2]Status{}, [2]Status{special.Status, general.Status}, "seed %d", seed)
	require.InDelta(t, 0, float64(general.Value-special.Value), 1e-12*float64(max(special.Value, -special.Value)), "seed %d", seed)
}

func TestSpecialPathsAgreeWithTheGeneralOne(t *testing.T) {
	for seed := range 1200 {
		problem := structured(seed, []int{8, 30, 200, 600, 50}[seed%5])
		problem.Size, problem.Minimize = []Size{{}, {}, MaxSize()}[seed%3], seed%7 == 0
		switch seed / 12 % 6 {
		case 0:
			problem.Weights = nil
		case 1: // no room to scale
			for e := range problem.Weights {
				problem.Weights[e] = 1<<62/int64(len(problem.Weights)) - max(problem.Weights[e], 0)
			}
		case 2:
			reals := make([]float64, len(problem.Weights))
			for e, weight := range problem.Weights {
				reals[e] = float64(weight) / 7
			}
			agreeWithGeneralPath(t, Problem[float64]{problem.First, problem.Second, reals, problem.Size, problem.Minimize}, seed)
		}
		agreeWithGeneralPath(t, problem, seed)
	}
}
