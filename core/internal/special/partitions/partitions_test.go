package partitions

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matching"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

// networkOnly stands for the plan, which imports this package.
type networkOnly struct{}

func (networkOnly) Follow(job any) bool { return matching.SolveNetwork(job.(*matching.Job)) }
func (networkOnly) IsDirect(any) bool   { return false }

func drawJob(seed int, hasSlots bool) *model.Job[int64] {
	const n = 40
	random := testkit.Seeded(seed)
	draw := func(count int, below int64) (drawn []int64) {
		for range count {
			drawn = append(drawn, random.Int64N(below))
		}
		return drawn
	}
	p := model.Intersection[int64]{Weights: testkit.Weights(random, n), Size: []int64{matroid.AnySize, matroid.MaxSize, 3}[seed%3], Minimize: seed%2 == 0}
	p.Matroids = [2]matroid.Matroid{fault.Must(kinds.NewPartition(draw(n, 12), []int64{1})), fault.Must(kinds.NewPartition(draw(n, 5), draw(5, 5)))}
	if starts := append(draw(n-1, 2*n), 0, 2*n); hasSlots {
		p.Matroids[1] = fault.Must(kinds.NewTransversal(slices.Sorted(slices.Values(starts)), draw(2*n, 12)))
	}
	if random.IntN(2) == 0 {
		slices.Reverse(p.Matroids[:])
	}
	return &model.Job[int64]{Call: call.New(context.Background(), 1), Intersection: p, Plan: networkOnly{}, Show: func(call.Standing) {}}
}

func TestTheSplitOfAMatchingProvesTheIntersection(t *testing.T) {
	for seed := range 600 {
		job := drawJob(seed, seed%4 == 0)
		require.NotEqual(t, Suits(job), SuitsSlots(job))
		require.True(t, Suits(job) && Solve(job) || SolveSlots(job))
		require.NoError(t, check.Intersection[int64]{Intersection: job.Intersection, Meters: job.Meters}.Check(&job.Answer, nil), "seed %d", seed)
	}
}

func TestTheLinePricesOfAnOptimalSplitAreOptimal(t *testing.T) {
	for seed := range 600 {
		job := drawJob(seed, false)
		Solve(job)
		if job.Answer.Status != model.Optimal || len(job.Answer.Set) == 0 {
			continue
		}
		job.Prices, job.Start = job.Answer.Proof.Rounded(), wide.Convert[matroid.Element](job.Answer.Set)
		p, isChosen := sidesOf(job.Matroids), matroid.Flags(job.Len(), job.Start)
		prices := linePrices(p, job)
		for e, weight := range job.Weights {
			row, column := int(p.blocks[0][e]), int(p.blocks[1][e])
			gain := model.Sign(job.Minimize)*float64(weight) - prices.Lines[0][row] - prices.Lines[1][column] - prices.Size
			isClosed := p.loads[0].Most(row)*p.loads[1].Most(column) == 0
			require.True(t, gain == 0 || gain > 0 == isChosen[e] || isClosed, "seed %d", seed)
		}
	}
}
