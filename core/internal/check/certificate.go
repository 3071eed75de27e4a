// Package check checks answers. It uses a matroid's independence, rank and greedy run, or a
// table's entries, and imports no solver.
package check

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Tolerance is the relative precision to which claims about floats are checked.
const Tolerance = 1e-9

// Weight is either kind of number.
type Weight interface{ int64 | float64 }

// Instance is a problem, and the meters for its two matroids.
type Instance[W Weight] struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Weights  []W
	Minimize bool
	Sized    bool // the bound is over sets of the claim's size
}

// Claim is what a result asserts.
type Claim[W Weight] struct {
	Set          []matroid.Element
	Value, Bound W
	Optimal      bool // the value is the bound
	// Most is the largest size that a sized bound must cover, if that is more than the set's.
	Most        int
	Interrupted bool // the bound may be weaker than the split's own
	Split       []W
	Finer       []float64 // further layers of the split, one after another
}

// Check returns nil if the claim holds.
func Check[W Weight](instance Instance[W], claim Claim[W]) error {
	value, slack, err := checkValue(instance, claim)
	if err != nil {
		return err
	}
	if len(claim.Split) != len(instance.Weights) {
		return fault.Refuted("the split has %d entries for %d elements", len(claim.Split), len(instance.Weights))
	}
	for e, share := range claim.Split {
		if !wide.IsFinite(share) {
			return fault.Refuted("the split of element %d is %v", e, share)
		}
	}
	if len(claim.Finer)%max(1, len(claim.Split)) != 0 || slices.ContainsFunc(claim.Finer, func(share float64) bool { return !wide.IsFinite(share) }) {
		return fault.Refuted("the finer splits must be whole lists of finite numbers")
	}
	least, most := len(claim.Set), max(claim.Most, len(claim.Set))
	var bound total[W]
	if len(claim.Finer) == 0 {
		bound = instance.bound(claim.Split, least, most)
	} else {
		bound = instance.layeredBound(claim.Split, claim.Finer, least, most)
	}
	allowance := scales.Of(instance.Weights).Allowance(Tolerance, scales.Chosen(instance.Weights, claim.Set))
	slack = max(slack, allowance, Tolerance*math.Abs(float64(claim.Bound)))
	weaker := bound.compare(claim.Bound, slack)
	if instance.Minimize {
		weaker = -weaker
	}
	if weaker > 0 || weaker < 0 && !claim.Interrupted {
		return fault.Refuted("the split gives the bound %v, not %v", bound, claim.Bound)
	}
	if claim.Optimal && (bound.compare(claim.Value, slack) != 0 || value.compare(claim.Bound, slack) != 0) {
		return fault.Refuted("the status is optimal, but the value is %v and the bound %v", claim.Value, claim.Bound)
	}
	if gap := distance(bound, value); claim.Optimal && gap > allowance {
		return fault.Refuted("the status is optimal, but the split leaves a gap of %.3g, which is too much beside the finer weights", gap)
	}
	return nil
}

func distance[W Weight](a, b total[W]) float64 {
	rounded, _ := new(big.Float).SetPrec(exactBits).Sub(a.exact(), b.exact()).Float64()
	return math.Abs(rounded)
}

// AsGood reports whether a set is within the tolerance of a rival's weight, or better.
func AsGood[W Weight](instance Instance[W], set, rival []matroid.Element) bool {
	var lead total[W]
	for _, e := range rival {
		lead.add(instance.Weights[e])
	}
	for _, e := range set {
		lead.subtract(instance.Weights[e])
	}
	behind := lead.compare(0, scales.Of(instance.Weights).Allowance(Tolerance/2, scales.Chosen(instance.Weights, set)))
	return behind == 0 || behind > 0 == instance.Minimize
}

// CheckValue returns nil if the claim's set is independent and weighs its value.
func CheckValue[W Weight](instance Instance[W], claim Claim[W]) error {
	_, _, err := checkValue(instance, claim)
	return err
}

// checkValue also returns the weight, and the error allowed in floats.
func checkValue[W Weight](instance Instance[W], claim Claim[W]) (value total[W], slack float64, err error) {
	if !wide.IsFinite(claim.Value) || !wide.IsFinite(claim.Bound) {
		return value, 0, fault.Refuted("the value %v and the bound %v must be finite", claim.Value, claim.Bound)
	}
	for _, e := range claim.Set {
		value.add(instance.Weights[e])
		slack += Tolerance * math.Abs(float64(instance.Weights[e]))
	}
	if err = CheckSet(instance.Matroids, instance.Meters, claim.Set); err == nil && value.compare(claim.Value, slack) != 0 {
		err = fault.Refuted("the set weighs %v, not %v", value, claim.Value)
	}
	return value, slack, err
}

