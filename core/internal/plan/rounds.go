package plan

import (
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream"
	"matroidint/core/internal/system/fault"
)

// From this many elements that epsilon may give up, the n log r / epsilon queries of Algorithm 4 are, as
// measured, fewer than the n r of two matroids that try replacements one by one.
const roundsFrom = 50

func seeksLargest[W wide.Weight](job *model.Job[W]) bool {
	one := W(model.Sign(job.Minimize))
	return !job.IsSized() && !slices.ContainsFunc(job.AllWeights(), func(weight W) bool { return weight != one })
}

func suitsRounds[W wide.Weight](job *model.Job[W]) bool {
	scans := job.Matroids[0].Costs().Scans && job.Matroids[1].Costs().Scans
	return job.Method == call.Rounds || job.Method == call.Auto && scans && job.Epsilon*float64(job.Len()) >= roundsFrom && seeksLargest(job)
}

// solveInRounds is Algorithm 4 in memory.
func solveInRounds[W wide.Weight](job *model.Job[W]) (settled bool) {
	if !seeksLargest(job) {
		fault.Abort(fault.Invalid("method", "the rounds method finds a largest set: it takes no weights, no size and no minimising"))
	}
	answer := stream.Answer[int64]{Rows: slices.Sorted(slices.Values(job.Initial)), Value: int64(len(job.Initial))}
	job.Show(answer.Standing)
	cover, bound := matroid.All(job.Len()), job.Len()
	job.Attempt(func() {
		if job.Prices != nil { // those of such a problem are a cover, which may still be good enough
			earlier := model.CoverOf(job.SignedPrices())
			tested := model.Intersection[W]{Matroids: [2]matroid.Matroid{stream.WithoutRanks(job.Matroids[0]), stream.WithoutRanks(job.Matroids[1])}}
			allowed := fault.Must(check.Intersection[W]{Intersection: tested, Meters: job.Meters}.Allows(earlier))
			if float64(allowed-answer.Value) <= job.Epsilon*float64(allowed) {
				cover, bound = wide.Convert[matroid.Element](earlier), int(allowed)
				return
			}
		}
		stream.RoundsInMemory(job.Matroids, job.Meters, job.Initial, job.Epsilon, &answer)
		cover, bound = stream.CoverOf(job.Matroids, job.Meters, answer.Proof)
	})
	set, split := wide.Convert[matroid.Element](answer.Rows), make([]W, job.Len())
	if bound < len(set) {
		fault.Abort(fault.ErrInconsistent)
	}
	for _, e := range cover {
		split[e] = 1
	}
	job.Keep(set, W(len(set)), W(bound), split, bound == len(set))
	job.Used, job.Passes, job.Answer.Cover.Elements = call.Rounds, answer.Passes, model.Widen(cover)
	return true
}
