package feed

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

// Sieve charges each row its threshold in a set of records with positive keys: the lowest key on
// its circuit, nothing if it has none, and everything if it is a loop. No independent set is charged
// more in all than the keys' total. The rows must not be in the set.
type Sieve[W wide.Weight] struct {
	Charge Charge[W]
	// rough, if set, charges no more, and is several times faster.
	rough Charge[W]
	// isEmpty says that only a capacity of zero is charged.
	isEmpty bool
}

type Charge[W wide.Weight] func(block *Records, rows *Sieved[W])

// Sift returns the offered rows that have something left after some sieves. Those are in rows, unless
// no sieve charges anything.
func Sift[W wide.Weight](block *Records, offered, rows *Sieved[W], sieves ...Sieve[W]) *Sieved[W] {
	if !slices.ContainsFunc(sieves, func(s Sieve[W]) bool { return s.charges(block) }) {
		return offered
	}
	rows.At, rows.Rest = append(rows.At[:0], offered.At...), append(rows.Rest[:0], offered.Rest...)
	for _, s := range sieves {
		if s.rough != nil {
			s.rough(block, rows)
		}
	}
	rows.restore(offered)
	for _, s := range sieves {
		s.Charge(block, rows)
	}
	return rows
}

// Admitted is [Sift] for one sieve, and leaves the rows that pass their whole values.
func (s Sieve[W]) Admitted(block *Records, offered, rows *Sieved[W]) *Sieved[W] {
	if !s.charges(block) {
		return offered
	}
	Sift(block, offered, rows, s).restore(offered)
	return rows
}

func (s Sieve[W]) charges(block *Records) bool {
	return s.Charge != nil && (!s.isEmpty || len(block.Sides[0].Capacities)+len(block.Sides[1].Capacities) > 0)
}

func NewSieve[W wide.Weight](s Side, set Table[W]) Sieve[W] {
	if s.Constraint == nil {
		return Sieve[W]{}
	}
	if !slices.IsSortedFunc(set.Values, func(a, b W) int { return cmp.Compare(b, a) }) {
		set = set.Take(Descending(s.Meter, set.All(), set.Values))
	}
	switch kind := s.Constraint.(type) {
	case Partition:
		return partitionSieve(s, kind, set)
	case Layered:
		if kind.keyColumns() > 0 {
			return layeredSieve(s, kind, set)
		}
	case Graphic:
		return Sieve[W]{Charge: graphicSieve(s, set)}
	}
	return Sieve[W]{Charge: GeneralSieve(s, set)}
}

func Descending[W wide.Weight](meter *matroid.Meter, at []int32, values []W) []int32 {
	if reals, isReal := any(values).([]float64); isReal {
		return order.Descending(meter, at, ordered(reals))
	}
	return order.Descending(meter, at, viewAs[int64](values))
}

// ordered is not generic, so that the C library inlines the call in its loop.
func ordered(values []float64) []int64 {
	keys := make([]int64, len(values))
	for i, value := range values {
		keys[i] = vector.Ordered(value)
	}
	return keys
}

// GeneralSieve works for any constraint, by rival queries on the set and the rows together.
func GeneralSieve[W wide.Weight](s Side, set Table[W]) Charge[W] {
	size := set.Len()
	return func(block *Records, rows *Sieved[W]) {
		if len(rows.At) == 0 {
			return
		}
		var together Records
		together.Add(&set.Records, set.All())
		together.Add(block, rows.At)
		keys := make([]matroid.Key, together.Len())
		for i := range size {
			keys[i] = matroid.Key(size - i)
		}
		base := matroid.BaseAround(s.Matroid(&together), s.Meter, set.All(), keys)
		rows.Lower(func(place int) W {
			e, rest := matroid.Element(size+place), rows.Rest[place]
			s.Meter.Spend(2)
			if base.Member[e] {
				return 0
			}
			enough := sort.Search(size, func(i int) bool { return set.Values[i] < rest })
			switch cheapest, key := base.Rival(e, matroid.Key(size-enough+1)); {
			case cheapest == matroid.None:
				return rest
			case key == 0:
				return 0
			default:
				return set.Values[cheapest]
			}
		})
	}
}

// partitionSieve looks up the last key of each full block.
func partitionSieve[W wide.Weight](s Side, kind Partition, set Table[W]) Sieve[W] {
	columns := &set.Sides[s.Index]
	blocks, _ := number(set.Len(), &columns.Keys[0])
	used, full := make([]int64, set.Len()+1), newLookup[W](&columns.Keys[0])
	for i, block := range blocks {
		capacity := kind.Capacity
		if len(columns.Capacities) > 0 {
			capacity = columns.Capacities[i]
		}
		used[block]++
		if used[block] == capacity {
			*full.entry(&columns.Keys[0], int32(i)) = set.Values[i]
		}
	}
	var thresholds []W
	isEmpty := set.Len() == 0
	return Sieve[W]{isEmpty: isEmpty && kind.Capacity > 0, rough: roughCharge(s, full), Charge: func(block *Records, rows *Sieved[W]) {
		own := &block.Sides[s.Index]
		if !isEmpty {
			thresholds = full.getAll(&own.Keys[0], rows.At, thresholds)
			for place, threshold := range thresholds {
				rows.Rest[place] -= threshold
			}
			rows.compact()
		}
		if len(own.Capacities) > 0 || kind.Capacity == 0 {
			rows.Lower(func(place int) W {
				if len(own.Capacities) > 0 && own.Capacities[rows.At[place]] > 0 {
					return 0
				}
				return rows.Rest[place]
			})
		}
	}}
}

