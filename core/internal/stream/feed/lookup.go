package feed

import (
	"math"
	"math/bits"
	"math/rand/v2"

	"matroidint/core/internal/system/prefetch"
)

// lookup maps a fixed number of keys to values that are not zero. Keys are compared whole, so
// distinct ones never merge.
type lookup[V comparable] struct {
	slots      []slot[V]
	shift      int
	multiplier uint64 // random, against hostile keys; no answer depends on it
	texts      *textTable[V]
	// Integers that lie close together index an array from lowest on. Its last entry stays zero.
	dense  []V
	lowest int64
}

type slot[V any] struct {
	key   int64
	value V
}

// newLookup makes room for the keys of some columns.
func newLookup[V comparable](columns ...*Keys) *lookup[V] {
	most, texts, lowest, highest := 0, 0, int64(math.MaxInt64), int64(math.MinInt64)
	for _, keys := range columns {
		most, texts = most+len(keys.Ints), texts+len(keys.texts.packed)
		for _, key := range keys.Ints {
			lowest, highest = min(lowest, key), max(highest, key)
		}
	}
	switch width := bits.Len(uint(most + most/2)); {
	case most == 0:
		return &lookup[V]{texts: newTextTable[V](texts), dense: make([]V, 1)}
	case uint64(highest-lowest) < denseSpan*uint64(most):
		return &lookup[V]{dense: make([]V, highest-lowest+2), lowest: lowest}
	default:
		return &lookup[V]{slots: make([]slot[V], 1<<width), shift: 64 - width, multiplier: rand.Uint64() | 1}
	}
}

func (l *lookup[V]) index(key int64) uint64 { return min(uint64(key-l.lowest), uint64(len(l.dense)-1)) }

func (l *lookup[V]) home(key int64) uint64 {
	mixed := uint64(key) * l.multiplier
	return (mixed ^ mixed>>32) * l.multiplier >> l.shift
}

func (l *lookup[V]) find(key int64) *slot[V] {
	var absent V
	at := l.home(key)
	for l.slots[at].key != key && l.slots[at].value != absent {
		at = (at + 1) & uint64(len(l.slots)-1)
	}
	return &l.slots[at]
}

// entry is where the value of a row's key lies. If that is zero, the key is new, and the caller must give it one.
func (l *lookup[V]) entry(keys *Keys, i int32) *V {
	switch {
	case len(keys.texts.packed) > 0:
		return l.texts.entry(&keys.texts, i)
	case l.dense != nil:
		return &l.dense[l.index(keys.Ints[i])]
	}
	slot := l.find(keys.Ints[i])
	slot.key = keys.Ints[i]
	return &slot.value
}

// getAll looks up many rows, whose reads of memory overlap.
func (l *lookup[V]) getAll(keys *Keys, at []int32, values []V) []V {
	values = Resized(values, len(at))
	switch ints := keys.Ints; {
	case len(keys.texts.packed) > 0:
		l.texts.getAll(&keys.texts, at, values)
	case l.dense != nil:
		dense, lowest, last := l.dense, l.lowest, uint64(len(l.dense)-1)
		for place, i := range at {
			values[place] = dense[min(uint64(ints[i]-lowest), last)]
		}
	default:
		for place, i := range at {
			prefetch.At(&l.slots[l.home(ints[at[min(place+readAhead, len(at)-1)]])])
			values[place] = l.find(ints[i]).value
		}
	}
	return values
}

// number names the distinct keys of some columns from one upwards, and lists their numbers row by row.
func number(rows int, columns ...*Keys) (numbers []int64, names *lookup[int32]) {
	names, numbers = newLookup[int32](columns...), make([]int64, 0, rows*len(columns))
	count := int32(0)
	for i := range int32(rows) {
		for _, keys := range columns {
			if names.slots != nil && int(i)+writeAhead < len(keys.Ints) {
				prefetch.At(&names.slots[names.home(keys.Ints[i+writeAhead])])
			} else if int(i)+writeAhead < len(keys.texts.packed) {
				names.texts.prepare(keys.texts.packed[i+writeAhead])
			}
			name := names.entry(keys, i)
			if *name == 0 {
				count++
				*name = count
			}
			numbers = append(numbers, int64(*name))
		}
	}
	return numbers, names
}
