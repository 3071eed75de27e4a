package order

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
)

func TestDescendingIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for shift := range 64 {
		keys := make([]matroid.Key, 1000)
		for e := range keys {
			keys[e] = int64(random.Uint64()) >> shift << (shift / 2)
		}
		expected := matroid.All(len(keys))
		slices.SortStableFunc(expected, func(a, b matroid.Element) int { return cmp.Compare(keys[b], keys[a]) })
		require.Equal(t, expected, Descending(new(matroid.Meter), matroid.All(len(keys)), keys))
	}
}

func TestNumbersSorts(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for shift := range 64 {
		numbers := make([]int64, 5000)
		for i := range numbers {
			numbers[i] = int64(random.Uint64()) >> shift >> (i % 2 * random.IntN(64))
		}
		expected := slices.Sorted(slices.Values(numbers))
		require.Equal(t, expected, Numbers(numbers))
	}
}
