package core

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

var ctx = context.Background()

func must[T any](value T, err error) T { return fault.Must(value, err) }

type instance struct {
	first, second testkit.Case
	weights       []int64
}

func draw(seed int) instance {
	random := testkit.Seeded(seed)
	n := random.IntN(11)
	return instance{testkit.Random(random, n), testkit.Random(random, n), testkit.Weights(random, n)}
}

func pose[W Weight](i instance, weights []W, size Size, minimize bool) Problem[W] {
	return Problem[W]{&Matroid{inner: i.first.Matroid}, &Matroid{inner: i.second.Matroid}, weights, size, minimize}
}

func solveAndVerify[W Weight](t *testing.T, problem Problem[W], options Options, seed int) *Result[W] {
	t.Helper()
	result, err := Intersect(ctx, problem, options)
	require.NoError(t, err, "seed %d", seed)
	require.NoError(t, Verify(ctx, problem, result), "seed %d", seed)
	require.True(t, slices.IsSorted(result.Indices))
	if isFollowed(options, seed) {
		followIntersect(t, problem, options, result, seed)
	}
	return result
}

// checkEveryObjective compares with enumeration, to a tolerance relative to the chosen weights.
func checkEveryObjective[W Weight](t *testing.T, i instance, weights []W, tolerance float64, seed int) {
	t.Helper()
	for _, minimize := range []bool{false, true} {
		signed, sign := slices.Clone(weights), W(1)
		if minimize {
			signed, sign = wide.Negate(signed), -1
		}
		best := testkit.BestBySize(i.first, i.second, signed)
		expect := func(size Size, value W, count int) {
			t.Helper()
			result := solveAndVerify(t, pose(i, weights, size, minimize), Options{}, seed)
			require.Equal(t, Optimal, result.Status, "seed %d", seed)
			mass := 0.0
			for _, e := range result.Indices {
				mass += math.Abs(float64(weights[e]))
				require.True(t, size.fixed || signed[e] > 0)
			}
			require.LessOrEqual(t, math.Abs(float64(value-sign*result.Value)), tolerance*mass, "seed %d", seed)
			require.True(t, !size.fixed || len(result.Indices) == count, "seed %d", seed)
		}
		expect(Size{}, slices.Max(best), 0)
		expect(MaxSize(), best[len(best)-1], len(best)-1)
		expect(ExactSize(int64(seed%len(best))), best[seed%len(best)], seed%len(best))
		beyond := solveAndVerify(t, pose(i, weights, ExactSize(int64(len(best)+seed%2)), minimize), Options{}, seed)
		require.Equal(t, Infeasible, beyond.Status)
		require.Len(t, beyond.Indices, len(best)-1)
	}
}

func TestIntegersMatchEnumeration(t *testing.T) {
	for seed := range 2000 {
		i := draw(seed)
		checkEveryObjective(t, i, i.weights, 0, seed)
	}
}

func TestIntegersAtTheLimitAreExact(t *testing.T) {
	for seed := range 600 {
		i, random := draw(seed), testkit.Seeded(seed)
		for e := range i.weights {
			i.weights[e] = (1<<62/int64(len(i.weights)) - random.Int64N(4)) * (random.Int64N(3) - 1)
		}
		checkEveryObjective(t, i, i.weights, 0, seed)
	}
}

func TestFloatsMatchEnumerationAtAnyScale(t *testing.T) {
	for seed := range 1500 {
		i, random := draw(seed), testkit.Seeded(seed)
		weights, scale := make([]float64, len(i.weights)), math.Pow(10, float64(random.IntN(560)-280))
		for e, weight := range i.weights {
			weights[e] = scale * float64(weight)
		}
		checkEveryObjective(t, i, weights, 1e-9, seed)
	}
}

