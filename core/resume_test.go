package core

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// spoil keeps some prices as they are, and makes others slightly or wildly wrong.
func spoil(random *rand.Rand, prices []float64, count int) []float64 {
	prices = slices.Concat(prices, make([]float64, count-len(prices)))
	scale, share := []float64{0, 0.4, 3, 1e6, 1e19, math.MaxFloat64 / 4}[random.IntN(6)], random.Float64()
	for at := range prices {
		if random.Float64() < share {
			prices[at] = prices[at]/2 + scale*(2*random.Float64()-1)
		}
	}
	return prices
}

func checkResumed[W Weight](t *testing.T, i instance, seed int) {
	random, n := testkit.Seeded(seed), len(i.weights)
	drawSize := func() Size { return []Size{{}, MaxSize(), ExactSize(random.Int64N(4))}[random.IntN(3)] }
	query := Query[W]{Problem: pose(i, drawQuestionWeights[W](random, n), drawSize(), random.IntN(2) == 0)}
	if seed%7 == 0 {
		query.Weights = nil
	}
	earlier := must(IntersectQuery(ctx, query, Options{}))
	options := Options{Initial: earlier.Indices, Prices: spoil(random, earlier.Prices(), n)}
	required, forbidden := drawPins(random, n)
	query.Require, query.Forbid = indicesOf(required), indicesOf(forbidden)
	if random.IntN(3) == 0 {
		query.Size, query.Weights = drawSize(), drawQuestionWeights[W](random, n)
	}
	if query.Size.fixed && seed%4 == 0 {
		query.Objective = Bottleneck
	}
	prices := slices.Clone(options.Prices)
	result, err := IntersectQuery(ctx, query, options)
	require.NoError(t, err, "seed %d", seed)
	require.NoError(t, VerifyQuery(ctx, query, result), "seed %d", seed)
	require.Equal(t, prices, options.Prices)
	isCommon := func(mask uint) bool { return i.first.Independent[mask] && i.second.Independent[mask] }
	f := family[W]{feasibleSets(n, isCommon, query.Size, required, forbidden), query.inner().AllWeights(), query.Minimize}
	f.checkBest(t, result.Indices, result.Status == Optimal, query.Objective, seed)

	options.Epsilon, options.Method = 0.2, Method(seed%3)
	rough, err := IntersectQuery(ctx, query, options)
	require.NoError(t, err, "seed %d: %s and %s", seed, i.first.Name, i.second.Name)
	require.NoError(t, VerifyQuery(ctx, query, rough), "seed %d", seed)
	require.LessOrEqual(t, rough.Gap(), 0.2, "seed %d", seed)
}

func TestAnyPricesGiveTheBestSet(t *testing.T) {
	for seed := range 1200 {
		checkResumed[int64](t, draw(seed), seed)
		checkResumed[float64](t, draw(seed), seed)
	}
}

func TestABoundFromPoorPricesIsTheSplitsOwn(t *testing.T) {
	// All weights together are within epsilon of the initial set, and the prices give a worse bound than that.
	graph := must(Graphic([]int64{0, 1, 0, 1, 1, 2}))
	problem := Problem[int64]{First: graph, Second: graph, Weights: []int64{100, 1, 100}}
	for _, prices := range [][]float64{{0, 0, 0}, {100, 0, 0}, {0, 1, 100}} {
		result := must(Intersect(ctx, problem, Options{Epsilon: 0.1, Initial: []int64{0, 2}, Prices: prices}))
		require.NoError(t, Verify(ctx, problem, result))
	}
}

func TestSpecialPathsResumeFromAnyPrices(t *testing.T) {
	for seed := range 400 {
		random, problem := testkit.Seeded(seed), structured(seed, []int{8, 30, 200}[seed%3])
		if n := len(problem.Weights); seed%5 == 0 {
			problem.First = must(Transversal(evenStarts(n, 2), drawIDs(random, 2*n, n/3)))
			problem.Second = blocksOf(drawIDs(random, n, n/3))
		} else if seed%5 == 1 {
			problem.First, problem.Second = must(Partition(drawIDs(random, n, 4), []int64{0, 1, 3, 50})), must(Partition(drawIDs(random, n, n/4), []int64{2}))
		}
		problem.Size, problem.Minimize = []Size{{}, MaxSize(), ExactSize(2)}[random.IntN(3)], random.IntN(2) == 0
		earlier := solveAndVerify(t, problem, Options{}, seed)
		problem.Weights[random.IntN(len(problem.Weights))] += 7
		resumed := solveAndVerify(t, problem, Options{Initial: earlier.Indices, Prices: spoil(random, earlier.Prices(), len(problem.Weights))}, seed)
		cold := solveAndVerify(t, problem, Options{}, seed)
		require.Equal(t, [2]any{cold.Status, cold.Value}, [2]any{resumed.Status, resumed.Value}, "seed %d", seed)
	}
}

