package tests

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

const (
	sizeAny = iota
	sizeMax
	sizeExact
)

const (
	infeasible = 3
	bottleneck = 1
	small      = 7 // elements
	everything = 1<<small - 1
)

// known is a small matroid, and the rank of each set from the definition. A set is a mask.
type known struct {
	handle abi.Handle
	rank   func(set uint) int
}

func (m known) independent(set uint) bool { return m.rank(set) == bits.OnesCount(set) }

func maskOf(elements []int64) (set uint) {
	for _, e := range elements {
		set |= 1 << e
	}
	return set
}

func membersOf(set uint) (elements []int64) {
	for ; set != 0; set &= set - 1 {
		elements = append(elements, int64(bits.TrailingZeros(set)))
	}
	return elements
}

// knownVectors is a backtracking matroid. A span has two to the power of its rank vectors.
func knownVectors(t *testing.T, random *rand.Rand, n, dimensions int) known {
	vectors := abi.Vectors(drawn[uint64](random, n, 1<<dimensions))
	handle, _ := watched(t, n, vectors.Open)
	return known{handle, func(set uint) int {
		span := []uint64{0}
		for _, e := range membersOf(set) {
			if slices.Contains(span, vectors[e]) {
				continue
			}
			for _, v := range span {
				span = append(span, v^vectors[e])
			}
		}
		return bits.Len(uint(len(span))) - 1
	}}
}

// catalogue makes matroids of the same size: backtracking ones, alone and under each operation, and a built-in one.
var catalogue = []func(t *testing.T, random *rand.Rand) known{
	func(t *testing.T, random *rand.Rand) known { return knownVectors(t, random, small, 4) },
	func(t *testing.T, random *rand.Rand) known {
		whole, kept := knownVectors(t, random, small+2, 3), membersOf(everything<<2)
		slices.Reverse(kept)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.RestrictionNew(whole.handle, kept, small, out) })
		return known{handle, func(set uint) int { return whole.rank(bits.Reverse(set) >> (bits.UintSize - small - 2)) }}
	},
	func(t *testing.T, random *rand.Rand) known {
		whole := knownVectors(t, random, small+2, 5)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.ContractionNew(whole.handle, []int64{0, 1}, 2, out) })
		return known{handle, func(set uint) int { return whole.rank(set<<2|3) - whole.rank(3) }}
	},
	func(t *testing.T, random *rand.Rand) known {
		whole := knownVectors(t, random, small, 4)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.TruncationNew(whole.handle, 3, out) })
		return known{handle, func(set uint) int { return min(3, whole.rank(set)) }}
	},
	func(t *testing.T, random *rand.Rand) known {
		primal := knownVectors(t, random, small, 3)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.DualNew(primal.handle, out) })
		return known{handle, func(set uint) int { return bits.OnesCount(set) + primal.rank(everything^set) - primal.rank(everything) }}
	},
	func(t *testing.T, random *rand.Rand) known {
		a, b := knownVectors(t, random, 3, 2), knownVectors(t, random, small-3, 2)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.DirectSumNew([]abi.Handle{a.handle, b.handle}, 2, out) })
		return known{handle, func(set uint) int { return a.rank(set&7) + b.rank(set>>3) }}
	},
	func(t *testing.T, random *rand.Rand) known {
		a, b := knownVectors(t, random, small, 2), knownVectors(t, random, small, 2)
		handle := made(t, func(out *abi.Handle) abi.Status { return lib.UnionNew([]abi.Handle{a.handle, b.handle}, 2, out) })
		return known{handle, func(set uint) int {
			rank := a.rank(set)
			for part := set; part != 0; part = (part - 1) & set {
				rank = max(rank, a.rank(set^part)+b.rank(part))
			}
			return rank
		}}
	},
	func(t *testing.T, random *rand.Rand) known {
		blocks := drawn[int64](random, small, 4)
		return known{partition(t, blocks...), func(set uint) int {
			var used uint
			for _, e := range membersOf(set) {
				used |= 1 << blocks[e]
			}
			return bits.OnesCount(used)
		}}
	},
}

// eachPair runs a test on every ordered pair of the catalogue.
func eachPair(t *testing.T, test func(t *testing.T, random *rand.Rand, first, second known)) {
	eachSeed(t, len(catalogue)*len(catalogue), func(t *testing.T, seed int) {
		random := seeded(seed)
		test(t, random, catalogue[seed/len(catalogue)](t, random), catalogue[seed%len(catalogue)](t, random))
	})
}

// puzzle is a small problem, with what enumeration needs to solve it.
type puzzle struct {
	*abi.Problem
	weights  []float64
	feasible []uint
}

func newPuzzle(random *rand.Rand, first, second known) puzzle {
	ints := drawn[int64](random, small, 20)
	p := puzzle{Problem: pose(first.handle, second.handle, ints...), weights: make([]float64, small)}
	for e := range ints {
		ints[e] -= 4
		p.weights[e] = float64(ints[e])
	}
	if random.IntN(3) == 0 {
		for e := range ints {
			p.weights[e] += random.Float64()
		}
		p.IntWeights, p.RealWeights = nil, &p.weights[0]
	}
	p.SizeRule, p.Minimize = random.Int64N(3), random.Int64N(2)
	if p.SizeRule == sizeExact {
		p.Size = 1 + random.Int64N(3)
	}
	pins := []int64{random.Int64N(3), 3 + random.Int64N(small-3)}
	p.Pins = abi.Pins{Require: &pins[0], RequireCount: random.Int64N(3) / 2, Forbid: &pins[1], ForbidCount: random.Int64N(3) / 2}

	required, forbidden, largest := maskOf(pins[:p.RequireCount]), maskOf(pins[1:][:p.ForbidCount]), 0
	for set := range uint(everything + 1) {
		if set&(required|forbidden) == required && first.independent(set) && second.independent(set) {
			p.feasible, largest = append(p.feasible, set), max(largest, bits.OnesCount(set))
		}
	}
	size := []int{sizeMax: largest, sizeExact: int(p.Size)}[p.SizeRule]
	p.feasible = slices.DeleteFunc(p.feasible, func(set uint) bool { return p.SizeRule != sizeAny && bits.OnesCount(set) != size })
	return p
}

