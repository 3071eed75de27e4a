package vector

import "math"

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
