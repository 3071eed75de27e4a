// Package wide sums integers without overflow and floats without rounding, far faster than math/big.
package wide

import "math/bits"

// Sum is a signed 128-bit integer. The zero value is zero.
type Sum struct {
	high int64
	low  uint64
}

// Add adds x.
func (s *Sum) Add(x int64) {
	low, carry := bits.Add64(s.low, uint64(x), 0)
	s.low, s.high = low, s.high+x>>63+int64(carry)
}

// Minus returns s - other.
func (s Sum) Minus(other Sum) Sum {
	low, borrow := bits.Sub64(s.low, other.low, 0)
	return Sum{s.high - other.high - int64(borrow), low}
}

// Less reports whether s < other.
func (s Sum) Less(other Sum) bool { return s.Minus(other).high < 0 }

// Int64 returns the sum, which must fit.
func (s Sum) Int64() int64 { return int64(s.low) }

// Float returns the sum to float64 precision.
func (s Sum) Float() float64 {
	if s.Fits() {
		return float64(int64(s.low))
	}
	return float64(s.high)*0x1p64 + float64(s.low)
}

// Product returns x times count, which must not be negative.
func Product(x int64, count int) Sum {
	high, low := bits.Mul64(uint64(x), uint64(count))
	return Sum{int64(high) - x>>63&int64(count), low}
}

// Min returns the smaller sum.
func Min(a, b Sum) Sum {
	if b.Less(a) {
		return b
	}
	return a
}

// Fits reports whether the sum is an int64.
func (s Sum) Fits() bool { return s.high == int64(s.low)>>63 }
