package model

import (
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Plan chooses the solvers of a job, whose type says which of them can take it.
type Plan interface {
	Follow(job any) (settled bool)
	// IsDirect reports whether a job's solver needs no prices.
	IsDirect(job any) bool
}

// Job is an intersection for the plan to solve.
type Job[W wide.Weight] struct {
	*call.Call
	Intersection[W]
	call.Options
	Plan Plan
	// Start is the initial set, which is a common independent one.
	Start []matroid.Element
	// Show says where progress reports are to look from now on.
	Show        func(call.Standing)
	IsConfirmed bool // whoever made the job verifies its answer
	Answer      Answer[Split[W]]
}

// Tolerance is the relative gap at which a search in floats may stop, far below their promised precision.
const Tolerance = 1e-11

// Approximates reports whether the options let a problem of any size give up more than a tolerance.
func Approximates(options call.Options, tolerance float64) bool {
	return options.Epsilon > 2*tolerance && options.Method != call.Exact
}

// Keep writes the answer from a set, a value, a bound and a split for maximising. It keeps the split.
func (job *Job[W]) Keep(set []matroid.Element, value, bound W, split []W, isOptimal bool) {
	if job.Counts() {
		job.Answer.Cover.Elements = CoverOf(split)
	}
	if job.Minimize {
		value, bound, split = 0-value, 0-bound, wide.Negate(split)
	}
	var sums [2]wide.Real
	wide.AddTo(&sums[0], value)
	wide.AddTo(&sums[1], bound)
	job.Answer.Settle(&sums[0], &sums[1], wide.IsInteger[W]())
	job.Answer.Set, job.Answer.Proof.Shares, job.Answer.Status = Widen(set), split, StatusOf(isOptimal, job.Interrupted)
}

// CoverOf reads the split of a problem without weights.
func CoverOf[W wide.Weight](split []W) []int64 {
	cover := []int64{}
	for e, share := range split {
		if share > 0 {
			cover = append(cover, int64(e))
		}
	}
	return cover
}

// SignedPrices is the prices to start from, for maximising, or nil.
func (job *Job[W]) SignedPrices() []float64 {
	if job.Minimize {
		return wide.Negate(slices.Clone(job.Prices))
	}
	return job.Prices
}
