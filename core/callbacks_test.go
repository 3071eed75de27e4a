package core

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// userForest is a union-find that can undo, as a user would write it.
type userForest struct {
	ends                 []int64
	parent, size, joined []int64
}

func newUserForest(ends []int64) *userForest {
	f := &userForest{ends: ends}
	for v := range slices.Max(ends) + 1 {
		f.parent, f.size = append(f.parent, v), append(f.size, 1)
	}
	return f
}

func (f *userForest) root(v int64) int64 {
	for f.parent[v] != v {
		v = f.parent[v]
	}
	return v
}

func (f *userForest) TryAdd(e int64) (bool, error) {
	small, large := f.root(f.ends[2*e]), f.root(f.ends[2*e+1])
	if f.size[small] > f.size[large] {
		small, large = large, small
	}
	if small != large {
		f.parent[small], f.size[large], f.joined = large, f.size[large]+f.size[small], append(f.joined, small)
	}
	return small != large, nil
}

func (f *userForest) Undo() error {
	small := f.joined[len(f.joined)-1]
	f.size[f.parent[small]] -= f.size[small]
	f.parent[small], f.joined = small, f.joined[:len(f.joined)-1]
	return nil
}

func (f *userForest) Close() {}

func backtrackingForest(ends []int64) *Matroid {
	return must(Backtracking(int64(len(ends)/2), func() (Backtracker, error) { return newUserForest(ends), nil }))
}

// wholeSetForest has a rank callback, or one for independence alone.
func wholeSetForest(ends []int64, hasRanks bool) *Matroid {
	f := newUserForest(ends)
	rank := func(set []int64) (int64, error) {
		for _, e := range set {
			must(f.TryAdd(e))
		}
		rank := len(f.joined)
		for range rank {
			_ = f.Undo()
		}
		return int64(rank), nil
	}
	if hasRanks {
		return must(Oracle(int64(len(ends)/2), Callbacks{Rank: rank}))
	}
	return must(Oracle(int64(len(ends)/2), Callbacks{Independent: func(set []int64) (bool, error) { return must(rank(set)) == int64(len(set)), nil }}))
}

// userDeadlines takes the latest free day, so its circuits are long and overlap.
type userDeadlines struct {
	deadlines, taken []int64
	isTaken          []bool
}

func (d *userDeadlines) TryAdd(e int64) (bool, error) {
	for day := d.deadlines[e]; day >= 0; day-- {
		if !d.isTaken[day] {
			d.isTaken[day], d.taken = true, append(d.taken, day)
			return true, nil
		}
	}
	return false, nil
}

func (d *userDeadlines) Undo() error {
	d.isTaken[d.taken[len(d.taken)-1]], d.taken = false, d.taken[:len(d.taken)-1]
	return nil
}

func (d *userDeadlines) Close() {}

// twins are one matroid by callbacks and built in.
func twins(random *rand.Rand, n int) (own, builtIn *Matroid) {
	if random.IntN(4) == 0 {
		deadlines, starts, days := drawIDs(random, n, n/20), []int64{0}, []int64{}
		for _, deadline := range deadlines {
			for day := range deadline + 1 {
				days = append(days, day)
			}
			starts = append(starts, int64(len(days)))
		}
		return must(Backtracking(int64(n), func() (Backtracker, error) {
			return &userDeadlines{deadlines: deadlines, isTaken: make([]bool, n/20)}, nil
		})), must(Transversal(starts, days))
	}
	ends := drawIDs(random, 2*n, n/(2+random.IntN(6)))
	own, builtIn = backtrackingForest(ends), must(Graphic(ends))
	if n < 300 && random.IntN(2) == 0 {
		own = wholeSetForest(ends, random.IntN(2) == 0)
	}
	switch random.IntN(5) {
	case 0:
		return must(own.Dual()), must(builtIn.Dual())
	case 1:
		return must(own.Truncate(int64(n / 10))), must(builtIn.Truncate(int64(n / 10)))
	}
	return own, builtIn
}

func agreesWithBuiltIn[W Weight](t *testing.T, random *rand.Rand, weights []W) {
	n, ctx := len(weights), context.Background()
	q := Query[W]{Problem: Problem[W]{Weights: weights, Size: []Size{{}, {}, MaxSize(), ExactSize(int64(n / 25))}[random.IntN(4)]}}
	q.Minimize = q.Size.fixed && random.IntN(2) == 0
	if random.IntN(4) == 0 {
		q.Require, q.Forbid = []int64{1}, []int64{2, 3}
	}
	plain := q
	q.First, plain.First = twins(random, n)
	q.Second, plain.Second = twins(random, n)
	if random.IntN(2) == 0 {
		q.Second = blocksOf(drawIDs(random, n, n/4))
		plain.Second = q.Second
	}
	if random.IntN(2) == 0 {
		q.First, q.Second = q.Second, q.First
	}
	expected, result := must(IntersectQuery(ctx, plain, Options{})), must(IntersectQuery(ctx, q, Options{}))
	require.Equal(t, expected.Status, result.Status)
	require.InDelta(t, expected.Value, result.Value, 1e-9*math.Abs(float64(expected.Value)))
	require.NoError(t, VerifyQuery(ctx, q, result))
	if !q.Size.fixed && expected.Status == Optimal {
		rough := must(IntersectQuery(ctx, q, Options{Epsilon: 0.01}))
		require.LessOrEqual(t, rough.Gap(), 0.01)
		require.NoError(t, VerifyQuery(ctx, q, rough))
	}
}

