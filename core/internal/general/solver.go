// Package general reduces every objective, for integers and for floats, to runs of the market.
// Everything here maximises.
package general

import (
	"math"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Method is an algorithm. The values are those of core.Method.
type Method int

const (
	Auto Method = iota
	Auction
	Exact
	Rounds
	Unfold
	Pricing
)

// Solver runs one call.
type Solver struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Method   Method
	Epsilon  float64
	Initial  []matroid.Element
	// Oversized says that sums of the weights may overflow.
	Oversized bool
	Threads   int

	// Used is the method that gave the answer.
	Used Method
	Deadline

	refining bool // the engine's weights are then not the problem's, and its standing means nothing
	standing func() (value, bound float64)
	scale
}

// scale makes real weights of the market's: times 2^exponent, and over perUnit if that is set.
type scale struct {
	exponent int
	perUnit  float64
	excess   float64 // the most by which rounding has raised a set's real weight
}

func (s scale) unscaled(amount float64) float64 {
	return math.Ldexp(amount, s.exponent) / max(1, s.perUnit)
}

// Standing gives the value and the bound so far, or infinities while no set is known to be feasible.
func (s *Solver) Standing() (value, bound float64) {
	if s.standing == nil {
		return math.Inf(-1), math.Inf(1)
	}
	return s.standing()
}

// Watch says where [Solver.Standing] is to look.
func (s *Solver) Watch(standing func() (value, bound float64)) {
	if !s.refining {
		s.standing = standing
	}
}

func (s *Solver) watchScaled(isSized bool, standing func() (value, bound wide.Sum)) {
	own := s.scale // a later stage has another
	s.Watch(func() (float64, float64) {
		value, bound := standing()
		least := own.unscaled(value.Float()) - own.excess
		if !isSized {
			least = max(0, least)
		}
		return least, own.unscaled(bound.Float())
	})
}

// Best finds the heaviest set of a feasible set's size or, given nil, of any size.
func (s *Solver) Best(weights []int64, feasible *Feasible) auction.Answer {
	if feasible == nil {
		return s.heaviest(weights, 0)
	}
	return s.heaviestOfSize(weights, *feasible, 0)
}

// heaviest finds the heaviest set of any size. An exact run may stop within tolerance.
func (s *Solver) heaviest(weights []int64, tolerance float64) auction.Answer {
	t := task{matroids: s.Matroids, weights: weights, initial: s.Initial, epsilon: tolerance}
	if s.Used = Exact; s.Epsilon > 2*tolerance && s.Method != Exact {
		s.Used, t.epsilon, t.onePass = Auction, s.Epsilon-tolerance, s.Method == Auction
	}
	return s.perform(t, func(e engine) { s.watchScaled(false, e.Standing) })
}

// Largest finds a largest common independent set, or stops at one of at least target elements.
// The answer's split is one on a cover and zero elsewhere.
func (s *Solver) Largest(target int) auction.Answer {
	s.Used = Exact
	ones := Ones[int64](s.Matroids[0].Len())
	if len(s.Initial) >= target {
		return auction.NewRecord(ones, s.Initial).Best
	}
	return s.perform(task{matroids: s.Matroids, weights: ones, initial: s.Initial, enough: func(e engine) bool {
		size, _ := e.Standing()
		return size.Int64() >= int64(target)
	}}, func(engine) {})
}

// Ones is the weights of an unweighted problem.
func Ones[W int64 | float64](n int) []W {
	ones := make([]W, n)
	for e := range ones {
		ones[e] = 1
	}
	return ones
}
