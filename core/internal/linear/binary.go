package linear

import (
	"math/bits"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/memory"
)

// binarySpace lists the rows of each column's odd entries.
type binarySpace struct{ columns[struct{}] }

func newBinarySpace(residues columns[uint64]) *binarySpace {
	s := &binarySpace{columns[struct{}]{start: []int64{0}, height: residues.height}}
	for j := range int32(residues.Columns()) {
		rows, values := residues.column(j)
		for i, value := range values {
			if value != 0 {
				s.row = append(s.row, rows[i])
			}
		}
		s.start = append(s.start, int64(len(s.row)))
	}
	s.value = make([]struct{}, len(s.row))
	return s
}

type bitset []uint64

func (b bitset) has(i int32) bool { return b[i/64]>>(i%64)&1 != 0 }
func (b bitset) flip(i int32)     { b[i/64] ^= 1 << (i % 64) }

func (b bitset) add(other bitset) {
	for i, word := range other[:len(b)] {
		b[i] ^= word
	}
}

type binaryBasis struct {
	*binarySpace
	pivots
	meter      *matroid.Meter
	operations []bitset
	image      bitset
	freeRows   bitset
	currentRow bitset
}

func (s *binarySpace) NewBasis(meter *matroid.Meter, most int) Basis {
	words := (s.height + 63) / 64
	memory.Require("a basis of the matrix", 8*float64(words)*float64(min(most, s.height)))
	b := &binaryBasis{s, newPivots(s.height), meter, nil, make(bitset, words), make(bitset, words), make(bitset, words)}
	for row := range int32(s.height) {
		b.freeRows.flip(row)
	}
	return b
}

// transform applies the row operations to a column.
func (b *binaryBasis) transform(column int32) {
	clear(b.image)
	rows, _ := b.column(column)
	for _, row := range rows {
		if place := b.placeOf[row]; place == free {
			b.image.flip(row)
		} else {
			b.image.add(b.operations[place])
		}
	}
	b.meter.Spend((1 + len(rows)) * (1 + len(b.image)/16))
}

// pivot adds a row to the other rows in which the image is set.
func (b *binaryBasis) pivot(row int32) {
	b.image.flip(row)
	for _, operation := range b.operations {
		if operation.has(row) {
			operation.add(b.image)
			b.meter.Spend(len(b.image) / 16)
		}
	}
	b.meter.Spend(len(b.operations) / 4)
}

func (b *binaryBasis) Extend(column int32) bool {
	if b.full() {
		return false
	}
	b.transform(column)
	for i, word := range b.image {
		if word &= b.freeRows[i]; word != 0 {
			row := int32(64*i + bits.TrailingZeros64(word))
			b.freeRows.flip(row)
			b.operations = append(b.operations, make(bitset, len(b.image)))
			b.operations[b.claim(row)].flip(row)
			b.pivot(row)
			return true
		}
	}
	return false
}

func (b *binaryBasis) Support(column int32) []int32 {
	b.transform(column)
	b.support = b.support[:0]
	for i, word := range b.image {
		for ; word != 0; word &= word - 1 {
			b.support = append(b.support, b.placeOf[64*i+bits.TrailingZeros64(word)])
		}
	}
	return b.support
}

func (b *binaryBasis) Users(place int32) func(int32) bool {
	clear(b.currentRow)
	for other, operation := range b.operations {
		if operation.has(b.rowAt[place]) {
			b.currentRow.flip(b.rowAt[other])
		}
	}
	b.meter.Spend(len(b.operations) / 4)
	return func(column int32) (odd bool) {
		rows, _ := b.column(column)
		for _, row := range rows {
			odd = odd != b.currentRow.has(row)
		}
		b.meter.Spend(1 + len(rows)/8)
		return odd
	}
}

func (b *binaryBasis) Replace(place, column int32) {
	b.transform(column)
	b.pivot(b.rowAt[place])
}
