package packing

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

// A common independent set that weighs its split's bound is optimal.
func TestTheSplitProvesThePackingBest(t *testing.T) {
	for seed := range 400 {
		random := testkit.Seeded(seed)
		k, vertices := 2+random.IntN(3), 1+random.Int32N(30)
		ends := make([]int32, 2*(1+random.IntN(2*k*int(vertices))))
		for at := range ends {
			ends[at] = random.Int32N(vertices)
		}
		whole, edges := forest.Graph{Vertices: k * int(vertices)}, len(ends)/2
		for before := int32(0); int(before) < whole.Vertices; before += vertices {
			for _, v := range ends {
				whole.Ends = append(whole.Ends, before+v)
			}
		}
		block, weights := slices.Repeat(matroid.All(edges), k), slices.Repeat(testkit.Weights(random, edges), k)
		problem, ok := Recognise(whole, block, edges, weights)
		require.True(t, ok)
		var best auction.Answer
		Solve(new(matroid.Meter), problem, weights, nil, &best)

		forests, once := fault.Must(kinds.NewGraphic(wide.Convert[int64](whole.Ends))), fault.Must(kinds.NewPartition(wide.Convert[int64](block), []int64{1}))
		meter := new(matroid.Meter)
		require.True(t, matroid.Independent(forests, meter, best.Set) && matroid.Independent(once, meter, best.Set), "seed %d", seed)
		value := int64(0)
		for _, e := range best.Set {
			value += weights[e]
		}
		require.Equal(t, []int64{value, value, value}, []int64{best.Value.Int64(), best.Bound.Int64(), testkit.SplitBound(forests, once, weights, best.Split)}, "seed %d", seed)
	}
}

func TestCopiesThatDifferAreNotRecognised(t *testing.T) {
	recognises := func(ends, block []int32, weights ...int64) bool {
		_, ok := Recognise(forest.Graph{Ends: ends, Vertices: 6}, block, 2, weights)
		return ok
	}
	paths, block := []int32{0, 1, 1, 2, 3, 4, 4, 5}, []int32{0, 1, 0, 1}
	require.True(t, recognises(paths, block, 1, 2, 1, 2))
	require.False(t, recognises(paths, block, 1, 2, 1, 3))
	require.False(t, recognises(paths, []int32{0, 1, 1, 0}, 1, 1, 1, 1))
	require.False(t, recognises([]int32{0, 1, 1, 2, 3, 4, 4, 3}, block, 1, 2, 1, 2))
	require.False(t, recognises([]int32{0, 1, 1, 2, 2, 4, 4, 5}, block, 1, 2, 1, 2))
}
