package matching

// This file has three ways to good prices that cost far less than an auction, each for a kind of table
// on which auctions do badly. Any prices are a valid start, so they change only the time.

import (
	"hash/maphash"
	"math"
	"slices"
	"unsafe"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

// canReadAll reports whether a pass over every entry is about as cheap as scanning every row.
func (n *network) canReadAll() bool { return pairs.GraphOf(n.table) == nil && !pairs.HasTree(n.table) }

// fewColumnsAreWanted reports whether most columns are no row's first choice.
func (n *network) fewColumnsAreWanted() bool {
	wanted, count := matroid.NewBits(len(n.columns)), 0
	for i := range n.rows {
		if cache := n.cache(&n.rows[i]); len(cache) > 0 {
			j := cache[lowestOf(cache, n.prices).At].Column
			count += vector.Bit(!wanted.Has(j))
			wanted.Add(j)
		}
	}
	return 2*count < len(n.columns)
}

// lowerColumns is for columns that must be filled, and that cost everyone more than the others. It
// lowers the price of each that is short until some row wants it, and reports whether there was any.
func (n *network) lowerColumns() bool {
	isShort := func(c column) bool { return c.held < c.least && c.least == c.most }
	if !n.canReadAll() || !slices.ContainsFunc(n.columns, isShort) {
		return false
	}
	// By thread: how far each column's cost is above a row's value, at the least.
	width, nearest := vector.Blocks(len(n.columns))*vector.Lanes, make([]vector.Frontier, len(n.scanners))
	for worker := range nearest {
		nearest[worker] = vector.Frontier{Prices: make([]float64, width), Distances: slices.Repeat([]float64{infinity}, width),
			From: make([]int64, width), Owners: make([]int64, width)}
	}
	n.scan(len(n.rows), func(s *scanner, i int) {
		r, value := &n.rows[i], n.rows[i].value
		if r.load < r.most {
			value = min(value, n.ceiling(int32(i)))
		}
		if r.most > 0 && value < infinity {
			nearest[s.worker].Relax(s.Costs(i)[:width], -value, 0)
		}
	})
	for j, c := range n.columns {
		above := infinity
		for _, own := range nearest {
			above = min(above, own.Distances[j])
		}
		if isShort(c) && above < 1e300 {
			n.prices[j] = min(n.prices[j], 0-above)
		}
	}
	n.refreshAll()
	return true
}

// refreshAll follows a fall in prices, which leaves no cache's bound true until it is done. If a
// deadline comes first, the network proves nothing.
func (n *network) refreshAll() {
	for i := range n.rows {
		n.rows[i].rest = -infinity
	}
	n.reprice()
	n.refresh(matroid.All(len(n.rows)))
}

// solvePicked solves a smaller problem on some rows, and takes over its prices.
func (n *network) solvePicked(rows []int32, limits [2]pairs.Limits, size int64) *network {
	table := &pairs.Picked{Table: n.table, Rows: rows}
	picked := newNetwork(n.team, n.meter, table, newScanners(table, len(n.scanners)))
	picked.fill()
	picked.setLoads(limits, size)
	picked.openHubs()
	picked.balance(func() bool { return false })
	for j := range n.columns {
		for c := &n.columns[j]; c.held > 0; {
			n.release(c, 0)
		}
		if n.columns[j].most > 0 {
			n.prices[j] = picked.prices[j]
		}
	}
	for side, h := range n.hubs {
		h.price = picked.hubs[side].price
	}
	n.work += picked.work
	n.refreshAll()
	return picked
}

func (n *network) columnLimits() pairs.Limits {
	own := pairs.NewLimits(len(n.columns))
	for j, c := range n.columns {
		own.Least[j], own.Most[j] = c.least, c.most
	}
	return own
}

// mergeRows is for rows that repeat, which would outbid each other a step at a time. Where a column
// takes one pair, they are one row with all their capacity. It reports whether that was worth solving.
func (n *network) mergeRows() bool {
	if !n.canReadAll() || !n.unitColumns || n.offsets[Rows] != nil {
		return false
	}
	groups := n.equalRows()
	if 4*len(groups) > 3*len(n.rows) {
		return false
	}
	firsts, merged := make([]int32, len(groups)), pairs.NewLimits(len(groups))
	for g, members := range groups {
		firsts[g] = members[0]
		for _, i := range members {
			merged.Least[g] += n.rows[i].least
			merged.Most[g] = min(merged.Most[g]+n.rows[i].most, int32(len(n.columns)))
		}
	}
	picked := n.solvePicked(firsts, [2]pairs.Limits{merged, n.columnLimits()}, n.size)
	for g, members := range groups {
		held := slices.DeleteFunc(picked.cache(&picked.rows[g]), func(arc pairs.Arc) bool { return !isHeld(arc) })
		for _, upToMost := range []bool{false, true} {
			for _, i := range members {
				for r := &n.rows[i]; len(held) > 0 && (r.held < r.least || upToMost && r.held < r.most); held = held[1:] {
					n.table.Describe(int(i), held[:1])
					n.take(i, held[0])
				}
			}
		}
	}
	return true
}

// equalRows groups the rows. Only those that agree in a few places are read whole.
func (n *network) equalRows() (groups [][]int32) {
	seed, keys, alike := maphash.MakeSeed(), make([]uint64, len(n.rows)), map[uint64]int{}
	var probes [8]pairs.Arc
	for i := range keys {
		for at := range probes {
			probes[at] = pairs.Arc{ID: int32(at * len(n.columns) / len(probes))}
		}
		n.table.Describe(i, probes[:])
		keys[i] = maphash.Bytes(seed, bytesOf(probes[:]))
		alike[keys[i]]++
		n.spend(300)
	}
	n.scan(len(n.rows), func(s *scanner, i int) {
		if alike[keys[i]] > 1 {
			keys[i] = maphash.Bytes(seed, bytesOf(s.Costs(i)))
		}
	})
	groupOf := map[uint64]int{}
	for i, key := range keys {
		if _, seen := groupOf[key]; !seen {
			groupOf[key], groups = len(groups), append(groups, nil)
		}
		groups[groupOf[key]] = append(groups[groupOf[key]], int32(i))
	}
	return groups
}

func bytesOf[T any](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), uintptr(len(values))*unsafe.Sizeof(values[0]))
}

