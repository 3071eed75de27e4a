package core

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// A route is a seeded problem, the solver that must answer it, and a ceiling on its counted work. Each
// ceiling is about a third above today's work, and below that of the solver which would otherwise run.
type route struct {
	name, solver string
	ceiling      int64
	solve        func(t *testing.T, random *rand.Rand) Stats
}

func drawIDs(random *rand.Rand, count, below int) []int64 {
	drawn := make([]int64, count)
	for i := range drawn {
		drawn[i] = random.Int64N(int64(below))
	}
	return drawn
}

func evenStarts(count, each int) (starts []int64) {
	for i := range count + 1 {
		starts = append(starts, int64(i*each))
	}
	return starts
}

const routeElements = 20_000

func blocksOf(ids []int64) *Matroid { return must(Partition(ids, []int64{1})) }

func randomBlocks(random *rand.Rand) *Matroid {
	return blocksOf(drawIDs(random, routeElements, routeElements/5))
}

func randomGraph(random *rand.Rand) *Matroid {
	return must(Graphic(drawIDs(random, 2*routeElements, routeElements/5)))
}

func weighted(random *rand.Rand, first, second *Matroid) Problem[int64] {
	return Problem[int64]{First: first, Second: second, Weights: drawIDs(random, first.Len(), 1e6)}
}

func rainbow(random *rand.Rand) Problem[int64] {
	return weighted(random, randomBlocks(random), randomGraph(random))
}

func rainbowByCallbacks(random *rand.Rand) Problem[int64] {
	return weighted(random, randomBlocks(random), backtrackingForest(drawIDs(random, 2*routeElements, routeElements/5)))
}

func twoForests(random *rand.Rand) Problem[int64] {
	return weighted(random, randomGraph(random), randomGraph(random))
}

func twoPartitions(random *rand.Rand) Problem[int64] {
	return weighted(random, randomBlocks(random), randomBlocks(random))
}

func arcsByHead(random *rand.Rand) Problem[int64] {
	ends, heads := drawIDs(random, 2*routeElements, routeElements/5), make([]int64, routeElements)
	for e := range heads {
		heads[e] = ends[2*e+1]
	}
	return weighted(random, blocksOf(heads), must(Graphic(ends)))
}

func copiesOfAGraph(random *rand.Rand) Problem[int64] {
	const copies, edges = 3, routeElements / 3
	graph, weights := drawIDs(random, 2*edges, edges/5), drawIDs(random, edges, 1e6)
	var ends, origins []int64
	for at := range copies * 2 * edges {
		ends = append(ends, graph[at%len(graph)]+int64(at/len(graph)*edges))
	}
	for at := range copies * edges {
		origins = append(origins, int64(at%edges))
	}
	return Problem[int64]{First: must(Graphic(ends)), Second: blocksOf(origins), Weights: slices.Repeat(weights, copies)}
}

func postsAndTeams(random *rand.Rand) Problem[int64] {
	posts := must(Transversal(evenStarts(routeElements, 3), drawIDs(random, 3*routeElements, routeElements/5)))
	return weighted(random, posts, randomBlocks(random))
}

func twoTests(random *rand.Rand) Problem[int64] {
	const n = 600
	test := func() *Matroid {
		blocks := blocksOf(drawIDs(random, n, n/5))
		return must(Oracle(n, Callbacks{Independent: func(set []int64) (bool, error) { return blocks.IsIndependent(ctx, set) }}))
	}
	return Problem[int64]{First: test(), Second: test()}
}

func unweighted(problem *Problem[int64]) { problem.Weights = nil }
func cheapest(problem *Problem[int64])   { problem.Size, problem.Minimize = MaxSize(), true }

// ofLargestSize names the size that cheapest only asks for.
func ofLargestSize(problem *Problem[int64]) {
	problem.Size = ExactSize(int64(len(must(Intersect(ctx, *problem, Options{})).Indices)))
}

// intersecting solves with the two sides in both orders, and gives the stats of the costlier.
func intersecting(make func(*rand.Rand) Problem[int64], options Options, changes ...func(*Problem[int64])) func(*testing.T, *rand.Rand) Stats {
	return func(t *testing.T, random *rand.Rand) Stats {
		problem := make(random)
		for _, change := range changes {
			change(&problem)
		}
		stats := solveAndVerify(t, problem, options, 1).Stats
		problem.First, problem.Second = problem.Second, problem.First
		swapped := solveAndVerify(t, problem, options, 1).Stats
		require.Equal(t, stats.Solver, swapped.Solver)
		stats.work = max(stats.work, swapped.work)
		return stats
	}
}

