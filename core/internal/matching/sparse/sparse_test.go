package sparse

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/parallel"
)

func drawGraph(random *rand.Rand) (g *pairs.Graph, weights []float64) {
	g = &pairs.Graph{Starts: []int32{0}, Others: 1 + random.IntN(60)}
	for range 1 + random.IntN(60) {
		for range random.IntN(5) {
			g.Ends, weights = append(g.Ends, random.Int32N(int32(g.Others))), append(weights, float64(random.IntN(30)-9))
		}
		g.Starts = append(g.Starts, int32(len(g.Ends)))
	}
	return g, weights
}

// largestEntries is Kuhn's method.
func largestEntries(g *pairs.Graph) []int32 {
	entries, owners := slices.Repeat([]int32{none}, len(g.Starts)-1), slices.Repeat([]int32{none}, g.Others)
	var place func(row int32, seen []bool) bool
	place = func(row int32, seen []bool) bool {
		for entry := g.Starts[row]; entry < g.Starts[row+1]; entry++ {
			if column := g.Ends[entry]; !seen[column] {
				seen[column] = true
				freed := owners[column] == none || place(owners[column], seen)
				if freed {
					entries[row], owners[column] = entry, row
					return true
				}
			}
		}
		return false
	}
	for row := range entries {
		place(int32(row), make([]bool, g.Others))
	}
	return entries
}

func TestPricesProveTheMatching(t *testing.T) {
	for seed := range uint64(2000) {
		g, weights := drawGraph(rand.New(rand.NewPCG(seed, 1)))
		s := Matching{Graph: g, Weights: weights, Integers: true, Team: parallel.NewTeam(3, func() {}), Meter: new(matroid.Meter)}
		largest, missing := largestEntries(g), 0
		if seed%2 == 0 {
			s.Any(0)
		} else {
			s.Largest(slices.Clone(largest))
		}
		unsold := slices.Clone(s.Prices)
		for row, held := range s.Entries {
			gain := s.SizePrice
			if held != none {
				gain, unsold[g.Ends[held]] = weights[held]-s.Prices[g.Ends[held]], 0
			}
			for entry := g.Starts[row]; entry < g.Starts[row+1]; entry++ {
				require.GreaterOrEqual(t, gain, max(s.SizePrice, weights[entry]-s.Prices[g.Ends[entry]]), "seed %d", seed)
			}
			missing += int(min(held, 0) - min(largest[row], 0))
		}
		require.True(t, slices.Min(s.Prices) >= 0 && slices.Max(unsold) == 0 && (seed%2 == 0 || missing == 0), "seed %d", seed)
	}
}