// gain is a weight or a value, turned so that more is better.
func (p puzzle) gain(value float64) float64 { return value * float64(1-2*p.Minimize) }

// gains are those of the feasible sets that pass a test, from the best down.
func (p puzzle) gains(passes func(set uint) bool) (gains []float64) {
	for _, set := range p.feasible {
		total := 0.0
		for _, e := range membersOf(set) {
			total += p.gain(p.weights[e])
		}
		if passes(set) {
			gains = append(gains, total)
		}
	}
	slices.Sort(gains)
	slices.Reverse(gains)
	return gains
}

func (p puzzle) worst(set uint) float64 {
	worst := math.Inf(1)
	for _, e := range membersOf(set) {
		worst = min(worst, p.gain(p.weights[e]))
	}
	return worst
}

// expect holds a result to the one of that place among the gains, counted from 0.
func (p puzzle) expect(t *testing.T, result *abi.Result, gains []float64, place int) {
	t.Helper()
	if place >= len(gains) {
		require.EqualValues(t, infeasible, result.Status)
		return
	}
	require.Zero(t, result.Status)
	require.Contains(t, p.feasible, chosen(result))
	require.InDelta(t, gains[place], p.gain(result.Value), 1e-6)
}

func chosen(result *abi.Result) uint { return maskOf(unsafe.Slice(result.Indices, result.Size)) }
func anySet(uint) bool               { return true }

func TestBacktrackingRanksMatchEnumeration(t *testing.T) {
	eachSeed(t, len(catalogue), func(t *testing.T, seed int) {
		m, out, count := catalogue[seed](t, seeded(seed)), make([]int64, small), new(int64)
		require.Equal(t, abi.OK, lib.Check(m.handle, 1, 5, nil, nil))
		for set := range uint(everything + 1) {
			members, closure := membersOf(set), uint(0)
			require.Equal(t, abi.OK, lib.Rank(m.handle, members, int64(len(members)), nil, count))
			require.EqualValues(t, m.rank(set), *count)
			for e := range small {
				if m.rank(set|1<<e) == int(*count) {
					closure |= 1 << e
				}
			}
			require.Equal(t, abi.OK, lib.Closure(m.handle, members, int64(len(members)), nil, out, count))
			require.Equal(t, closure, maskOf(out[:*count]))
		}
	})
}

func TestBacktrackingSolvesAndInquiriesMatchEnumeration(t *testing.T) {
	eachPair(t, func(t *testing.T, random *rand.Rand, first, second known) {
		p := newPuzzle(random, first, second)
		best, gains := solve(t, p.Problem, nil), p.gains(anySet)
		p.expect(t, best, gains, 0)
		if len(gains) == 0 {
			return
		}
		inquiry, margin := new(abi.Handle), new(float64)
		require.Equal(t, abi.OK, lib.InquiryNew(p.Problem, nil, best, inquiry))
		defer lib.InquiryFree(*inquiry)
		for e := range int64(small) {
			others := append(p.gains(func(set uint) bool { return (set^chosen(best))>>e&1 == 1 }), math.Inf(-1))
			require.Equal(t, abi.OK, lib.InquiryMargin(*inquiry, e, nil, margin, nil))
			require.InDelta(t, min(gains[0]-others[0], math.MaxFloat64), min(*margin, math.MaxFloat64), 1e-6)
		}
		for place := 1; place <= min(3, len(gains)); place++ {
			other := abi.New[abi.Result]()
			require.Equal(t, abi.OK, lib.InquiryNext(*inquiry, nil, other))
			p.expect(t, other, gains, place)
			require.Equal(t, abi.OK, lib.ResultFree(other))
		}
	})
}

func TestBacktrackingBottlenecksMatchEnumeration(t *testing.T) {
	eachPair(t, func(t *testing.T, random *rand.Rand, first, second known) {
		p := newPuzzle(random, first, second)
		for p.SizeRule == sizeAny {
			p = newPuzzle(random, first, second)
		}
		p.Objective = bottleneck
		level := math.Inf(-1)
		for _, set := range p.feasible {
			level = max(level, p.worst(set))
		}
		p.expect(t, solve(t, p.Problem, nil), p.gains(func(set uint) bool { return p.worst(set) == level }), 0)
	})
}

func TestBacktrackingStableSetsAreStable(t *testing.T) {
	eachPair(t, func(t *testing.T, random *rand.Rand, first, second known) {
		var scores [2][]float64
		for side := range scores {
			for _, score := range random.Perm(small) {
				scores[side] = append(scores[side], float64(1+score))
			}
		}
		out, count := make([]int64, small), new(int64)
		require.Equal(t, abi.OK, lib.StableSet(first.handle, second.handle, scores[0], scores[1], small, nil, out, count))
		set := maskOf(out[:*count])
		require.True(t, first.independent(set) && second.independent(set))
		wants := func(m known, scores []float64, e int64) bool {
			better := slices.DeleteFunc(membersOf(set), func(member int64) bool { return scores[member] < scores[e] })
			return m.independent(maskOf(better) | 1<<e)
		}
		for _, e := range membersOf(everything ^ set) {
			require.False(t, wants(first, scores[0], e) && wants(second, scores[1], e))
		}
	})
}
