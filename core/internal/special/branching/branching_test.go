package branching

import (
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
func TestTheSplitProvesTheBranchingBest(t *testing.T) {
	for seed := range 600 {
		random := testkit.Seeded(seed)
		vertices := 1 + random.IntN([]int{5, 40, 150}[seed%3])
		d := Digraph{forest.Graph{Vertices: vertices}, int32(seed % 2)}
		var blocks []int64
		for e := range int32(random.IntN(12 * vertices)) {
			d.Ends = append(d.Ends, random.Int32N(int32(vertices)), random.Int32N(int32(vertices)))
			if seed%5 == 0 && e%2 == 0 { // a hub, which is asked about until it has a heap
				d.Ends[2*e+d.Head] = 0
			}
			blocks = append(blocks, int64(d.head(e)))
		}
		weights := testkit.Weights(random, len(blocks))
		best := auction.Answer{Split: make([]int64, len(weights))}
		Solve(new(matroid.Meter), d, weights, &best)

		forests, heads := fault.Must(kinds.NewGraphic(wide.Convert[int64](d.Ends))), fault.Must(kinds.NewPartition(blocks, []int64{1}))
		meter := new(matroid.Meter)
		require.True(t, matroid.Independent(forests, meter, best.Set) && matroid.Independent(heads, meter, best.Set), "seed %d", seed)
		value := int64(0)
		for _, e := range best.Set {
			value += weights[e]
		}
		require.Equal(t, []int64{value, value, value}, []int64{best.Value.Int64(), best.Bound.Int64(), testkit.SplitBound(heads, forests, weights, best.Split)}, "seed %d", seed)
	}
}

func TestOrientNeedsOneBlockForEachHead(t *testing.T) {
	graph := forest.Graph{Ends: []int32{0, 1, 0, 2, 1, 2}, Vertices: 3}
	for block, head := range map[[3]int32]int32{{0, 1, 1}: 1, {2, 2, 0}: 0, {0, 1, 2}: -1, {0, 0, 0}: -1, {0, 1, 0}: -1} {
		d, ok := Orient(graph, block[:], 3)
		require.True(t, ok && d.Head == head || !ok && head < 0, "%v", block)
	}
}
