package matching

import (
	"math"
	"sync/atomic"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/wide"
)

// Answer is a set of pairs and its proof. Values and prices are those of maximising minus the cost.
type Answer struct {
	Pairs        []Pair // in the order of their rows
	Value, Bound wide.Real
	Optimal      bool
	Interrupted  bool
	HasGaps      bool // an entry may be no pair
	// Layers is empty for an infeasible problem, and for one whose objective is the size itself.
	Layers []pairs.Prices
	// Cover proves the shortage if there is one, and otherwise that no set is larger than it allows.
	// It is there for MaxSize too, and where the objective is the size.
	Cover    *[2][]bool
	Shortage pairs.Shortage
}

// record keeps the best set and the best bound that have been offered.
type record struct {
	Answer
	feasible bool // Answer.Pairs is known to be
	hasBound bool
	interim  atomic.Pointer[[2]float64] // a value and a bound that are not in the answer yet
}

// Standing gives the value and the bound so far, or infinities while no set is known to be feasible.
func (r *record) Standing() (value, bound float64) {
	if interim := r.interim.Load(); interim != nil {
		return interim[0], interim[1]
	}
	if !r.feasible || !r.hasBound {
		return -infinity, infinity
	}
	return r.Value.Float(), r.Bound.Float()
}

// noteInterim keeps the best value and bound that a lean path has told of. One thread at a time may call it.
func (r *record) noteInterim(value, bound float64) {
	if former := r.interim.Load(); former != nil {
		value, bound = max(value, former[0]), min(bound, former[1])
	} else if r.feasible {
		value = max(value, r.Value.Float())
	}
	if wide.IsFinite(bound - value) {
		r.interim.Store(&[2]float64{value, max(value, bound)})
	}
}

func (r *record) offerSet(chosen []Pair, value wide.Real) {
	if isBelow(&r.Value, &value) {
		r.Pairs, r.Value = chosen, value
	}
}

func (r *record) offerBound(layers []pairs.Prices, bound wide.Real) {
	if !r.hasBound || math.IsNaN(r.Bound.Float()) || isBelow(&bound, &r.Bound) {
		r.Layers, r.Bound, r.hasBound = layers, bound, true
	}
}

func isBelow(a, b *wide.Real) bool {
	difference := a.Clone()
	difference.Subtract(b)
	return difference.Float() < 0
}
