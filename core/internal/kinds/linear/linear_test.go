package linear

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// rankModulo is plain Gaussian elimination.
func rankModulo(prime int64, dense [][]int64, chosen []int32) (rank int) {
	var reduced [][]int64
	for _, j := range chosen {
		column := slices.Clone(dense[j])
		for _, earlier := range reduced {
			pivot := slices.IndexFunc(earlier, func(value int64) bool { return value%prime != 0 })
			for row, factor := 0, column[pivot]; row < len(column) && factor != 0; row++ {
				column[row] = (column[row]*earlier[pivot] - earlier[row]*factor) % prime
			}
		}
		if slices.ContainsFunc(column, func(value int64) bool { return value%prime != 0 }) {
			reduced = append(reduced, column)
		}
	}
	return len(reduced)
}

func TestEveryBasisAgreesWithElimination(t *testing.T) {
	for seed, c := range []struct {
		field           int64
		height, columns int
		space           Space
	}{{2, 70, 90, &binarySpace{}}, {5, 9, 16, &primeSpace{}}, {5, 100, 130, &sparseSpace{}}, {Rational, 100, 130, &sparseSpace{}}, {Real, 9, 16, &realSpace{}}} {
		random, m, prime := rand.New(rand.NewPCG(uint64(seed), 0)), Matrix{Starts: []int64{0}}, c.field
		if prime < 2 {
			prime = 1<<31 - 1
		}
		var dense [][]int64
		for j := range c.columns {
			dense = append(dense, make([]int64, c.height))
			for range 3 {
				row, value := random.IntN(c.height), random.Int64N(7)-3
				m.Rows, m.Ints, dense[j][row] = append(m.Rows, int64(row)), append(m.Ints, value), dense[j][row]+value
			}
			m.Starts = append(m.Starts, int64(len(m.Rows)))
		}
		space := fault.Must(NewSpace(m, wide.Convert[int32](m.Rows), c.height, c.field))
		require.IsType(t, c.space, space)
		basis := space.NewBasis(new(matroid.Meter), c.columns)
		var members []int32
		for j := range int32(c.columns) {
			isNew := rankModulo(prime, dense, append(members, j)) > len(members)
			require.Equal(t, isNew, basis.Extend(j))
			if isNew {
				members = append(members, j)
			}
		}
		for range 80 {
			column, place := random.Int32N(int32(c.columns)), random.Int32N(int32(len(members)))
			support := slices.Clone(basis.Support(column))
			if len(support) > 0 && random.IntN(2) == 0 {
				place = support[random.IntN(len(support))]
			}
			exchanged := slices.Clone(members)
			exchanged[place] = column
			isBasis := rankModulo(prime, dense, exchanged) == len(members)
			uses, among := basis.Users(place)
			require.Equal(t, isBasis, slices.Contains(support, place))
			require.Equal(t, isBasis, uses(column) && (among == nil || slices.Contains(among, column)))
			if isBasis {
				basis.Replace(place, column)
				members = exchanged
			}
		}
	}
}

func TestFieldArithmeticAgreesWithBigNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, prime := range []uint64{3, 1<<31 - 1, primeFor(Matrix{})} {
		f, whole := newField(prime), func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
		for range 200 {
			a, b := 1+random.Uint64N(prime-1), random.Uint64N(prime)
			product := new(big.Int).Mul(whole(a), whole(b))
			require.Equal(t, f.from(product.Mod(product, whole(prime)).Uint64()), f.multiply(f.from(a), f.from(b)))
			require.Equal(t, (a+b)%prime, f.add(a, b))
			require.Equal(t, f.one, f.multiply(a, f.invert(a)))
		}
	}
}

func TestRealsBetweenTheTolerancesAreUnclear(t *testing.T) {
	for gap, expected := range map[float64]string{1e-15: "false <nil>", 1e-12: "false " + ErrUnclear.Error(), 1e-9: "true <nil>"} {
		m := Matrix{Starts: []int64{0, 1, 3}, Rows: []int64{0, 0, 1}, Floats: []float64{1, 1, gap}}
		basis, extended := fault.Must(NewSpace(m, []int32{0, 0, 1}, 2, Real)).NewBasis(new(matroid.Meter), 2), false
		basis.Extend(0)
		err := fault.Catch(func() { extended = basis.Extend(1) })
		require.Equal(t, expected, fmt.Sprint(extended, err))
	}
}

func TestARefusedEntryHasItsPlace(t *testing.T) {
	m := Matrix{Starts: []int64{0, 1, 1, 2}, Rows: []int64{4, 9}, Floats: []float64{1, 0.5}}
	_, err := NewSpace(m, []int32{0, 1}, 2, 3)
	d := fault.DetailsOf(err)
	require.Equal(t, []any{"matrix", int64(9), int64(2), 0.5}, []any{d.Argument, d.Row, d.Column, d.Value})
}
