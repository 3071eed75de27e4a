// Package stream finds a heaviest common independent set, to within epsilon, among rows that arrive in batches
// and do not fit in memory.
//
// Every method keeps a few independent sets of records. A sieve made from such a set lets most rows
// go by at the cost of a lookup. The rest wait in a buffer, and are then dealt with in memory, as a
// matroid on the kept records and the buffer together. Nothing is sized by the number of rows.
//
// For an answer of r rows, [Rounds] counts in O(1/epsilon^2) passes and O(r) space, and [Unfold] takes weights
// up to W in as many passes and O(r log W / epsilon) space. They are Algorithm 4 and Corollary 1.4 of Huang and
// Kobayashi, "Auction-Based Algorithms for Matroid Intersection". [Price] needs far fewer passes in practice, and
// hands over to them where it does not.
package stream

import (
	"math"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
)

// Job is a stream for the plan to solve, by a method that suits it.
type Job[W wide.Weight] struct {
	*feed.Reader[W]
	Size      int64 // as in package matroid
	Method    call.Method
	Epsilon   float64
	MaxPasses int // zero for no limit
	// InMemory solves a problem on kept rows.
	InMemory func(model.Intersection[W], call.Options) *model.Answer[model.Split[W]]
	Answer   Answer[W]
}

func (job *Job[W]) allowsPass() bool { return job.MaxPasses == 0 || job.Passes < job.MaxPasses }
func (job *Job[W]) isOpen() bool     { return job.allowsPass() && !job.Answer.Within(job.Epsilon) }

// Answer is the best set and the best proof so far, for maximising.
type Answer[W wide.Weight] struct {
	Rows         []int64 // increasing
	Value, Bound W
	Proof        feed.Proof[W]
	// Short says that the set may be smaller than is asked for, and Infeasible that every set is.
	Short, Infeasible bool
	bounded           bool
	mass              float64
}

func (a *Answer[W]) setTo(rows []int64, weights []W) {
	a.Rows = feed.Sorted(rows)
	a.Value, a.mass = feed.Weigh(weights)
}

func (a *Answer[W]) improveSet(rows []int64, weights []W) (improved bool) {
	if value, _ := feed.Weigh(weights); value > a.Value {
		a.setTo(rows, weights)
		return true
	}
	return false
}

func (a *Answer[W]) improveBound(proof feed.Proof[W], uncovered W, over feed.Sizes) {
	if bound := feed.BoundOf(proof.Keys, uncovered, proof.Premium, over); !a.bounded || bound < a.Bound {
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
// optimal within [scales.Precision].
func (a *Answer[W]) Within(epsilon float64) bool {
	if !a.bounded || a.Short || a.Bound == feed.Largest[W]() {
		return false
	}
	gap := float64(a.Bound - a.Value)
	if a.Value < 0 && a.Bound > 0 { // integers could wrap
		gap = float64(a.Bound) - float64(a.Value)
	}
	allowed := epsilon * underEpsilon * max(math.Abs(float64(a.Bound)), math.Abs(float64(a.Value)))
	return gap <= allowed || !wide.IsInteger[W]() && gap <= scales.Precision*a.mass
}
