package testkit

import (
	"math/bits"
	"math/rand/v2"

	"matroidint/core/internal/kinds"
)

// Maker draws a matroid on n elements.
type Maker func(random *rand.Rand, n int) Case

// Makers lists one for every kind.
func Makers() []Maker {
	return []Maker{uniform, partition, graphic, rankOracle, independenceOracle, truncation}
}

// Random draws a matroid of any kind on n elements.
func Random(random *rand.Rand, n int) Case {
	makers := Makers()
	if random.IntN(2) == 0 { // keeps the nesting finite
		makers = makers[:3]
	}
	return makers[random.IntN(len(makers))](random, n)
}

func uniform(random *rand.Rand, n int) Case {
	rank := random.IntN(n + 2)
	return tabulate("uniform", must(kinds.NewUniform(int64(n), int64(rank))), func(mask uint) bool {
		return bits.OnesCount(mask) <= rank
	})
}

func partition(random *rand.Rand, n int) Case {
	capacities := draw(random, 1+random.IntN(n+1), random.Int64N(2), 1+random.Int64N(3))
	blocks := draw(random, n, 0, int64(len(capacities)-1))
	return tabulate("partition", must(kinds.NewPartition(blocks, capacities)), func(mask uint) bool {
		used := make([]int64, len(capacities))
		for _, e := range Members(mask) {
			if used[blocks[e]]++; used[blocks[e]] > capacities[blocks[e]] {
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
	return tabulate("graphic", must(kinds.NewGraphic(ids)), func(mask uint) bool {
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

func rankOracle(random *rand.Rand, n int) Case {
	c := Random(random, n)
	rank := func(set []int64) (int64, error) { return int64(c.Rank(Mask(set))), nil }
	return Case{"rank oracle of " + c.Name, must(kinds.NewOracle(int64(n), nil, rank)), c.Independent}
}

func independenceOracle(random *rand.Rand, n int) Case {
	c := Random(random, n)
	independent := func(set []int64) (bool, error) { return c.Independent[Mask(set)], nil }
	return Case{"independence oracle of " + c.Name, must(kinds.NewOracle(int64(n), independent, nil)), c.Independent}
}

func truncation(random *rand.Rand, n int) Case {
	c := Random(random, n)
	rank := random.IntN(c.Rank(1<<n-1) + 2)
	return tabulate("truncation of "+c.Name, kinds.NewTruncation(c.Matroid, rank), func(mask uint) bool {
		return c.Independent[mask] && bits.OnesCount(mask) <= rank
	})
}
