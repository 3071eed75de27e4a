package core

import (
	"testing"

	"matroidint/core/internal/testkit"
)

// BenchmarkStream prices 6 * 10^7 random rows on 10^5 keys a side, without Python's share of the work.
func BenchmarkStream(b *testing.B) {
	const rows, size = 60_000_000, 1 << 17
	var columns [3][]int64
	random, next := testkit.Seeded(1), 0
	for i, limit := range []int64{1e5, 1e5, 1e6} {
		columns[i] = make([]int64, rows)
		for row := range rows {
			columns[i][row] = random.Int64N(limit)
		}
	}
	s := Stream[int64]{First: StreamPartition(1), Second: StreamPartition(1), Weighted: true,
		Rewind: func(*Result[int64]) error { next = 0; return nil },
		Next: func() (batch Batch[int64], _ error) {
			from := next
			next = min(rows, next+size)
			batch.First.Keys[0].Ints, batch.Second.Keys[0].Ints = columns[0][from:next], columns[1][from:next]
			batch.Len, batch.Weights = next-from, columns[2][from:next]
			return batch, nil
		},
		Keep: func([]int64, bool) error { return nil },
	}
	for b.Loop() {
		b.ReportMetric(float64(must(IntersectStream(ctx, s, Options{Epsilon: 0.05})).Stats.Passes), "passes")
	}
}
