package core

import (
	"time"

	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
)

// Status says how good a result is.
type Status int

const (
	// Optimal means that the value is the bound.
	Optimal Status = iota
	// Approximate means that the value is within epsilon of the bound.
	Approximate
	// Limit means that the search was cut short. The set may be smaller than the size asked for.
	Limit
	// Infeasible means that no set has the size asked for. The result holds a largest set and the
	// cover that proves it, and no split.
	Infeasible
)

// Result is an answer and its proof.
type Result[W Weight] struct {
	Indices []int64 // increasing
	// No feasible set has a better value than Bound.
	Value, Bound W
	Status       Status
	// Split is the first matroid's share of each weight. The best set of the first matroid under
	// it, plus the best of the second under the rest, is the bound. Where the problem has a Size,
	// both are over sets of len(Indices) elements.
	Split []W
	// Cover is a set A such that no common independent set is larger than rank1(A) + rank2(E - A).
	// It is nil unless the problem is infeasible, has MaxSize, or maximises with no weights or Size.
	Cover []int64
	// For a stream, Indices are row numbers, and the proof is in layers instead: entry i gives row
	// ProofRows[i] the key Split[i] in layer ProofLayers[i]. See [VerifyStream].
	ProofRows, ProofLayers []int64
	Stats                  Stats
	// FinerSplits is nil unless a share is too long for one number. It then has further lists like
	// Split, one after another, and a share is the exact sum over all of them.
	FinerSplits []float64
	// Premium is part of the proof of a stream with a size.
	Premium W
	// Notes come with the prices and the picks of a [Stream] that is noted.
	Notes []int64
	// For a [Bottleneck], Worst is the set's worst weight. WorstCover is a cover of the elements with better
	// ones, which shows that no set of them has the size. The split is for those that are no worse.
	Worst      W
	WorstCover []int64
}

// Gap is the distance from value to bound, relative to the larger of them.
func (r *Result[W]) Gap() float64 { return model.Gap(model.AmountOf(r.Value), model.AmountOf(r.Bound)) }

// Prices is the split in floats, for [Options.Prices]. It is nil for a stream.
func (r *Result[W]) Prices() []float64 {
	if r.ProofRows != nil || len(r.Split) == 0 {
		return nil
	}
	return r.inner().Proof.Rounded()
}

// Stats describe the work behind a result. Pairs are for the first and the second matroid, and
// count calls of user callbacks.
type Stats struct {
	IndependenceQueries, RankQueries [2]int64
	Passes                           int64 // over a stream; zero for methods that make none
	Elapsed                          time.Duration
	Method                           Method
	RowsHeld                         int64 // the most rows of a stream that were kept at once
	// Solver names the algorithm that gave the answer, such as "branching". It is empty if none had to run.
	Solver string
	work   int64 // on the meters; tests hold each solver to a ceiling
}

func statsOf(c *call.Call) Stats {
	stats := Stats{Elapsed: c.Elapsed(), Method: Method(c.Used), Passes: int64(c.Passes), Solver: c.Solver}
	for side, meter := range c.Meters {
		stats.IndependenceQueries[side], stats.RankQueries[side] = meter.IndependenceQueries, meter.RankQueries
		stats.work += meter.Work
	}
	return stats
}

func resultOf[W Weight](a *model.Answer[model.Split[W]], stats Stats) *Result[W] {
	return &Result[W]{Indices: a.Set, Value: model.WeightOf[W](a.Value), Bound: model.WeightOf[W](a.Bound), Status: Status(a.Status),
		Split: a.Proof.Shares, FinerSplits: a.Proof.Finer, Cover: a.Cover.Elements, Stats: stats,
		Worst: model.WeightOf[W](a.Worst), WorstCover: a.WorstCover.Elements}
}

func (r *Result[W]) inner() *model.Answer[model.Split[W]] {
	return &model.Answer[model.Split[W]]{Set: r.Indices, Value: model.AmountOf(r.Value), Bound: model.AmountOf(r.Bound), Status: model.Status(r.Status),
		Proof: model.Split[W]{Shares: r.Split, Finer: r.FinerSplits}, Cover: model.Cover{Elements: r.Cover},
		Clashes: r.Status == Infeasible && len(r.Indices) == 0, Worst: model.AmountOf(r.Worst), WorstCover: model.Cover{Elements: r.WorstCover}}
}
