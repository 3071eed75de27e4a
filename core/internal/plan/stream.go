package plan

import (
	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream"
)

type Stream[W wide.Weight] = stream.Job[W]

// SolveStream also has the plan solve the rows that the stream keeps.
func SolveStream[W wide.Weight](c *call.Call, job *stream.Job[W]) {
	job.InMemory = func(problem model.Intersection[W], options call.Options) *model.Answer[model.Split[W]] {
		return Intersect(c, problem, options)
	}
	planOf[W](c).Follow(job)
	c.Used, c.Passes = job.Method, job.Passes
}

func asks[W wide.Weight](method call.Method) func(*stream.Job[W]) bool {
	return func(job *stream.Job[W]) bool { return job.Method == method }
}

func suitsRounds[W wide.Weight](job *model.Job[W]) bool     { return stream.SuitsRoundsInMemory(job) }
func solveInRounds[W wide.Weight](job *model.Job[W]) bool   { return stream.RoundsInMemory(job) }
func streamInRounds[W wide.Weight](job *stream.Job[W]) bool { return stream.Rounds(job) }
func unfold[W wide.Weight](job *stream.Job[W]) bool         { return stream.Unfold(job) }
func price[W wide.Weight](job *stream.Job[W]) bool          { return stream.Price(job) }
