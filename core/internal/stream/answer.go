package stream

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

// Proof bounds a stream by layers. A layer is a set of rows with keys in one matroid: the first if
// its number is even. It charges every row a threshold, as a sieve does, and its own rows their
// keys. The bound is the total of the keys, plus what all the layers leave of each row's weight.
//
// With a size, each weight is first raised by the premium, and the bound lowered by that much for each
// row of the set. Layers with negative numbers are then a second proof, in which every row weighs one.
type Proof[W wide.Weight] struct {
	Rows, Layers []int64
	Keys         []W
	Premium      W
}

// add appends a layer for a side, and returns the new proof. The old one stays valid.
func (p Proof[W]) add(side int, rows []int64, keys []W) Proof[W] {
	layer := int64(side)
	if len(p.Layers) > 0 {
		layer += slices.Max(p.Layers)/2*2 + 2
	}
	return p.join(Proof[W]{rows, slices.Repeat([]int64{layer}, len(rows)), keys, 0})
}

func (p Proof[W]) join(other Proof[W]) Proof[W] {
	return Proof[W]{slices.Concat(p.Rows, other.Rows), slices.Concat(p.Layers, other.Layers), slices.Concat(p.Keys, other.Keys), p.Premium}
}

// asCover gives the layers of a proof on counts their negative numbers.
func (p Proof[W]) asCover() Proof[W] {
	p.Layers = slices.Clone(p.Layers)
	for i, layer := range p.Layers {
		p.Layers[i] = layer&1 - layer&^1 - 2
	}
	return p
}

// sizes is the numbers of rows that a bound has to hold for.
type sizes struct{ least, most int64 }

// boundOf adds up a proof's keys and what they leave. A bound that is too large to be given is [largest].
func boundOf[W wide.Weight](keys []W, uncovered, premium W, over sizes) W {
	var sum wide.Real
	for _, key := range keys {
		wide.AddTo(&sum, key)
	}
	wide.AddTo(&sum, uncovered)
	count := over.least
	if premium < 0 {
		count = over.most
	}
	var paid wide.Real
	for wide.AddTo(&paid, premium); count > 0 && premium != 0; count >>= 1 {
		if count&1 == 1 {
			sum.Subtract(&paid)
		}
		paid.Subtract(paid.Negated())
	}
	if bound, fits := wide.Rounded[W](&sum); fits && uncovered != largest[W]() {
		return bound
	}
	return largest[W]()
}

// Answer is the best set and the best proof so far, for maximising.
type Answer[W wide.Weight] struct {
	Rows         []int64 // increasing
	Value, Bound W
	Proof        Proof[W]
	Passes       int
	RowsHeld     int // the most that the source was keeping at once
	// Short says that the set may be smaller than is asked for, and Infeasible that every set is.
	Short, Infeasible bool
	bounded           bool
	mass              float64
}

func (a *Answer[W]) setTo(rows []int64, weights []W) {
	a.Rows = sorted(rows)
	a.Value, a.mass = weigh(weights)
}

func (a *Answer[W]) improveSet(rows []int64, weights []W) (improved bool) {
	if value, _ := weigh(weights); value > a.Value {
		a.setTo(rows, weights)
		return true
	}
	return false
}

func (a *Answer[W]) improveBound(proof Proof[W], uncovered W, over sizes) {
	if bound := boundOf(proof.Keys, uncovered, proof.Premium, over); !a.bounded || bound < a.Bound {
		a.Proof, a.Bound, a.bounded = proof, bound, true
	}
}

func (a *Answer[W]) held() [][]int64 { return [][]int64{a.Rows, a.Proof.Rows} }

// Standing gives the value and the bound, which is infinite during the first pass.
func (a *Answer[W]) Standing() (value, bound float64) {
	if !a.bounded {
		return float64(a.Value), math.Inf(1)
	}
	return float64(a.Value), float64(a.Bound)
}

// Within reports whether the value is proved to be within epsilon of the optimum. Floats count as
// optimal within [scales.Precision].
func (a *Answer[W]) Within(epsilon float64) bool {
	if !a.bounded || a.Short || a.Bound == largest[W]() {
		return false
	}
	gap := float64(a.Bound - a.Value)
	if a.Value < 0 && a.Bound > 0 { // integers could wrap
		gap = float64(a.Bound) - float64(a.Value)
	}
	allowed := epsilon * underEpsilon * max(math.Abs(float64(a.Bound)), math.Abs(float64(a.Value)))
	return gap <= allowed || !wide.IsInteger[W]() && gap <= scales.Precision*a.mass
}

// Goal says when to stop.
type Goal struct {
	Epsilon   float64
	MaxPasses int // zero for no limit
}

func (g Goal) allowsPass(made int) bool { return g.MaxPasses == 0 || made < g.MaxPasses }

func (a *Answer[W]) isOpen(goal Goal, passes int) bool {
	return goal.allowsPass(passes) && !a.Within(goal.Epsilon)
}
