package stream

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check/audit"
	"matroidint/core/internal/matching"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/special/partitions"
	"matroidint/core/internal/stream/feed"
)

// triangle is a matching that pricing does not settle in its first passes.
func triangle(side int64, weighted bool) feed.Problem[int64] {
	var all, left feed.Batch[int64]
	random := rand.New(rand.NewPCG(1, 1))
	for u := range side {
		for v := side - 1; v >= u; v-- {
			all.Sides[0].Keys[0].Ints, all.Sides[1].Keys[0].Ints = append(all.Sides[0].Keys[0].Ints, u), append(all.Sides[1].Keys[0].Ints, v)
			all.Len++
			if weighted {
				all.Weights = append(all.Weights, 900+random.Int64N(100))
			}
		}
	}
	meters := [2]*matroid.Meter{{}, {}}
	return feed.Problem[int64]{Constraints: [2]feed.Constraint{feed.Partition{Capacity: 1}, feed.Partition{Capacity: 1}}, Meters: meters, Weighted: weighted,
		Source: feed.Source[int64]{
			Rewind: func(feed.Request[int64]) error { left = all; return nil },
			Next: func() (batch feed.Batch[int64], _ error) {
				batch, left = left, feed.Batch[int64]{}
				return batch, nil
			},
		}}
}

func solveAsMatching(problem model.Intersection[int64], _ call.Options) *model.Answer[model.Split[int64]] {
	problem.Weights = problem.AllWeights()
	job := &model.Job[int64]{Call: call.New(context.Background(), 1), Plan: networkOnly{}, Show: func(call.Standing) {}, Intersection: problem}
	partitions.Solve(job)
	return &job.Answer
}

// networkOnly stands for the plan, which imports this package.
type networkOnly struct{}

func (networkOnly) Follow(job any) bool { return matching.SolveNetwork(job.(*matching.Job)) }
func (networkOnly) IsDirect(any) bool   { return false }

func TestThePapersMethodsTakeOverWherePricingStalls(t *testing.T) {
	for _, weighted := range []bool{false, true} {
		problem := triangle(200, weighted)
		job := &Job[int64]{Reader: feed.NewReader(problem), Epsilon: 0.1, InMemory: solveAsMatching}
		price(job, 1)
		answer := job.Answer
		require.True(t, answer.Within(0.1) && job.Passes > 2)
		audit.Verify(problem, audit.Claim[int64]{Rows: answer.Rows, Value: answer.Value, Bound: answer.Bound, Proof: answer.Proof, Size: matroid.AnySize}, feed.Batch[int64]{})
	}
}

// With many heavy rows of which one can be chosen, and enough light ones to matter, only leaving out the
// levels between keeps the copies few.
func TestAPlanLeavesOutCheapLevelsToPartTheClasses(t *testing.T) {
	s := survey[float64]{sides: [2]feed.Side{{Meter: new(matroid.Meter)}}, overall: &rounds{active: 1 << 20}, optimum: 1 << 21}
	for exponent := range 21 {
		weight, greedy, rows := float64(int(1)<<exponent), 1, 1.0
		if exponent == 0 {
			greedy = 1 << 20
		} else if exponent == 20 {
			rows = 1e9
		}
		s.levels = append(s.levels, &level[float64]{weightRange: weightRange[float64]{weight, weight, 0}, exponent: exponent, rows: rows, greedy: &rounds{active: greedy}})
	}
	whole, _ := s.planWithout(0.125, func(*level[float64]) bool { return false })
	best := s.plan(0.125)
	require.True(t, len(whole.classes) == 1 && len(best.classes) > 1 && len(best.leftOut) > 0)
	require.Less(t, 1000*best.copies, whole.copies)
}
