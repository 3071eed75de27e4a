package core

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/testkit"
)

// family is the feasible sets of a small problem, by enumeration.
type family[W Weight] struct {
	sets     []uint
	weights  []W
	minimize bool
}

func feasibleSets(n int, allows func(mask uint) bool, size Size, required, forbidden uint) (sets []uint) {
	largest := 0
	for mask := range uint(1) << n {
		if mask&required == required && mask&forbidden == 0 && allows(mask) {
			sets, largest = append(sets, mask), max(largest, bits.OnesCount(mask))
		}
	}
	if !size.largest {
		largest = int(size.count)
	}
	return slices.DeleteFunc(sets, func(mask uint) bool { return size.fixed && bits.OnesCount(mask) != largest })
}

// gain is exact, and to be maximised.
func (f family[W]) gain(mask uint) *big.Rat {
	sum := new(big.Rat)
	for _, e := range testkit.Members(mask) {
		if wide.IsInteger[W]() {
			sum.Add(sum, big.NewRat(int64(f.weights[e]), 1))
		} else {
			sum.Add(sum, new(big.Rat).SetFloat64(float64(f.weights[e])))
		}
	}
	if f.minimize {
		sum.Neg(sum)
	}
	return sum
}

func (f family[W]) behind(best, mask uint) float64 {
	loss, _ := new(big.Rat).Sub(f.gain(best), f.gain(mask)).Float64()
	return loss
}

func (f family[W]) worst(mask uint) float64 {
	worst := math.Inf(1)
	for _, e := range testkit.Members(mask) {
		worst = min(worst, f.behind(1<<e, 0))
	}
	return worst
}

// checkBest takes nil for an infeasible problem.
func (f family[W]) checkBest(t *testing.T, set []int64, isFeasible bool, objective Objective, seed int) {
	require.Equal(t, len(f.sets) > 0, isFeasible, "seed %d", seed)
	for _, other := range f.sets {
		order := 0
		if objective == Bottleneck {
			order = cmp.Compare(f.worst(testkit.Mask(set)), f.worst(other))
		}
		require.True(t, order > 0 || order == 0 && f.behind(testkit.Mask(set), other) >= -1e-7, "seed %d", seed)
	}
	require.True(t, !isFeasible || slices.Contains(f.sets, testkit.Mask(set)), "seed %d", seed)
}

func checkInquiryOn[W Weight, P, R any](t *testing.T, f family[W], q *Inquiry[P, R], best uint, names []int64, read func(P, R) (uint, bool), seed int) {
	for e, name := range names {
		least := math.Inf(1)
		for _, other := range f.sets {
			if (other^best)>>e&1 == 1 {
				least = min(least, f.behind(best, other))
			}
		}
		margin, err := q.Margin(ctx, name)
		require.NoError(t, err, "seed %d", seed)
		require.True(t, margin.Value == least || math.Abs(margin.Value-least) <= 1e-7+1e-15*least, "seed %d: %v for %v", seed, margin, least)
	}
	left, last := slices.DeleteFunc(slices.Clone(f.sets), func(mask uint) bool { return mask == best }), best
	for range 40 {
		problem, result, err := q.Next(ctx)
		require.NoError(t, err, "seed %d", seed)
		next, ok := read(problem, result)
		require.Equal(t, len(left) > 0, ok, "seed %d", seed)
		if !ok {
			return
		}
		require.Contains(t, left, next, "seed %d", seed)
		require.GreaterOrEqual(t, f.behind(last, next), -1e-7, "seed %d", seed)
		left, last = slices.DeleteFunc(left, func(mask uint) bool { return mask == next }), next
	}
	for _, other := range left {
		require.GreaterOrEqual(t, f.behind(last, other), -1e-7, "seed %d", seed)
	}
}

func indicesOf(mask uint) []int64 { return model.Widen(testkit.Members(mask)) }

func drawPins(random *rand.Rand, n int) (required, forbidden uint) {
	few := func() uint { return random.UintN(1<<n) & random.UintN(1<<n) & random.UintN(1<<n) }
	required = few() * random.UintN(2)
	return required, few() * random.UintN(2) &^ required
}

