package linear

import "slices"

// pivots is what the exact fields share. They keep the row operations of Gauss-Jordan elimination
// as a matrix that maps each basis column to the unit vector of its pivot row, and so any spanned
// column to its coordinates. Only the columns of that matrix that belong to pivot rows differ from
// the identity's, and only those are stored, by place.
type pivots struct {
	rowAt   []int32 // by place
	placeOf []int32 // by row, or free
	support []int32
}

const free = -1

func newPivots(height int) pivots { return pivots{placeOf: slices.Repeat([]int32{free}, height)} }

func (p *pivots) full() bool { return len(p.rowAt) == len(p.placeOf) }

func (p *pivots) claim(row int32) (place int32) {
	p.placeOf[row], p.rowAt = int32(len(p.rowAt)), append(p.rowAt, row)
	return p.placeOf[row]
}

// Confirm has nothing to doubt in exact arithmetic.
func (p *pivots) Confirm(_, _ int32) {}
