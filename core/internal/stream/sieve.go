package stream

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
)

// sieve charges each row its threshold in a set of records with positive keys: the lowest key on
// its circuit, nothing if it has none, and everything if it is a loop. No independent set is charged
// more in all than the keys' total. The rows must not be in the set.
type sieve[W wide.Weight] struct {
	charge charge[W]
	// rough, if set, charges no more, and is several times faster.
	rough charge[W]
	// isEmpty says that only a capacity of zero is charged.
	isEmpty bool
}

type charge[W wide.Weight] func(block *records, rows *sieved[W])

// sift returns the offered rows that have something left after some sieves. Those are in rows, unless
// no sieve charges anything.
func sift[W wide.Weight](block *records, offered, rows *sieved[W], sieves ...sieve[W]) *sieved[W] {
	if !slices.ContainsFunc(sieves, func(s sieve[W]) bool { return s.charges(block) }) {
		return offered
	}
	rows.at, rows.rest = append(rows.at[:0], offered.at...), append(rows.rest[:0], offered.rest...)
	for _, s := range sieves {
		if s.rough != nil {
			s.rough(block, rows)
		}
	}
	rows.restore(offered)
	for _, s := range sieves {
		s.charge(block, rows)
	}
	return rows
}

func (s sieve[W]) charges(block *records) bool {
	return s.charge != nil && (!s.isEmpty || len(block.sides[0].Capacities)+len(block.sides[1].Capacities) > 0)
}

func newSieve[W wide.Weight](s side, set table[W]) sieve[W] {
	if s.Constraint == nil {
		return sieve[W]{}
	}
	if !slices.IsSortedFunc(set.values, func(a, b W) int { return cmp.Compare(b, a) }) {
		set = set.take(descending(s.meter, set.all(), set.values))
	}
	switch kind := s.Constraint.(type) {
	case Partition:
		return partitionSieve(s, kind, set)
	case layered:
		if kind.keyColumns() > 0 {
			return layeredSieve(s, kind, set)
		}
	case Graphic:
		return sieve[W]{charge: graphicSieve(s, set)}
	}
	return sieve[W]{charge: generalSieve(s, set)}
}

func descending[W wide.Weight](meter *matroid.Meter, at []int32, values []W) []int32 {
	keys, isInteger := any(values).([]int64)
	if !isInteger {
		keys = make([]int64, len(values))
		for i, value := range values {
			keys[i] = vector.Ordered(float64(value))
		}
	}
	return order.Descending(meter, at, keys)
}

// generalSieve works for any constraint, by rival queries on the set and the rows together.
func generalSieve[W wide.Weight](s side, set table[W]) charge[W] {
	return func(block *records, rows *sieved[W]) {
		if len(rows.at) == 0 {
			return
		}
		var together records
		together.add(&set.records, set.all())
		together.add(block, rows.at)
		keys := make([]matroid.Key, together.len())
		for i := range set.len() {
			keys[i] = matroid.Key(set.len() - i)
		}
		base := baseAround(s.matroid(&together), s.meter, set.all(), keys)
		rows.lower(func(place int) W {
			e, rest := matroid.Element(set.len()+place), rows.rest[place]
			s.meter.Spend(2)
			if base.member[e] {
				return 0
			}
			enough := sort.Search(set.len(), func(i int) bool { return set.values[i] < rest })
			switch cheapest, key := base.Rival(e, matroid.Key(set.len()-enough+1)); {
			case cheapest == matroid.None:
				return rest
			case key == 0:
				return 0
			default:
				return set.values[cheapest]
			}
		})
	}
}

// partitionSieve looks up the last key of each full block.
func partitionSieve[W wide.Weight](s side, kind Partition, set table[W]) sieve[W] {
	columns := &set.sides[s.index]
	blocks, _ := number(set.len(), &columns.Keys[0])
	used, full := make([]int64, set.len()+1), newLookup[W](&columns.Keys[0])
	for i, block := range blocks {
		capacity := kind.Capacity
		if len(columns.Capacities) > 0 {
			capacity = columns.Capacities[i]
		}
		used[block]++
		if used[block] == capacity {
			full.set(&columns.Keys[0], int32(i), set.values[i])
		}
	}
	var thresholds []W
	isEmpty := set.len() == 0
	return sieve[W]{isEmpty: isEmpty && kind.Capacity > 0, rough: roughCharge(s, full), charge: func(block *records, rows *sieved[W]) {
		own := &block.sides[s.index]
		if !isEmpty {
			thresholds = full.getAll(&own.Keys[0], rows.at, thresholds)
			for place, threshold := range thresholds {
				rows.rest[place] -= threshold
			}
			rows.compact()
		}
		if len(own.Capacities) > 0 || kind.Capacity == 0 {
			rows.lower(func(place int) W {
				if len(own.Capacities) > 0 && own.Capacities[rows.at[place]] > 0 {
					return 0
				}
				return rows.rest[place]
			})
		}
	}}
}

// roughCharge cuts a large array of thresholds down to 16 bits, so that it stays in the cache.
func roughCharge[W wide.Weight](s side, exact *lookup[W]) charge[W] {
	if len(exact.dense) < roughFrom {
		return nil
	}
	const width, leastExponent = 16, -1000 // which keeps the unit a normal float
	_, exponent := math.Frexp(float64(slices.Max(exact.dense)))
	unit := W(math.Ldexp(1, max(exponent-width, leastExponent))) // a power of two, so products are exact
	if unit == 0 {
		unit = 1
	}
	units, lowest, last := make([]uint16, len(exact.dense)), exact.lowest, uint64(len(exact.dense)-1)
	for i, threshold := range exact.dense {
		units[i] = uint16(threshold / unit)
	}
	return func(block *records, rows *sieved[W]) {
		keys, rests := block.sides[s.index].Keys[0].Ints, rows.rest
		for place, i := range rows.at {
			rests[place] -= W(units[min(uint64(keys[i]-lowest), last)]) * unit
		}
		rows.compact()
	}
}

// graphicSieve keeps the history of Kruskal's algorithm, in which the cheapest edge between two vertices joined them.
func graphicSieve[W wide.Weight](s side, set table[W]) charge[W] {
	ends, names := number(set.len(), &set.sides[s.index].Keys[0], &set.sides[s.index].Keys[1])
	history := forest.NewHistory(len(ends) + 1)
	for edge := range int32(set.len()) {
		history.Join(int32(ends[2*edge]), int32(ends[2*edge+1]), edge)
	}
	var tails, heads []int32
	return func(block *records, rows *sieved[W]) {
		keys := &block.sides[s.index].Keys
		tails, heads = names.getAll(&keys[0], rows.at, tails), names.getAll(&keys[1], rows.at, heads)
		rows.lower(func(place int) W {
			if tails[place] == heads[place] && sameKey(&keys[0], rows.at[place], &keys[1], rows.at[place]) {
				return rows.rest[place]
			}
			if tails[place] != 0 && heads[place] != 0 {
				if last := history.JoinedAt(tails[place], heads[place]); last != forest.Never {
					return set.values[last]
				}
			}
			return 0
		})
	}
}

func sameKey(a *Keys, i int32, b *Keys, j int32) bool {
	switch {
	case len(a.Ints) > 0 && len(b.Ints) > 0:
		return a.Ints[i] == b.Ints[j]
	case len(a.texts.packed) > 0 && len(b.texts.packed) > 0:
		return a.texts.holds(a.texts.packed[i], &b.texts, b.texts.packed[j])
	}
	return len(a.Ints)+len(b.Ints)+len(a.texts.packed)+len(b.texts.packed) == 0
}
