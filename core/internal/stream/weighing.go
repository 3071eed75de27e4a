package stream

import "matroidint/core/internal/numeric/wide"

// weighing says what rows weigh in a pass.
type weighing int64

const (
	given weighing = iota
	counted
	// Prices for counting are all or nothing, and say little about which rows would lengthen a set. With
	// weights that are nearly equal they come out graded along each long path, and lead to the rows that it lacks.
	jittered
)

// weighed returns some rows with the weights that they have in a pass, which may lie in a buffer.
func weighed[W wide.Weight](rows *table[W], by weighing, buffer *[]W) *table[W] {
	if by == given {
		return rows
	}
	*buffer = resized(*buffer, rows.len())
	for i, row := range rows.rows {
		(*buffer)[i] = 1
		if by == jittered {
			(*buffer)[i] = W(jitterBase + hashOf(row, 0)&1)
		}
	}
	return &table[W]{rows.records, *buffer}
}

// hash has two independent fractions for a row in a pass.
type hash uint64

const leastChance = 0x1p-32

func hashOf(row, pass int64) hash {
	x := uint64(row) + uint64(pass)*goldenRatio
	x = (x ^ x>>31) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return hash(x ^ x>>32)
}

func (h hash) chance() float64 { return float64(int64(h>>32)+1) * leastChance }
func (h hash) noise() float64  { return float64(int64(uint32(h))) * leastChance }
