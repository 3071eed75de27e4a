package kinds

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// compact renames arbitrary ids to 0..count-1. Its memory follows the number of ids and never
// their range. Dense ids keep their order, and with it any locality that they have.
func compact(ids []int64) (codes []int32, count int) {
	codes = make([]int32, len(ids))
	if len(ids) == 0 {
		return codes, 0
	}
	lowest := slices.Min(ids)
	span := uint64(slices.Max(ids) - lowest)
	if span >= denseSpan*uint64(len(ids)) {
		return compactSparse(ids, codes)
	}
	codeOf := make([]int32, span+1)
	for _, id := range ids {
		codeOf[id-lowest] = 1
	}
	for offset, used := range codeOf {
		codeOf[offset] = int32(count)
		count += int(used)
	}
	for i, id := range ids {
		codes[i] = codeOf[id-lowest]
	}
	return codes, count
}

// compactSparse hashes, several times faster than a map. The random multiplier guards against
// hostile ids; the codes do not depend on it.
func compactSparse(ids []int64, codes []int32) ([]int32, int) {
	width := bits.Len(uint(len(ids))) + 1
	codeAfter := make([]int32, 1<<width)
	multiplier := rand.Uint64() | 1
	var distinct []int64
	for i, id := range ids {
		mixed := uint64(id) * multiplier
		slot := (mixed ^ mixed>>32) * multiplier >> (64 - width)
		for codeAfter[slot] != 0 && distinct[codeAfter[slot]-1] != id {
			slot = (slot + 1) & (1<<width - 1)
		}
		if codeAfter[slot] == 0 {
			distinct = append(distinct, id)
			codeAfter[slot] = int32(len(distinct))
		}
		codes[i] = codeAfter[slot] - 1
	}
	return codes, len(distinct)
}
