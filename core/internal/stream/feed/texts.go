package feed

// This file is text keys. Nearly all are short, and are packed into two words. That makes them as cheap
// to copy and to compare as numbers, and leaves the garbage collector no pointers to follow.

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"strings"
	"unsafe"

	"matroidint/core/internal/system/prefetch"
)

// packed is a short text whole, with its length in the top byte. For a long one it is a hash, and the text's
// place in a list.
type packed struct{ head, tail uint64 }

const (
	longestPacked = 15
	longMark      = (longestPacked + 1) << 56
)

func (p packed) isLong() bool { return p.tail >= longMark }

// Hashes are random, against hostile keys. No answer depends on them.
var (
	seed  = maphash.MakeSeed()
	salts = [2]uint64{rand.Uint64(), rand.Uint64()}
)

// texts is a column.
type texts struct {
	packed []packed
	long   []string
}

func packShort(text string) packed {
	bytes, length := unsafe.Slice(unsafe.StringData(text), len(text)), uint64(len(text))<<56
	switch n := len(bytes); {
	case n >= 8:
		return packed{binary.LittleEndian.Uint64(bytes), binary.LittleEndian.Uint64(bytes[n-8:])>>8 | length}
	case n >= 4:
		return packed{uint64(binary.LittleEndian.Uint32(bytes)) | uint64(binary.LittleEndian.Uint32(bytes[n-4:]))<<32, length}
	case n > 0:
		return packed{uint64(bytes[0]) | uint64(bytes[n/2])<<8 | uint64(bytes[n-1])<<16, length}
	}
	return packed{}
}

// view reuses the column for some texts, which it shares if they are long.
func (t *texts) view(given []string) {
	t.packed, t.long = Resized(t.packed, len(given)), given
	for i, text := range given {
		if len(text) <= longestPacked {
			t.packed[i] = packShort(text)
		} else {
			t.packed[i] = packed{maphash.String(seed, text), longMark | uint64(i)}
		}
	}
}

// add appends some texts of another column. It copies the long ones if those will not last.
func (t *texts) add(from *texts, at []int32, copies bool) {
	first := len(t.packed)
	t.packed = Pick(t.packed, from.packed, at)
	for i := first; i < len(t.packed); i++ {
		if key := &t.packed[i]; key.isLong() {
			text := from.long[key.tail-longMark]
			if copies {
				text = strings.Clone(text)
			}
			key.tail, t.long = longMark|uint64(len(t.long)), append(t.long, text)
		}
	}
}

func (t *texts) holds(own packed, other *texts, key packed) bool {
	if own.isLong() && key.isLong() {
		return own.head == key.head && t.long[own.tail-longMark] == other.long[key.tail-longMark]
	}
	return own == key
}

// textTable maps texts to values that are not zero.
type textTable[V comparable] struct {
	slots []textSlot[V]
	shift int
	own   texts // of which only the long ones are used
	homes [textsAtOnce]int32
}

type textSlot[V any] struct {
	packed
	value V
}

func newTextTable[V comparable](most int) *textTable[V] {
	width := bits.Len(uint(most + most/2))
	return &textTable[V]{slots: make([]textSlot[V], 1<<width), shift: 64 - width}
}

func homeOf(key packed, shift int) int32 {
	high, low := bits.Mul64(key.head^salts[0], min(key.tail, longMark)^salts[1])
	return int32((high ^ low) * goldenRatio >> shift)
}

func (t *textTable[V]) find(column *texts, key packed, at int32) *textSlot[V] {
	var absent V
	for ; ; at = (at + 1) & int32(len(t.slots)-1) {
		if slot := &t.slots[at]; slot.value == absent || slot.head == key.head && t.own.holds(slot.packed, column, key) {
			return slot
		}
	}
}

func (t *textTable[V]) entry(column *texts, i int32) *V {
	var absent V
	key := column.packed[i]
	slot := t.find(column, key, homeOf(key, t.shift))
	if slot.value == absent {
		slot.packed = key
		if key.isLong() {
			slot.tail, t.own.long = longMark|uint64(len(t.own.long)), append(t.own.long, column.long[key.tail-longMark])
		}
	}
	return &slot.value
}

func (t *textTable[V]) prepare(key packed) { prefetch.At(&t.slots[homeOf(key, t.shift)]) }

// getAll works in small groups, and asks for a group's slots before it reads any.
func (t *textTable[V]) getAll(column *texts, at []int32, values []V) {
	for from := 0; from < len(at); from += len(t.homes) {
		some := at[from:min(from+len(t.homes), len(at))]
		findHomes(column.packed, some, t.shift, t.homes[:])
		prefetch.Each(t.slots, t.homes[:len(some)])
		for place, i := range some {
			slot, key := &t.slots[t.homes[place]], column.packed[i]
			if slot.packed != key || key.tail >= longMark {
				slot = t.find(column, key, t.homes[place])
			}
			values[from+place] = slot.value
		}
	}
}

func findHomes(keys []packed, at []int32, shift int, homes []int32) {
	for place, i := range at {
		homes[place] = homeOf(keys[i], shift)
	}
}
