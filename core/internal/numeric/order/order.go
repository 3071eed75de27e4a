// Package order sorts elements by key for the solvers.
package order

import (
	"cmp"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

const (
	digitBits = 11      // the counts of so many digits stay in the nearest cache
	chunkLen  = 1 << 16 // words moved between two reports to the meter, which keeps it out of the inner loop
	// Below this length, clearing the digit counts costs more than comparing.
	radixFrom = 256
)

// Descending sorts elements by decreasing key, keeps the order of ties, and returns them.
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
	words, spare := make([]Word, len(elements)), make([]Word, len(elements))
	for done := 0; done < width; done += KeyBits {
		for i, e := range elements {
			words[i] = Pack(uint64(highest-keys[e])>>done, e)
			meter.Spend(1)
		}
		words, spare = Sort(meter, words, spare, min(KeyBits, width-done))
		for i, word := range words {
			elements[i] = word.Element()
		}
	}
	return elements
}

// Numbers sorts numbers in place, in increasing order, and returns them. It deals them into ranges
// first, which is faster than comparing them all, and needs no second array.
func Numbers(numbers []int64) []int64 {
	const rangeBits = 8 // so that a byte names a range
	if len(numbers) < radixFrom {
		slices.Sort(numbers)
		return numbers
	}
	lowest := slices.Min(numbers)
	width := bits.Len64(uint64(slices.Max(numbers) - lowest))
	if width == 0 {
		return numbers
	}
	shift := max(0, width-rangeBits)
	rangeOf := func(number int64) uint8 { return uint8(uint64(number-lowest) >> shift) }
	var next, end [1 << rangeBits]int
	for _, number := range numbers {
		end[rangeOf(number)]++
	}
	for r := 1; r < len(end); r++ {
		next[r], end[r] = end[r-1], end[r-1]+end[r]
	}
	for r, from := 0, 0; r < len(end); r, from = r+1, end[r] {
		for next[r] < end[r] {
			home := rangeOf(numbers[next[r]])
			numbers[next[r]], numbers[next[home]] = numbers[next[home]], numbers[next[r]]
			next[home]++
		}
		Numbers(numbers[from:end[r]])
	}
	return numbers
}

// Word holds an element and [KeyBits] of its key, so that sorting reads memory in order.
type Word uint64

const (
	KeyBits     = 3 * digitBits
	elementBits = 64 - KeyBits
)

func Pack(key uint64, e matroid.Element) Word { return Word(key)<<elementBits | Word(e) }
func (w Word) Key() uint64                    { return uint64(w >> elementBits) }
func (w Word) Element() matroid.Element       { return matroid.Element(w & (1<<elementBits - 1)) }

// Sort orders words by the lowest width bits of their keys, and keeps the order of ties. It returns
// the two slices, the sorted one first.
func Sort(meter *matroid.Meter, words, spare []Word, width int) (sorted, other []Word) {
	for shift := elementBits; shift < elementBits+width; shift += digitBits {
		var next [1 << digitBits]int32
		for _, word := range words {
			next[word>>shift%(1<<digitBits)]++
		}
		total := int32(0)
		for digit, count := range next {
			next[digit], total = total, total+count
		}
		for chunk := range slices.Chunk(words, chunkLen) {
			for _, word := range chunk {
				digit := word >> shift % (1 << digitBits)
				spare[next[digit]] = word
				next[digit]++
			}
			meter.Spend(len(chunk) / 4)
		}
		words, spare = spare, words
	}
	return words, spare
}