// sampleRows is for a few columns that each take many rows. A sample of the rows, with capacities to
// match, has nearly the same prices and fits the cache. It reports whether the table is of that kind.
func (n *network) sampleRows() bool {
	const oneIn = 8
	hasGaps := slices.ContainsFunc(n.scanners, func(s *scanner) bool { return s.Gaps })
	if !n.canReadAll() || hasGaps || n.offsets[Rows] != nil || len(n.rows) < 1<<12 || len(n.rows) < 8*oneIn*len(n.columns) ||
		slices.ContainsFunc(n.rows, func(r row) bool { return r.most > 1 }) {
		return false
	}
	var sample []int32
	var rows pairs.Limits
	for block := range uint32(len(n.rows) / oneIn) {
		i := block*oneIn + block*0x9e3779b1>>16%oneIn // no pattern in the rows' order is followed
		sample, rows.Least, rows.Most = append(sample, int32(i)), append(rows.Least, n.rows[i].least), append(rows.Most, n.rows[i].most)
	}
	share, columns := float64(len(sample))/float64(len(n.rows)), n.columnLimits()
	for j := range columns.Most {
		columns.Least[j], columns.Most[j] = int32(share*float64(columns.Least[j])), int32(math.Ceil(share*float64(columns.Most[j])))
	}
	least, most, size := max(pairs.Total(rows.Least), pairs.Total(columns.Least)), min(pairs.Total(rows.Most), pairs.Total(columns.Most)), n.size
	if least > most {
		return false
	}
	if size != matroid.AnySize {
		size = max(least, min(int64(share*float64(size)), most))
	}
	n.solvePicked(sample, [2]pairs.Limits{rows, columns}, size)
	return true
}