func TestHugeFloatsThatAreNotChosenSwampNothing(t *testing.T) {
	for seed := range 1500 {
		i, random := draw(seed), testkit.Seeded(seed)
		costs := make([]float64, len(i.weights))
		for e := range costs {
			costs[e] = []float64{1e-12 * random.Float64(), random.Float64(), 1e30}[random.IntN(3)]
			if !i.first.Independent[1<<e] || !i.second.Independent[1<<e] {
				costs[e] = 1e200 * float64(random.IntN(3)-1)
			}
		}
		best := testkit.BestBySize(i.first, i.second, wide.Negate(slices.Clone(costs)))
		result := solveAndVerify(t, pose(i, costs, MaxSize(), true), Options{}, seed)
		require.Equal(t, Optimal, result.Status, "seed %d", seed)
		require.InDelta(t, -best[len(best)-1], result.Value, 1e-9*result.Value, "seed %d", seed)
		heaviest := slices.Max(testkit.BestBySize(i.first, i.second, costs))
		require.InDelta(t, heaviest, solveAndVerify(t, pose(i, costs, Size{}, false), Options{}, seed).Value, 1e-9*heaviest)
	}
}

func TestApproximationsKeepTheirPromise(t *testing.T) {
	for seed := range 3000 {
		i := draw(seed)
		options := Options{Epsilon: []float64{0.5, 0.1, 0.01, 1e-17}[seed%4], Method: Method(seed / 4 % 3)}
		weights, optimum := i.weights, slices.Max(testkit.BestBySize(i.first, i.second, i.weights))
		if seed%5 == 0 {
			weights, optimum = nil, int64(len(testkit.BestBySize(i.first, i.second, i.weights))-1)
		}
		result := solveAndVerify(t, pose(i, weights, Size{}, false), options, seed)
		require.True(t, result.Value <= optimum && optimum <= result.Bound, "seed %d", seed)
		require.LessOrEqual(t, result.Gap(), options.Epsilon, "seed %d", seed)
		require.Equal(t, weights == nil, result.Cover != nil)
	}
}

func TestTimeLimitLeavesAValidBound(t *testing.T) {
	limited := 0
	for seed := range 1500 {
		i := draw(seed)
		best := testkit.BestBySize(i.first, i.second, i.weights)
		size := []Size{{}, MaxSize(), ExactSize(int64(len(best) / 2))}[seed%3]
		optimum := []int64{slices.Max(best), best[len(best)-1], best[len(best)/2]}[seed%3]
		result := solveAndVerify(t, pose(i, i.weights, size, false), Options{TimeLimit: time.Duration(1 + seed%50*400)}, seed)
		require.GreaterOrEqual(t, result.Bound, optimum, "seed %d", seed)
		if result.Status == Limit {
			limited++
		}
	}
	require.Positive(t, limited)
}

func TestInitialSetIsNeverLost(t *testing.T) {
	for seed := range 500 {
		i := draw(seed)
		problem := pose(i, i.weights, []Size{{}, MaxSize()}[seed%2], false)
		best := solveAndVerify(t, problem, Options{}, seed)
		again := solveAndVerify(t, problem, Options{Initial: best.Indices, Epsilon: 0.9}, seed)
		require.Equal(t, best.Value, again.Value)
		half := solveAndVerify(t, problem, Options{Initial: best.Indices[:len(best.Indices)/2]}, seed)
		require.Equal(t, best.Value, half.Value)
	}
}

func TestVerifyRejectsAlteredResults(t *testing.T) {
	rows, columns := must(Partition([]int64{0, 0, 1, 1}, []int64{1})), must(Partition([]int64{0, 1, 0, 1}, []int64{1}))
	problem := Problem[int64]{First: rows, Second: columns, Weights: []int64{5, 4, 4, 1}, Size: MaxSize()}
	for fault, alter := range map[string]func(*Result[int64]){
		"not independent in the second": func(r *Result[int64]) { r.Indices = []int64{0, 2} },
		"weighs 6, not 8":               func(r *Result[int64]) { r.Indices = []int64{0, 3} },
		"twice":                         func(r *Result[int64]) { r.Indices = []int64{1, 1} },
		"outside the ground set":        func(r *Result[int64]) { r.Indices = []int64{1, 4} },
		"status is optimal":             func(r *Result[int64]) { r.Indices, r.Value = []int64{0, 3}, 6 },
		"not 7":                         func(r *Result[int64]) { r.Bound-- },
		"not 9":                         func(r *Result[int64]) { r.Bound++ },
		"gives the bound":               func(r *Result[int64]) { r.Split[0] += 100 },
		"bound 1844674407370955":        func(r *Result[int64]) { r.Split = []int64{math.MaxInt64, 0, 0, math.MinInt64} },
		"3 entries":                     func(r *Result[int64]) { r.Split = r.Split[:3] },
		"cover allows 4":                func(r *Result[int64]) { r.Cover = []int64{0, 3} },
		"no cover":                      func(r *Result[int64]) { r.Cover = nil },
		"set is feasible":               func(r *Result[int64]) { r.Status = Infeasible },
	} {
		result := solveAndVerify(t, problem, Options{}, 0)
		alter(result)
		err := Verify(ctx, problem, result)
		require.ErrorIs(t, err, ErrCertificate)
		require.ErrorContains(t, err, fault)
	}
}

