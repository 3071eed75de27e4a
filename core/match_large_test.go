package core

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/testkit"
)

// drawLarge gives a problem past the light path, of a shape that leads to auctions or to a shortcut.
func drawLarge(random *rand.Rand, seed int) grid[float64] {
	rows, columns := 300+random.IntN(500), 900
	if seed%4 == 1 {
		rows, columns = 4100+random.IntN(99), 64
	} else if seed%4 == 2 {
		rows = columns - 340
		columns = rows
	}
	g := converted(drawGrid(random, rows, columns), func(weight int64) float64 { return float64(weight) / float64(1+seed%2*6) })
	g.RowMinimums, g.RowCapacities, g.ColumnMinimums, g.ColumnCapacities = nil, nil, nil, nil
	switch seed % 8 {
	case 0:
		g.RowCapacities, g.ColumnCapacities, g.RowMinimums = []int64{3}, []int64{2}, []int64{1}
	case 1, 5:
		g.ColumnCapacities, g.ColumnMinimums, g.absent = []int64{70}, []int64{int64(seed % 3 * 10)}, make([]bool, rows*columns)
	case 2, 3:
		for e := 9 * columns; e < len(g.weights); e++ { // the rows repeat
			g.weights[e], g.absent[e] = g.weights[e-9*columns], g.absent[e-9*columns]
		}
	case 6:
		for e := range g.absent { // each row's choices lie within the last one's
			g.absent[e] = e%columns < e/columns-seed%3
		}
	}
	return g
}

func TestConcurrentAndVectorMatchingsAreTheSame(t *testing.T) {
	count := 32
	if raceDetector {
		count = 3
	}
	for seed := range count {
		g := drawLarge(testkit.Seeded(seed), seed)
		tables := g.tables()
		g.Table = tables[seed/8%2]
		if seed%16 == 15 {
			g.Table = tables[3]
		}
		var first *Matching
		vector.EachLevel(func(level vector.Level) {
			m := matchAndVerify(t, g.MatchingProblem, Options{Threads: 3 - int(level)}, seed)
			m.Stats = (Stats{})
			if first == nil {
				first = m
			}
			require.Contains(t, []Status{Optimal, Infeasible}, m.Status, "seed %d", seed)
			require.Equal(t, first, m, "seed %d", seed)
		})
		for _, limit := range []time.Duration{1, 2e6, 6e6} {
			matchAndVerify(t, g.MatchingProblem, Options{TimeLimit: limit}, seed)
		}
	}
}

func distance(metric Metric, x, y []float64) float64 {
	var squares, magnitudes, product, left, right float64
	for axis := range x {
		squares, magnitudes = squares+(x[axis]-y[axis])*(x[axis]-y[axis]), magnitudes+math.Abs(x[axis]-y[axis])
		product, left, right = product+x[axis]*y[axis], left+x[axis]*x[axis], right+y[axis]*y[axis]
	}
	return []float64{math.Sqrt(squares), squares, magnitudes, 1 - product/math.Sqrt(left*right)}[metric]
}

func TestPointsAgreeWithTheirMatrix(t *testing.T) {
	for seed := range 160 {
		random := testkit.Seeded(seed)
		points := Points{Rows: random.IntN(40), Columns: random.IntN(40), Dimensions: 1 + random.IntN(5), Metric: Metric(seed % 4)}
		if seed%13 == 0 { // enough for a tree
			points.Rows, points.Columns, points.Dimensions = 260+random.IntN(200), 1030+random.IntN(100), 1+seed%2
		}
		coordinate := func() float64 { return 0.5 + float64(random.IntN([]int{6, 1e6}[seed/4%2]))/3 }
		matrix := Dense[float64]{Rows: points.Rows, Columns: points.Columns, Entries: []float64{}}
		for range points.Rows * points.Dimensions {
			points.X = append(points.X, coordinate())
		}
		for range points.Columns * points.Dimensions {
			points.Y = append(points.Y, coordinate())
		}
		for x := range slices.Chunk(points.X, points.Dimensions) {
			for y := range slices.Chunk(points.Y, points.Dimensions) {
				matrix.Entries = append(matrix.Entries, distance(points.Metric, x, y))
			}
		}
		problem := drawGrid(random, points.Rows, points.Columns).MatchingProblem
		problem.Minimize = seed%5 > 0
		if seed%3 == 0 && len(matrix.Entries) > 0 {
			limit := 1.0001*slices.Sorted(slices.Values(matrix.Entries))[len(matrix.Entries)/20] + 1e-9
			problem.Limit = &limit
		}
		problem.Table = matrix
		stored := matchAndVerify(t, problem, Options{}, seed)
		problem.Table = points
		computed := matchAndVerify(t, problem, Options{}, seed)
		require.Equal(t, stored.Status, computed.Status, "seed %d", seed)
		require.True(t, stored.Status == Infeasible || math.Abs(stored.Value-computed.Value) <= 1e-9*(1+stored.Value), "seed %d", seed)
		matchAndVerify(t, problem, Options{TimeLimit: time.Duration(1 + seed*10_000)}, seed)
	}
}

