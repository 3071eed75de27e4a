package testkit

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/kinds/linear"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Maker draws a matroid on n elements.
type Maker func(random *rand.Rand, n int) Case

// Makers lists one for every kind.
func Makers() []Maker {
	return []Maker{uniform, partition, graphic, laminar, transversal, binary, ternary, rational, floating,
		rankOracle, independenceOracle, incremental, backtracking, truncation, dual, minor, sum, union}
}

// Random draws a matroid of any kind on n elements.
func Random(random *rand.Rand, n int) Case {
	makers := Makers()
	if random.IntN(3) > 0 { // keeps the nesting finite
		makers = makers[:9]
	}
	return makers[random.IntN(len(makers))](random, n)
}

func uniform(random *rand.Rand, n int) Case {
	rank := random.IntN(n + 2)
	return tabulate("uniform", fault.Must(kinds.NewUniform(int64(n), int64(rank))), func(mask uint) bool {
		return bits.OnesCount(mask) <= rank
	})
}

func partition(random *rand.Rand, n int) Case {
	capacities := draw(random, 1+random.IntN(n+1), random.Int64N(2), 1+random.Int64N(3))
	blocks := draw(random, n, 0, int64(len(capacities)-1))
	return tabulate("partition", fault.Must(kinds.NewPartition(blocks, capacities)), func(mask uint) bool {
		used := make([]int64, len(capacities))
		for _, e := range Members(mask) {
			used[blocks[e]]++
			if used[blocks[e]] > capacities[blocks[e]] {
				return false
			}
		}
		return true
	})
}

func graphic(random *rand.Rand, n int) Case {
	ends := draw(random, 2*n, 0, 1+random.Int64N(int64(n+1)))
	ids, stride := make([]int64, 2*n), []int64{1, -1 << 58}[random.IntN(2)]
	for i, end := range ends {
		ids[i] = end * stride
	}
	return tabulate("graphic", fault.Must(kinds.NewGraphic(ids)), func(mask uint) bool {
		component := make([]uint, n+2)
		for v := range component {
			component[v] = 1 << v
		}
		for _, e := range Members(mask) {
			u, v := component[ends[2*e]], component[ends[2*e+1]]
			if u == v {
				return false
			}
			for _, w := range Members(u | v) {
				component[w] = u | v
			}
		}
		return true
	})
}

func laminar(random *rand.Rand, n int) Case {
	var masks []uint
	starts, members := []int64{0}, []int64{}
	for range 8 {
		mask := random.UintN(1 << n)
		if len(masks) > 0 {
			mask &= masks[random.IntN(len(masks))] ^ random.UintN(2)*(1<<n-1) // inside a set or outside
		}
		if !slices.ContainsFunc(masks, func(other uint) bool { return mask&other != 0 && mask&^other != 0 && other&^mask != 0 }) {
			for _, e := range Members(mask) {
				members = append(members, int64(e))
			}
			masks, starts = append(masks, mask), append(starts, int64(len(members)))
		}
	}
	capacities := draw(random, len(masks), random.Int64N(2), 3)
	minimums := draw(random, len(masks), 0, random.Int64N(2))
	m, err := kinds.NewLaminar(int64(n), starts, members, capacities, minimums)
	extendable := make([]bool, 1<<n)
	for mask := uint(1<<n - 1); mask < 1<<n; mask-- {
		extendable[mask] = true
		for i, set := range masks {
			count := int64(bits.OnesCount(mask & set))
			extendable[mask] = extendable[mask] && minimums[i] <= count && count <= capacities[i]
		}
		for e := range n {
			extendable[mask] = extendable[mask] || extendable[mask|1<<e]
		}
	}
	if !extendable[0] && err != nil {
		return laminar(random, n)
	}
	return Case{"laminar", fault.Must(m, err), extendable}
}

func transversal(random *rand.Rand, n int) Case {
	starts, slots, allowed := []int64{0}, []int64{}, make([]uint, n)
	for e := range n {
		own := draw(random, random.IntN(4), 0, int64(n*2/3))
		slots, allowed[e] = append(slots, own...), Mask(own)
		starts = append(starts, int64(len(slots)))
	}
	var matchable func(mask, used uint) bool
	matchable = func(mask, used uint) bool {
		return mask == 0 || slices.ContainsFunc(Members(allowed[bits.TrailingZeros(mask)]&^used), func(slot int32) bool {
			return matchable(mask&(mask-1), used|1<<slot)
		})
	}
	return tabulate("transversal", fault.Must(kinds.NewTransversal(starts, slots)), func(mask uint) bool { return matchable(mask, 0) })
}

func binary(random *rand.Rand, n int) Case   { return matrix(random, n, 2) }
func ternary(random *rand.Rand, n int) Case  { return matrix(random, n, 3) }
func rational(random *rand.Rand, n int) Case { return matrix(random, n, linear.Rational) }
func floating(random *rand.Rand, n int) Case { return matrix(random, n, linear.Real) }

func matrix(random *rand.Rand, n int, field int64) Case {
	const height = 5
	m, dense := linear.Matrix{Starts: []int64{0}}, make([][height]int64, n)
	for e := range n {
		scale := math.Ldexp(0.1, random.IntN(1800)-900)
		for range random.IntN(5) {
			row, value := random.Int64N(height), random.Int64N(5)-2
			m.Rows = append(m.Rows, row)
			if field == linear.Real {
				m.Floats = append(m.Floats, scale*float64(value))
			} else {
				m.Ints = append(m.Ints, value)
			}
			dense[e][row] += value
		}
		m.Starts = append(m.Starts, int64(len(m.Rows)))
	}
	modulus := field
	if field < 2 {
		modulus = 1<<31 - 1 // above every minor
	}
	return tabulate(fmt.Sprint("linear over ", field), fault.Must(kinds.NewLinear(m, field)), func(mask uint) bool {
		columns := matroid.Gather(dense, Members(mask))
		for i, column := range columns {
			pivot := slices.IndexFunc(column[:], func(value int64) bool { return value%modulus != 0 })
			if pivot < 0 {
				return false
			}
			for j, later := range columns[i+1:] {
				for row := range later {
					columns[i+1+j][row] = (later[row]*column[pivot] - column[row]*later[pivot]) % modulus
				}
			}
		}
		return true
	})
}