// drawQuestionWeights has ties, and at times a weight that dwarfs the rest.
func drawQuestionWeights[W Weight](random *rand.Rand, n int) []W {
	weights, spread, huge := make([]W, n), []int64{2, 5, 100}[random.IntN(3)], W([]int64{1, 1, 1e9, 1e17}[random.IntN(4)])
	for e := range weights {
		weights[e] = W(7*(random.Int64N(spread)-spread/3)) / 3
		if random.IntN(5) == 0 {
			weights[e] *= max(1, huge/W(spread))
		}
	}
	return weights
}

func checkQuestions[W Weight](t *testing.T, seed int) {
	random, i := testkit.Seeded(seed), draw(seed)
	n := len(i.weights)
	required, forbidden := drawPins(random, n)
	size := []Size{{}, MaxSize(), ExactSize(random.Int64N(4))}[random.IntN(3)]
	query := Query[W]{pose(i, drawQuestionWeights[W](random, n), size, random.IntN(2) == 0), indicesOf(required), indicesOf(forbidden), Sum}
	if wide.IsInteger[W]() && seed%5 == 0 {
		query.Weights = nil
	}
	if size.fixed && seed%3 == 0 {
		query.Objective = Bottleneck
	}
	isCommon := func(mask uint) bool { return i.first.Independent[mask] && i.second.Independent[mask] }
	f := family[W]{feasibleSets(n, isCommon, size, required, forbidden), query.inner().AllWeights(), query.Minimize}
	result, err := IntersectQuery(ctx, query, Options{})
	require.NoError(t, err, "seed %d", seed)
	require.NoError(t, VerifyQuery(ctx, query, result), "seed %d", seed)
	f.checkBest(t, result.Indices, result.Status == Optimal, query.Objective, seed)
	q, err := Inquire(ctx, query, result)
	if result.Status != Optimal || query.Objective != Sum {
		require.ErrorIs(t, err, ErrInvalid)
		return
	}
	require.NoError(t, err, "seed %d", seed)
	checkInquiryOn(t, f, q, testkit.Mask(result.Indices), model.Widen(testkit.Members(1<<n-1)), func(own Query[W], next *Result[W]) (uint, bool) {
		if next == nil {
			return 0, false
		}
		require.NoError(t, VerifyQuery(ctx, own, next), "seed %d", seed)
		return testkit.Mask(next.Indices), true
	}, seed)
}

func TestQuestionsAgreeWithEnumeration(t *testing.T) {
	for seed := range 700 {
		checkQuestions[int64](t, seed)
		checkQuestions[float64](t, seed+1000)
	}
}

