package stream

// This file is Algorithm 4 on two matroids in memory, whose elements it reads as the rows of a stream.
// It asks them only about independence and circuits.

import (
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
)

func SuitsRoundsInMemory[W wide.Weight](job *model.Job[W]) bool {
	scans := job.Matroids[0].Costs().Scans && job.Matroids[1].Costs().Scans
	return job.Method == call.Rounds || job.Method == call.Auto && scans && job.Epsilon*float64(job.Len()) >= roundsFrom && seeksLargest(job)
}

func seeksLargest[W wide.Weight](job *model.Job[W]) bool {
	one := W(model.Sign(job.Minimize))
	return !job.IsSized() && !slices.ContainsFunc(job.AllWeights(), func(weight W) bool { return weight != one })
}

func RoundsInMemory[W wide.Weight](job *model.Job[W]) (settled bool) {
	if !seeksLargest(job) {
		fault.Abort(fault.Invalid("method", "the rounds method finds a largest set: it takes no weights, no size and no minimising"))
	}
	matroids := [2]matroid.Matroid{kinds.WithoutRanks(job.Matroids[0]), kinds.WithoutRanks(job.Matroids[1])}
	streamed := &Job[int64]{Reader: feed.ReadElements(matroids, job.Meters), Epsilon: job.Epsilon,
		Answer: Answer[int64]{Rows: feed.Sorted(job.Initial), Value: int64(len(job.Initial))}}
	job.Show(streamed.Answer.Standing)
	cover, bound := matroid.All(job.Len()), job.Len()
	job.Attempt(func() {
		if job.Prices != nil { // those of such a problem are a cover, which may still be good enough
			earlier := model.CoverOf(job.SignedPrices())
			allowed := fault.Must(check.Intersection[W]{Intersection: model.Intersection[W]{Matroids: matroids}, Meters: job.Meters}.Allows(earlier))
			if float64(allowed-streamed.Answer.Value) <= job.Epsilon*float64(allowed) {
				cover, bound = wide.Convert[matroid.Element](earlier), int(allowed)
				return
			}
		}
		runRounds(streamed, feed.Records{Rows: job.Initial})
		cover, bound = coverOf(matroids, job.Meters, streamed.Answer.Proof)
	})
	set, split := wide.Convert[matroid.Element](streamed.Answer.Rows), make([]W, job.Len())
	if bound < len(set) {
		fault.Abort(fault.ErrInconsistent)
	}
	for _, e := range cover {
		split[e] = 1
	}
	job.Keep(set, W(len(set)), W(bound), split, bound == len(set))
	job.Used, job.Passes, job.Answer.Cover.Elements = call.Rounds, streamed.Passes, model.Widen(cover)
	return true
}

// coverOf turns the proof of the rounds into a cover, and gives that cover's bound.
func coverOf(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, proof feed.Proof[int64]) (cover []matroid.Element, bound int) {
	var spanning []matroid.Element
	for i, row := range proof.Rows {
		if proof.Layers[i]%2 == 0 {
			spanning = append(spanning, matroid.Element(row))
		}
	}
	cover = matroid.Closure(matroids[0], meters[0], spanning)
	return cover, len(spanning) + matroid.Rank(matroids[1], meters[1], matroid.Complement(matroids[0].Len(), cover))
}
