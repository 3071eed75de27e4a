package prefetch

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAQueueFollowsASliceAsItWrapsAndGrows(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	var queue Queue
	var expected []int32
	for item := range int32(3000) {
		if len(expected) > 0 && random.IntN(5) < 2 {
			require.Equal(t, expected[0], queue.Pop())
			expected = expected[1:]
			continue
		}
		queue.Push(item)
		expected = append(expected, item)
		at := random.IntN(len(expected))
		require.Equal(t, len(expected), queue.Len())
		require.Equal(t, expected[at], queue.Peek(at))
	}
}

func TestRequestsChangeNothingAndNeedNoValidIndex(t *testing.T) {
	values := []int64{1, 2, 3}
	At(&values[0])
	Two(&values[1], &values[2])
	Span(values)
	Each(values, []int32{0, -1, math.MaxInt32})
	Each(values, nil)
	Each([]int64{}, []int32{0})
	require.Equal(t, []int64{1, 2, 3}, values)
}
