package stream

import (
	"math"
	"slices"

	"matroidint/core/internal/bipartite"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/memory"
	"matroidint/core/internal/solve"
)

// Proof bounds a stream by layers. A layer is a set of rows with keys in one matroid: the first if
// its number is even. It charges every row a threshold, as a sieve does, and its own rows their
// keys. The bound is the total of the keys, plus what all the layers leave of each row's weight.
type Proof[W Weight] struct {
	Rows, Layers []int64
	Keys         []W
}

// add appends a layer for a side, and returns the new proof. The old one stays valid.
func (p Proof[W]) add(side int, rows []int64, keys []W) Proof[W] {
	layer := int64(side)
	if len(p.Layers) > 0 {
		layer += p.Layers[len(p.Layers)-1]/2*2 + 2
	}
	return Proof[W]{slices.Concat(p.Rows, rows), slices.Concat(p.Layers, slices.Repeat([]int64{layer}, len(rows))), slices.Concat(p.Keys, keys)}
}

// Answer is the best set and the best proof so far.
type Answer[W Weight] struct {
	Rows         []int64 // increasing
	Value, Bound W
	Proof        Proof[W]
	Passes       int
	bounded      bool
}

func (a *Answer[W]) improveSet(rows []int64, value W) {
	if value > a.Value {
		a.Rows, a.Value = sorted(rows), value
	}
}

func (a *Answer[W]) improveBound(proof Proof[W], uncovered W) {
	if bound := plus(total(proof.Keys), uncovered); !a.bounded || bound < a.Bound {
		a.Proof, a.Bound, a.bounded = proof, bound, true
	}
}

// Standing gives the value and the bound, which is infinite during the first pass.
func (a *Answer[W]) Standing() (value, bound float64) {
	if !a.bounded {
		return float64(a.Value), math.Inf(1)
	}
	return float64(a.Value), float64(a.Bound)
}

// Within reports whether the value is proved to be within epsilon of the optimum. Floats count as
// optimal within [solve.Precision].
func (a *Answer[W]) Within(epsilon float64) bool {
	if _, isReal := any(a.Value).(float64); isReal {
		epsilon = max(epsilon, solve.Precision)
	}
	return a.bounded && float64(a.Bound-a.Value) <= epsilon*(1-1e-9)*float64(a.Bound)
}

// Goal says when to stop.
type Goal struct {
	Epsilon   float64
	MaxPasses int // zero for no limit
}

func (g Goal) allowsPass(made int) bool { return g.MaxPasses == 0 || made < g.MaxPasses }

// solveKept solves the problem on some weighted records in memory, offers the set to answer, and
// returns the split.
func solveKept[W Weight](sides [2]side, kept *table[W], epsilon float64, answer *Answer[W]) (matroids [2]matroid.Matroid, split []W) {
	memory.Require("the rows that the stream keeps", 300*float64(kept.len()))
	matroids = [2]matroid.Matroid{sides[0].matroid(&kept.records), sides[1].matroid(&kept.records)}
	solver := solve.Solver{Matroids: matroids, Meters: [2]*matroid.Meter{sides[0].meter, sides[1].meter}, Epsilon: epsilon, Threads: 1}
	var set []matroid.Element
	if weights, ok := any(kept.values).([]int64); ok && len(weights) > 0 && slices.Max(weights) > 1<<62/int64(len(weights)) {
		matroid.Abort(matroid.Errorf(matroid.ErrLimit, "integer weights must keep n * max|w| <= 2^62, where n is the %d rows "+
			"that are kept in memory; use floats for larger ones", len(weights)))
	}
	if matched, ok := solve.AsMatching(&solver, kept.values, false, bipartite.AnySize); ok && matched.Finer == nil {
		set, split = matched.Set, matched.Split
	} else if weights, ok := any(kept.values).([]int64); ok {
		best := solver.Best(weights, nil)
		set, split = best.Set, any(best.Split).([]W)
	} else {
		best := solver.BestReal(any(kept.values).([]float64), nil)
		set, split = best.Set, any(best.Split).([]W)
	}
	for side, m := range matroids {
		if m.Costs().Callback && !matroid.Independent(m, sides[side].meter, set) {
			matroid.Abort(matroid.ErrInconsistent)
		}
	}
	answer.improveSet(matroid.Gather(kept.rows, set), solve.Sum(kept.values, set))
	return matroids, split
}
