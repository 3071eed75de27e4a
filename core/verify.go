package core

import (
	"context"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Verify returns nil if the result's certificate proves all that the result says about the problem,
// and otherwise an [ErrCertificate] that names the first fault. It costs about two greedy runs.
func Verify[W Weight](ctx context.Context, problem Problem[W], result *Result[W]) error {
	return VerifyQuery(ctx, Query[W]{Problem: problem}, result)
}

func verify[W Weight](c *call, problem Problem[W], result *Result[W]) error {
	if result.Status < Optimal || result.Status > Infeasible {
		return fault.Refuted("unknown status %d", result.Status)
	}
	set, err := matroid.CheckSet("set", "the set", problem.First.Len(), result.Indices)
	if err != nil {
		return fault.Refuted("%v", err)
	}
	most, err := verifySize(c, problem, result)
	if err != nil {
		return err
	}
	instance := certificate.Instance[W]{Matroids: problem.matroids(), Meters: c.meters, Weights: problem.weights(),
		Minimize: problem.Minimize, Sized: problem.Size.fixed}
	claim := certificate.Claim[W]{Set: set, Value: result.Value, Bound: result.Bound, Split: result.Split, Finer: result.FinerSplits, Most: most,
		Optimal: result.Status == Optimal, Interrupted: result.Status == Limit}
	if result.Status == Infeasible { // then any bound is true
		return certificate.CheckValue(instance, claim)
	}
	if len(claim.Finer) > mostLayers*len(claim.Split) {
		return fault.Refuted("there are more than %d finer splits", mostLayers)
	}
	err = certificate.Check(instance, claim)
	if err != nil && claim.Optimal && claim.Value == claim.Bound && len(claim.Finer) == 0 && len(claim.Split) == len(instance.Weights) {
		if _, _, severalScales := scales.Of(instance.Weights).Finest(); severalScales && !wide.IsInteger[W]() {
			return verifyByRival(c, problem, instance, claim)
		}
	}
	return err
}

// verifyByRival is for a result on weights in several scales that has no finer splits: it was stored
// before there were any, or came through a struct with no room for them. It holds if its set is as good
// as one that is solved and proved afresh.
func verifyByRival[W Weight](c *call, problem Problem[W], instance certificate.Instance[W], claim certificate.Claim[W]) error {
	if err := certificate.CheckValue(instance, claim); err != nil {
		return err
	}
	s := newSearch(c, problem, Options{})
	s.run(Options{})
	rival := certificate.Claim[W]{Set: s.set, Value: s.result.Value, Bound: s.result.Bound, Split: s.result.Split,
		Finer: s.result.FinerSplits, Optimal: true}
	if err := certificate.Check(instance, rival); err != nil {
		return err
	}
	if len(s.set) != len(claim.Set) && problem.Size.fixed || !certificate.AsGood(instance, claim.Set, s.set) {
		return fault.Refuted("the status is optimal, but another set is better in the finer weights")
	}
	return nil
}

// verifySize checks the size against the problem, and the cover against the size. It returns the
// largest size that a feasible set may have.
func verifySize[W Weight](c *call, problem Problem[W], result *Result[W]) (int, error) {
	size, asked := int64(len(result.Indices)), problem.Size
	counted := asked.fixed && !asked.largest
	switch {
	case result.Status == Infeasible && (!counted || size >= asked.count):
		return 0, fault.Refuted("the status is infeasible, but the set is feasible")
	case result.Status != Infeasible && counted && (size > asked.count || size < asked.count && result.Status != Limit):
		return 0, fault.Refuted("the set has %d elements, not %d", size, asked.count)
	case result.Cover == nil && (asked.largest || result.Status == Infeasible):
		return 0, fault.Refuted("there is no cover to prove how large a set can be")
	case result.Cover == nil:
		return int(asked.count), nil
	}
	cover, err := matroid.CheckSet("cover", "the cover", problem.First.Len(), result.Cover)
	if err != nil {
		return 0, fault.Refuted("%v", err)
	}
	most := certificate.CoverBound(problem.matroids(), c.meters, cover)
	switch largest := result.Status == Infeasible || asked.largest && result.Status != Limit; {
	case largest && int64(most) != size:
		return 0, fault.Refuted("the cover allows %d elements, and the set has %d", most, size)
	case problem.counts() && W(most) > result.Bound:
		return 0, fault.Refuted("the cover gives the bound %d, not %v", most, result.Bound)
	case counted:
		return int(asked.count), nil
	}
	return most, nil
}
