// Package order sorts elements by key for the solvers.
package order

import (
	"cmp"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

const (
	digitBits = 11
	// Below this length, clearing the digit counts costs more than comparing.
	radixFrom = 256
)

// Descending sorts elements by decreasing key and keeps the order of ties. It may return another
// slice and leave elements in any order.
func Descending(meter *matroid.Meter, elements []matroid.Element, keys []matroid.Key) []matroid.Element {
	if len(elements) < radixFrom {
		slices.SortStableFunc(elements, func(a, b matroid.Element) int { return cmp.Compare(keys[b], keys[a]) })
		return elements
	}
	highest, lowest := slices.Max(keys), slices.Min(keys)
	width := bits.Len64(uint64(highest - lowest))
	if width == 0 {
		return elements
	}
	// A word holds an element and up to 33 bits of its key, so passes read memory in order.
	const elementBits, keyBits = 31, 3 * digitBits
	words, spare := make([]uint64, len(elements)), make([]uint64, len(elements))
	for done := 0; done < width; done += keyBits {
		for i, e := range elements {
			words[i] = uint64(highest-keys[e])>>done<<elementBits | uint64(e)
		}
		for shift := 0; shift < min(keyBits, width-done); shift += digitBits {
			distribute(meter, words, spare, elementBits+shift)
			words, spare = spare, words
		}
		for i, word := range words {
			elements[i] = matroid.Element(word & (1<<elementBits - 1))
		}
	}
	return elements
}

// distribute is a stable counting sort by the digit at shift.
func distribute(meter *matroid.Meter, from, to []uint64, shift int) {
	var next [1 << digitBits]int32
	for _, word := range from {
		next[word>>shift%(1<<digitBits)]++
	}
	total := int32(0)
	for digit, count := range next {
		next[digit], total = total, total+count
	}
	for chunk := range slices.Chunk(from, 1<<16) {
		for _, word := range chunk {
			digit := word >> shift % (1 << digitBits)
			to[next[digit]] = word
			next[digit]++
		}
		meter.Spend(len(chunk) / 4)
	}
}
