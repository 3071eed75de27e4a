package stream

import (
	"slices"

	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
)

// collector keeps the heaviest independent set of the rows that it is offered, under keys of one type,
// and those rows' weights. Earlier rows win ties. Heaviest sets of parts merge greedily, so rows can wait
// and be merged in bulk, and when they are merged does not change the result.
type collector[K, W wide.Weight] struct {
	side         feed.Side     // with no constraint, every set is independent
	best         feed.Table[K] // heaviest first, then the rows that wait
	weights      []W
	merged       int
	sieve        feed.Sieve[K]
	rows, passed feed.Sieved[K]
	// room says how many rows may stay. Once some have not, the set is cut, and floor is the key to beat.
	room  int
	isCut bool
	floor K
}

func newCollector[K, W wide.Weight](s feed.Side, start feed.Table[K], room int) *collector[K, W] {
	c := &collector[K, W]{side: s, best: start, weights: make([]W, start.Len()), room: room}
	c.merge()
	return c
}

// offer takes rows with their keys, and returns those that it may be holding on to.
func (c *collector[K, W]) offer(block *feed.Table[W], offered *feed.Sieved[K]) []int32 {
	rows := offered
	if c.isCut {
		c.rows.Above(offered, c.floor)
		rows = &c.rows
	}
	passed := feed.Sift(&block.Records, rows, &c.passed, c.sieve)
	if passed != rows {
		passed.Restore(rows)
		rows = passed
	}
	c.best.Hold(&block.Records, rows.At)
	c.best.Values, c.weights = append(c.best.Values, rows.Rest...), feed.Pick(c.weights, block.Values, rows.At)
	if c.best.Len()-c.merged > max(c.merged/2, feed.LeastBuffer) {
		c.merge()
	}
	return rows.At
}

func (c *collector[K, W]) merge() {
	c.finish()
	c.sieve = feed.NewSieve(c.side, c.best)
}

// finish leaves the heaviest set in best, and no sieve.
func (c *collector[K, W]) finish() {
	c.sieve = feed.Sieve[K]{} // so that two are not held at once
	chosen := feed.Descending(c.side.Meter, c.best.All(), c.best.Values)
	if c.side.Constraint != nil {
		chosen = c.side.Matroid(&c.best.Records).Greedy(c.side.Meter, chosen)
	}
	if len(chosen) > c.room {
		c.isCut, c.floor, chosen = true, c.best.Values[chosen[c.room]], slices.Clip(chosen[:c.room])
	}
	c.best, c.weights = c.best.Take(chosen), feed.Pick(nil, c.weights, chosen)
	c.merged = c.best.Len()
}