func matrixOf(rows, columns int, entry func(row, column int) float64) Dense[float64] {
	matrix := Dense[float64]{Rows: rows, Columns: columns, Entries: make([]float64, rows*columns)}
	for at := range matrix.Entries {
		matrix.Entries[at] = entry(at/columns, at%columns)
	}
	return matrix
}

func assignmentOf(table Table) MatchingProblem {
	return MatchingProblem{Table: table, Size: MaxSize(), Minimize: true}
}

func uniformCosts(side int) func(*rand.Rand) MatchingProblem {
	return func(random *rand.Rand) MatchingProblem {
		return assignmentOf(matrixOf(side, side, func(int, int) float64 { return random.Float64() }))
	}
}

func pointsInThePlane(random *rand.Rand, rows, columns int) Points {
	all := matrixOf(rows+columns, 2, func(int, int) float64 { return random.Float64() }).Entries
	return Points{Rows: rows, Columns: columns, Dimensions: 2, X: all[:2*rows], Y: all[2*rows:]}
}

func distancesOf(p Points) Dense[float64] {
	return matrixOf(p.Rows, p.Columns, func(row, column int) float64 {
		return math.Hypot(p.X[2*row]-p.Y[2*column], p.X[2*row+1]-p.Y[2*column+1])
	})
}

func storedDistances(random *rand.Rand) MatchingProblem {
	return assignmentOf(distancesOf(pointsInThePlane(random, 800, 800)))
}

func listedPairs(random *rand.Rand) MatchingProblem {
	const lines = routeElements / 5
	return assignmentOf(PairList[int64]{lines, lines, drawIDs(random, routeElements, lines), drawIDs(random, routeElements, lines), drawIDs(random, routeElements, 1e6)})
}

func countedPairs(random *rand.Rand) MatchingProblem {
	list := listedPairs(random).Table.(PairList[int64])
	list.Entries = nil
	return MatchingProblem{Table: list}
}

func matchingStats(make func(*rand.Rand) MatchingProblem) func(*testing.T, *rand.Rand) Stats {
	return func(t *testing.T, random *rand.Rand) Stats {
		return matchAndVerify(t, make(random), Options{}, 1).Stats
	}
}

// nudge moves one weight in a hundred by a hundredth.
func nudge[W Weight](random *rand.Rand, weights []W) {
	for _, e := range random.Perm(len(weights))[:len(weights)/100] {
		weights[e] += weights[e] / 100 * W(2*random.IntN(2)-1)
	}
}

// resuming solves again from the first answer, after a change.
func resuming(make func(*rand.Rand) Problem[int64], options Options, change func(*rand.Rand, *Query[int64], *Result[int64]),
	changes ...func(*Problem[int64])) func(*testing.T, *rand.Rand) Stats {
	return func(t *testing.T, random *rand.Rand) Stats {
		query := Query[int64]{Problem: make(random)}
		for _, own := range changes {
			own(&query.Problem)
		}
		first, resumed := must(IntersectQuery(ctx, query, options)), options
		resumed.Initial, resumed.Prices = first.Indices, first.Prices()
		change(random, &query, first)
		result := must(IntersectQuery(ctx, query, resumed))
		require.NoError(t, VerifyQuery(ctx, query, result))
		return result.Stats
	}
}

func unchanged(*rand.Rand, *Query[int64], *Result[int64])             {}
func nudged(random *rand.Rand, query *Query[int64], _ *Result[int64]) { nudge(random, query.Weights) }
func oneForbidden(_ *rand.Rand, query *Query[int64], first *Result[int64]) {
	query.Forbid = first.Indices[:1]
}

func redrawn(random *rand.Rand, query *Query[int64], _ *Result[int64]) {
	query.Weights = drawIDs(random, len(query.Weights), 1e6)
}

func resumingDistances(t *testing.T, random *rand.Rand) Stats {
	problem := storedDistances(random)
	first := must(Match(ctx, problem, Options{}))
	nudge(random, problem.Table.(Dense[float64]).Entries)
	return matchAndVerify(t, problem, Options{Initial: first.Indices, Prices: first.Prices()}, 1).Stats
}

func streaming(method Method, epsilon float64, n int) func(*testing.T, *rand.Rand) Stats {
	return func(t *testing.T, _ *rand.Rand) Stats {
		r, _ := keyed(1, n)
		s, _ := r.stream(t, r.all(), 100, method != Rounds)
		return must(IntersectStream(ctx, s, Options{Method: method, Epsilon: epsilon})).Stats
	}
}