func TestCallbacksAgreeWithBuiltInMatroids(t *testing.T) {
	for seed := range callbackSeeds {
		random := testkit.Seeded(seed)
		n := []int{100, 250, 1100}[random.IntN(3)]
		weights := drawIDs(random, n, []int{2, 10, 1e6, 1e15}[random.IntN(4)])
		if random.IntN(4) == 0 {
			slices.Sort(weights)
		}
		if seed%3 > 0 {
			agreesWithBuiltIn(t, random, weights)
			continue
		}
		reals := make([]float64, n)
		for e, weight := range weights {
			reals[e] = math.Sqrt(float64(weight)) - 0.3
		}
		agreesWithBuiltIn(t, random, reals)
	}
}

const callbackSeeds = 90

// faultyForest misbehaves once in so many calls.
type faultyForest struct {
	*userForest
	fault, period int
	calls, open   *int
}

const (
	fails = iota
	refuses
	forgetsToUndo
	faults
)

var errFaulty = errors.New("the callback failed")

func (f faultyForest) strikes(fault int) bool {
	*f.calls++
	return f.fault == fault && *f.calls%f.period == 0
}

func (f faultyForest) TryAdd(e int64) (bool, error) {
	if f.strikes(fails) {
		return false, errFaulty
	}
	if f.fault == refuses && *f.calls%f.period == 0 {
		return false, nil
	}
	return f.userForest.TryAdd(e)
}

func (f faultyForest) Undo() error {
	if f.strikes(forgetsToUndo) {
		return nil
	}
	return f.userForest.Undo()
}

func (f faultyForest) Close() { *f.open-- }

func TestFaultyCallbacksEndInAnErrorOrARightAnswer(t *testing.T) {
	const n = 1100
	ctx, ended := context.Background(), map[error]int{}
	for seed := range 2 * callbackSeeds {
		random := testkit.Seeded(seed)
		ends, calls, open := drawIDs(random, 2*n, n/5), 0, 0
		faulty := faultyForest{nil, seed % faults, 1 << random.IntN(19), &calls, &open}
		own := must(Backtracking(n, func() (Backtracker, error) {
			open++
			faulty.userForest = newUserForest(ends)
			return faulty, nil
		}))
		problem := weighted(random, own, blocksOf(drawIDs(random, n, n/5)))
		problem.Size = []Size{{}, MaxSize()}[random.IntN(2)]
		result, err := Intersect(ctx, problem, Options{})
		require.Zero(t, open)
		if errors.Is(err, ErrNotMatroid) {
			err = ErrNotMatroid
		}
		require.Contains(t, []error{nil, ErrNotMatroid, errFaulty}, err)
		ended[err]++
		if err == nil && faulty.fault != refuses {
			problem.First = must(Graphic(ends))
			require.NoError(t, Verify(ctx, problem, result))
		}
	}
	require.Len(t, ended, 3)
}

func TestCheckFindsAForgottenUndo(t *testing.T) {
	ends, calls, open := drawIDs(testkit.Seeded(0), 80, 10), 0, 0
	forgetful := must(Backtracking(40, func() (Backtracker, error) {
		return faultyForest{newUserForest(ends), forgetsToUndo, 1, &calls, &open}, nil
	}))
	var found *Violation
	require.ErrorAs(t, forgetful.Check(context.Background(), 0, 10), &found)
	require.Equal(t, AxiomUndo, found.Axiom)
	require.NoError(t, backtrackingForest(ends).Check(context.Background(), 0, 100))
}

func TestATimeLimitOnCallbacksLeavesAProvedAnswer(t *testing.T) {
	random, ctx := testkit.Seeded(0), context.Background()
	problem := weighted(random, backtrackingForest(drawIDs(random, 8000, 800)), blocksOf(drawIDs(random, 4000, 800)))
	for limit := time.Microsecond; limit < 50*time.Millisecond; limit *= 3 {
		require.NoError(t, Verify(ctx, problem, must(Intersect(ctx, problem, Options{TimeLimit: limit}))))
	}
}

func TestCallbacksTakeFewQueries(t *testing.T) {
	ranks := func(ends []int64) *Matroid { return wholeSetForest(ends, true) }
	tests := func(ends []int64) *Matroid { return wholeSetForest(ends, false) }
	for _, own := range []struct {
		name       string
		supply     func(ends []int64) *Matroid
		n, spread  int
		size       Size
		perElement int64
	}{
		{"backtracking", backtrackingForest, 5000, 1e6, Size{}, 330},
		{"backtracking, ties", backtrackingForest, 5000, 10, Size{}, 360},
		{"backtracking, largest", backtrackingForest, 5000, 1e6, MaxSize(), 900},
		{"ranks", ranks, 1000, 1e6, Size{}, 65},
		{"independence", tests, 1000, 1e6, Size{}, 100},
	} {
		random := testkit.Seeded(1)
		first, second := own.supply(drawIDs(random, 2*own.n, own.n/5)), own.supply(drawIDs(random, 2*own.n, own.n/5))
		stats := must(Intersect(context.Background(), Problem[int64]{first, second, drawIDs(random, own.n, own.spread), own.size, false}, Options{})).Stats
		queries := stats.IndependenceQueries[0] + stats.IndependenceQueries[1] + stats.RankQueries[0] + stats.RankQueries[1]
		require.Equal(t, "sketch", stats.Solver, own.name)
		require.LessOrEqual(t, queries/int64(own.n), own.perElement, own.name)
	}
}
