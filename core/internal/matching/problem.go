// Package matching finds the cheapest set of pairs from a table, in which every row and every
// column has a load between two limits. It is also the path for any two partition matroids.
//
// The problem is a minimum-cost flow, and its proof is a price for each row, each column and the
// size. Shortest paths (paths.go) solve it from any prices. Where they would be slow, an auction
// (auction.go) first brings the prices close; schedule.go decides between the two. Both only ever
// raise a price, and that lets each row keep a few best arcs in place of all of them (caches.go).
// How many pairs there can be is a question apart, for flow.go and cardinality.go.
package matching

import (
	"math"
	"sync/atomic"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/parallel"
)

// These are shared with the solvers.
type (
	Problem = pairs.Problem
	Pair    = pairs.Pair
)

// The two sides, as indices.
const Rows, Columns = pairs.Rows, pairs.Columns

const none = -1

var infinity = math.Inf(1)

// Job runs one call.
type Job struct {
	Problem
	Team  parallel.Team
	Meter *matroid.Meter
	// Attempt runs work that a deadline may cut short, and reports whether it ran to its end.
	Attempt func(work func()) bool
	// Epsilon is the fraction of the optimum that a problem of any size may give up.
	Epsilon float64
	// Initial is within the capacities. The answer is at least as good, if it is feasible.
	Initial []Pair
	// Prices, if not nil, are those of an earlier answer. Any are a valid start, and they are not changed.
	Prices *pairs.Prices

	Answer
	feasible bool         // Answer.Pairs is known to be
	arc      [1]pairs.Arc // for asking the table about one pair
	finest   scales.Seen  // of the least cost in each row
	seen     *scales.Seen // of all costs, if those are known
	started  bool
	interim  atomic.Pointer[[2]float64] // a value and a bound that are not in the answer yet
	hasBound bool
	target   int64 // the number of pairs, or AnySize
	gaps     bool  // an entry may be no pair
}

// Answer is a set of pairs and its proof. Values and prices are those of maximising minus the cost.
type Answer struct {
	Pairs        []Pair // in the order of their rows
	Value, Bound wide.Real
	Optimal      bool
	Interrupted  bool
	// Layers is empty for an infeasible problem, and for one whose objective is the size itself.
	Layers []pairs.Prices
	// Cover proves the shortage if there is one, and otherwise that no set is larger than it allows.
	// It is there for MaxSize too, and where the objective is the size.
	Cover    *[2][]bool
	Shortage pairs.Shortage
}

// Standing gives the value and the bound so far, or infinities while no set is known to be feasible.
func (s *Job) Standing() (value, bound float64) {
	if interim := s.interim.Load(); interim != nil {
		return interim[0], interim[1]
	}
	if !s.feasible || !s.hasBound {
		return -infinity, infinity
	}
	return s.Value.Float(), s.Bound.Float()
}

// noteInterim keeps the best value and bound that a lean path has told of. One thread at a time may call it.
func (s *Job) noteInterim(value, bound float64) {
	if former := s.interim.Load(); former != nil {
		value, bound = max(value, former[0]), min(bound, former[1])
	} else if s.feasible {
		value = max(value, s.Value.Float())
	}
	if wide.IsFinite(bound - value) {
		s.interim.Store(&[2]float64{value, max(value, bound)})
	}
}
