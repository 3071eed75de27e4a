package general

// This file checks a result as a caller would, wherever a matroid may contradict itself. A callback may be no matroid
// at all. A real matrix's exchanges are judged within a whole base, which is fast, and its independence within the set
// alone. Where small entries multiply to less than the tolerance, the two can disagree. The problem is then solved
// again by asking only for ranks, and if that fails too, the rank really is unclear.

import (
	"errors"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// byRanksElements is the most for which a solve by ranks ends in reasonable time.
const byRanksElements = 400

var errContradictory = fault.New(fault.ErrNumerical, "", "the rank is numerically unclear: some sets of columns are within 1e-13 of "+
	"dependent in ways that no one matroid agrees with; round the matrix, rescale its rows, or use the rational field")

var errCallbackOrRank = fault.New(fault.ErrNotMatroid, "", "the answers contradict each other: either a callback is not a matroid, "+
	"or the rank of the real matrix is numerically unclear; check the callback, then round the matrix or use the rational field")

// Contradiction is the error for matroids whose answers disagree with their earlier ones.
func Contradiction(costs matroid.Costs) error {
	switch {
	case !costs.Inexact:
		return fault.ErrInconsistent
	case costs.Callback:
		return errCallbackOrRank
	}
	return errContradictory
}

func NeedsConfirming[W wide.Weight](job *model.Job[W]) bool {
	return (job.Costs().Inexact || job.Costs().Callback) && !job.IsConfirmed
}

// confirm takes a greedy run in each matroid. If time ran out before the solve had asked that much, so that
// the check would take far longer than was allowed, it checks only the set.
func confirm[W wide.Weight](job *model.Job[W], answer *model.Answer[model.Split[W]]) error {
	problem, asked := job.Intersection, int64(0)
	for _, meter := range job.Meters {
		asked += meter.IndependenceQueries + meter.RankQueries
	}
	if job.Used == call.Rounds {
		problem.Matroids = [2]matroid.Matroid{kinds.WithoutRanks(problem.Matroids[0]), kinds.WithoutRanks(problem.Matroids[1])}
	}
	if job.Interrupted && !job.Costs().Inexact && asked < int64(job.Len()) {
		return check.CheckSet(problem.Matroids, job.Meters, wide.Convert[matroid.Element](answer.Set))
	}
	return check.Intersection[W]{Intersection: problem, Meters: job.Meters}.Check(answer, nil)
}

func SolveAndConfirm[W wide.Weight](job *model.Job[W]) (settled bool) {
	attempt := func(asked [2]matroid.Matroid) error {
		return fault.Catch(func() {
			own := *job
			own.Matroids, own.IsConfirmed = asked, true
			job.Plan.Follow(&own)
			fault.Check(confirm(job, &own.Answer))
			job.Answer = own.Answer
		})
	}
	isContradiction := func(err error) bool {
		return errors.Is(err, fault.ErrCertificate) || errors.Is(err, fault.ErrNotMatroid) && !job.Costs().Callback
	}
	err := attempt(job.Matroids)
	if (isContradiction(err) || errors.Is(err, fault.ErrNumerical)) && job.Costs().Inexact && job.Len() <= byRanksElements {
		err = attempt([2]matroid.Matroid{byRanks(job.Matroids[0], job.Meters[0]), byRanks(job.Matroids[1], job.Meters[1])})
		for side, m := range job.Matroids {
			if !m.Costs().Callback { // none of those ranks came from the user
				job.Meters[side].RankQueries = 0
			}
		}
	}
	if isContradiction(err) {
		err = Contradiction(job.Costs())
	}
	fault.Check(err)
	return true
}

func byRanks(m matroid.Matroid, meter *matroid.Meter) matroid.Matroid {
	if !m.Costs().Inexact {
		return m
	}
	return fault.Must(kinds.NewOracle(int64(m.Len()), nil, func(set []int64) (int64, error) {
		return int64(matroid.Rank(m, meter, wide.Convert[matroid.Element](set))), nil
	}))
}
