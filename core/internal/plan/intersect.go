package plan

import (
	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
)

// Intersect takes an initial set that is known to be a common independent one.
func Intersect[W wide.Weight](c *call.Call, problem model.Intersection[W], options call.Options) *model.Answer[model.Split[W]] {
	standing := call.Unknown
	job := &model.Job[W]{Call: c, Intersection: problem, Options: options, Plan: planOf[W](c),
		Start: wide.Convert[matroid.Element](options.Initial), Show: func(own call.Standing) { standing = own }}
	c.Watch(options, problem.Minimize, func() (float64, float64) { return standing() }, func() { job.Plan.Follow(job) })
	return &job.Answer
}

// Verify solves again only for an answer whose proof is from before there were finer splits.
func Verify[W wide.Weight](c *call.Call, problem model.Intersection[W], answer *model.Answer[model.Split[W]]) error {
	return check.Intersection[W]{Intersection: problem, Meters: c.Meters}.Check(answer, func() *model.Answer[model.Split[W]] {
		return Intersect(c, problem, call.Options{})
	})
}