var routes = []route{
	{"a rainbow forest", "scaling", 430_000, intersecting(rainbow, Options{Epsilon: 0.1})},
	{"an exact rainbow forest", "scaling", 1_500_000, intersecting(rainbow, Options{})},
	{"the cheapest rainbow forest", "forecast", 3_700_000, intersecting(rainbow, Options{}, cheapest)},
	{"a rainbow forest by callbacks", "sketch", 13_000_000, intersecting(rainbowByCallbacks, Options{})},
	{"two forests", "forecast", 4_500_000, intersecting(twoForests, Options{})},
	{"the paper's auction", "auction", 540_000, intersecting(rainbow, Options{Method: Auction, Epsilon: 0.05})},
	{"the paper's auction on partitions", "auction", 690_000, intersecting(twoPartitions, Options{Method: Auction, Epsilon: 0.05})},
	{"a largest rainbow forest", "cardinality", 510_000, intersecting(rainbow, Options{}, unweighted)},
	{"two largest forests", "cardinality", 9_400_000, intersecting(twoForests, Options{}, unweighted)},
	{"two tests of independence", "rounds", 1_900_000, intersecting(twoTests, Options{Epsilon: 0.2})},
	{"a branching", "branching", 64_000, intersecting(arcsByHead, Options{})},
	{"the cheapest largest branching", "branching", 130_000, intersecting(arcsByHead, Options{}, cheapest)},
	{"disjoint forests", "packing", 410_000, intersecting(copiesOfAGraph, Options{})},
	{"the cheapest disjoint trees", "packing", 910_000, intersecting(copiesOfAGraph, Options{}, cheapest)},
	{"posts and teams", "slots", 5_300_000, intersecting(postsAndTeams, Options{}, cheapest)},
	{"two partitions", "sparse-auction", 160_000, intersecting(twoPartitions, Options{})},
	{"two partitions without weights", "largest-matching", 180_000, intersecting(twoPartitions, Options{}, unweighted)},
	{"a sparse assignment", "sparse-auction", 780_000, matchingStats(listedPairs)},
	{"counted pairs", "largest-matching", 180_000, matchingStats(countedPairs)},
	{"a small matrix", "small-assignment", 62_000, matchingStats(uniformCosts(200))},
	{"a large matrix", "network", 190_000, matchingStats(uniformCosts(800))},
	{"a matrix of distances", "network", 700_000, matchingStats(storedDistances)},
	{"a nudged rainbow forest", "resume", 690_000, resuming(rainbow, Options{}, nudged)},
	{"two nudged forests", "resume", 880_000, resuming(twoForests, Options{}, nudged)},
	{"two forests less an edge", "resume", 780_000, resuming(twoForests, Options{}, oneForbidden)},
	{"two nudged cheapest forests", "resume", 1_200_000, resuming(twoForests, Options{}, nudged, cheapest)},
	{"two largest forests less an edge", "resume", 2_000_000, resuming(twoForests, Options{}, oneForbidden, unweighted)},
	{"two forests from useless prices", "forecast", 4_600_000, resuming(twoForests, Options{}, redrawn)},
	{"two tests from their cover", "rounds", 280_000, resuming(twoTests, Options{Epsilon: 0.2}, unchanged)},
	{"disjoint trees again", "packing", 220_000, resuming(copiesOfAGraph, Options{}, unchanged, cheapest)},
	{"disjoint trees of a size again", "packing", 220_000, resuming(copiesOfAGraph, Options{}, unchanged, cheapest, ofLargestSize)},
	{"a branching of a size again", "branching", 140_000, resuming(arcsByHead, Options{}, nudged, cheapest, ofLargestSize)},
	{"two nudged partitions", "sparse-auction", 390_000, resuming(twoPartitions, Options{}, nudged, cheapest)},
	{"nudged posts and teams", "slots", 1_300_000, resuming(postsAndTeams, Options{}, nudged, cheapest)},
	{"nudged distances", "network", 74_000, resumingDistances},
	{"a priced stream", "stream-pricing", 610_000, streaming(Pricing, 0.01, 3000)},
	{"a stream in rounds", "stream-rounds", 33_000, streaming(Rounds, 0.2, 1000)},
	{"an unfolded stream", "stream-unfold", 14_000, streaming(Unfold, 0.3, 60)},
}

func TestEachProblemTakesItsRouteWithinItsWork(t *testing.T) {
	for _, own := range routes {
		t.Run(own.name, func(t *testing.T) {
			stats := own.solve(t, testkit.Seeded(1))
			t.Logf("%s did %d units of work", stats.Solver, stats.work)
			require.Equal(t, own.solver, stats.Solver)
			require.LessOrEqual(t, stats.work, own.ceiling)
		})
	}
}
