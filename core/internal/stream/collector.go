package stream

import (
	"slices"

	"matroidint/core/internal/numeric/wide"
)

// collector keeps the heaviest independent set of the rows that it is offered, under keys of one type,
// and those rows' weights. Earlier rows win ties. Heaviest sets of parts merge greedily, so rows can wait
// and be merged in bulk, and when they are merged does not change the result.
type collector[K, W wide.Weight] struct {
	side         side     // with no constraint, every set is independent
	best         table[K] // heaviest first, then the rows that wait
	weights      []W
	merged       int
	sieve        sieve[K]
	rows, passed sieved[K]
	// room says how many rows may stay. Once some have not, the set is cut, and floor is the key to beat.
	room  int
	isCut bool
	floor K
}

func newCollector[K, W wide.Weight](s side, start table[K], room int) *collector[K, W] {
	c := &collector[K, W]{side: s, best: start, weights: make([]W, start.len()), room: room}
	c.merge()
	return c
}

// offer takes rows with their keys, and returns those that it may be holding on to.
func (c *collector[K, W]) offer(block *table[W], offered *sieved[K]) []int32 {
	rows := offered
	if c.isCut {
		c.rows.above(offered, c.floor)
		rows = &c.rows
	}
	passed := sift(&block.records, rows, &c.passed, c.sieve)
	if passed != rows {
		passed.restore(rows)
		rows = passed
	}
	c.best.hold(&block.records, rows.at)
	c.best.values, c.weights = append(c.best.values, rows.rest...), pick(c.weights, block.values, rows.at)
	if c.best.len()-c.merged > max(c.merged/2, leastBuffer) {
		c.merge()
	}
	return rows.at
}

func (c *collector[K, W]) merge() {
	c.finish()
	c.sieve = newSieve(c.side, c.best)
}

// finish leaves the heaviest set in best, and no sieve.
func (c *collector[K, W]) finish() {
	c.sieve = sieve[K]{} // so that two are not held at once
	chosen := descending(c.side.meter, c.best.all(), c.best.values)
	if c.side.Constraint != nil {
		chosen = c.side.matroid(&c.best.records).Greedy(c.side.meter, chosen)
	}
	if len(chosen) > c.room {
		c.isCut, c.floor, chosen = true, c.best.values[chosen[c.room]], slices.Clip(chosen[:c.room])
	}
	c.best, c.weights = c.best.take(chosen), pick(nil, c.weights, chosen)
	c.merged = c.best.len()
}
