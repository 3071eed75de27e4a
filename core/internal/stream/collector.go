package stream

// collector keeps the heaviest independent set of the rows that it is offered, earlier rows winning
// ties. Heaviest sets of parts merge greedily, so rows can wait and be merged in bulk.
type collector[W Weight] struct {
	side    side
	best    table[W] // heaviest first, then the rows that wait
	weights []W      // the rows' own, which their keys need not be
	merged  int
	sieve   sieve[W]
	rows    sieved[W]
	// room says how many of the set so far may stay. Once some have not, the set is truncated, and
	// floor is the key that a row must beat.
	room      func(best *records) int
	truncated bool
	floor     W
}

// leastBuffer is so that a small set is not merged for every block.
const leastBuffer = 1 << 12

func newCollector[W Weight](s side, start table[W], room func(*records) int) *collector[W] {
	c := &collector[W]{side: s, best: start, weights: make([]W, start.len()), room: room}
	c.merge()
	return c
}

// offer takes rows with their keys, and returns those that it holds on to.
func (c *collector[W]) offer(block *table[W], offered *sieved[W]) []int32 {
	if c.best.len()-c.merged > max(c.merged/2, leastBuffer) {
		c.merge()
	}
	sift(&block.records, offered, &c.rows, c.sieve)
	if c.rows.restore(offered); c.truncated {
		c.rows.lower(func(int) W { return c.floor })
		c.rows.restore(offered)
	}
	c.best.hold(&block.records, c.rows.at)
	c.best.values, c.weights = append(c.best.values, c.rows.rest...), pick(c.weights, block.values, c.rows.at)
	return c.rows.at
}

func (c *collector[W]) merge() {
	c.sieve = sieve[W]{}
	c.finish()
	c.sieve = newSieve(c.side, c.best)
}

// finish leaves the heaviest set in best.
func (c *collector[W]) finish() {
	chosen := c.side.matroid(&c.best.records).Greedy(c.side.meter, descending(c.side.meter, c.best.all(), c.best.values))
	c.best, c.weights = c.best.take(chosen), pick(nil, c.weights, chosen)
	if room := c.room(&c.best.records); room < c.best.len() {
		c.truncated, c.floor = true, c.best.values[room]
		c.best, c.weights = c.best.take(c.best.all()[:room]), c.weights[:room]
	}
	c.merged = c.best.len()
}
