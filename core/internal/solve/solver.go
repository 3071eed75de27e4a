// Package solve reduces every objective, for integers and for floats, to runs of the market.
// Everything here maximises.
package solve

import (
	"errors"
	"math"
	"slices"

	"matroidint/core/internal/auction"
	"matroidint/core/internal/exact"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/wide"
)

// ErrDeadline is what a meter's check aborts with when time is up. The solver then returns the
// best answer so far.
var ErrDeadline = errors.New("the time limit has passed")

// Method is an algorithm. The values are those of core.Method.
type Method int

const (
	Auto Method = iota
	Auction
	Exact
)

// Solver runs one call. Other aborts than [ErrDeadline] pass through it.
type Solver struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Method   Method
	Epsilon  float64
	Initial  []matroid.Element

	// Used is the method that gave the answer.
	Used Method
	// Interrupted says that the deadline passed.
	Interrupted bool

	standing func() (value, bound wide.Sum)
	exponent int // real weights are the market's times 2^exponent
}

// Standing gives the value and the bound so far, or infinities while no set is known to be feasible.
func (s *Solver) Standing() (value, bound float64) {
	if s.standing == nil {
		return math.Inf(-1), math.Inf(1)
	}
	v, b := s.standing()
	return math.Ldexp(v.Float(), s.exponent), math.Ldexp(b.Float(), s.exponent)
}

// attempt runs work unless time is up, and notes if it is.
func (s *Solver) attempt(work func()) {
	if s.Interrupted {
		return
	}
	err := matroid.Catch(work)
	if s.Interrupted = errors.Is(err, ErrDeadline); err != nil && !s.Interrupted {
		matroid.Abort(err)
	}
}

// run is a market, and which matroid buys in it.
type run struct {
	*auction.Market
	weights    []int64
	secondBuys bool
}

// buyer returns the index of the matroid that should buy. The buyer is asked for replacements
// and the seller for circuits.
func buyer(matroids [2]matroid.Matroid) int {
	first, second := matroids[0].Costs(), matroids[1].Costs()
	if second.Replacement+first.Circuit < first.Replacement+second.Circuit {
		return 1
	}
	return 0
}

func (s *Solver) newRun(matroids [2]matroid.Matroid, weights []int64, initial []matroid.Element, shift int) run {
	b := buyer(matroids)
	problem := auction.Problem{
		Matroids: [2]matroid.Matroid{matroids[b], matroids[1-b]},
		Meters:   [2]*matroid.Meter{s.Meters[b], s.Meters[1-b]},
		Weights:  weights,
		Initial:  initial,
	}
	return run{auction.NewMarket(problem, shift), weights, b == 1}
}

// answer ends the run. Its split is the first matroid's share.
func (r run) answer() auction.Answer {
	answer := r.Answer()
	if r.secondBuys {
		for e, weight := range r.weights {
			answer.Split[e] = weight - answer.Split[e]
		}
	}
	return answer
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
	s.Used = Exact
	epsilon, shift := tolerance, exact.Shift(weights)
	if s.Epsilon > 2*tolerance && s.Method != Exact {
		s.Used, epsilon = Auction, s.Epsilon-tolerance
	}
	single := s.Used == Auction && s.Method == Auction
	if single {
		shift = auction.Headroom(weights)
	}
	r := s.newRun(s.Matroids, weights, s.Initial, shift)
	s.standing = r.Standing
	s.attempt(func() {
		switch r.Open(); {
		case single && r.Run(epsilon):
		case !slices.ContainsFunc(weights, func(weight int64) bool { return weight != 1 }):
			exact.Maximize(r.Market, func() bool { return r.Within(epsilon) })
		default:
			exact.Refine(r.Market, epsilon)
		}
	})
	return r.answer()
}

// Largest finds a largest common independent set, or stops at one of at least target elements.
// The answer's split is one on a cover and zero elsewhere.
func (s *Solver) Largest(target int) auction.Answer {
	s.Used = Exact
	ones := Ones[int64](s.Matroids[0].Len())
	r := s.newRun(s.Matroids, ones, s.Initial, exact.Shift(ones))
	done := func() bool {
		size, _ := r.Standing()
		return size.Int64() >= int64(target) || r.Within(0)
	}
	if len(s.Initial) < target {
		s.attempt(func() {
			r.Open()
			exact.Maximize(r.Market, done)
		})
	}
	return r.answer()
}

// Ones is the weights of an unweighted problem.
func Ones[W int64 | float64](n int) []W {
	ones := make([]W, n)
	for e := range ones {
		ones[e] = 1
	}
	return ones
}
