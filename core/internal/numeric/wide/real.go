package wide

import (
	"math"
	"slices"
)

// Real is a sum of floats without rounding or overflow. The zero value is zero.
type Real struct {
	parts expansion
	huge  expansion // the terms that might overflow, each divided by hugeUnit
}

const hugeFrom, hugeUnit = 0x1p960, 0x1p64

// expansion is a sum of floats that share no bits, the smallest first, as Shewchuk has it.
type expansion []float64

func (e expansion) with(x float64) expansion {
	kept := e[:0]
	for _, part := range e {
		sum, lost := TwoSum(x, part)
		if lost != 0 {
			kept = append(kept, lost)
		}
		x = sum
	}
	if !IsFinite(x) {
		return append(kept[:0], math.NaN())
	}
	if x != 0 {
		kept = append(kept, x)
	}
	return kept
}

func (e expansion) float() (sum float64) {
	for _, part := range slices.Backward(e) {
		sum += part
	}
	return sum
}

// Reset makes the sum zero, and keeps its memory.
func (r *Real) Reset() { r.parts, r.huge = r.parts[:0], r.huge[:0] }

// Add adds x. If that is not finite, the sum becomes NaN.
func (r *Real) Add(x float64) {
	if math.Abs(x) < hugeFrom {
		r.parts = r.parts.with(x)
	} else {
		r.huge = r.huge.with(x / hugeUnit)
	}
}

// AddInteger adds x, which need not fit a float.
func (r *Real) AddInteger(x int64) {
	r.Add(float64(x >> 32 << 32))
	r.Add(float64(uint32(x)))
}

// Float returns the sum to the last place or so, or an infinity. Its sign is exact.
func (r *Real) Float() float64 {
	if len(r.huge) == 0 {
		return r.parts.float()
	}
	if huge := r.huge.float() * hugeUnit; !(math.Abs(huge) < 0x1p1020) {
		return huge + r.parts.float()
	}
	all := slices.Clone(r.parts)
	for _, part := range r.huge {
		all = all.with(part * hugeUnit)
	}
	return all.float()
}

// Clamped is [Real.Float] with the largest floats in place of the infinities.
func (r *Real) Clamped() float64 { return max(-math.MaxFloat64, min(r.Float(), math.MaxFloat64)) }

// Integer returns a sum of whole numbers, if it fits.
func (r *Real) Integer() (sum int64, fits bool) {
	var total Sum
	for _, part := range r.parts {
		if !(math.Abs(part) < 0x1p64) {
			return 0, false
		}
		half := math.Trunc(part / 2)
		total.Add(int64(half))
		total.Add(int64(half))
		total.Add(int64(part - 2*half))
	}
	return total.Int64(), total.Fits() && len(r.huge) == 0
}

// Clone returns a sum that shares no memory with this one.
func (r *Real) Clone() Real { return Real{slices.Clone(r.parts), slices.Clone(r.huge)} }

// Subtract subtracts another sum.
func (r *Real) Subtract(other *Real) {
	for _, part := range other.parts {
		r.parts = r.parts.with(-part)
	}
	for _, part := range other.huge {
		r.huge = r.huge.with(-part)
	}
}

// Negated returns minus the sum.
func (r *Real) Negated() *Real {
	var negated Real
	negated.Subtract(r)
	return &negated
}

// Signed returns the sum itself, or minus it if the sign is negative.
func (r *Real) Signed(sign float64) *Real {
	if sign < 0 {
		return r.Negated()
	}
	return r
}

// TwoSum returns the rounded sum, and exactly what the rounding lost, unless the sum overflows.
func TwoSum(a, b float64) (sum, lost float64) {
	sum = a + b
	ofB := sum - a
	return sum, (a - (sum - ofB)) + (b - ofB)
}