// CheckSet returns nil if set is independent in both matroids.
func CheckSet(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, set []matroid.Element) error {
	for side, name := range []string{"first", "second"} {
		if !matroid.Independent(matroids[side], meters[side], set) {
			return fault.Refuted("the set is not independent in the %s matroid", name)
		}
	}
	return nil
}

// CoverBound returns rank1(cover) + rank2(the rest), which no common independent set exceeds.
func CoverBound(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, cover []matroid.Element) int {
	rest := matroid.Complement(matroids[0].Len(), cover)
	return matroid.Rank(matroids[0], meters[0], cover) + matroid.Rank(matroids[1], meters[1], rest)
}

// share is one side's part of a weight, held exactly as high + low.
type share[W Weight] struct {
	high, low W
	element   matroid.Element
}

// bound is over sets of least to most elements, if the instance is sized.
func (instance Instance[W]) bound(split []W, least, most int) total[W] {
	var bound total[W]
	shares := make([]share[W], 0, len(split))
	for side, m := range instance.Matroids {
		meter, direction := instance.Meters[side], -1
		if instance.Minimize {
			direction = 1
		}
		compare := func(a, b share[W]) int {
			meter.Spend(1)
			if a.high != b.high {
				return direction * cmp.Compare(a.high, b.high)
			}
			return direction * cmp.Compare(a.low, b.low)
		}
		shares = shares[:0]
		shareOf := func(e matroid.Element) share[W] {
			if side == 0 {
				return difference(split[e], 0)
			}
			return difference(instance.Weights[e], split[e])
		}
		for e := range split {
			next := shareOf(matroid.Element(e))
			if next.element = matroid.Element(e); instance.Sized || compare(next, share[W]{}) < 0 {
				shares = append(shares, next)
			}
		}
		slices.SortFunc(shares, compare)
		order := make([]matroid.Element, len(shares))
		for i, next := range shares {
			order[i] = next.element
		}
		best := m.Greedy(meter, order)
		for i, e := range best {
			if instance.Sized && (i >= most || i >= least && compare(shareOf(e), share[W]{}) >= 0) {
				break
			}
			if side == 0 {
				bound.add(split[e])
			} else {
				bound.add(instance.Weights[e])
				bound.subtract(split[e])
			}
		}
	}
	return bound
}

// difference returns a - b without rounding or overflow, so a forged split gains nothing by
// being huge. The pairs order as the differences do.
func difference[W Weight](a, b W) share[W] {
	if wide.IsInteger[W]() {
		x, y := int64(a), int64(b)
		low := x&1 - y&1
		return share[W]{high: W(x>>1 - y>>1 + low>>1), low: W(low & 1)}
	}
	high := a - b
	if !wide.IsFinite(high) {
		return share[W]{high: high, low: a/2 - b/2}
	}
	absorbed := high - a
	return share[W]{high: high, low: (a - (high - absorbed)) - (b + absorbed)}
}

// total is an exact sum.
type total[W Weight] struct{ sum, spare *big.Float }

// exactBits spans every float64 and a sum of 2^64 of them.
const exactBits = 2200

func (t total[W]) exact() *big.Float {
	if t.sum == nil {
		return new(big.Float)
	}
	return t.sum
}

func exactly[W Weight](into *big.Float, x W) *big.Float {
	if wide.IsInteger[W]() {
		return into.SetInt64(int64(x))
	}
	return into.SetFloat64(float64(x))
}

func (t *total[W]) prepare() {
	if t.sum == nil {
		t.sum, t.spare = new(big.Float).SetPrec(exactBits), new(big.Float).SetPrec(64)
	}
}

func (t *total[W]) add(x W)      { t.prepare(); t.sum.Add(t.sum, exactly(t.spare, x)) }
func (t *total[W]) subtract(x W) { t.prepare(); t.sum.Sub(t.sum, exactly(t.spare, x)) }

// compare returns the sign of t - x. Floats within slack count as equal; integers get none.
func (t total[W]) compare(x W, slack float64) int {
	excess := new(big.Float).SetPrec(exactBits).Sub(t.exact(), exactly(new(big.Float), x))
	if rounded, _ := excess.Float64(); !wide.IsInteger[W]() && math.Abs(rounded) <= slack {
		return 0
	}
	return excess.Sign()
}

func (t total[W]) String() string {
	if wide.IsInteger[W]() {
		return t.exact().Text('f', 0)
	}
	rounded, _ := t.exact().Float64()
	return fmt.Sprint(rounded)
}
