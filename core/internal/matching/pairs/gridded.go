package pairs

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/memory"
)

// gridded is a list of pairs that has been laid out as a matrix, whose rows scan many times faster.
type gridded[T vector.Number, I Index] struct {
	*Dense[T]
	places   []int32 // by entry: its pair's position in the list plus one, or zero for no pair
	columnOf []I
}

// FromList takes pair e between rowOf[e] and columnOf[e]. A list with weights becomes a matrix if it fills
// half of one and has no two pairs in one place.
func FromList[T vector.Number, I Index](meter *matroid.Meter, rows, columns int, rowOf, columnOf []I, numbers []T, reading Reading) Table {
	if places, count := int64(rows)*int64(columns), int64(len(numbers)); 0 < count && count <= places && places <= 2*count {
		g := newGridded(meter, rows, columns, rowOf, columnOf, numbers, reading)
		if g != nil {
			return g
		}
	}
	return NewListed(meter, rows, columns, rowOf, columnOf, numbers, reading)
}

func newGridded[T vector.Number, I Index](meter *matroid.Meter, rows, columns int, rowOf, columnOf []I, numbers []T, reading Reading) *gridded[T, I] {
	entries, places := memory.Make[T](rows*columns), memory.Make[int32](rows*columns)
	for e, number := range numbers {
		at := int(rowOf[e])*columns + int(columnOf[e])
		if places[at] != 0 {
			return nil
		}
		entries[at], places[at] = number, int32(e+1)
		meter.Spend(1)
	}
	g := &gridded[T, I]{NewDense(rows, columns, entries, nil, reading), places, columnOf}
	if len(numbers) < len(entries) {
		g.markAbsent()
	}
	return g
}

// markAbsent prefers an infinity, which the kernels read without a mask.
func (g *gridded[T, I]) markAbsent() {
	if g.reading.Integers {
		g.forbidden = memory.Make[bool](len(g.entries))
	}
	for at, place := range g.places {
		if g.reading.Integers {
			g.forbidden[at] = place == 0
		} else if place == 0 {
			g.entries[at] = T(g.reading.Sign * infinity)
		}
	}
}

func (g *gridded[T, I]) Position(row int, id int32) int64 {
	return int64(g.places[g.Dense.Position(row, id)]) - 1
}

func (g *gridded[T, I]) idOf(position int64) int32 { return int32(g.columnOf[position]) }
