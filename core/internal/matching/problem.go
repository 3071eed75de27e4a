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

// The two sides, as indices.
const (
	Rows = iota
	Columns
)

const none = -1

var infinity = math.Inf(1)

// Problem is what to solve.
type Problem struct {
	Table pairs.Table
	Loads [2]pairs.Loads // from [pairs.Clipped]; no minimum is above 2^30
	Size  int64
}

// PrefersTransposed reports whether columns would make the better rows, where either side can be.
// Short rows are cheap to scan and to bid for; otherwise the side that fills up should bid.
func PrefersTransposed(counts [2]int, loads [2]pairs.Loads) bool {
	if HasFarLongerRows([2]int{counts[1], counts[0]}, [2]pairs.Loads{loads[1], loads[0]}) {
		return false
	}
	return HasFarLongerRows(counts, loads) || 1.01*float64(loads[Columns].Room(counts[Columns])) < float64(loads[Rows].Room(counts[Rows]))
}

// HasFarLongerRows reports whether a row takes many times as many pairs as a column.
func HasFarLongerRows(counts [2]int, loads [2]pairs.Loads) bool {
	each := func(side int) float64 {
		return min(float64(loads[side].Room(counts[side]))/float64(counts[side]), 8*float64(counts[1-side]))
	}
	return each(Rows) > 4*each(Columns)
}

// Pair is an entry of the table.
type Pair struct{ Row, Column, ID int32 }

// Solver runs one call.
type Solver struct {
	Problem
	Team  parallel.Team
	Meter *matroid.Meter
	// Attempt runs work that a deadline may cut short, and reports whether it ran to its end.
	Attempt func(work func()) bool
	// Epsilon is the fraction of the optimum that a problem of any size may give up.
	Epsilon float64
	// Initial is within the capacities. The answer is at least as good, if it is feasible.
	Initial []Pair

	Answer
	scanners []*scanner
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
func (s *Solver) Standing() (value, bound float64) {
	if interim := s.interim.Load(); interim != nil {
		return interim[0], interim[1]
	}
	if !s.feasible || !s.hasBound {
		return -infinity, infinity
	}
	return s.Value.Float(), s.Bound.Float()
}

// noteInterim keeps the best value and bound that a lean path has told of. One thread at a time may call it.
func (s *Solver) noteInterim(value, bound float64) {
	if former := s.interim.Load(); former != nil {
		value, bound = max(value, former[0]), min(bound, former[1])
	} else if s.feasible {
		value = max(value, s.Value.Float())
	}
	if spread := bound - value; spread-spread == 0 {
		s.interim.Store(&[2]float64{value, max(value, bound)})
	}
}
