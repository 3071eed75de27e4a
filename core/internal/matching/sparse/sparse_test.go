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

func listed(g *pairs.Graph, entries []int32) (chosen []pairs.Pair) {
	for row, entry := range entries {
		if entry != none {
			chosen = append(chosen, pairs.Pair{Row: int32(row), Column: g.Ends[entry], ID: entry - g.Starts[row]})
		}
	}
	return chosen
}

func TestPricesProveTheMatching(t *testing.T) {
	for seed := range uint64(2000) {
		random := rand.New(rand.NewPCG(seed, 1))
		g, weights := drawGraph(random)
		s := Matching{Graph: g, Weights: weights, Integers: true, Team: parallel.NewTeam(3, func() {}), Meter: new(matroid.Meter)}
		largest, missing := largestEntries(g), 0
		if seed%3 == 0 {
			s.Start = &pairs.Prices{Lines: [2][]float64{make([]float64, len(largest)), make([]float64, g.Others)}}
			for _, prices := range s.Start.Lines {
				for i := range prices {
					prices[i] = float64(random.IntN(30) - 9)
				}
			}
		}
		if seed%2 == 0 {
			s.Any(listed(g, largest), 0)
		} else {
			s.Largest(listed(g, largest))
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

// Each row of a triangle has one possible column, which only a long price war would find out.
func TestDivisionSavesWork(t *testing.T) {
	const rows = 2000
	random, g := rand.New(rand.NewPCG(1, 2)), &pairs.Graph{Starts: []int32{0}, Others: rows}
	var weights []float64
	for row := range int32(rows) {
		g.Ends, weights = append(g.Ends, row, max(0, row-1), random.Int32N(row+1)), append(weights, 0, random.Float64(), random.Float64())
		g.Starts = append(g.Starts, int32(len(g.Ends)))
	}
	s := Matching{Graph: g, Weights: weights, Precision: 1e-9, Team: parallel.NewTeam(1, func() {}), Meter: new(matroid.Meter)}
	s.Largest(listed(g, g.Starts[:rows]))
	require.Less(t, s.Meter.Work, int64(60_000))
}

// Half of the columns are far too cheap, and steps no larger than the weights would never undo that.
func TestWrongPricesAreGivenUpSoon(t *testing.T) {
	const rows = 500
	random, g := rand.New(rand.NewPCG(1, 3)), &pairs.Graph{Starts: []int32{0}, Others: rows}
	var weights []float64
	start := pairs.Prices{Lines: [2][]float64{make([]float64, rows), make([]float64, rows)}}
	for row := range int32(rows) {
		for at := range int32(12) {
			g.Ends, weights = append(g.Ends, (row+at*random.Int32N(rows))%rows), append(weights, random.Float64())
		}
		g.Starts, start.Lines[pairs.Columns][row] = append(g.Starts, int32(len(g.Ends))), float64(row%2*1000)
	}
	work := func(start *pairs.Prices) int64 {
		s := Matching{Graph: g, Weights: weights, Precision: 1e-9, Start: start, Team: parallel.NewTeam(1, func() {}), Meter: new(matroid.Meter)}
		s.Largest(listed(g, g.Starts[:rows]))
		return s.Meter.Work
	}
	require.Less(t, work(&start), 2*work(nil))
}
