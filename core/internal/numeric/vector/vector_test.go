package vector

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// sameAtEveryLevel compares what each level computes with what the portable one does.
func sameAtEveryLevel(t *testing.T, compute func() any) {
	t.Helper()
	var portable any
	EachLevel(func(level Level) {
		if level == Portable {
			portable = compute()
		}
		require.Equal(t, portable, compute(), "level %d", level)
	})
}

func drawn[T any](n int, draw func() T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = draw()
	}
	return values
}

func checkPrice[T Number](t *testing.T, random *rand.Rand, draw func() T) {
	for n := range 140 {
		entries, prices := drawn(n, draw), drawn(n, random.NormFloat64)
		sign, limit := float64(1-n%2*2), []float64{math.MaxFloat64, 0.5, -1e9}[n%3]
		sameAtEveryLevel(t, func() any {
			scan, values := Scan{Sign: sign, Limit: limit, Finest: math.MaxUint64}, make([]float64, n)
			Price(&scan, entries, prices, values)
			return []any{scan.Present, scan.NaN != 0, scan.Finest >> 53, scan.Minima, values}
		})
	}
}

func TestPricesAreTheSameAtEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	real := func() float64 {
		if rare := random.IntN(200); rare < 3 {
			return []float64{math.NaN(), infinity, -infinity}[rare]
		}
		return random.NormFloat64()
	}
	checkPrice(t, random, real)
	checkPrice(t, random, func() float32 { return float32(real()) })
	checkPrice(t, random, func() int64 { return int64(random.Uint64()) >> random.IntN(64) })
	checkPrice(t, random, func() int32 { return int32(random.Uint32()) >> random.IntN(32) })
}

func TestSelectionAgreesWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		values := drawn(Lanes*(1+trial%5), func() float64 { return 1 / float64(random.IntN(1+trial)) })
		sorted, n := slices.Sorted(slices.Values(values)), random.IntN(len(values))
		require.Equal(t, sorted[n], Nth(slices.Clone(values), n))
		EachLevel(func(Level) {
			require.Equal(t, slices.Sorted(slices.Values(values[:Lanes]))[n%Lanes], NthLane((*[Lanes]float64)(values), n%Lanes))
			marks, least := make([]uint32, len(values)/Lanes), infinity
			rest := Mark(values, sorted[n], marks)
			for j, value := range values {
				require.Equal(t, value <= sorted[n], marks[j/Lanes]>>(j%Lanes)&1 == 1)
				if value > sorted[n] {
					least = min(least, value)
				}
			}
			require.Equal(t, least, rest)
		})
	}
}

func TestDistancesAreTheSameAtEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for trial := range 60 {
		axes, n := trial%7, Lanes*(trial%3)
		point, others := drawn(axes, random.NormFloat64), drawn(axes*n, random.NormFloat64)
		sameAtEveryLevel(t, func() any {
			distances := make([]float64, n)
			Distances(Norm(trial%4), point, others, distances)
			return distances
		})
	}
}

func TestRelaxationIsTheSameAtEveryLevel(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 400 {
		n := Width * (1 + trial%6)
		tied := func() float64 { return float64(random.IntN(2 + trial%20)) }
		costs, prices, distances := drawn(n, tied), drawn(n, tied), drawn(n, func() float64 { return 3 + tied() })
		owners := drawn(n, func() int64 { return random.Int64N(5) - 1 })
		sameAtEveryLevel(t, func() any {
			f := Frontier{prices, slices.Clone(distances), make([]int64, n), owners}
			least, column := f.Relax(costs, 1, 7)
			first, second, at := LeastTwo(costs, prices)
			return []any{least, column, f, first, second, at}
		})
	}
}

func BenchmarkScan(b *testing.B) {
	for _, rows := range []int{10, 3000} {
		const n = 3008
		entries, prices, values, marks := drawn(rows*n, rand.Float64), drawn(n, rand.Float64), make([]float64, n), make([]uint32, n)
		EachLevel(func(level Level) {
			b.Run(fmt.Sprintf("rows=%d/level=%d", rows, level), func(b *testing.B) {
				scan := Scan{Sign: 1, Limit: math.MaxFloat64}
				for i := 0; b.Loop(); i++ {
					Price(&scan, entries[i*37%rows*n:][:n], prices, values)
					Mark(values, NthLane(&scan.Minima, 12), marks)
				}
			})
		})
	}
}
