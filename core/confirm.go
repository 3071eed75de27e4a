package core

// This file keeps one story for real matrices. Their exchanges are judged within a whole base, which
// is fast, and their independence within the set alone. Where small entries multiply to less than the
// tolerance, the two can disagree. So a result is checked as a caller would check it. If it fails, the
// problem is solved again by asking only for ranks, and if that fails too, the rank really is unclear.

import (
	"errors"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// byRanksElements is the most for which a solve by ranks ends in reasonable time.
const byRanksElements = 400

var errContradictory = fault.New(fault.ErrNumerical, "", "the rank is numerically unclear: some sets of columns are within 1e-13 of "+
	"dependent in ways that no one matroid agrees with; round the matrix, rescale its rows, or use the rational field")

var errCallbackOrRank = fault.New(fault.ErrNotMatroid, "", "the answers contradict each other: either a callback is not a matroid, "+
	"or the rank of the real matrix is numerically unclear; check the callback, then round the matrix or use the rational field")

func solveAndConfirm[W Weight](c *call, problem Problem[W], options Options) (result *Result[W]) {
	attempt := func(asked Problem[W]) error {
		return fault.Catch(func() {
			result = newSearch(c, asked, options).run(options)
			if err := verify(c, problem, result); err != nil {
				fault.Abort(err)
			}
		})
	}
	hasCallback := problem.First.inner.Costs().Max(problem.Second.inner.Costs()).Callback
	isContradiction := func(err error) bool {
		return errors.Is(err, ErrCertificate) || errors.Is(err, ErrNotMatroid) && !hasCallback
	}
	err := attempt(problem)
	if (isContradiction(err) || errors.Is(err, ErrNumerical)) && problem.First.Len() <= byRanksElements {
		asked := problem
		asked.First, asked.Second = byRanks(problem.First, c.meters[0]), byRanks(problem.Second, c.meters[1])
		if err = attempt(asked); err == nil {
			result.Stats.RankQueries = ownQueries(problem, result.Stats.RankQueries)
		}
	}
	switch {
	case isContradiction(err) && hasCallback:
		err = errCallbackOrRank
	case isContradiction(err):
		err = errContradictory
	}
	if err != nil {
		fault.Abort(err)
	}
	return result
}

func byRanks(m *Matroid, meter *matroid.Meter) *Matroid {
	if !m.inner.Costs().Inexact {
		return m
	}
	return &Matroid{inner: must(kinds.NewOracle(int64(m.Len()), nil, func(set []int64) (int64, error) {
		return int64(matroid.Rank(m.inner, meter, must(matroid.CheckSet("set", "a set", m.Len(), set)))), nil
	}))}
}

// ownQueries leaves out the ranks that no callback of the user's gave.
func ownQueries[W Weight](problem Problem[W], queries [2]int64) [2]int64 {
	for side, m := range problem.matroids() {
		if !m.Costs().Callback {
			queries[side] = 0
		}
	}
	return queries
}
