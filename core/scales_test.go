package core

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/testkit"
)

// drawScaled gives weights in one, two or three scales, and the finest of those.
func drawScaled(random *rand.Rand, n int) (weights []float64, finest float64) {
	steps := []float64{1e6, 1e9, 1e18, 1e100}
	scales := []float64{[]float64{1, 1, 1e-200}[random.IntN(3)]}
	for range random.IntN(3) {
		scales = append(scales, scales[len(scales)-1]*steps[random.IntN(len(steps))])
	}
	if random.IntN(8) == 0 {
		scales = append(scales, math.MaxFloat64/32)
	}
	for range n {
		multiple := []float64{1, -1, float64(random.IntN(7)-3) / 10, random.Float64()*3 - 1}[random.IntN(4)]
		weights = append(weights, multiple*scales[random.IntN(len(scales))])
	}
	return weights, scales[0]
}

func drawSentinels(random *rand.Rand, n int) (weights []int64) {
	for range n {
		small := random.Int64N(20)
		weights = append(weights, []int64{small, -small, small, math.MaxInt64 - small, math.MinInt64 + small, 1e18 + small}[random.IntN(6)])
	}
	return weights
}

// exactBest enumerates in fractions. It returns nil if no set is feasible.
func exactBest[W Weight](problem Problem[W]) (best *big.Rat) {
	bestSize := 0
	for mask := range 1 << len(problem.Weights) {
		set, value := []int64{}, new(big.Rat)
		for e, weight := range problem.Weights {
			if mask>>e&1 == 1 {
				set = append(set, int64(e))
				value.Add(value, exactWeight(weight))
			}
		}
		if size := problem.Size; size.fixed && !size.largest && int64(len(set)) != size.count || size.largest && len(set) < bestSize ||
			!must(problem.First.IsIndependent(context.Background(), set)) || !must(problem.Second.IsIndependent(context.Background(), set)) {
			continue
		}
		if best == nil || problem.Size.largest && len(set) > bestSize || value.Cmp(best) < 0 == problem.Minimize {
			best, bestSize = value, len(set)
		}
	}
	return best
}

func agreeWithFractions[W Weight](t *testing.T, problem Problem[W], tolerance float64, seed int) {
	t.Helper()
	best := exactBest(problem)
	result, err := Intersect(context.Background(), problem, Options{})
	if err != nil {
		require.ErrorIs(t, err, ErrLimit, "seed %d", seed)
		require.True(t, wide.IsInteger[W]() && (best == nil || !best.Num().IsInt64()), "seed %d: %v", seed, err)
		return
	}
	require.NoError(t, Verify(context.Background(), problem, result), "seed %d", seed)
	if best == nil {
		require.Equal(t, Infeasible, result.Status, "seed %d", seed)
		return
	}
	for _, e := range result.Indices {
		best.Sub(best, exactWeight(problem.Weights[e]))
	}
	missed, _ := best.Float64()
	require.Equal(t, Optimal, result.Status, "seed %d", seed)
	require.InDelta(t, 0, missed, tolerance, "seed %d", seed)
	if !wide.IsInteger[W]() {
		result.FinerSplits = nil
		require.NoError(t, Verify(context.Background(), problem, result), "seed %d", seed)
		solveAndVerify(t, problem, Options{Epsilon: 0.1}, seed)
		solveAndVerify(t, problem, Options{TimeLimit: time.Duration(1 + seed%50*1000)}, seed)
	}
}

func checkScales(t *testing.T, random *rand.Rand, seed int) {
	n := random.IntN(8)
	i := instance{first: testkit.Random(random, n), second: testkit.Random(random, n)}
	if len(i.first.Name)+len(i.second.Name) > 160 {
		return
	}
	weights, finest := drawScaled(random, n)
	problem := pose(i, weights, []Size{{}, MaxSize(), ExactSize(random.Int64N(4))}[random.IntN(3)], random.IntN(2) == 0)
	if random.IntN(3) == 0 {
		special := structured(random.IntN(1000), n)
		problem.First, problem.Second = special.First, special.Second
	}
	agreeWithFractions(t, problem, 1e-9*finest, seed)
	agreeWithFractions(t, Problem[int64]{problem.First, problem.Second, drawSentinels(random, n), problem.Size, problem.Minimize}, 0, seed)

	rows := 1 + random.IntN(3)
	g := converted(drawGrid(random, rows, 1+random.IntN(9/max(rows, 2))), func(int64) float64 { return 0 })
	g.weights, finest = drawScaled(random, len(g.weights))
	g.agreeWithEnumeration(t, 1e-9*finest, seed)
}

func TestHugeWeightsCostTheOthersNoPrecision(t *testing.T) {
	for seed := range 2500 {
		checkScales(t, testkit.Seeded(seed), seed)
	}
}

func TestHugeWeightsInLargerProblems(t *testing.T) {
	for seed := range 60 {
		random := testkit.Seeded(seed)
		whole := structured(seed, 400)
		weights, _ := drawScaled(random, 400)
		problem := Problem[float64]{whole.First, whole.Second, weights, []Size{{}, MaxSize(), ExactSize(5)}[seed%3], seed%5 < 2}
		for _, problem.First = range []*Matroid{whole.First, opaque(whole.First)} {
			if result, err := Intersect(context.Background(), problem, Options{}); err != nil {
				require.ErrorContains(t, err, "largest float", "seed %d", seed)
			} else {
				require.NoError(t, Verify(context.Background(), problem, result), "seed %d", seed)
				require.Contains(t, []Status{Optimal, Infeasible}, result.Status, "seed %d", seed)
			}
		}
	}
}

func TestASetThatIsWorseInTheFinerWeightsIsRefused(t *testing.T) {
	one := []int64{1}
	problem := Problem[float64]{must(Partition([]int64{0, 0, 1, 1}, one)), must(Partition([]int64{0, 1, 0, 1}, one)),
		[]float64{0.9, 0.1, 1e11, 1e11}, MaxSize(), true}
	result := solveAndVerify(t, problem, Options{}, 0)
	require.Equal(t, []int64{1, 2}, result.Indices)
	result.Indices, result.Value, result.Bound = []int64{0, 3}, 1e11+0.9, 1e11+0.9
	require.ErrorIs(t, Verify(context.Background(), problem, result), ErrCertificate)
	result.FinerSplits = nil
	require.ErrorIs(t, Verify(context.Background(), problem, result), ErrCertificate)
}

func FuzzScales(f *testing.F) {
	f.Add([]byte{5, 90, 2}, uint16(1))
	f.Fuzz(func(t *testing.T, bytes []byte, knob uint16) {
		checkScales(t, rand.New(&choices{bytes[:min(len(bytes), 96)], testkit.Seeded(int(knob))}), int(knob))
	})
}

// In this instance, huge shares prove a bound near zero.
func TestABoundAfterAnyLimitAllowsForTheRoundingOfHugeShares(t *testing.T) {
	const seed = 3877
	weights, random := []float64{1, 0.5997052531312204, -0.050855722710190676, -2e17, 1.5556108556937915e18, -1}, testkit.Seeded(seed)
	problem := pose(instance{first: testkit.Random(random, 6), second: testkit.Random(random, 6)}, weights, ExactSize(2), false)
	for limit := time.Duration(1); limit < 200*time.Microsecond; limit += 1 + limit/200 {
		solveAndVerify(t, problem, Options{TimeLimit: limit}, seed)
	}
}
