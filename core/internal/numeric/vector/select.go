package vector

// This file picks among values by their order, without branches that cannot be foreseen.

import "math"

// NthLane returns the value that has n others before it in increasing order.
func NthLane(lanes *[Lanes]float64, n int) float64 {
	switch level {
	case AVX512:
		return nthLanex8(lanes, n)
	case AVX2:
		return nthLanex4(lanes, n)
	}
	copied := *lanes
	return Nth(copied[:], n)
}

// A pivot with less than this share of the values below it may have many ties, which are then set aside too.
const fairShare = 8

// Nth is [NthLane] for any number of values, which it reorders. None may be NaN.
func Nth(values []float64, n int) float64 {
	for draw := uint64(len(values)); len(values) > 1; {
		// Pivots that look random keep patterned input from being slow.
		draw = draw*6364136223846793005 + 1442695040888963407
		a, b, c := values[(draw>>32)*uint64(len(values))>>32], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		below := gather(values, pivot, false)
		if n < below {
			values = values[:below]
			continue
		}
		if below > len(values)/fairShare {
			values, n = values[below:], n-below
			continue
		}
		through := below + gather(values[below:], pivot, true)
		if n < through {
			return pivot
		}
		values, n = values[through:], n-through
	}
	return values[0]
}

// gather moves the values below the pivot, or up to it, to the front, and counts them. It has no
// branch that depends on the values.
func gather(values []float64, pivot float64, inclusive bool) (count int) {
	for i, value := range values {
		values[i] = values[count]
		values[count] = value
		if inclusive {
			count += Bit(value <= pivot)
		} else {
			count += Bit(value < pivot)
		}
	}
	return count
}

// Bit is one for true, and compiles to no branch.
func Bit(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// Ordered maps floats to integers in the same order. Go's min and max are slow on floats, and a
// comparison is a branch that cannot be foreseen; on integers they are one instruction.
func Ordered(x float64) int64 { return flip(int64(math.Float64bits(x))) }

// Unordered undoes [Ordered].
func Unordered(key int64) float64 { return math.Float64frombits(uint64(flip(key))) }

func flip(bits int64) int64 { return bits ^ int64(uint64(bits>>63)>>1) }

// Lowest follows the two least of some values, and the place of the first least, without a branch.
type Lowest struct {
	first, second int64
	At            int
}

// NewLowest starts both at a value.
func NewLowest(value float64) Lowest { return Lowest{Ordered(value), Ordered(value), 0} }

// With takes one more value.
func (l Lowest) With(value float64, at int) Lowest {
	key := Ordered(value)
	return Lowest{min(l.first, key), min(l.second, max(l.first, key)), l.At ^ (l.At^at)&-Bit(key < l.first)}
}

func (l Lowest) Values() (first, second float64) { return Unordered(l.first), Unordered(l.second) }
