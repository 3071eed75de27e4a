package linear

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// field is arithmetic modulo an odd prime below 2^62, on numbers in Montgomery form.
type field struct{ prime, inverse, one, cube uint64 } // the last is 2^192

func newField(prime uint64) field {
	inverse := prime // modulo 2^64: Newton's method doubles the correct bits, of which an odd number starts with three
	for prime*inverse != 1 {
		inverse *= 2 - prime*inverse
	}
	f := field{prime: prime, inverse: inverse}
	f.one = f.from(1)
	f.cube = f.from(f.from(f.one))
	return f
}

func (f field) from(residue uint64) uint64 { return bits.Rem64(residue, 0, f.prime) }

func (f field) subtract(a, b uint64) uint64 { return a - b + f.prime&uint64(int64(a-b)>>63) }
func (f field) add(a, b uint64) uint64      { return f.subtract(a, f.prime-b) }

func (f field) multiply(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	excess, _ := bits.Mul64(low*f.inverse, f.prime)
	return f.subtract(high, excess)
}

// invert is Euclid's algorithm, on a number that is not zero.
func (f field) invert(a uint64) uint64 {
	if a == f.one || a == f.prime-f.one {
		return a
	}
	rest, next, factor, nextFactor := int64(f.prime), int64(a), int64(0), int64(1)
	for next > 1 {
		times := rest / next
		rest, next, factor, nextFactor = next, rest-times*next, nextFactor, factor-times*nextFactor
	}
	return f.multiply(f.subtract(uint64(nextFactor), 0), f.cube)
}

type primeSpace struct {
	columns[uint64]
	field
}

func newPrimeSpace(residues columns[uint64], prime uint64) *primeSpace {
	s := &primeSpace{residues, newField(prime)}
	for i, residue := range s.value {
		s.value[i] = s.from(residue)
	}
	return s
}

type primeBasis struct {
	*primeSpace
	pivots
	meter      *matroid.Meter
	operations [][]uint64
	image      []uint64
	nonzero    []int32 // the rows of the image that are
	currentRow []uint64
}

func (s *primeSpace) NewBasis(meter *matroid.Meter, most int) Basis {
	memory.Require("a basis of the matrix", wordBytes*float64(s.height)*float64(min(most, s.height)))
	return &primeBasis{s, newPivots(s.height), meter, nil, make([]uint64, s.height), nil, make([]uint64, s.height)}
}

// transform applies the row operations to a column.
func (b *primeBasis) transform(column int32) {
	image, f := b.image, b.field
	clear(image)
	rows, values := b.column(column)
	for i, row := range rows {
		if b.placeOf[row] == free {
			image[row] = f.add(image[row], values[i])
			continue
		}
		for target, factor := range b.operations[b.placeOf[row]][:len(image)] {
			if factor != 0 {
				image[target] = f.add(image[target], f.multiply(factor, values[i]))
			}
		}
		b.meter.Spend(len(image) / 8)
	}
	b.nonzero = b.nonzero[:0]
	for row, value := range image {
		if value != 0 {
			b.nonzero = append(b.nonzero, int32(row))
		}
	}
	b.meter.Spend(1 + len(image)/8)
}

// pivot makes the image the unit vector of a row.
func (b *primeBasis) pivot(row int32) {
	f, scale := b.field, b.invert(b.image[row])
	for _, operation := range b.operations {
		if operation[row] == 0 {
			continue
		}
		factor := f.multiply(operation[row], scale)
		for _, target := range b.nonzero {
			operation[target] = f.subtract(operation[target], f.multiply(factor, b.image[target]))
		}
		operation[row] = factor
		b.meter.Spend(len(b.nonzero) / 8)
	}
	b.meter.Spend(len(b.operations))
}

func (b *primeBasis) Extend(column int32) bool {
	if b.full() {
		return false
	}
	b.transform(column)
	for _, row := range b.nonzero {
		if b.placeOf[row] == free {
			b.operations = append(b.operations, make([]uint64, b.height))
			b.operations[b.claim(row)][row] = b.one
			b.pivot(row)
			return true
		}
	}
	return false
}

func (b *primeBasis) Support(column int32) []int32 {
	b.transform(column)
	b.support = b.support[:0]
	for _, row := range b.nonzero {
		b.support = append(b.support, b.placeOf[row])
	}
	return b.support
}

func (b *primeBasis) Users(place int32) (uses func(int32) bool, among []int32) {
	for other, operation := range b.operations {
		b.currentRow[b.rowAt[other]] = operation[b.rowAt[place]]
	}
	b.meter.Spend(len(b.operations))
	return func(column int32) bool { return b.product(b.meter, b.currentRow, column) != 0 }, nil
}

func (s *primeSpace) product(meter *matroid.Meter, byRow []uint64, column int32) (sum uint64) {
	rows, values := s.column(column)
	for i, row := range rows {
		if byRow[row] != 0 {
			sum = s.add(sum, s.multiply(byRow[row], values[i]))
		}
	}
	meter.Spend(1 + len(rows)/8)
	return sum
}

func (b *primeBasis) Replace(place, column int32) {
	b.transform(column)
	b.pivot(b.rowAt[place])
}

// primeFor draws a prime in [2^61, 2^62) from a hash of the matrix. Columns independent modulo
// it are independent over the rationals. The converse fails only where it divides a minor, and
// a minor of b bits has at most b/61 of the 5e16 such primes as factors. Since the draw depends on
// every entry, a matrix cannot be fitted to its prime, yet every run draws the same one.
func primeFor(m Matrix) uint64 {
	hash := sha256.New()
	for _, part := range []any{m.Starts, m.Rows, m.Ints, m.Floats} {
		_ = binary.Write(hash, binary.LittleEndian, part) // a hash never fails to take bytes
	}
	for _, value := range m.Fractions {
		hash.Write([]byte(value.Num().Text(32) + "/" + value.Denom().Text(32) + " "))
	}
	random := rand.NewChaCha8([32]byte(hash.Sum(nil)))
	for {
		if candidate := random.Uint64()>>3 | 1<<61 | 1; new(big.Int).SetUint64(candidate).ProbablyPrime(0) {
			return candidate
		}
	}
}

// residues reduces the values modulo a prime. A float is the binary fraction that it holds, which
// makes sense only if the prime stands in for the rationals.
func (m Matrix) residues(prime uint64, rational bool) ([]uint64, error) {
	residues, modulus := make([]uint64, len(m.Rows)), new(big.Int).SetUint64(prime)
	reduce := func(value int64) uint64 { return uint64(value%int64(prime)+int64(prime)) % prime }
	divide := func(value *big.Rat) (residue uint64, ok bool) {
		inverse := new(big.Int).ModInverse(value.Denom(), modulus)
		if inverse == nil {
			return 0, false
		}
		return inverse.Mod(inverse.Mul(inverse, value.Num()), modulus).Uint64(), true
	}
	for i, value := range m.Ints {
		residues[i] = reduce(value)
	}
	for i, value := range m.Floats {
		if whole := value == math.Trunc(value); whole && math.Abs(value) < 1<<62 {
			residues[i] = reduce(int64(value))
		} else if !whole && !rational {
			return nil, m.refuse(i, "is %v, which is not an integer", fault.Value(value))
		} else {
			residues[i], _ = divide(new(big.Rat).SetFloat64(value)) // by one, or by a power of two modulo an odd prime
		}
	}
	for i, value := range m.Fractions {
		residue, ok := divide(value)
		if !ok {
			return nil, m.refuse(i, "is %v, whose denominator is zero modulo %d", value, prime)
		}
		residues[i] = residue
	}
	return residues, nil
}
