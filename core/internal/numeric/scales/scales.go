// Package scales says how precise an answer in floats has to be. People mark a forbidden or a forced
// choice with a huge weight, and precision relative to the total would then swallow all the others.
//
// The magnitudes of a problem's weights fall into scales, with a new one wherever none lies within a
// factor of a thousand or so. Precision is relative to the chosen weights of the finest scale or, if
// none of that scale is chosen, to its least weight.
package scales

import (
	"iter"
	"math"

	"matroidint/core/internal/numeric/wide"
)

const (
	// Precision is the relative gap up to which an answer in floats counts as optimal. It leaves a checker
	// room below the promised 1e-9.
	Precision = 5e-10

	binades = 1 << 11
	// apart is how many binades in a row must be empty between two scales.
	apart = 10
)

// Seen has the binades of some numbers. The zero value has none.
type Seen [binades]bool

// Key orders numbers by their magnitude, except that zero is last. Its top eleven bits are the binade.
func Key(x float64) uint64 { return math.Float64bits(x)<<1 - 1 }

// Add takes any number. Zero and infinity belong to no scale.
func (s *Seen) Add(x float64) {
	if wide.IsFinite(x) {
		s.AddKey(Key(x))
	}
}

func (s *Seen) AddKey(key uint64) { s[key>>53] = true }

// Of returns the binades of finite numbers.
func Of[W wide.Weight](values []W) *Seen {
	seen := new(Seen)
	for _, value := range values {
		seen.AddKey(Key(float64(value)))
	}
	return seen
}

// Merge adds another's binades.
func (s *Seen) Merge(other *Seen) {
	for binade, seen := range other {
		s[binade] = s[binade] || seen
	}
}

// Finest bounds the magnitudes of the finest scale, and reports whether there are coarser ones.
func (s *Seen) Finest() (least, most float64, others bool) {
	first, last := -1, -1
	for binade, seen := range s[:binades-1] {
		if seen && first < 0 {
			first, last = binade, binade
		} else if seen && binade-last > apart {
			others = true
			break
		} else if seen {
			last = binade
		}
	}
	if first > 0 {
		least = math.Ldexp(1, first-1023)
	}
	return least, math.Ldexp(1, last-1022), others
}

// Allowance is the gap that a precision allows a set with these weights. If more numbers were seen,
// but none finer than the finest, it could only be larger.
func (s *Seen) Allowance(precision float64, chosen iter.Seq[float64]) (allowance float64) {
	least, most, _ := s.Finest()
	for weight := range chosen {
		if magnitude := math.Abs(weight); magnitude <= most {
			allowance += precision * magnitude
		}
	}
	return max(allowance, precision*least)
}

// StaysOne reports that the numbers are surely of one scale once some are removed. The kept ones, which
// are among those that stay, show that their binades do not empty.
func (s *Seen) StaysOne(removed, kept *Seen) bool {
	var sure Seen
	for binade, seen := range s {
		sure[binade] = kept[binade] || seen && !removed[binade]
	}
	least, most, others := sure.Finest()
	lowest, highest, coarser := s.Finest()
	return !others && !coarser && least > 0 && least <= math.Ldexp(lowest, apart) && highest <= math.Ldexp(most, apart)
}

// Chosen yields the weights of a set.
func Chosen[W wide.Weight](weights []W, set []int32) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		for _, e := range set {
			if !yield(float64(weights[e])) {
				return
			}
		}
	}
}