func TestCallbackErrorsAndCancellationEndTheCall(t *testing.T) {
	failure, free := errors.New("no answer"), must(Uniform(5, 5))
	failing := must(Oracle(5, Callbacks{Rank: func([]int64) (int64, error) { return 0, failure }}))
	_, err := Intersect(ctx, Problem[int64]{First: free, Second: failing}, Options{})
	require.Same(t, failure, err)

	_, err = Intersect(ctx, Problem[int64]{First: free, Second: free}, Options{Progress: func(Progress) error { return failure }})
	require.Same(t, failure, err)

	cancelled, cancel := context.WithCancel(ctx)
	slow := must(Oracle(5, Callbacks{Independent: func([]int64) (bool, error) {
		cancel()
		time.Sleep(call.PollInterval)
		return true, nil
	}}))
	_, err = Intersect(cancelled, Problem[int64]{First: free, Second: slow}, Options{})
	require.ErrorIs(t, err, context.Canceled)
}

func TestCallbacksThatAreNoMatroidsNeverHangOrPanic(t *testing.T) {
	for seed := range 10000 {
		i, random := draw(seed), testkit.Seeded(seed)
		honesty := []int{2, 10, 50}[seed%3]
		lie := func() bool { return random.IntN(honesty) == 0 }
		callbacks := []Callbacks{
			{Independent: func(set []int64) (bool, error) { return i.first.Independent[testkit.Mask(set)] != lie(), nil }},
			{Rank: func(set []int64) (int64, error) {
				if lie() {
					return random.Int64N(int64(len(set) + 1)), nil
				}
				return int64(i.first.Rank(testkit.Mask(set))), nil
			}},
		}[seed%2]
		problem := pose(i, i.weights, []Size{{}, MaxSize(), ExactSize(2), {}, {}}[seed%5], false)
		problem.First = must(Oracle(int64(len(i.weights)), callbacks))
		for range random.IntN(3) {
			problem.First = must([]func() (*Matroid, error){
				problem.First.Dual,
				func() (*Matroid, error) { return problem.First.Truncate(3) },
				func() (*Matroid, error) { return Union(problem.First, problem.Second) },
				func() (*Matroid, error) {
					return must(DirectSum(must(Uniform(2, 1)), problem.First)).Contract([]int64{0, 1})
				},
			}[random.IntN(4)]())
		}
		if seed%11 < 3 {
			problem.Weights = nil
		}
		_, solveErr := Intersect(ctx, problem, Options{Epsilon: float64(seed%7/6) / 10, Method: Auction})
		scores := make([]float64, len(i.weights))
		_, stableErr := StableSet(ctx, problem.First, problem.Second, scores, scores)
		_, circuitErr := problem.First.Circuit(ctx, model.Widen(testkit.Members(1<<len(i.weights)-1)))
		counting := Problem[int64]{First: problem.First, Second: problem.Second}
		if seed%4 < 2 {
			counting.First, counting.Second = counting.Second, counting.First
		}
		_, roundsErr := Intersect(ctx, counting, Options{Epsilon: 0.2, Method: Rounds})
		for _, err := range []error{solveErr, stableErr, circuitErr, roundsErr} {
			require.True(t, err == nil || errors.Is(err, ErrNotMatroid), "seed %d: %v", seed, err)
		}
	}
}

func TestCheckAcceptsEveryKind(t *testing.T) {
	for seed := range 200 {
		random := testkit.Seeded(seed)
		m := &Matroid{inner: testkit.Random(random, []int{4, 6, 11}[seed%3]).Matroid}
		require.NoError(t, m.Check(ctx, uint64(seed), 16), "seed %d", seed)
	}
}