func checkResumedMatching(t *testing.T, random *rand.Rand, seed int) {
	g := drawGrid(random, 1+random.IntN(14), 1+random.IntN(14))
	g.Table = g.tables()[random.IntN(4)]
	earlier := matchAndVerify(t, g.MatchingProblem, Options{}, seed)
	other := matchAndVerify(t, MatchingProblem{Table: g.Table, Size: MaxSize(), Minimize: !g.Minimize}, Options{}, seed)
	g.Forbid = earlier.Indices[:min(len(earlier.Indices), random.IntN(3))]
	g.Require = slices.DeleteFunc(other.Indices[:min(len(other.Indices), random.IntN(3))], func(e int64) bool { return slices.Contains(g.Forbid, e) })
	if g.Size.fixed && seed%3 == 0 {
		g.Objective = Bottleneck
	}
	cold := matchAndVerify(t, g.MatchingProblem, Options{}, 1)
	for _, prices := range [][]float64{nil, spoil(random, earlier.Prices(), g.rows+g.columns+1)} {
		resumed := matchAndVerify(t, g.MatchingProblem, Options{Initial: earlier.Indices, Prices: prices}, 1)
		require.Equal(t, cold.Status, resumed.Status, "seed %d", seed)
		require.True(t, cold.Status == Infeasible || cold.IntValue == resumed.IntValue && cold.IntWorst == resumed.IntWorst, "seed %d", seed)
	}
}

func TestMatchingsResumeWithPinsAndBottlenecks(t *testing.T) {
	for seed := range 1500 {
		checkResumedMatching(t, testkit.Seeded(seed), seed)
	}
}

func FuzzResume(f *testing.F) {
	fuzzInstances(f, func(t *testing.T, i instance, knob int) {
		checkResumed[int64](t, i, knob)
		checkResumed[float64](t, i, knob)
		checkResumedMatching(t, testkit.Seeded(knob), knob)
	})
}

func TestBadPricesAreRefused(t *testing.T) {
	free := must(Uniform(2, 2))
	for _, prices := range [][]float64{{1}, {1, 2, 3, 4}, {1, math.NaN()}, {math.Inf(1), 0, 0}} {
		for _, pins := range [][]int64{nil, {0}} {
			_, err := IntersectQuery(ctx, Query[int64]{Problem: Problem[int64]{First: free, Second: free}, Forbid: pins}, Options{Prices: prices})
			require.ErrorIs(t, err, ErrInvalid)
			require.Equal(t, "prices", DetailsOf(err).Argument)
			_, err = Match(ctx, MatchingProblem{Table: Dense[int64]{Rows: 1, Columns: 1, Entries: []int64{1}}, Forbid: pins}, Options{Prices: prices})
			require.Equal(t, "prices", DetailsOf(err).Argument)
		}
	}
}

// Wherever time runs out, the answer verifies, and its worst weight is no better than the best.
func TestABottleneckCanBeCutShortAnywhere(t *testing.T) {
	limited := 0
	for seed := range 12 {
		random := testkit.Seeded(seed)
		query := Query[int64]{Problem: structured(seed, 3000), Forbid: []int64{5}, Objective: Bottleneck}
		query.First, query.Weights = opaque(query.First), drawIDs(random, 3000, 1e6)
		query.Size = []Size{MaxSize(), ExactSize(40)}[seed%2]
		g := drawGrid(random, 150, 150)
		g.Table, g.Size, g.Objective = g.tables()[seed%4], query.Size, Bottleneck
		best, bestMatching := must(IntersectQuery(ctx, query, Options{})), must(Match(ctx, g.MatchingProblem, Options{}))
		for limit := time.Duration(1); limit < 20*time.Millisecond; limit += limit + 50*time.Microsecond {
			result := must(IntersectQuery(ctx, query, Options{TimeLimit: limit}))
			require.NoError(t, VerifyQuery(ctx, query, result), "seed %d, %v", seed, limit)
			require.True(t, len(result.Indices) < len(best.Indices) || result.Worst <= best.Worst, "seed %d", seed)
			require.True(t, result.Status == Limit || slices.Equal(result.Indices, best.Indices), "seed %d", seed)
			m := matchAndVerify(t, g.MatchingProblem, Options{TimeLimit: limit}, seed)
			require.True(t, m.Status == Limit || m.Status == Infeasible && bestMatching.Status == Infeasible || slices.Equal(m.Indices, bestMatching.Indices), "seed %d", seed)
			if result.Status == Limit && m.Status == Limit {
				limited++
			}
		}
	}
	require.Positive(t, limited)
}

// A tree reorders the columns of many points, and their stored distances must not follow it.
func TestPinsOnManyPointsAgreeWithTheirMatrix(t *testing.T) {
	p := pointsInThePlane(testkit.Seeded(1), 300, 1100)
	points, matrix := assignmentOf(p), assignmentOf(distancesOf(p))
	points.Forbid, matrix.Forbid = []int64{0}, []int64{0}
	require.Equal(t, matchAndVerify(t, matrix, Options{}, 1).Indices, matchAndVerify(t, points, Options{}, 1).Indices)
}
