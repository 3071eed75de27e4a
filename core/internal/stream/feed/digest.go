package feed

import (
	"math/bits"
)

// goldenRatio, in 64 bits, spreads out the numbers that it multiplies. Other multipliers in hashes are arbitrary.
const goldenRatio = 0x9e3779b97f4a7c15

// fingerprint shows whether a pass has delivered the same rows as another.
type fingerprint struct {
	rows   int64
	digest uint64
}

// add takes in a block. The digest depends on every value and its row, and not on the batches.
func (f *fingerprint) add(block *Records, weights []int64) {
	f.rows, f.digest = f.rows+int64(block.Len()), f.digest+digestOf(block.Rows, weights)
	for side, own := range block.Sides {
		salt := uint64(8 * (side + 1))
		f.digest += (salt + 1) * digestOf(block.Rows, own.Capacities)
		for end, keys := range own.Keys {
			digest := digestOf(block.Rows, keys.Ints)
			for i, key := range keys.texts.packed {
				if key.isLong() {
					key = packed{digestOfLong(keys.Texts[i]), 0}
				}
				digest += mix(block.Rows[i], key.head+key.tail*goldenRatio)
			}
			f.digest += (salt + 3 + 2*uint64(end)) * goldenRatio * digest
		}
	}
}

func mix(row int64, value uint64) uint64 {
	high, low := bits.Mul64(value^0xa0761d6478bd642f, uint64(row)*0xe7037ed1a0b428db^0x8ebc6af09c88c6e3)
	return high ^ low
}

func digestOf(rows, values []int64) (digest uint64) {
	for i, value := range values {
		digest += mix(rows[i], uint64(value))
	}
	return digest
}

func digestOfLong(text string) (digest uint64) {
	for ; len(text) > 0; text = text[min(len(text), longestPacked):] {
		part := packShort(text[:min(len(text), longestPacked)])
		digest = mix(int64(part.tail), digest+part.head)
	}
	return digest
}
