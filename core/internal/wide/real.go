package wide

import (
	"math"
	"slices"
)

// Real is a sum of floats without rounding, held as floats that share no bits, the smallest first
// (Shewchuk's expansions). The zero value is zero. A sum that overflows on the way becomes NaN.
type Real struct{ parts []float64 }

// Reset makes the sum zero, and keeps its memory.
func (r *Real) Reset() { r.parts = r.parts[:0] }

// Add adds x.
func (r *Real) Add(x float64) {
	kept := r.parts[:0]
	for _, part := range r.parts {
		sum := x + part
		absorbed := sum - x
		if lost := (x - (sum - absorbed)) + (part - absorbed); lost != 0 {
			kept = append(kept, lost)
		}
		x = sum
	}
	if x-x != 0 {
		kept, x = kept[:0], math.NaN()
	}
	if x != 0 {
		kept = append(kept, x)
	}
	r.parts = kept
}

// AddInteger adds x, which need not fit a float.
func (r *Real) AddInteger(x int64) {
	r.Add(float64(x >> 32 << 32))
	r.Add(float64(uint32(x)))
}

// Float returns the sum to the last place or so. Its sign is exact.
func (r *Real) Float() (sum float64) {
	for i := len(r.parts) - 1; i >= 0; i-- {
		sum += r.parts[i]
	}
	return sum
}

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
	return total.Int64(), total.Fits()
}

// Clone returns a sum that shares no memory with this one.
func (r *Real) Clone() Real { return Real{slices.Clone(r.parts)} }

// Subtract subtracts another sum.
func (r *Real) Subtract(other *Real) {
	for _, part := range other.parts {
		r.Add(-part)
	}
}

// Negated returns minus the sum.
func (r *Real) Negated() *Real {
	var negated Real
	negated.Subtract(r)
	return &negated
}
