package network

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

type shortcuts struct{ *Network }

// fewColumnsAreWanted reports whether most columns are no row's first choice.
func (s shortcuts) fewColumnsAreWanted() bool {
	wanted, count := matroid.NewBits(len(s.columns)), 0
	for i := range s.rows {
		if cache := s.cache(&s.rows[i]); len(cache) > 0 {
			j := cache[lowestOf(cache, s.prices).At].Column
			count += vector.Bit(!wanted.Has(j))
			wanted.Add(j)
		}
	}
	return 2*count < len(s.columns)
}

// lowerColumns is for columns that must be filled, and that cost everyone more than the others. It
// lowers the price of each that is short until some row wants it, and reports whether there was any.
func (s shortcuts) lowerColumns() bool {
	isShort := func(c column) bool { return c.held < c.least && c.least == c.most }
	if !s.canReadAll() || !slices.ContainsFunc(s.columns, isShort) {
		return false
	}
	// By thread: how far each column's cost is above a row's value, at the least.
	width, nearest := vector.Blocks(len(s.columns))*vector.Lanes, make([]vector.Frontier, len(s.scanners))
	for worker := range nearest {
		nearest[worker] = vector.Frontier{Prices: make([]float64, width), Distances: slices.Repeat([]float64{infinity}, width),
			From: make([]int64, width), Owners: make([]int64, width)}
	}
	s.scan(len(s.rows), func(own *scanner, i int) {
		r, value := &s.rows[i], s.rows[i].value
		if r.load < r.most {
			value = min(value, s.ceiling(int32(i)))
		}
		if r.most > 0 && value < infinity {
			nearest[own.worker].Relax(own.Costs(i)[:width], -value, 0)
		}
	})
	for j, c := range s.columns {
		above := infinity
		for _, own := range nearest {
			above = min(above, own.Distances[j])
		}
		if isShort(c) && above < largestSafe {
			s.prices[j] = min(s.prices[j], 0-above)
		}
	}
	s.refreshAll()
	return true
}

// solvePicked solves a smaller problem on some rows, and takes over its prices.
func (s shortcuts) solvePicked(rows []int32, limits [2]pairs.Limits, size int64) *Network {
	picked := New(s.team, s.meter, &pairs.Picked{Table: s.table, Rows: rows}, nil, nil)
	picked.Fill()
	picked.SetLoads(limits, size)
	picked.OpenHubs()
	picked.Balance(infinity, nil)
	for j := range s.columns {
		for c := &s.columns[j]; c.held > 0; {
			s.release(c, 0)
		}
		if s.columns[j].most > 0 {
			s.prices[j] = picked.prices[j]
		}
	}
	for side, h := range s.hubs {
		h.price = picked.hubs[side].price
	}
	s.work += picked.work
	s.refreshAll()
	return picked
}

// mergeRows is for rows that repeat, which would outbid each other a step at a time. Where a column
// takes one pair, they are one row with all their capacity. It reports whether that was worth solving.
func (s shortcuts) mergeRows() bool {
	if !s.canReadAll() || !s.unitColumns || s.offsets[pairs.Rows] != nil {
		return false
	}
	groups := s.equalRows()
	if float64(len(groups)) > mostDistinct*float64(len(s.rows)) {
		return false
	}
	firsts, merged := make([]int32, len(groups)), pairs.NewLimits(len(groups))
	for g, members := range groups {
		firsts[g] = members[0]
		for _, i := range members {
			merged.Least[g] += s.rows[i].least
			merged.Most[g] = min(merged.Most[g]+s.rows[i].most, int32(len(s.columns)))
		}
	}
	picked := s.solvePicked(firsts, [2]pairs.Limits{merged, s.limits[pairs.Columns]}, s.size)
	for g, members := range groups {
		held := slices.DeleteFunc(picked.cache(&picked.rows[g]), func(arc pairs.Arc) bool { return !isHeld(arc) })
		for _, upToMost := range []bool{false, true} {
			for _, i := range members {
				for r := &s.rows[i]; len(held) > 0 && (r.held < r.least || upToMost && r.held < r.most); held = held[1:] {
					s.table.Describe(int(i), held[:1])
					s.take(i, held[0])
				}
			}
		}
	}
	return true
}

// equalRows groups the rows. Only those that agree in a few places are read whole.
func (s shortcuts) equalRows() (groups [][]int32) {
	seed, keys, alike := maphash.MakeSeed(), make([]uint64, len(s.rows)), map[uint64]int{}
	var probes [probesPerRow]pairs.Arc
	for i := range keys {
		for at := range probes {
			probes[at] = pairs.Arc{ID: int32(at * len(s.columns) / len(probes))}
		}
		s.table.Describe(i, probes[:])
		keys[i] = maphash.Bytes(seed, bytesOf(probes[:]))
		alike[keys[i]]++
		s.spend(probeWork)
	}
	s.scan(len(s.rows), func(own *scanner, i int) {
		if alike[keys[i]] > 1 {
			keys[i] = maphash.Bytes(seed, bytesOf(own.Costs(i)))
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
func (s shortcuts) sampleRows() bool {
	const scatter, scatterShift = 0x9e3779b1, 16 // a multiplicative hash
	hasGaps := slices.ContainsFunc(s.scanners, func(own *scanner) bool { return own.Gaps })
	if !s.canReadAll() || hasGaps || s.offsets[pairs.Rows] != nil || len(s.rows) < leastRowsToSample || len(s.rows) < sampledPerColumn*sampleOneIn*len(s.columns) ||
		slices.ContainsFunc(s.rows, func(r row) bool { return r.most > 1 }) {
		return false
	}
	var sample []int32
	var rows pairs.Limits
	for block := range uint32(len(s.rows) / sampleOneIn) {
		i := block*sampleOneIn + block*scatter>>scatterShift%sampleOneIn // no pattern in the rows' order is followed
		sample, rows.Least, rows.Most = append(sample, int32(i)), append(rows.Least, s.rows[i].least), append(rows.Most, s.rows[i].most)
	}
	share, columns := float64(len(sample))/float64(len(s.rows)), pairs.NewLimits(len(s.columns))
	for j, c := range s.columns {
		columns.Least[j], columns.Most[j] = int32(share*float64(c.least)), int32(math.Ceil(share*float64(c.most)))
	}
	least, most, size := max(pairs.Total(rows.Least), pairs.Total(columns.Least)), min(pairs.Total(rows.Most), pairs.Total(columns.Most)), s.size
	if least > most {
		return false
	}
	if size != matroid.AnySize {
		size = max(least, min(int64(share*float64(size)), most))
	}
	s.solvePicked(sample, [2]pairs.Limits{rows, columns}, size)
	return true
}
