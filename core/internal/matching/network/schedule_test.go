package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/parallel"
)

func drawFloats(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for at := range values {
		values[at] = random.Float64()
	}
	return values
}

func openLargest(rows, columns int, rowMost, columnMost int64, cost func(i, j int) float64) (*Network, pairs.Problem) {
	costs := make([]float64, rows*columns)
	for e := range costs {
		costs[e] = cost(e/columns, e%columns)
	}
	p := pairs.Problem{Table: pairs.NewDense(rows, columns, costs, nil, pairs.NewReading(true, nil)),
		Loads: [2]pairs.Loads{{Capacities: []int64{rowMost}}, {Capacities: []int64{columnMost}}}}
	_, size := p.SmallerSide()
	n := New(parallel.NewTeam(1, func() {}), new(matroid.Meter), p.Table, nil, nil)
	n.Fill()
	n.SetLoads(p.Limits(), size)
	n.OpenHubs()
	return n, p
}

// Each table needs the path that it is named for to stay under its ceiling.
func TestFastPathsSaveWork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	x, y := drawFloats(random, 1<<15), drawFloats(random, 1<<15)
	noise := func(int, int) float64 { return random.Float64() }
	distance := func(i, j int) float64 { return math.Hypot(x[i]-x[len(x)-1-j], y[i]-y[len(y)-1-j]) }
	for _, own := range []struct {
		name                string
		rows, columns       int
		rowMost, columnMost int64
		cost                func(i, j int) float64
		ceiling             int64
	}{
		{"skimming", 500, 520, 1, 1, noise, 44_000},
		{"auctions", 500, 500, 1, 1, func(i, j int) float64 { return math.Pow(distance(i, j)+x[i]-x[len(x)-1-j]+2, 2) }, 500_000},
		{"merged rows", 500, 500, 1, 1, func(i, j int) float64 { return x[i%100] * y[j] }, 650_000},
		{"lowered columns", 500, 500, 1, 1, func(i, j int) float64 { return 100*x[j] + noise(i, j) }, 400_000},
		{"sampled rows", 16_000, 16, 1, 1000, distance, 1_050_000},
		{"shortlists", 40, 2000, 500, 10, distance, 3_000_000},
		{"ordered rows", 500, 500, 1, 1, func(i, j int) float64 {
			if j > i*7%500 { // a deadline
				return infinity
			}
			return x[i]
		}, 650_000},
	} {
		t.Run(own.name, func(t *testing.T) {
			random = rand.New(rand.NewPCG(2, 1))
			n, p := openLargest(own.rows, own.columns, own.rowMost, own.columnMost, own.cost)
			n.Balance(infinity, nil)
			_, gap := n.Prove(&p.Loads, true)
			require.Len(t, n.Chosen(), int(n.size))
			require.Less(t, gap, 1e-6)
			require.Less(t, n.meter.Work, own.ceiling)
		})
	}
}

func TestBlockingFlowsSaveWork(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	n, _ := openLargest(2000, 10, 2, 400, func(int, int) float64 { return float64(random.IntN(4)) })
	paths := search{Network: n, order: matroid.All(len(n.rows))}
	n.tighten(0)
	require.True(t, paths.complete(math.MaxInt64))
	checkConditions(t, n, 0)
	require.Less(t, n.meter.Work, int64(200_000))
}

// A few columns that are far too dear would each take a search of the whole table.
func TestWrongPricesAreGivenUpSoon(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	cold, p := openLargest(400, 500, 1, 1, func(int, int) float64 { return random.Float64() })
	cold.Balance(infinity, nil)
	start, _ := cold.Prove(&p.Loads, true)
	for j := range 50 {
		start.Lines[pairs.Columns][j] += 1e5 * random.Float64()
	}
	n := New(cold.team, new(matroid.Meter), p.Table, &start, cold.Chosen())
	n.Fill()
	n.SetLoads(p.Limits(), cold.size)
	require.False(t, n.Resume(&start, cold.Chosen()))
	require.Less(t, n.meter.Work, 5*cold.meter.Work)
}
