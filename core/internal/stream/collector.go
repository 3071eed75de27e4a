package stream

import (
	"slices"

	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
)

// collector keeps the heaviest independent set of the rows that it is offered. Earlier rows win ties. Heaviest sets
// of parts merge greedily, so rows can wait and be merged in bulk, and when they are merged does not change the result.
type collector[K wide.Weight] struct {
	side         feed.Side     // with no constraint, every set is independent
	best         feed.Table[K] // heaviest first, then the rows that wait
	merged       int
	sieve        feed.Sieve[K]
	rows, passed feed.Sieved[K]
	// room says how many rows may stay. Once some have not, the set is cut, and floor is the key to beat.
	room  int
	isCut bool
	floor K
}

func newCollector[K wide.Weight](s feed.Side, start feed.Table[K], room int) *collector[K] {
	c := &collector[K]{side: s, best: start, room: room}
	c.merge()
	return c
}

// offer takes rows with their keys, and returns those that it may be holding on to.
func (c *collector[K]) offer(block *feed.Records, offered *feed.Sieved[K]) []int32 {
	rows := offered
	if c.isCut {
		c.rows.Above(offered, c.floor)
		rows = &c.rows
	}
	rows = c.sieve.Admitted(block, rows, &c.passed)
	c.best.Hold(block, rows.At)
	c.best.Values = append(c.best.Values, rows.Rest...)
	if c.best.Len()-c.merged > max(c.merged/2, feed.LeastBuffer) {
		c.merge()
	}
	return rows.At
}

func (c *collector[K]) merge() {
	c.finish()
	c.sieve = feed.NewSieve(c.side, c.best)
}

// finish leaves the heaviest set in best, and no sieve.
func (c *collector[K]) finish() {
	c.sieve = feed.Sieve[K]{} // so that two are not held at once
	chosen := feed.Descending(c.side.Meter, c.best.All(), c.best.Values)
	if c.side.Constraint != nil {
		chosen = c.side.Matroid(&c.best.Records).Greedy(c.side.Meter, chosen)
	}
	if len(chosen) > c.room {
		c.isCut, c.floor, chosen = true, c.best.Values[chosen[c.room]], slices.Clip(chosen[:c.room])
	}
	c.best, c.merged = c.best.Take(chosen), len(chosen)
}
