package general

// This file is for weights that span more than the engine's 60 bits: floats in several scales, and
// integers near the limits of int64. It works in whole multiples of the weights' lowest bit.
//
// Suppose that a split proves a set to be within a gap of the best. In one matroid, take the elements
// whose shares are above a jump larger than that gap. A set that has fewer of them than it could
// loses the whole jump, so every set as good as ours has as many as it can. Shrinking the jump to just
// above the gap therefore takes the same from all those sets, and still rules out the others. With all
// jumps shrunk, in both matroids, the shares add up to far smaller weights with the same best sets.
// Solving those gives a smaller gap, and what was taken from the shares is added back to the new split.

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Grain turns weights into whole multiples of 2^Exponent, and back.
type Grain struct{ Exponent int }

// GrainOf returns the largest power of two that divides every weight. For integers it is one.
func GrainOf[W int64 | float64](weights []W) (g Grain, width int) {
	if wide.IsInteger[W]() {
		return g, 64
	}
	lowest, highest := math.MaxInt, -1074
	for _, weight := range weights {
		if fraction, exponent := math.Frexp(float64(weight)); weight != 0 {
			lowest, highest = min(lowest, exponent-53+bits.TrailingZeros64(uint64(math.Abs(fraction)*0x1p53))), max(highest, exponent)
		}
	}
	lowest = min(lowest, highest)
	return Grain{lowest}, highest - lowest
}

// Whole returns each number times a sign, in grains and rounded toward zero.
func Whole[W int64 | float64](meter *matroid.Meter, g Grain, numbers []W, sign int64) []big.Int {
	whole, factor := make([]big.Int, len(numbers)), big.NewInt(sign)
	var exact big.Float
	for e, number := range numbers {
		if wide.IsInteger[W]() {
			whole[e].SetInt64(int64(number))
		} else {
			exact.SetMantExp(exact.SetFloat64(float64(number)), -g.Exponent).Int(&whole[e])
		}
		whole[e].Mul(&whole[e], factor)
		meter.Spend(8)
	}
	return whole
}

// Float rounds a number of grains, perhaps to infinity.
func (g Grain) Float(whole *big.Int) float64 {
	exact := new(big.Float).SetInt(whole)
	rounded, _ := exact.SetMantExp(exact, g.Exponent).Float64()
	return rounded
}

// ErrLooseBound is for a bound that is too large to be given, beside a value that is not.
var ErrLooseBound = fault.PastLimit("", "the bound is too large")

// TooLarge is the error for a whole number that is no int64.
func TooLarge(name string, about float64) error {
	kind := fault.ErrLimit
	if name == "bound" {
		kind = ErrLooseBound
	}
	return fault.New(kind, "", "the %s, about %.3g, is past the range of 64-bit integers; use floats", name, about)
}

// RequireRefining refuses a refinement of n weights, of so many bits, that would not fit in memory.
func RequireRefining(n, width int) {
	memory.Require("weights in several scales", float64(n)*8*(100+float64(width)/8))
}

// Refined is a set and the first matroid's shares, in grains.
type Refined struct {
	Set        []matroid.Element
	Split      []big.Int
	Value, Gap *big.Int
}

// refinement is the problem that is left, as the two matroids' shares of it.
type refinement struct {
	*Solver
	feasible *Feasible // nil for any size
	set      []matroid.Element
	shares   [2][]big.Int
	orders   [2][]matroid.Element // by decreasing share
	gap      *big.Int
}

// Refine improves a feasible set and any split until enough says so of the set and its gap, until
// time is up, or until the gap stops falling.
func (s *Solver) Refine(weights []big.Int, feasible *Feasible, set []matroid.Element, split []big.Int,
	enough func(set []matroid.Element, gap *big.Int) bool) Refined {
	r, taken := s.refinementOf(weights, feasible, set, split), make([]big.Int, len(weights))
	s.Epsilon, s.refining = 0, true
	for tolerance := 1e-13; !enough(r.set, r.gap) && !s.Interrupted; {
		r.shrink(0, taken)
		r.shrink(1, nil)
		next := r.solve(tolerance)
		stalled := new(big.Int).Lsh(next.gap, 1).Cmp(r.gap) > 0
		if next.gap.Cmp(r.gap) < 0 {
			r = next
		}
		if stalled && tolerance == 0 {
			break
		} else if stalled {
			tolerance = 0
		}
	}
	return s.refined(weights, r, taken, enough(r.set, r.gap))
}

