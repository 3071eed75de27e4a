package small

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

func drawn(n int, draw func() float64) []float64 {
	values := make([]float64, n)
	for at := range values {
		values[at] = draw()
	}
	return values
}

// leastCost goes through all sets of the shorter side's lines, for one line of the longer after another.
func leastCost(costs []float64, rows, columns int) float64 {
	shorter, ownStride, otherStride := rows, columns, 1
	if rows > columns {
		shorter, ownStride, otherStride = columns, 1, columns
	}
	least := slices.Repeat([]float64{infinity}, 1<<shorter)
	least[0] = 0
	for other := range max(rows, columns) {
		for set := len(least) - 1; set > 0; set-- {
			for own := range shorter {
				if set>>own&1 == 1 {
					least[set] = min(least[set], least[set^1<<own]+costs[own*ownStride+other*otherStride])
				}
			}
		}
	}
	return least[len(least)-1]
}

func read(costs []float64, rows, columns int) (*Matrix, *pairs.Problem) {
	m, p := new(Matrix), &pairs.Problem{Table: pairs.NewDense(rows, columns, costs, nil, pairs.NewReading(true, nil)), Size: matroid.MaxSize}
	m.Read(p, pairs.NewScanner(p.Table))
	return m, p
}

func TestAssignmentsAreCheapestFromAnyStart(t *testing.T) {
	light := Borrow()
	defer light.Return()
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows, columns, spread := 1+random.IntN(14), 1+random.IntN(14), []int{3, 100}[seed%2]
		whole := func() float64 { return float64(random.IntN(spread) - 1) }
		costs, size := drawn(rows*columns, whole), min(rows, columns)
		for range random.IntN(len(costs)) {
			costs[random.IntN(len(costs))] = infinity
		}
		least, chosen := leastCost(costs, rows, columns), make([]int64, 2*size)
		err := light.Assign(costs, rows, columns, 1, chosen)
		if least == infinity {
			require.ErrorIs(t, err, ErrUnsettled)
			continue
		}
		require.NoError(t, err)
		total, initial := 0.0, make([]pairs.Pair, size)
		for at, row := range chosen[:size] {
			total += costs[int(row)*columns+int(chosen[size+at])]
			initial[at] = pairs.Pair{Row: int32(row), Column: int32(chosen[size+at])}
		}
		require.Equal(t, least, total, "seed %d", seed)

		m, p := read(costs, rows, columns)
		m.Resume(&pairs.Prices{Lines: [2][]float64{drawn(rows, whole), drawn(columns, whole)}}, initial[random.IntN(size):])
		require.True(t, m.Solve(new(matroid.Meter), true, func(most, fewest float64) { require.True(t, fewest <= least && least <= most) }))
		_, gains, prices := m.Proof()
		total, bound := 0, 0.0
		for _, pair := range m.Chosen(p) {
			total += costs[int(pair.Row)*columns+int(pair.Column)]
		}
		for _, price := range slices.Concat(gains, prices) {
			bound -= price
		}
		require.True(t, total == least && bound == least, "seed %d", seed)
	}
}

func TestBadEntriesAreRefused(t *testing.T) {
	for _, bad := range []float64{math.NaN(), infinity} {
		require.ErrorIs(t, new(Matrix).Assign([]float64{1, bad}, 1, 2, -1, make([]int64, 2)), pairs.ErrBadEntry)
	}
}

func TestAHugeCostLeavesTheOthersPrecise(t *testing.T) {
	chosen := make([]int64, 6)
	require.NoError(t, new(Matrix).Assign([]float64{1e30, 1e30, 1e30, 0.1, 0.2, 1e30, 0.2, 0.4, 1e30}, 3, 3, 1, chosen))
	require.Equal(t, []int64{0, 1, 2, 2, 1, 0}, chosen)
}

func TestSkimmingSavesWork(t *testing.T) {
	m, _ := read(drawn(300*300, rand.New(rand.NewPCG(1, 2)).Float64), 300, 300)
	var meter matroid.Meter
	require.True(t, m.Solve(&meter, false, nil))
	require.Less(t, meter.Work, int64(110_000))
}
