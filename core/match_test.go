package core

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/testkit"
)

// grid is a matching problem from which every kind of table can be made.
type grid[W Weight] struct {
	MatchingProblem
	rows, columns int
	weights       []W
	absent        []bool
}

func drawLoads(random *rand.Rand, count, largest int) (least, most []int64) {
	switch random.IntN(4) {
	case 0:
		return nil, nil
	case 1:
		return []int64{random.Int64N(5) / 4}, []int64{1 + random.Int64N(int64(largest))}
	}
	for minimums := random.IntN(2) == 0; len(most) < count; {
		most = append(most, random.Int64N(int64(largest)+1))
		least = append(least, 0)
		if minimums && random.IntN(3) == 0 {
			least[len(least)-1] = random.Int64N(1 + most[len(most)-1])
		}
		if random.IntN(30) == 0 {
			most[len(most)-1] = math.MaxInt64
		}
	}
	return least, most
}

// drawWeights gives independent weights, or ones for which rows compete for the same columns.
func drawWeights(random *rand.Rand, rows, columns int) []int64 {
	spread, shape := []int64{2, 5, 100, 1e6, 1e9}[random.IntN(5)], random.IntN(6)
	own := make([]int64, rows+columns)
	for i := range own {
		own[i] = random.Int64N(min(spread, 3e4))
	}
	weights, shift := make([]int64, rows*columns), random.Int64N(3)*spread/2
	for e := range weights {
		a, b := own[e/columns], own[rows+e%columns]
		weights[e] = []int64{random.Int64N(spread), random.Int64N(spread), a * b, max(a-b, b-a), a + b + random.Int64N(2), b}[shape] - shift
	}
	return weights
}

func drawGrid(random *rand.Rand, rows, columns int) grid[int64] {
	g := grid[int64]{rows: rows, columns: columns, weights: drawWeights(random, rows, columns), absent: make([]bool, rows*columns)}
	density := []float64{1, 1, 0.7, 0.3, 4 / float64(3+columns)}[random.IntN(5)]
	for e := range g.absent {
		g.absent[e] = random.Float64() >= density
	}
	if random.IntN(3) > 0 {
		g.RowMinimums, g.RowCapacities = drawLoads(random, rows, 3+random.IntN(1+columns/3))
		g.ColumnMinimums, g.ColumnCapacities = drawLoads(random, columns, 3+random.IntN(1+rows/3))
	}
	g.Size = []Size{{}, MaxSize(), ExactSize(random.Int64N(2 + int64(max(rows, columns))))}[random.IntN(3)]
	g.Minimize = random.IntN(2) == 0
	return g
}

func converted[W Weight](g grid[int64], convert func(int64) W) grid[W] {
	weights := make([]W, len(g.weights))
	for e, weight := range g.weights {
		weights[e] = convert(weight)
	}
	return grid[W]{g.MatchingProblem, g.rows, g.columns, weights, g.absent}
}

func (g grid[W]) list() (list PairList[W], starts []int32, ends []int32) {
	list, starts = PairList[W]{Rows: g.rows, Columns: g.columns, Entries: []W{}}, make([]int32, g.rows+1)
	for e, weight := range g.weights {
		if !g.absent[e] {
			list.RowOf, list.ColumnOf = append(list.RowOf, int64(e/g.columns)), append(list.ColumnOf, int64(e%g.columns))
			list.Entries, ends = append(list.Entries, weight), append(ends, int32(e%g.columns))
		}
		starts[e/g.columns+1] = int32(len(ends))
	}
	return list, starts, ends
}

func (g grid[W]) tables() []Table {
	byColumn := Dense[W]{Rows: g.rows, Columns: g.columns, ColumnMajor: true, Entries: []W{}}
	for at := range g.weights {
		e := at%g.rows*g.columns + at/g.rows
		byColumn.Entries, byColumn.Forbidden = append(byColumn.Entries, g.weights[e]), append(byColumn.Forbidden, g.absent[e])
	}
	byRow := Dense[W]{Rows: g.rows, Columns: g.columns, Entries: slices.Clone(g.weights)}
	if reals, ok := any(byRow.Entries).([]float64); ok {
		for e := range reals {
			if g.absent[e] {
				reals[e] = math.Inf(2*vector.Bit(g.Minimize) - 1)
			}
		}
	} else if slices.Contains(g.absent, true) {
		byRow.Forbidden = g.absent
	}
	list, starts, ends := g.list()
	return []Table{byRow, byColumn, list, Sparse[W, int32]{g.columns, starts, ends, list.Entries}}
}

