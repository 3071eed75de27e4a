package linear

// Over the reals every column is scaled to length one. A set is judged by how short a combination
// of its columns with coefficients of length one can be, which estimates its least singular value.
// Rounding leaves about 1e-15 of that, however badly conditioned the rest of the set is.

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// ErrUnclear is for a set between the two tolerances.
var ErrUnclear = fault.New(fault.ErrNumerical, "", "the rank is numerically unclear: some columns, scaled to length 1, "+
	"are between 1e-13 and 1e-11 from being dependent; round the matrix, rescale its rows, or use the rational field")

type realSpace struct{ columns[float64] }

func newRealSpace(m Matrix, shape columns[float64]) (*realSpace, error) {
	shape.value = append(wide.Convert[float64](m.Ints), m.Floats...)
	for i, value := range m.Fractions {
		rounded, _ := value.Float64()
		if math.IsInf(rounded, 0) || rounded == 0 && value.Sign() != 0 {
			return nil, m.refuse(i, "is outside the range of floats")
		}
		shape.value = append(shape.value, rounded)
	}
	sums := make([]float64, shape.height)
	for j := range int32(shape.Columns()) {
		rows, values := shape.column(j)
		divide(values, floats.Norm(values, math.Inf(1)))
		for i, row := range rows {
			sums[row] += values[i]
		}
		for i, row := range rows { // the first entry of a row takes the sum
			values[i], sums[row] = sums[row], 0
		}
		divide(values, floats.Norm(values, 2))
	}
	return &realSpace{shape}, nil
}

func divide(values []float64, by float64) {
	for i := range values {
		if by != 0 {
			values[i] /= by
		}
	}
}

// realBasis grows by Gram-Schmidt, done twice. To give coordinates it forms the dual vectors,
// updates them by pivots, refines each solution against the true columns, and starts afresh when
// refinement has much to correct.
type realBasis struct {
	*realSpace
	meter   *matroid.Meter
	members []int32
	// Rows of height numbers: orthonormal while the basis grows, then the dual vectors.
	vectors  []float64
	triangle blas64.Triangular // the members in the orthonormal vectors, one to a row
	isDual   bool
	pivoted  bool // since the dual vectors were formed

	solved                  int32 // the column whose coordinates these are, or -1
	coordinates, correction []float64
	residual                []float64
	support                 []int32
}

func (s *realSpace) NewBasis(meter *matroid.Meter, most int) Basis {
	most = min(most, s.height)
	memory.Require("a basis of the matrix", wordBytes*float64(s.height+most)*float64(most))
	return &realBasis{realSpace: s, meter: meter, vectors: make([]float64, most*s.height), solved: -1,
		triangle:    blas64.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, Stride: most, Data: make([]float64, most*most)},
		coordinates: make([]float64, 0, most), correction: make([]float64, most), residual: make([]float64, s.height)}
}

func (b *realBasis) vectorAt(place int) []float64 { return b.vectors[place*b.height:][:b.height] }

// addColumn adds a multiple of a column to the residual.
func (b *realBasis) addColumn(column int32, factor float64) {
	rows, values := b.column(column)
	for i, row := range rows {
		b.residual[row] += factor * values[i]
	}
}

// project adds the residual's products with the vectors to the coordinates, and returns them.
func (b *realBasis) project() []float64 {
	correction := b.correction[:len(b.members)]
	for place := range correction {
		correction[place] = floats.Dot(b.vectorAt(place), b.residual)
		b.meter.Spend(1 + b.height/32)
	}
	floats.Add(b.coordinates, correction)
	return correction
}

func (b *realBasis) start(column int32) {
	b.coordinates = b.coordinates[:len(b.members)]
	clear(b.coordinates)
	clear(b.residual)
	b.addColumn(column, 1)
	b.meter.Spend(1 + b.height/32)
}

// length is that of the coefficients that combine the basis and one more column.
func (b *realBasis) length() float64 { return math.Sqrt(1 + floats.Dot(b.coordinates, b.coordinates)) }