// roughCharge cuts a large array of thresholds down to 16 bits, so that it stays in the cache.
func roughCharge[W wide.Weight](s Side, exact *lookup[W]) Charge[W] {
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
	return func(block *Records, rows *Sieved[W]) {
		keys, rests := block.Sides[s.Index].Keys[0].Ints, rows.Rest
		for place, i := range rows.At {
			rests[place] -= W(units[min(uint64(keys[i]-lowest), last)]) * unit
		}
		rows.compact()
	}
}

// graphicSieve keeps the history of Kruskal's algorithm, in which the cheapest edge between two vertices joined them.
func graphicSieve[W wide.Weight](s Side, set Table[W]) Charge[W] {
	ends, names := number(set.Len(), &set.Sides[s.Index].Keys[0], &set.Sides[s.Index].Keys[1])
	history := forest.NewHistory(len(ends) + 1)
	for edge := range int32(set.Len()) {
		history.Join(int32(ends[2*edge]), int32(ends[2*edge+1]), edge)
	}
	var tails, heads []int32
	return func(block *Records, rows *Sieved[W]) {
		keys := &block.Sides[s.Index].Keys
		tails, heads = names.getAll(&keys[0], rows.At, tails), names.getAll(&keys[1], rows.At, heads)
		rows.Lower(func(place int) W {
			if tails[place] == heads[place] && SameKey(&keys[0], rows.At[place], &keys[1], rows.At[place]) {
				return rows.Rest[place]
			}
			if tails[place] != 0 && heads[place] != 0 {
				if last := history.JoinedAt(tails[place], heads[place]); last != forest.Never {
					return set.Values[last]
				}
			}
			return 0
		})
	}
}

func SameKey(a *Keys, i int32, b *Keys, j int32) bool {
	switch {
	case len(a.Ints) > 0 && len(b.Ints) > 0:
		return a.Ints[i] == b.Ints[j]
	case len(a.texts.packed) > 0 && len(b.texts.packed) > 0:
		return a.texts.holds(a.texts.packed[i], &b.texts, b.texts.packed[j])
	}
	return len(a.Ints)+len(b.Ints)+len(a.texts.packed)+len(b.texts.packed) == 0
}

// Sieved is some rows of a block, each with what is left of its value.
type Sieved[W wide.Weight] struct {
	At   []int32
	Rest []W
}

func (s *Sieved[W]) Clear()               { s.At, s.Rest = s.At[:0], s.Rest[:0] }
func (s *Sieved[W]) Push(i int32, rest W) { s.At, s.Rest = append(s.At, i), append(s.Rest, rest) }

// Above takes those of some rows that have more than a floor.
func (s *Sieved[W]) Above(from *Sieved[W], floor W) {
	s.Clear()
	for place, rest := range from.Rest {
		if rest > floor {
			s.Push(from.At[place], rest)
		}
	}
}

// restore gives the rows the values that they have in a list of which they are a part.
func (s *Sieved[W]) restore(from *Sieved[W]) {
	if len(s.At) == len(from.At) {
		copy(s.Rest, from.Rest)
		return
	}
	place := 0
	for own, i := range s.At {
		// A row's place is at most its number's distance on, and usually just that.
		if guess := min(place+int(i-from.At[place]), len(from.At)-1); from.At[guess] == i {
			place = guess
		} else {
			place += slices.Index(from.At[place:], i)
		}
		s.Rest[own] = from.Rest[place]
	}
}

// Start takes the rows whose value is positive once it is raised by a premium, except those
// whose numbers are in the sorted list.
func (s *Sieved[W]) Start(block *Table[W], except []int64, premium W) {
	s.At, s.Rest = Resized(s.At, block.Len()), Resized(s.Rest, block.Len())
	if rest := s.Rest; premium == 0 {
		copy(rest, block.Values)
	} else {
		for i, value := range block.Values {
			rest[i] = value + premium
			if (rest[i] < value) != (premium < 0) && wide.IsInteger[W]() {
				rest[i] = max(0, min(premium, 1)) * Largest[W]()
			}
		}
	}
	for _, i := range block.Find(except) {
		s.Rest[i] = 0
	}
	at := s.At
	for i := range at {
		at[i] = int32(i)
	}
	s.compact()
}

// compact drops the rows with nothing left. It is a loop of its own, because where a store goes
// must not wait on a lookup, or the lookups could not overlap.
func (s *Sieved[W]) compact() {
	at, rest, kept := s.At, s.Rest[:len(s.At)], 0
	for kept < len(rest) && rest[kept] > 0 {
		kept++
	}
	for place := kept; place < len(rest); place++ {
		if rest[place] > 0 {
			at[kept], rest[kept] = at[place], rest[place]
			kept++
		}
	}
	s.At, s.Rest = at[:kept], rest[:kept]
}

// Lower takes from each row's rest what threshold says, and drops the rows with nothing left.
func (s *Sieved[W]) Lower(threshold func(place int) W) {
	for place := range s.At {
		s.Rest[place] -= min(s.Rest[place], threshold(place))
	}
	s.compact()
}