type countedState struct {
	testkit.State
	open *int
}

func (s *countedState) Close() { *s.open-- }

func TestEveryOpenedStateIsClosed(t *testing.T) {
	for seed := range 300 {
		i, open, allowed := draw(seed), 0, seed%8
		problem := pose(i, i.weights, ExactSize(1), false)
		problem.First = must(Incremental(int64(len(i.weights)), func() (State, error) {
			allowed--
			if allowed < 0 {
				return nil, context.DeadlineExceeded
			}
			open++
			return &countedState{testkit.State{Independent: i.first.Independent}, &open}, nil
		}))
		_, err := Intersect(ctx, problem, Options{})
		require.Equal(t, allowed < 0, err != nil)
		require.Zero(t, open)
	}
}

func TestConcurrentSolvesShareMatroids(t *testing.T) {
	for seed := range 60 {
		problem := structured(seed, 300)
		if i := draw(seed); seed%3 > 0 {
			problem = pose(i, i.weights, MaxSize(), false)
		}
		var results [8]*Result[int64]
		var group sync.WaitGroup
		for thread := range results {
			group.Go(func() { results[thread] = must(Intersect(ctx, problem, Options{})) })
		}
		group.Wait()
		for _, result := range results {
			require.Equal(t, [][]int64{results[0].Indices, results[0].Split}, [][]int64{result.Indices, result.Split})
		}
	}
}

func TestFloatsAtTheEdges(t *testing.T) {
	many := make([]float64, 50_000)
	for e := range many {
		many[e] = float64(e%97) + 0.5
	}
	for _, size := range []Size{{}, MaxSize()} {
		problem := Problem[float64]{First: must(Uniform(50_000, 5)), Second: must(Uniform(50_000, 7)), Weights: many, Size: size}
		require.Equal(t, Limit, solveAndVerify(t, problem, Options{TimeLimit: 1}, 0).Status)
	}
	for seed := range 6000 {
		i, random := draw(seed), testkit.Seeded(seed)
		reals := make([]float64, len(i.weights))
		for e := range reals {
			reals[e] = float64(random.IntN(12) - 2)
		}
		solveAndVerify(t, pose(i, reals, Size{}, false), Options{Epsilon: 0.5, Method: Method(seed % 2)}, seed)
		for e := range reals {
			reals[e] *= []float64{1, -1.9e307, 1e303, 1.9e307}[random.IntN(3+seed%5/4)]
		}
		problem := pose(i, reals, MaxSize(), false)
		if result, err := Intersect(ctx, problem, Options{}); err == nil {
			require.NoError(t, Verify(ctx, problem, result), "seed %d", seed)
		} else {
			require.ErrorIs(t, err, ErrLimit)
		}
	}
	rows, columns := must(Partition([]int64{0, 0, 1, 1}, []int64{1})), must(Partition([]int64{0, 1, 0, 1}, []int64{1}))
	forbidden := Problem[float64]{rows, columns, []float64{math.MaxFloat64, 0.1, 0.2, 0.05}, MaxSize(), true}
	require.InDelta(t, 0.3, solveAndVerify(t, forbidden, Options{}, 0).Bound, 1e-12)
}

func TestVerifyHoldsAShortSetToTheSizeAskedFor(t *testing.T) {
	rows, columns := must(Partition([]int64{0, 0, 1, 1}, []int64{1})), must(Partition([]int64{0, 1, 0, 1}, []int64{1}))
	for _, size := range []Size{ExactSize(2), MaxSize()} {
		problem := Problem[int64]{First: rows, Second: columns, Weights: []int64{5, 4, 4, 1}, Size: size}
		claim := &Result[int64]{Status: Limit, Split: make([]int64, 4), Cover: []int64{}, Bound: 8}
		require.ErrorContains(t, Verify(ctx, problem, claim), "the bound 9, not 8")
		problem.Size = ExactSize(3)
		claim = solveAndVerify(t, problem, Options{}, 0)
		claim.Value = 999
		require.ErrorContains(t, Verify(ctx, problem, claim), "not 999")
	}
}
