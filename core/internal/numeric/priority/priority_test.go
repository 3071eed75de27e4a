package priority

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestBothHeapsGiveTheLargestFirst(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		heap, queue := Max[int64]{}, Queue[int64]{Before: func(a, b *int64) bool { return *a > *b }}
		var sorted []int64
		for step := range 400 {
			if len(sorted) == 0 || random.IntN(400) > step {
				key := random.Int64N(1 << seed)
				heap.Push(Entry[int64]{key, -key})
				queue.Push(key)
				sorted = append(sorted, key)
				slices.Sort(sorted)
				continue
			}
			largest := sorted[len(sorted)-1]
			sorted = sorted[:len(sorted)-1]
			require.Equal(t, Entry[int64]{largest, -largest}, heap.Pop())
			require.Equal(t, largest, queue.Pop())
		}
	}
}

func TestSinkFollowsAChangeToTheFirstItem(t *testing.T) {
	queue := Queue[int]{Items: []int{0, 1, 2, 3, 4, 5, 6}, Before: func(a, b *int) bool { return *a < *b }}
	for expected := range 50 {
		require.Equal(t, expected, queue.Items[0])
		queue.Items[0] += len(queue.Items)
		queue.Sink()
	}
}