func TestAssignmentsAgreeWithMatchings(t *testing.T) {
	random := testkit.Seeded(1)
	var costs, best []float64
	var shapes []int64
	for len(best) < 400 {
		rows, columns := random.IntN(40), random.IntN(40)
		if len(best) == 7 {
			rows, columns = 700, 400
		}
		g := converted(drawGrid(random, rows, columns), func(weight int64) float64 { return float64(weight) / 7 })
		g.MatchingProblem = MatchingProblem{Size: ExactSize(int64(min(rows, columns))), Minimize: true}
		tables := g.tables()
		g.Table = tables[2]
		entries := tables[0].(Dense[float64]).Entries
		if m := matchAndVerify(t, g.MatchingProblem, Options{}, len(best)); m.Status == Optimal {
			costs, shapes, best = append(costs, entries...), append(shapes, int64(rows), int64(columns)), append(best, m.Value)
		} else {
			err := Assign(context.Background(), entries, []int64{int64(rows), int64(columns)}, false, 0, make([]int64, 2*min(rows, columns)))
			require.ErrorIs(t, err, ErrInfeasible)
		}
	}
	_, numbers, _ := AssignmentSizes(shapes)
	chosen := make([]int64, numbers)
	require.NoError(t, Assign(context.Background(), costs, shapes, false, 3, chosen))
	for m, value := range best {
		size, columns := min(shapes[2*m], shapes[2*m+1]), shapes[2*m+1]
		require.Len(t, slices.Compact(slices.Sorted(slices.Values(chosen[size:2*size]))), int(size))
		for at, row := range chosen[:size] {
			require.True(t, at == 0 || chosen[at-1] < row)
			value -= costs[row*columns+chosen[int(size)+at]]
		}
		require.InDelta(t, 0, value, 1e-9*(1+math.Abs(best[m])), "matrix %d", m)
		costs, chosen = costs[shapes[2*m]*columns:], chosen[2*size:]
	}
}

func TestForgedMatchingsAreRefused(t *testing.T) {
	problem := MatchingProblem{Table: Dense[float64]{Rows: 2, Columns: 3, Entries: []float64{4, 1, 3, 2, 0, math.Inf(1)}},
		Size: MaxSize(), Minimize: true}
	worse := func(m *Matching) { m.Columns[0], m.Indices[0], m.Value, m.Bound = 2, 2, 5, 5 }
	for name, forge := range map[string]func(*Matching){
		"a worse set": worse,
		"its own prices": func(m *Matching) {
			worse(m)
			m.RowPrices, m.ColumnPrices, m.SizePrices = []float64{3, 2}, make([]float64, 3), []float64{0}
		},
		"huge prices":    func(m *Matching) { worse(m); m.RowPrices, m.SizePrices = []float64{-1e300, -1e300}, []float64{1e300} },
		"no pair":        func(m *Matching) { m.Columns[1], m.Indices[1] = 2, 5 },
		"a full column":  func(m *Matching) { m.Columns[1], m.Indices[1], m.Value, m.Bound = 1, 4, 1, 1 },
		"a repeat":       func(m *Matching) { m.Rows[1], m.Columns[1], m.Indices[1] = 0, 1, 1 },
		"a wrong column": func(m *Matching) { m.Columns[0] = 2 },
		"a smaller set": func(m *Matching) {
			m.Rows, m.Columns, m.Indices, m.Value, m.Bound = m.Rows[:1], m.Columns[:1], m.Indices[:1], 1, 1
		},
		"a wrong value":   func(m *Matching) { m.Value, m.Bound = 2, 2 },
		"a false bound":   func(m *Matching) { m.Status, m.Bound = Limit, 4 },
		"no cover":        func(m *Matching) { m.RowCover = nil },
		"NaN":             func(m *Matching) { m.SizePrices[0] = math.NaN() },
		"false shortages": func(m *Matching) { m.Status, m.Shortage = Infeasible, RowsShort },
	} {
		m := matchAndVerify(t, problem, Options{}, 0)
		require.Equal(t, []int64{1, 3}, m.Indices)
		forge(m)
		require.ErrorIs(t, VerifyMatching(context.Background(), problem, m, 0), ErrCertificate, name)
	}
}

func TestABoundHoldsWhereverALaterLayerIsCutShort(t *testing.T) {
	for _, seed := range []int{5, 32} {
		random := testkit.Seeded(seed)
		drawn := drawGrid(random, 2+random.IntN(30), 2+random.IntN(30))
		g := converted(drawn, func(weight int64) int64 { return weight%1000 + weight%3<<48 })
		for _, g.Table = range g.tables() {
			for limit := time.Duration(1); limit < time.Millisecond; limit += limit/16 + time.Microsecond {
				matchAndVerify(t, g.MatchingProblem, Options{TimeLimit: limit}, seed)
			}
		}
	}
}
