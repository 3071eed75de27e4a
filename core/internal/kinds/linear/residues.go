package linear

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"math/big"
	"math/rand/v2"

	"matroidint/core/internal/system/fault"
)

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