func matchAndVerify(t *testing.T, problem MatchingProblem, options Options, seed int) *Matching {
	t.Helper()
	matching, err := Match(context.Background(), problem, options)
	require.NoError(t, err, "seed %d, %T", seed, problem.Table)
	require.NoError(t, VerifyMatching(context.Background(), problem, matching, 0), "seed %d, %T", seed, problem.Table)
	require.True(t, slices.IsSorted(matching.Rows), "seed %d", seed)
	if isFollowed(options, seed) {
		followMatch(t, problem, options, matching, seed)
	}
	return matching
}

func exactWeight[W Weight](weight W) *big.Rat {
	if whole, ok := any(weight).(int64); ok {
		return big.NewRat(whole, 1)
	}
	return new(big.Rat).SetFloat64(float64(weight))
}

func limitOf(limits []int64, line int, unstated int64) int64 {
	if len(limits) == 0 {
		return unstated
	}
	return limits[line%len(limits)]
}

// enumerate returns the best value in exact fractions, or nil if no set is feasible.
func (g grid[W]) enumerate() (best *big.Rat) {
	list, _, _ := g.list()
	bestSize := 0
sets:
	for set := range uint(1) << len(list.Entries) {
		size, loads := bits.OnesCount(set), make([]int64, g.rows+g.columns)
		if g.Size.fixed && !g.Size.largest && int64(size) != g.Size.count || g.Size.largest && size < bestSize {
			continue
		}
		for e := range list.Entries {
			loads[list.RowOf[e]] += int64(set >> e & 1)
			loads[g.rows+int(list.ColumnOf[e])] += int64(set >> e & 1)
		}
		for line, load := range loads {
			least, most := g.RowMinimums, g.RowCapacities
			if line >= g.rows {
				least, most, line = g.ColumnMinimums, g.ColumnCapacities, line-g.rows
			}
			if load < limitOf(least, line, 0) || load > limitOf(most, line, 1) {
				continue sets
			}
		}
		value := new(big.Rat)
		for e, weight := range list.Entries {
			if set>>e&1 == 1 {
				value.Add(value, exactWeight(weight))
			}
		}
		if best == nil || g.Size.largest && size > bestSize || value.Cmp(best) == 1-2*vector.Bit(g.Minimize) {
			best, bestSize = value, size
		}
	}
	return best
}

func (g grid[W]) valueOf(m *Matching) *big.Rat {
	value := new(big.Rat)
	for at, row := range m.Rows {
		value.Add(value, exactWeight(g.weights[int(row)*g.columns+int(m.Columns[at])]))
	}
	return value
}

func (g grid[W]) agreeWithEnumeration(t *testing.T, tolerance float64, seed int) {
	t.Helper()
	best := g.enumerate()
	for _, g.Table = range g.tables() {
		m := matchAndVerify(t, g.MatchingProblem, Options{}, seed)
		if best == nil {
			require.Equal(t, Infeasible, m.Status, "seed %d", seed)
			continue
		}
		missed, _ := new(big.Rat).Sub(best, g.valueOf(m)).Float64()
		require.Equal(t, Optimal, m.Status, "seed %d", seed)
		require.InDelta(t, 0, missed, tolerance, "seed %d", seed)
	}
}

func checkSmallMatching(t *testing.T, random *rand.Rand, seed int) {
	rows := random.IntN(5)
	g := drawGrid(random, rows, random.IntN(1+10/max(rows, 2)))
	g.agreeWithEnumeration(t, 0, seed)
	converted(g, func(weight int64) float64 { return float64(weight) / 7 }).agreeWithEnumeration(t, 1e-6, seed)
	converted(g, func(weight int64) int64 { return weight%1000 + (random.Int64N(3)-1)<<59 }).agreeWithEnumeration(t, 0, seed)

	ones := converted(g, func(int64) int64 { return 1 })
	best := ones.enumerate()
	_, starts, ends := g.list()
	for _, g.Table = range []Table{Sparse[int64, int32]{g.columns, starts, ends, nil}, Dense[int64]{g.rows, g.columns, nil, g.absent, false}} {
		m := matchAndVerify(t, g.MatchingProblem, Options{}, seed)
		require.True(t, best == nil && m.Status == Infeasible || m.Status == Optimal && best.Cmp(ones.valueOf(m)) == 0, "seed %d", seed)
	}
}

func TestMatchingsAgreeWithEnumeration(t *testing.T) {
	for seed := range 2500 {
		checkSmallMatching(t, testkit.Seeded(seed), seed)
	}
}

