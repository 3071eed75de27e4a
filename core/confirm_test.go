package core

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

var realMatrices = flag.Int("real-matrices", 5000, "how many of each kind to try")

func realMatroid(rows, columns int, entry func(row, column int) float64) *Matroid {
	matrix := Matrix{Starts: []int64{0}}
	for column := range columns {
		for row := range rows {
			matrix.Rows, matrix.Floats = append(matrix.Rows, int64(row)), append(matrix.Floats, entry(row, column))
		}
		matrix.Starts = append(matrix.Starts, int64(len(matrix.Rows)))
	}
	return must(Linear(matrix, Real))
}

func TestExchangesAndIndependenceTellOneStory(t *testing.T) {
	entries := [][]float64{{1, 0, -1, -1e-8}, {1e-8, 0, 0, 0}, {0, -1, 1e-8, -1}}
	columns := realMatroid(3, 4, func(row, column int) float64 { return entries[row][column] })
	problem := Problem[int64]{First: columns, Second: must(Partition([]int64{0, 1, 0, 0}, []int64{1})), Weights: []int64{4, 2, 4, 8}}
	require.EqualValues(t, 10, solveAndVerify(t, problem, Options{}, 0).Value)
}

// isUnclear reports whether some set is between the tolerances, or the sets break an axiom.
func isUnclear(m *Matroid) bool {
	return m.Check(context.Background(), 0, 50) != nil
}

func TestNoResultOnARealMatrixFailsItsOwnCheck(t *testing.T) {
	for kind, draw := range map[string]func(random *rand.Rand, row int) float64{
		"tiny entries": func(random *rand.Rand, _ int) float64 { return []float64{0, 1, -1, 1e-8, -1e-8}[random.IntN(5)] },
		"graded": func(random *rand.Rand, row int) float64 {
			return float64(random.IntN(5)-2) * math.Pow(1e-5, float64(row))
		},
		"nearly parallel": func(random *rand.Rand, row int) float64 {
			return float64(1+row) + float64(random.IntN(3)-1)*math.Pow(10, -float64(5+random.IntN(5)))
		},
	} {
		unclear, needless := 0, 0
		for seed := range *realMatrices {
			random := testkit.Seeded(seed)
			n, blocks := 3+random.IntN(5), []int64{}
			m := realMatroid(2+random.IntN(3), n, func(row, _ int) float64 { return draw(random, row) })
			for range n {
				blocks = append(blocks, random.Int64N(4))
			}
			problem := Problem[int64]{m, must(Partition(blocks, []int64{1})), testkit.Weights(random, n), []Size{{}, MaxSize()}[seed%2], false}
			if seed%4 > 1 {
				problem.First, problem.Second = problem.Second, problem.First
			}
			result, err := Intersect(context.Background(), problem, Options{})
			if errors.Is(err, ErrNumerical) {
				unclear++
				if !isUnclear(m) {
					needless++
				}
				continue
			}
			require.NoError(t, err, "%s, seed %d", kind, seed)
			require.NoError(t, Verify(context.Background(), problem, result), "%s, seed %d", kind, seed)
		}
		t.Logf("%s: unclear in %d of %d, needlessly in %d", kind, unclear, *realMatrices, needless)
		require.Zero(t, needless, kind)
	}
}
