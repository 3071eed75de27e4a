package auction

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
)

// Answer is a set and a certificate, in the problem's own weights.
type Answer struct {
	Set   []matroid.Element // increasing
	Value wide.Sum
	Split []int64 // the buyer's share of each weight
	Bound wide.Sum
}

// Within reports whether a value is proved by a bound to be within epsilon of the optimum.
func Within(value, bound wide.Sum, epsilon float64) bool {
	return bound.Minus(value).Float() <= epsilon*(1-gapMargin)*bound.Float()
}

// FirstAnswer is a common independent set with a bound that needs no query.
func FirstAnswer(weights []int64, initial []matroid.Element) Answer {
	best := Answer{Split: make([]int64, len(weights))}
	for e, weight := range weights {
		best.Split[e] = max(weight, 0)
		best.Bound.Add(max(weight, 0))
	}
	for _, e := range initial {
		if weights[e] > 0 {
			best.Set = append(best.Set, e)
			best.Value.Add(weights[e])
		}
	}
	slices.Sort(best.Set)
	return best
}

// Rounding turns a bound in scaled weights into one in real weights. The bound is a sum of shares,
// some of them subtracted. Adding one offset to every share and rounding down keeps their order, so
// both best sets stay best, and over all offsets the sum is on average unchanged. So the best offset
// loses nothing, and a gap below one real unit becomes a proof of optimality.
type Rounding struct {
	Shift int
	Bound wide.Sum
	// For the shares that are not whole: twice the offset at which each rounds one higher, plus one
	// if it is subtracted.
	turns []matroid.Key
}

func (r *Rounding) Add(share matroid.Key)      { r.Bound.Add(share >> r.Shift); r.note(share, 0) }
func (r *Rounding) Subtract(share matroid.Key) { r.Bound.Add(-(share >> r.Shift)); r.note(share, 1) }

func (r *Rounding) note(share, subtracted matroid.Key) {
	if offset := -share & (1<<r.Shift - 1); offset != 0 {
		r.turns = append(r.turns, 2*offset+subtracted)
	}
}

// Choose returns the best offset, and leaves Bound at its value.
func (r *Rounding) Choose(meter *matroid.Meter) (offset matroid.Key) {
	var change, best int64
	sorted := order.Descending(meter, matroid.All(len(r.turns)), r.turns)
	for i, at := range slices.Backward(sorted) {
		change += 1 - 2*(r.turns[at]&1)
		if change < best && (i == 0 || r.turns[sorted[i-1]]/2 != r.turns[at]/2) {
			best, offset = change, r.turns[at]/2
		}
	}
	r.Bound.Add(best)
	return offset
}
