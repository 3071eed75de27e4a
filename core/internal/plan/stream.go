package plan

import (
	"matroidint/core/internal/call"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream"
)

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
