package core

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/testkit"
)

// isFollowed picks the solves of the property tests that are repeated with a progress callback.
func isFollowed(options Options, seed int) bool {
	return seed%5 == 0 && options.TimeLimit == 0 && options.Progress == nil
}

type reports []Progress

func (r *reports) follow(options Options) Options {
	options.Progress = func(p Progress) error {
		*r = append(*r, p)
		return nil
	}
	return options
}

// requireAround checks that no report contradicts the final value and bound, and that the last one has them.
func (r reports) requireAround(t *testing.T, value, bound float64, minimize bool, seed int) {
	t.Helper()
	sign, last := 1.0, r[len(r)-1]
	if minimize {
		sign = -1
	}
	require.Equal(t, [2]float64{value, bound}, [2]float64{last.Value, last.Bound}, "seed %d", seed)
	for _, p := range r {
		slack := 1e-9 * (math.Abs(value) + math.Abs(sign*(p.Bound-p.Value)))
		isAround := sign*p.Value <= sign*bound+slack && sign*value-slack <= sign*p.Bound
		require.True(t, isAround, "seed %d: %v against %v and %v", seed, p, value, bound)
	}
}

func (r reports) countStandings() int {
	seen := map[[2]float64]bool{}
	for _, p := range r {
		if !math.IsInf(p.Bound, 0) {
			seen[[2]float64{p.Value, p.Bound}] = true
		}
	}
	return len(seen)
}

func followIntersect[W Weight](t *testing.T, problem Problem[W], options Options, unwatched *Result[W], seed int) (seen reports) {
	t.Helper()
	result := must(Intersect(ctx, problem, seen.follow(options)))
	result.Stats = unwatched.Stats
	require.Equal(t, unwatched, result, "seed %d", seed)
	if result.Status != Infeasible {
		seen.requireAround(t, float64(result.Value), float64(result.Bound), problem.Minimize, seed)
	}
	return seen
}

func followMatch(t *testing.T, problem MatchingProblem, options Options, unwatched *Matching, seed int) (seen reports) {
	t.Helper()
	m := must(Match(ctx, problem, seen.follow(options)))
	m.Stats = unwatched.Stats
	require.Equal(t, unwatched, m, "seed %d", seed)
	if m.Status != Infeasible {
		seen.requireAround(t, m.Value, m.Bound, problem.Minimize, seed)
	}
	return seen
}

func TestEvenAShortSolveReportsAGapBeforeItCloses(t *testing.T) {
	for seed, side := range []int{8, 40, 300, 700} {
		random := testkit.Seeded(seed)
		g := grid[float64]{rows: side, columns: side}
		for range side * side {
			g.weights, g.absent = append(g.weights, random.Float64()), append(g.absent, side > 40 && random.IntN(side) > 8)
		}
		list, _, _ := g.list()
		rows, columns := must(Partition(list.RowOf, []int64{1})), must(Partition(list.ColumnOf, []int64{1}))
		for _, g.Size = range []Size{{}, MaxSize()} {
			for _, g.Table = range g.tables()[2*vector.Bit(side > 40):] {
				m := matchAndVerify(t, g.MatchingProblem, Options{}, seed)
				require.Greater(t, followMatch(t, g.MatchingProblem, Options{}, m, seed).countStandings(), 1, "seed %d, %T", seed, g.Table)
			}
			for _, first := range []*Matroid{rows, opaque(rows)}[:1+min(1, 40/side)] {
				problem := Problem[float64]{first, columns, list.Entries, g.Size, false}
				result := solveAndVerify(t, problem, Options{}, seed)
				require.Greater(t, followIntersect(t, problem, Options{}, result, seed).countStandings(), 1, "seed %d", seed)
			}
		}
	}
}