func (b *realBasis) Extend(column int32) bool {
	count := len(b.members)
	if count == b.triangle.Stride {
		return false
	}
	b.start(column)
	for range 2 {
		for place, amount := range b.project() {
			floats.AddScaled(b.residual, -amount, b.vectorAt(place))
		}
	}
	distance, row := floats.Norm(b.residual, 2), b.triangle.Data[count*b.triangle.Stride:]
	copy(row, b.coordinates)
	b.triangle.N = count
	if count > 0 {
		blas64.Trsv(blas.Trans, b.triangle, blas64.Vector{N: count, Inc: 1, Data: b.coordinates})
	}
	if clearance := distance / b.length(); clearance <= dependentUpTo {
		return false
	} else if !(clearance >= independentFrom) {
		fault.Abort(ErrUnclear)
	}
	row[count], b.members = distance, append(b.members, column)
	floats.ScaleTo(b.vectorAt(count), 1/distance, b.residual)
	return true
}

// dualize turns the orthonormal vectors into the dual ones, by back substitution.
func (b *realBasis) dualize() {
	if b.isDual {
		return
	}
	for place := len(b.members) - 1; place >= 0; place-- {
		row := b.triangle.Data[place*b.triangle.Stride:]
		floats.Scale(1/row[place], b.vectorAt(place))
		for earlier, amount := range row[:place] {
			floats.AddScaled(b.vectorAt(earlier), -amount, b.vectorAt(place))
			b.meter.Spend(1 + b.height/32)
		}
	}
	b.isDual, b.pivoted = true, false
}

func (b *realBasis) refactor() {
	members := b.members
	b.members, b.isDual = nil, false
	for _, column := range members {
		extended := b.Extend(column)
		if !extended {
			fault.Abort(ErrUnclear)
		}
	}
	b.dualize()
}

// solve finds a column's coordinates.
func (b *realBasis) solve(column int32) {
	b.dualize()
	if b.solved == column {
		return
	}
	b.start(column)
	b.project()
	for range mostCorrections {
		clear(b.residual)
		b.addColumn(column, 1)
		for place, member := range b.members {
			b.addColumn(member, -b.coordinates[place])
		}
		drift := floats.Norm(b.project(), 2) / b.length()
		if b.pivoted && !(drift < spoiltDrift) {
			b.refactor()
			b.solve(column)
			break
		}
		if drift < settledDrift {
			break
		}
	}
	b.solved = column
}

// clearance is that of the basis with the solved column, whose [realBasis.length] is given, put at a place.
func (b *realBasis) clearance(place int32, length float64) float64 {
	dual := b.vectorAt(int(place))
	return math.Abs(b.coordinates[place]) / math.Sqrt(floats.Dot(dual, dual)) / length
}

func (b *realBasis) Support(column int32) []int32 {
	b.solve(column)
	b.support = b.support[:0]
	length := b.length()
	for place := range int32(len(b.members)) {
		if b.clearance(place, length) > dependentUpTo {
			b.support = append(b.support, place)
		}
	}
	return b.support
}

func (b *realBasis) Users(place int32) (uses func(int32) bool, among []int32) {
	b.dualize()
	dual := b.vectorAt(int(place))
	negligible := dependentUpTo * floats.Norm(dual, 2)
	return func(column int32) bool {
		rows, values := b.column(column)
		estimate := 0.0
		for i, row := range rows {
			estimate += dual[row] * values[i]
		}
		b.meter.Spend(1 + len(rows)/8)
		if math.Abs(estimate) <= negligible {
			return false
		}
		b.solve(column)
		return b.clearance(place, b.length()) > dependentUpTo
	}, nil
}

func (b *realBasis) Confirm(column, place int32) {
	b.solve(column)
	if !(b.clearance(place, b.length()) >= independentFrom) {
		fault.Abort(ErrUnclear)
	}
}

func (b *realBasis) Replace(place, column int32) {
	b.Confirm(column, place)
	dual := b.vectorAt(int(place))
	floats.Scale(1/b.coordinates[place], dual)
	for other, amount := range b.coordinates {
		if other != int(place) && amount != 0 {
			floats.AddScaled(b.vectorAt(other), -amount, dual)
			b.meter.Spend(1 + b.height/32)
		}
	}
	b.members[place], b.solved, b.pivoted = column, -1, true
}
