// Package testkit makes small random matroids, each with a table of its independent sets worked
// out from the definition, so that tests can compare anything with enumeration.
package testkit

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Case is a matroid and, by bit mask, whether each subset is independent.
type Case struct {
	Name        string
	Matroid     matroid.Matroid
	Independent []bool
}

// Seeded returns a generator that depends on seed alone.
func Seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

// Mask packs a set.
func Mask[I int32 | int64](set []I) (mask uint) {
	for _, e := range set {
		mask |= 1 << e
	}
	return mask
}

// Members unpacks a set.
func Members(mask uint) (set []matroid.Element) {
	for ; mask != 0; mask &= mask - 1 {
		set = append(set, matroid.Element(bits.TrailingZeros(mask)))
	}
	return set
}

// Rank is the size of a largest independent subset.
func (c Case) Rank(mask uint) int {
	var chosen uint
	for _, e := range Members(mask) {
		if c.Independent[chosen|1<<e] {
			chosen |= 1 << e
		}
	}
	return bits.OnesCount(chosen)
}

// Weigh sums weights over a set.
func Weigh[W wide.Weight](weights []W, mask uint) (sum W) {
	for _, e := range Members(mask) {
		sum += weights[e]
	}
	return sum
}

// BestBySize returns the weight of the heaviest common independent set of each size.
func BestBySize[W wide.Weight](first, second Case, weights []W) []W {
	var best []W
	for mask := range uint(len(first.Independent)) {
		if first.Independent[mask] && second.Independent[mask] {
			size, weight := bits.OnesCount(mask), Weigh(weights, mask)
			if size == len(best) {
				best = append(best, weight)
			}
			best[size] = max(best[size], weight)
		}
	}
	return best
}

// Weights draws from one of several ranges: ties, mixed signs, or wide.
func Weights(random *rand.Rand, n int) []int64 {
	ranges := [][2]int64{{1, 1}, {1, 3}, {-3, 3}, {-20, 100}, {1000, 1010}, {0, 1e12}}
	span := ranges[random.IntN(len(ranges))]
	return draw(random, n, span[0], span[1])
}

func draw(random *rand.Rand, n int, lowest, highest int64) []int64 {
	values := make([]int64, n)
	for i := range values {
		values[i] = lowest + random.Int64N(highest-lowest+1)
	}
	return values
}

func tabulate(name string, m matroid.Matroid, independent func(mask uint) bool) Case {
	table := make([]bool, 1<<m.Len())
	for mask := range uint(len(table)) {
		// A set is worth testing only if it stays independent without its lowest element.
		table[mask] = mask == 0 || table[mask&(mask-1)] && independent(mask)
	}
	return Case{name, m, table}
}

// Welcomes reports whether a side that holds set would take e, for nothing or for a member that
// it likes less. If e is in the set, only e itself can make way.
func (c Case) Welcomes(set uint, e matroid.Element, likesLess func(member matroid.Element) bool) bool {
	if set>>e&1 == 1 {
		return likesLess(e)
	}
	for _, member := range Members(set) {
		if likesLess(member) && c.Independent[set^1<<member|1<<e] {
			return true
		}
	}
	return c.Independent[set|1<<e]
}

// SplitBound is the bound that a split of some weights gives, by a greedy run in each matroid. The split is the first's share.
func SplitBound(first, second matroid.Matroid, weights, split []int64) (bound int64) {
	shares := slices.Clone(split)
	for _, m := range []matroid.Matroid{first, second} {
		order := matroid.All(len(shares))
		slices.SortFunc(order, func(a, b matroid.Element) int { return cmp.Compare(shares[b], shares[a]) })
		for _, e := range m.Greedy(new(matroid.Meter), order) {
			bound += max(0, shares[e])
		}
		for e, weight := range weights {
			shares[e] = weight - shares[e]
		}
	}
	return bound
}
