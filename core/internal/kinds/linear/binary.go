package linear

import (
	"math/bits"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/memory"
)

// binarySpace lists the rows of each column's odd entries.
type binarySpace struct{ columns[struct{}] }

func newBinarySpace(residues columns[uint64]) *binarySpace {
	s := &binarySpace{columns[struct{}]{start: []int32{0}, height: residues.height}}
	for j := range int32(residues.Columns()) {
		rows, values := residues.column(j)
		for i, value := range values {
			if value != 0 {
				s.row = append(s.row, rows[i])
			}
		}
		s.start = append(s.start, int32(len(s.row)))
	}
	s.value = make([]struct{}, len(s.row))
	return s
}

type binaryBasis struct {
	*binarySpace
	pivots
	meter      *matroid.Meter
	operations []matroid.Bits
	image      matroid.Bits
	pivotRows  matroid.Bits
	currentRow matroid.Bits
}

func (s *binarySpace) NewBasis(meter *matroid.Meter, most int) Basis {
	words := (s.height + 63) / 64
	memory.Require("a basis of the matrix", wordBytes*float64(words)*float64(min(most, s.height)))
	return &binaryBasis{s, newPivots(s.height), meter, nil, matroid.NewBits(s.height), matroid.NewBits(s.height), matroid.NewBits(s.height)}
}

// transform applies the row operations to a column.
func (b *binaryBasis) transform(column int32) {
	clear(b.image)
	rows, _ := b.column(column)
	for _, row := range rows {
		if place := b.placeOf[row]; place == free {
			b.image.Flip(row)
		} else {
			b.image.FlipAll(b.operations[place])
		}
	}
	b.meter.Spend((1 + len(rows)) * (1 + len(b.image)/16))
}

// pivot adds a row to the other rows in which the image is set.
func (b *binaryBasis) pivot(row int32) {
	b.image.Flip(row)
	for _, operation := range b.operations {
		if operation.Has(row) {
			operation.FlipAll(b.image)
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
		if unclaimed := word &^ b.pivotRows[i]; unclaimed != 0 {
			row := int32(64*i + bits.TrailingZeros64(unclaimed))
			b.pivotRows.Add(row)
			b.operations = append(b.operations, matroid.NewBits(b.height))
			b.operations[b.claim(row)].Flip(row)
			b.pivot(row)
			return true
		}
	}
	return false
}

func (b *binaryBasis) Support(column int32) []int32 {
	b.transform(column)
	b.support = b.support[:0]
	for row := range b.image.All() {
		b.support = append(b.support, b.placeOf[row])
	}
	return b.support
}

func (b *binaryBasis) Users(place int32) (uses func(int32) bool, among []int32) {
	clear(b.currentRow)
	for other, operation := range b.operations {
		if operation.Has(b.rowAt[place]) {
			b.currentRow.Flip(b.rowAt[other])
		}
	}
	b.meter.Spend(len(b.operations) / 4)
	return func(column int32) (odd bool) {
		rows, _ := b.column(column)
		for _, row := range rows {
			odd = odd != b.currentRow.Has(row)
		}
		b.meter.Spend(1 + len(rows)/8)
		return odd
	}, nil
}

func (b *binaryBasis) Replace(place, column int32) {
	b.transform(column)
	b.pivot(b.rowAt[place])
}