func (g grid[W]) agreeInEveryForm(t *testing.T, seed int) {
	t.Helper()
	var first *Matching
	for _, g.Table = range g.tables() {
		m := matchAndVerify(t, g.MatchingProblem, Options{}, seed)
		if first == nil {
			first = m
		}
		require.Contains(t, []Status{Optimal, Infeasible}, m.Status, "seed %d", seed)
		require.Equal(t, first.Status, m.Status, "seed %d", seed)
		if m.Status == Optimal {
			require.Equal(t, first.IntValue, m.IntValue, "seed %d", seed)
			require.InDelta(t, first.Value, m.Value, 1e-8*(1+math.Abs(m.Value)), "seed %d", seed)
			resumed := matchAndVerify(t, g.MatchingProblem, Options{Initial: m.Indices[:len(m.Indices)/2]}, seed)
			require.InDelta(t, m.Value, resumed.Value, 1e-8*(1+math.Abs(m.Value)), "seed %d", seed)
		}
		matchAndVerify(t, g.MatchingProblem, Options{TimeLimit: time.Duration(1 + seed%50*20_000)}, seed)
	}
	if first.Status == Infeasible || slices.Max(slices.Concat(g.RowMinimums, g.ColumnMinimums, []int64{0})) > 0 || len(g.weights) > 2500 {
		return
	}
	list, _, _ := g.list()
	partition := func(blocks, capacities []int64) *Matroid {
		if len(capacities) == 0 {
			capacities = []int64{1}
		}
		return must(Partition(blocks, capacities))
	}
	problem := Problem[W]{partition(list.RowOf, g.RowCapacities), partition(list.ColumnOf, g.ColumnCapacities), list.Entries, g.Size, g.Minimize}
	require.InDelta(t, first.Value, float64(solveAndVerify(t, problem, Options{}, seed).Value), 1e-8*(1+math.Abs(first.Value)), "seed %d", seed)
	problem.First = opaque(problem.First)
	require.InDelta(t, first.Value, float64(solveAndVerify(t, problem, Options{}, seed).Value), 1e-8*(1+math.Abs(first.Value)), "seed %d", seed)
}

func checkLargerMatching(t *testing.T, random *rand.Rand, seed int) {
	largest := []int{12, 50, 150}[random.IntN(3)]
	rows, columns := 1+random.IntN(largest), 1+random.IntN(largest)
	if random.IntN(3) == 0 {
		columns = rows
	}
	g := drawGrid(random, rows, columns)
	switch random.IntN(5) {
	case 0, 1:
		g.agreeInEveryForm(t, seed)
	case 2:
		converted(g, func(weight int64) int64 { return weight%1000 + weight%3<<48 }).agreeInEveryForm(t, seed)
	default:
		converted(g, func(weight int64) float64 { return float64(weight) / 7 }).agreeInEveryForm(t, seed)
	}
}

func TestMatchingsAgreeInEveryFormAndWithTheGeneralEngine(t *testing.T) {
	for seed := range 500 {
		checkLargerMatching(t, testkit.Seeded(seed), seed)
	}
}

func FuzzMatching(f *testing.F) {
	f.Add([]byte{3, 200, 7}, uint16(1))
	f.Add([]byte{90}, uint16(16))
	f.Fuzz(func(t *testing.T, bytes []byte, knob uint16) {
		random := rand.New(&choices{bytes[:min(len(bytes), 96)], testkit.Seeded(int(knob))})
		if knob%4 == 0 {
			checkLargerMatching(t, random, int(knob))
		} else {
			checkSmallMatching(t, random, int(knob))
		}
	})
}

// Huge weights take a second layer, in which a sparse table must still be read as one.
func TestSparseTablesWithFullColumnsAndHugeWeights(t *testing.T) {
	for seed := range 100 {
		random := testkit.Seeded(seed)
		g := drawGrid(random, 12, 35+random.IntN(40))
		g.MatchingProblem = MatchingProblem{RowCapacities: []int64{2 + random.Int64N(9)}, Size: MaxSize(), Minimize: g.Minimize}
		for range g.columns {
			most := 1 + random.Int64N(3)
			g.ColumnCapacities, g.ColumnMinimums = append(g.ColumnCapacities, most), append(g.ColumnMinimums, most*(random.Int64N(8)/7))
		}
		for e := range g.absent {
			g.absent[e] = random.IntN(3) > 0
		}
		converted(g, func(int64) int64 { return random.Int64N(5) + random.Int64N(3)<<(48+seed%6) }).agreeInEveryForm(t, seed)
	}
}
