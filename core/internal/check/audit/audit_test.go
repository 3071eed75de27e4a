package audit

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

// problemOf has the first matroid as a callback, and the second as blocks of one.
func problemOf(first testkit.Case, blocks, weights []int64) feed.Problem[int64] {
	var left feed.Batch[int64]
	allows := func(rows []int64) (bool, error) { return first.Independent[testkit.Mask(rows)], nil }
	return feed.Problem[int64]{Constraints: [2]feed.Constraint{feed.Oracle(allows), feed.Partition{Capacity: 1}}, Meters: [2]*matroid.Meter{{}, {}}, Weighted: true,
		Source: feed.Source[int64]{
			Rewind: func(feed.Request[int64]) error {
				left.Len, left.Weights, left.Sides[1].Keys[0].Ints = len(weights), weights, blocks
				return nil
			},
			Next: func() (batch feed.Batch[int64], _ error) {
				batch, left = left, feed.Batch[int64]{}
				return batch, nil
			}}}
}

func verify(problem feed.Problem[int64], claim Claim[int64]) error {
	return fault.Catch(func() { Verify(problem, claim, feed.Batch[int64]{}) })
}

// Whatever its layers, a proof holds for one bound, and no set of the size that it is for weighs more.
func TestNoProofGivesABoundBelowTheOptimum(t *testing.T) {
	const n = 6
	tight := 0
	for seed := range 150 {
		random := testkit.Seeded(seed)
		first, second := testkit.Random(random, n), testkit.Case{Independent: make([]bool, 1<<n)}
		var blocks, weights []int64
		for range n {
			blocks, weights = append(blocks, random.Int64N(3)), append(weights, random.Int64N(5)-1)
		}
		for mask := range uint(1 << n) {
			second.Independent[mask] = bits.OnesCount(testkit.Mask(matroid.Gather(blocks, testkit.Members(mask)))) == bits.OnesCount(mask)
		}
		claim, best := Claim[int64]{Size: matroid.AnySize}, testkit.BestBySize(first, second, weights)
		optimum := slices.Max(best)
		if e := random.Int64N(n); seed%2 == 0 && first.Independent[1<<e] {
			claim.Rows, claim.Value, claim.Size, claim.Proof.Premium, optimum = []int64{e}, weights[e], 1, random.Int64N(5)-3, best[1]
		}
		for range random.IntN(4) {
			rows := wide.Convert[int64](testkit.Members(random.UintN(1<<n) & random.UintN(1<<n)))
			claim.Proof = claim.Proof.Add(random.IntN(2), rows, slices.Repeat([]int64{1 + random.Int64N(3)}, len(rows)))
		}
		var accepted []int64
		for claim.Bound = -5; claim.Bound < 60; claim.Bound++ {
			if verify(problemOf(first, blocks, weights), claim) == nil {
				accepted = append(accepted, claim.Bound)
			}
		}
		require.Len(t, accepted, 1, "seed %d", seed)
		require.GreaterOrEqual(t, accepted[0], optimum, "seed %d", seed)
		if accepted[0] == optimum {
			tight++
		}
	}
	require.Greater(t, tight, 5)
}

func TestForgedClaimsAreRefuted(t *testing.T) {
	free := testkit.Case{Independent: slices.Repeat([]bool{true}, 8)}
	problem := problemOf(free, []int64{0, 0, 1}, []int64{5, 3, 2})
	honest := func() Claim[int64] {
		return Claim[int64]{Rows: []int64{0, 2}, Value: 7, Bound: 7, Size: matroid.AnySize, Optimal: true, Proof: feed.Proof[int64]{}.Add(1, []int64{0, 2}, []int64{5, 2})}
	}
	require.NoError(t, verify(problem, honest()))
	for name, forge := range map[string]func(*Claim[int64]){
		"a dependent set":      func(c *Claim[int64]) { c.Rows, c.Value, c.Optimal = []int64{0, 1}, 8, false },
		"a row twice":          func(c *Claim[int64]) { c.Rows = []int64{0, 0, 2} },
		"an unknown row":       func(c *Claim[int64]) { c.Rows = []int64{0, 2, 3} },
		"a wrong value":        func(c *Claim[int64]) { c.Rows = []int64{1, 2} },
		"a gap":                func(c *Claim[int64]) { c.Rows, c.Value = []int64{1, 2}, 5 },
		"a low key":            func(c *Claim[int64]) { c.Proof.Keys[0], c.Bound, c.Optimal = 4, 6, false },
		"a negative key":       func(c *Claim[int64]) { c.Proof.Keys[1] = -1 },
		"a missing layer":      func(c *Claim[int64]) { c.Proof.Layers = nil },
		"a premium":            func(c *Claim[int64]) { c.Proof.Premium = -1 },
		"another size":         func(c *Claim[int64]) { c.Size = 1 },
		"no cover":             func(c *Claim[int64]) { c.Size = matroid.MaxSize },
		"infeasible, unproved": func(c *Claim[int64]) { c.Size, c.Infeasible = 3, true },
	} {
		claim := honest()
		forge(&claim)
		require.ErrorIs(t, verify(problem, claim), fault.ErrCertificate, name)
	}
}
