package linear

import (
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
)

// lists is many sparse vectors in one slice.
type lists struct {
	start []int32
	terms []term
}

func (l *lists) reset()            { l.start, l.terms = append(l.start[:0], 0), l.terms[:0] }
func (l *lists) close()            { l.start = append(l.start, int32(len(l.terms))) }
func (l *lists) of(i int32) []term { return l.terms[l.start[i]:l.start[i+1]] }

// transpose makes l the transpose of a square matrix.
func (l *lists) transpose(other *lists) {
	n := len(other.start) - 1
	l.start = append(l.start[:0], make([]int32, n+2)...)
	l.terms = slices.Grow(l.terms[:0], len(other.terms))[:len(other.terms)]
	for _, t := range other.terms {
		l.start[t.at+2]++
	}
	for i := range n {
		l.start[i+2] += l.start[i+1]
	}
	for i := range int32(n) {
		for _, t := range other.of(i) {
			l.terms[l.start[t.at+1]] = term{i, t.value}
			l.start[t.at+1]++
		}
	}
	l.start = l.start[:n+1]
}

// factors is a sparse square matrix as a lower and an upper triangle, followed by the columns that have
// been replaced since (the product form). Rows and columns are numbered by the step that eliminated them.
type factors struct {
	field
	meter                *matroid.Meter
	lower, upper         lists    // by column, without the diagonal; the lower one's is all ones
	lowerRows, upperRows lists    // empty until they are needed
	inverses             []uint64 // of the upper diagonal

	replaced []term // the column, and the inverse of the new one's coordinate there
	others   lists  // its other coordinates
	// The work of making the triangles, and the work that the replacements have caused since.
	cost, drag int
}

// ascend solves with a lower triangle. The marks lead from one term to the next, so zeros cost nothing.
func (f *factors) ascend(x *accumulator, triangle *lists, inverses []uint64) {
	for word := range x.marked {
		for left := x.marked[word]; left != 0; {
			bit := bits.TrailingZeros64(left)
			f.substitute(x, int32(64*word+bit), triangle, inverses)
			left = x.marked[word] & (^uint64(1) << bit)
		}
	}
}

// descend is ascend for an upper triangle.
func (f *factors) descend(x *accumulator, triangle *lists, inverses []uint64) {
	for word := range slices.Backward(x.marked) {
		for left := x.marked[word]; left != 0; {
			bit := bits.Len64(left) - 1
			f.substitute(x, int32(64*word+bit), triangle, inverses)
			left = x.marked[word] & (1<<bit - 1)
		}
	}
	f.meter.Spend(len(x.marked) / 8)
}

func (f *factors) substitute(x *accumulator, at int32, triangle *lists, inverses []uint64) {
	if x.values[at] == 0 {
		return
	}
	if inverses != nil {
		x.values[at] = f.multiply(x.values[at], inverses[at])
	}
	terms := triangle.of(at)
	x.subtract(f.field, x.values[at], terms)
	f.meter.Spend(1 + len(terms)/4)
}

// solve turns a column into its coordinates.
func (f *factors) solve(x *accumulator) {
	f.ascend(x, &f.lower, nil)
	f.descend(x, &f.upper, f.inverses)
	work := len(f.replaced)
	for i, own := range f.replaced {
		if x.values[own.at] != 0 {
			x.values[own.at] = f.multiply(x.values[own.at], own.value)
			x.subtract(f.field, x.values[own.at], f.others.of(int32(i)))
			work += len(f.others.of(int32(i)))
		}
	}
	f.drag += work
	f.meter.Spend(work / 4)
}

// solveRow puts a row of the inverse into an empty vector.
func (f *factors) solveRow(y *accumulator, at int32) {
	y.values[at] = f.one
	y.marked.Add(at)
	for i, own := range slices.Backward(f.replaced) {
		sum := y.values[own.at]
		for _, t := range f.others.of(int32(i)) {
			if y.values[t.at] != 0 {
				sum = f.subtract(sum, f.multiply(t.value, y.values[t.at]))
			}
		}
		y.values[own.at] = f.multiply(sum, own.value)
		y.marked.Add(own.at)
	}
	f.drag += len(f.others.terms) / 2
	f.meter.Spend(len(f.others.terms) / 8)
	if len(f.upperRows.start) == 0 {
		f.upperRows.transpose(&f.upper)
		f.lowerRows.transpose(&f.lower)
	}
	f.ascend(y, &f.upperRows, f.inverses)
	f.descend(y, &f.lowerRows, nil)
}

// replace puts a column, given by its coordinates, in the place of another.
func (f *factors) replace(at int32, coordinates []term) {
	for _, t := range coordinates {
		if t.at == at {
			f.replaced = append(f.replaced, term{at, f.invert(t.value)})
		} else {
			f.others.terms = append(f.others.terms, t)
		}
	}
	f.others.close()
}
