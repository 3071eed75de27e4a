package matroid

import (
	"iter"
	"math/bits"
)

// Bits is a set of small numbers, one bit each, for where [Flags] would not stay in the cache.
type Bits []uint64

// NewBits returns an empty set for the numbers below n.
func NewBits(n int) Bits { return make(Bits, (n+63)/64) }

func (b Bits) Has(i int32) bool { return b[i>>6]>>(i&63)&1 != 0 }
func (b Bits) Add(i int32)      { b[i>>6] |= 1 << (i & 63) }
func (b Bits) Flip(i int32)     { b[i>>6] ^= 1 << (i & 63) }

// FlipAll flips the members of other.
func (b Bits) FlipAll(other Bits) {
	for i, word := range other[:len(b)] {
		b[i] ^= word
	}
}

// All yields the members in increasing order.
func (b Bits) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, word := range b {
			for ; word != 0; word &= word - 1 {
				if !yield(int32(64*i + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}
