package core

import (
	"slices"

	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/stream"
	"matroidint/core/internal/system/fault"
)

// suitsRounds reports whether to run Algorithm 4. Of its own accord it does so where both matroids
// would otherwise try replacements one by one, and its n log r / epsilon queries, as measured, are
// fewer than their n r.
func (s *search[W]) suitsRounds(options Options) bool {
	unweighted := !s.problem.Size.fixed && !slices.ContainsFunc(s.weights, func(weight W) bool { return weight != 1 })
	if options.Method == Rounds && !unweighted {
		fault.Abort(fault.Invalid("", "the rounds method finds a largest set: it takes no weights, no size and no minimising"))
	}
	scans := s.solver.Matroids[0].Costs().Scans && s.solver.Matroids[1].Costs().Scans
	return options.Method == Rounds || options.Method == Auto && unweighted && scans && options.Epsilon*float64(len(s.weights)) >= 50
}

func (s *search[W]) findInRounds(options Options) {
	s.meters[0].Solver = "rounds"
	matroids, n := s.solver.Matroids, len(s.weights)
	answer := stream.Answer[int64]{Rows: slices.Sorted(slices.Values(options.Initial)), Value: int64(len(options.Initial))}
	s.solver.Watch(answer.Standing)
	cover, bound := matroid.All(n), n
	s.solver.Attempt(func() {
		stream.RoundsInMemory(matroids, s.meters, options.Initial, options.Epsilon, &answer)
		cover, bound = stream.CoverOf(matroids, s.meters, answer.Proof)
	})
	s.set, s.passes, s.solver.Used = must(matroid.CheckSet("set", "the set", n, answer.Rows)), answer.Passes, general.Rounds
	s.result = Result[W]{Value: W(len(s.set)), Bound: W(bound), Status: Approximate, Split: make([]W, n), Cover: widen(cover)}
	for _, e := range cover {
		s.result.Split[e] = 1
	}
	switch {
	case bound < len(s.set):
		fault.Abort(fault.ErrInconsistent)
	case bound == len(s.set):
		s.result.Status = Optimal
	case s.solver.Interrupted:
		s.result.Status = Limit
	}
}
