package pairs

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

func drawn[T any](n int, draw func() T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

// tables has one of each kind, with ties or without, and perhaps a limit.
func tables(random *rand.Rand, rows, columns int) []Table {
	spread, limit := []int{3, 1e6}[random.IntN(2)], 0.6
	number := func() float64 { return float64(random.IntN(spread)) / float64(spread) }
	reading := NewReading(true, []*float64{nil, &limit}[random.IntN(2)])
	dense := NewDense(rows, columns, drawn(rows*columns, number), drawn(rows*columns, func() bool { return random.IntN(9) == 0 }), reading)
	ends := func(below int) []int64 { return drawn(40*rows, func() int64 { return random.Int64N(int64(below)) }) }
	return []Table{
		dense,
		NewListed(new(matroid.Meter), rows, columns, ends(5), ends(columns), drawn(40*rows, number), reading),
		NewPoints(new(matroid.Meter), vector.Norm(random.IntN(2)*3), rows, columns, 2, drawn(2*rows, number), drawn(2*columns, number), reading),
		NewReduced(dense, []Prices{{[2][]float64{drawn(rows, number), drawn(columns, number)}, -1}}, 0.5),
	}
}

func TestScansLeaveOutNothingBelowTheirBound(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 1))
		columns := []int{7, 70, 1100}[seed%3]
		for _, table := range tables(random, 260, columns) {
			prices, s := drawn(columns, func() float64 { return []float64{0, 0, 0.25, infinity}[random.IntN(4)] }), NewScanner(table)
			Reprice(table, make([]float64, columns))
			for row := range 6 {
				values := slices.Clone(s.Costs(row))
				for id, column := range table.Columns(row) {
					values[id] += prices[column]
				}
				check := func(arcs []Arc, rest float64) (left float64) {
					others := append(slices.Clone(values), infinity)
					for _, arc := range arcs {
						require.Equal(t, others[arc.ID], arc.Cost+prices[arc.Column])
						require.Less(t, others[arc.ID], infinity)
						others[arc.ID] = infinity
					}
					require.LessOrEqual(t, rest, slices.Min(others))
					return slices.Min(others)
				}
				room := 16 << (row % 3 * 2)
				arcs, rest := s.Cheapest(row, prices, room)
				require.True(t, len(arcs) <= room && (check(arcs, rest) == infinity || 8*len(arcs) >= 5*room))
				require.False(t, slices.ContainsFunc(arcs, func(arc Arc) bool { return values[arc.ID] > rest }))
				arcs, rest = s.Within(row, prices, 0.3)
				require.Greater(t, min(rest, check(arcs, rest)), 0.3)
				_, ids := s.Neighbours(row)
				require.Len(t, ids, len(slices.DeleteFunc(slices.Clone(s.Costs(row)), func(cost float64) bool { return math.IsInf(cost, 1) })))
			}
		}
	}
}

func TestATreeSavesWork(t *testing.T) {
	const rows, columns = 256, 20_000
	random := rand.New(rand.NewPCG(1, 2))
	s := NewScanner(NewPoints(new(matroid.Meter), vector.Squares, rows, columns, 2, drawn(2*rows, random.Float64), drawn(2*columns, random.Float64), NewReading(true, nil)))
	for row := range rows {
		s.Cheapest(row, s.noPrices(), 16)
	}
	var meter matroid.Meter
	s.SpendOn(&meter)
	require.Less(t, meter.Work, int64(20_000))
}

func TestAFullListIsLaidOutAsAMatrix(t *testing.T) {
	const rows, columns = 30, 40
	random := rand.New(rand.NewPCG(1, 3))
	var rowOf, columnOf []int32
	for _, place := range random.Perm(rows * columns)[:rows*columns*2/3] {
		rowOf, columnOf = append(rowOf, int32(place/columns)), append(columnOf, int32(place%columns))
	}
	numbers, meter := drawn(len(rowOf), func() int64 { return random.Int64N(100) }), new(matroid.Meter)
	table := FromList(meter, rows, columns, rowOf, columnOf, numbers, NewReading(true, nil))
	require.LessOrEqual(t, meter.Work, int64(len(numbers)))
	require.Nil(t, GraphOf(table))
	s, finder, present := NewScanner(table), NewFinder(table), 0
	for e, number := range numbers {
		id, found := finder.ID(int(rowOf[e]), int64(e))
		require.True(t, found && id == columnOf[e] && s.Costs(int(rowOf[e]))[id] == float64(number))
	}
	for row := range rows {
		_, ids := s.Neighbours(row)
		present += len(ids)
	}
	require.Len(t, numbers, present)
}