func checkMatchingQuestions[W Weight](t *testing.T, seed int) {
	random := testkit.Seeded(seed)
	g := converted(drawGrid(random, 1+random.IntN(3), 1+random.IntN(4)), func(int64) W { return 0 })
	g.weights = drawQuestionWeights[W](random, len(g.weights))
	list, _, _ := g.list()
	tables, n := g.tables(), len(list.RowOf)
	problem, names := g.MatchingProblem, model.Widen(testkit.Members(1<<n-1))
	problem.Table = tables[random.IntN(len(tables))]
	if _, isDense := problem.Table.(Dense[W]); isDense {
		for e := range names {
			names[e] = list.RowOf[e]*int64(g.columns) + list.ColumnOf[e]
		}
	}
	required, forbidden := drawPins(random, n)
	for e, name := range names {
		if required>>e&1 == 1 {
			problem.Require = append(problem.Require, name)
		} else if forbidden>>e&1 == 1 {
			problem.Forbid = append(problem.Forbid, name)
		}
	}
	if problem.Size.fixed && seed%3 == 0 {
		problem.Objective = Bottleneck
	}
	fits := func(mask uint, ends, least, most []int64, count int) bool {
		loads := make([]int64, count)
		for _, e := range testkit.Members(mask) {
			loads[ends[e]]++
		}
		for line, load := range loads {
			if load < limitOf(least, line, 0) || load > limitOf(most, line, 1) {
				return false
			}
		}
		return true
	}
	f := family[W]{feasibleSets(n, func(mask uint) bool {
		return fits(mask, list.RowOf, g.RowMinimums, g.RowCapacities, g.rows) && fits(mask, list.ColumnOf, g.ColumnMinimums, g.ColumnCapacities, g.columns)
	}, problem.Size, required, forbidden), list.Entries, problem.Minimize}
	places := func(indices []int64) (set []int64) {
		for _, index := range indices {
			set = append(set, int64(slices.Index(names, index)))
		}
		return set
	}
	matching, err := Match(ctx, problem, Options{})
	require.NoError(t, err, "seed %d", seed)
	require.NoError(t, VerifyMatching(ctx, problem, matching, 0), "seed %d", seed)
	f.checkBest(t, places(matching.Indices), matching.Status == Optimal, problem.Objective, seed)
	if matching.Status != Optimal || problem.Objective != Sum {
		return
	}
	q, err := InquireMatching(ctx, problem, matching, 0)
	require.NoError(t, err, "seed %d", seed)
	checkInquiryOn(t, f, q, testkit.Mask(places(matching.Indices)), names, func(own MatchingProblem, next *Matching) (uint, bool) {
		if next == nil {
			return 0, false
		}
		require.NoError(t, VerifyMatching(ctx, own, next, 0), "seed %d", seed)
		return testkit.Mask(places(next.Indices)), true
	}, seed)
}

func TestQuestionsAboutMatchingsAgreeWithEnumeration(t *testing.T) {
	for seed := range 900 {
		checkMatchingQuestions[int64](t, seed)
		checkMatchingQuestions[float64](t, seed+1000)
	}
}

func TestForgedAnswersToQuestionsAreRefused(t *testing.T) {
	// The best sum is 9 + 1, and the best worst weight 4.
	weights, one := []int64{9, 4, 4, 1}, []int64{1}
	query := Query[int64]{Problem: Problem[int64]{First: must(Partition([]int64{0, 0, 1, 1}, one)), Second: must(Partition([]int64{0, 1, 0, 1}, one)),
		Weights: weights, Size: MaxSize()}}
	problem := MatchingProblem{Table: Dense[int64]{Rows: 2, Columns: 2, Entries: weights}, Size: MaxSize()}
	result, matching := must(IntersectQuery(ctx, query, Options{})), must(Match(ctx, problem, Options{}))
	result.Worst, matching.IntWorst, matching.WorstShortage = 1, 1, SizeTooLarge
	matching.WorstRowCover, matching.WorstColumnCover = []bool{true, false}, []bool{false, false}
	for _, forged := range []Query[int64]{{Objective: Bottleneck}, {Require: one}, {Forbid: []int64{0}}} {
		forged.Problem, problem.Require, problem.Forbid, problem.Objective = query.Problem, forged.Require, forged.Forbid, forged.Objective
		require.ErrorIs(t, VerifyQuery(ctx, forged, result), ErrCertificate)
		require.ErrorIs(t, VerifyMatching(ctx, problem, matching, 0), ErrCertificate)
	}
}

func TestABottleneckNamesACallbackThatChangesItsMind(t *testing.T) {
	refusals := 0
	for honest := range 60 {
		calls := 0
		fickle := must(Oracle(4, Callbacks{Independent: func(set []int64) (bool, error) {
			calls++
			return len(set) == 0 || len(set) <= 2 && calls <= honest, nil
		}}))
		problem := Problem[int64]{First: fickle, Second: must(Uniform(4, 3)), Weights: []int64{3, 1, 4, 2}, Size: ExactSize(2)}
		if _, err := IntersectQuery(ctx, Query[int64]{Problem: problem, Require: []int64{3}, Objective: Bottleneck}, Options{}); err != nil {
			require.ErrorIs(t, err, ErrNotMatroid)
			refusals++
		}
	}
	require.Positive(t, refusals)
}