func (s *Solver) refined(weights []big.Int, r *refinement, taken []big.Int, proved bool) Refined {
	split := r.shares[0]
	for e := range split {
		split[e].Add(&split[e], &taken[e])
	}
	if r.feasible == nil {
		r.set = slices.DeleteFunc(slices.Clone(r.set), func(e matroid.Element) bool { return weights[e].Sign() <= 0 })
	}
	if !proved { // the bound that is reported must be the split's own
		r = s.refinementOf(weights, r.feasible, r.set, split)
	}
	return Refined{r.set, split, total(weights, r.set), r.gap}
}

func total(values []big.Int, set []matroid.Element) *big.Int {
	sum := new(big.Int)
	for _, e := range set {
		sum.Add(sum, &values[e])
	}
	return sum
}

// refinementOf orders the shares, and finds the gap between their bound and the set.
func (s *Solver) refinementOf(weights []big.Int, feasible *Feasible, set []matroid.Element, split []big.Int) *refinement {
	r := &refinement{Solver: s, feasible: feasible, set: set, shares: [2][]big.Int{split, make([]big.Int, len(split))}}
	for e := range split {
		r.shares[1][e].Sub(&weights[e], &split[e])
		s.Meters[0].Spend(2)
	}
	r.gap = total(weights, set)
	r.gap.Neg(r.gap)
	for side, shares := range r.shares {
		order := matroid.All(len(shares))
		slices.SortFunc(order, func(a, b matroid.Element) int {
			s.Meters[side].Spend(2)
			return shares[b].Cmp(&shares[a])
		})
		if r.orders[side] = order; feasible == nil {
			order = slices.DeleteFunc(slices.Clone(order), func(e matroid.Element) bool { return shares[e].Sign() <= 0 })
		}
		best := s.Matroids[side].Greedy(s.Meters[side], order)
		if feasible != nil {
			best = best[:min(len(best), len(set))]
		}
		r.gap.Add(r.gap, total(shares, best))
	}
	if r.gap.Sign() < 0 {
		fault.Abort(fault.ErrInconsistent)
	}
	return r
}

// shrink cuts the jumps in one matroid's shares, working outward from zero, which for a set of any
// size is a share like the others. It adds what it takes to taken, unless that is nil.
func (r *refinement) shrink(side int, taken []big.Int) {
	shares, order := r.shares[side], r.orders[side]
	positive, _ := slices.BinarySearchFunc(order, 0, func(e matroid.Element, _ int) int { return 1 - 2*max(0, shares[e].Sign()) })
	upward := slices.Clone(order[:positive])
	slices.Reverse(upward)
	for direction, outward := range [][]matroid.Element{upward, order[positive:]} {
		longest := new(big.Int).Add(r.gap, big.NewInt(1))
		if direction == 1 {
			longest.Neg(longest)
		}
		var cut, previous, jump big.Int
		for _, e := range outward {
			if jump.Sub(&shares[e], &previous); jump.CmpAbs(longest) > 0 {
				cut.Add(&cut, jump.Sub(&jump, longest))
			}
			previous.Set(&shares[e])
			if shares[e].Sub(&shares[e], &cut); taken != nil {
				taken[e].Add(&taken[e], &cut)
			}
			r.Meters[side].Spend(4)
		}
	}
}

// solve runs the engine on the top bits of the weights that are left, rounded up.
func (r *refinement) solve(tolerance float64) *refinement {
	weights, width := make([]big.Int, len(r.shares[0])), 0
	for e := range weights {
		width = max(width, weights[e].Add(&r.shares[0][e], &r.shares[1][e]).BitLen())
		r.Meters[0].Spend(2)
	}
	shift, rounded := uint(max(0, width-59+bits.Len(uint(len(r.set))))), make([]int64, len(weights))
	var top big.Int
	for e := range weights {
		rounded[e] = -top.Rsh(top.Neg(&weights[e]), shift).Int64()
		r.Meters[0].Spend(2)
	}
	if width <= 40 {
		tolerance = 0
	}
	var answer auction.Answer
	if r.Initial = r.set; r.feasible == nil {
		answer = r.heaviest(rounded, tolerance)
	} else {
		answer = r.heaviestOfSize(rounded, Feasible{r.set, r.feasible.Largest}, tolerance)
	}
	split, set := make([]big.Int, len(weights)), r.set
	for e, share := range answer.Split {
		split[e].Lsh(split[e].SetInt64(share), shift)
		r.Meters[0].Spend(2)
	}
	if total(weights, answer.Set).Cmp(total(weights, set)) > 0 {
		set = answer.Set
	}
	return r.refinementOf(weights, r.feasible, set, split)
}
