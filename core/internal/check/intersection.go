// Package check verifies answers. It uses a matroid's independence, rank and greedy run, or a
// table's entries, and reaches no solver.
package check

import (
	"fmt"
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Tolerance is the relative precision to which claims about floats are checked.
const Tolerance = 1e-9

// Intersection checks answers to a problem.
type Intersection[W wide.Weight] struct {
	model.Intersection[W]
	Meters [2]*matroid.Meter
}

// Check returns nil if the answer's proof shows all that it says.
//
// An answer on weights in several scales may have no finer splits: it was stored before there were any, or came
// through a struct with no room for them. It holds if its set is as good as one that is solved and proved afresh.
func (c Intersection[W]) Check(answer *model.Answer[model.Split[W]], solveAfresh func() *model.Answer[model.Split[W]]) error {
	set, err := readSet("set", c.Len(), answer.Set)
	if err != nil {
		return err
	}
	most, err := c.checkSize(answer)
	if err != nil {
		return err
	}
	c.Weights = c.AllWeights()
	if err := CheckSet(c.Matroids, c.Meters, set); err != nil {
		return err
	}
	if err := Value(c.numbers(), answer); err != nil || answer.Status == model.Infeasible { // then any bound is true
		return err
	}
	err = c.checkBound(answer, set, most)
	isCoarse := answer.Status == model.Optimal && answer.Value == answer.Bound && len(answer.Proof.Finer) == 0 && len(answer.Proof.Shares) == c.Len()
	if err == nil || !isCoarse || wide.IsInteger[W]() || solveAfresh == nil {
		return err
	}
	if _, _, hasSeveralScales := scales.Of(c.Weights).Finest(); !hasSeveralScales {
		return err
	}
	return c.checkAgainst(solveAfresh(), set)
}

func (c Intersection[W]) numbers() model.Weights { return model.Numbers[W]{Values: c.Weights} }

func (c Intersection[W]) checkAgainst(rival *model.Answer[model.Split[W]], set []matroid.Element) error {
	if err := c.Check(rival, nil); err != nil {
		return err
	}
	lead := model.Total(c.numbers(), rival.Set)
	lead.Subtract(wide.Total(c.Weights, set))
	allowance := scales.Of(c.Weights).Allowance(scales.Precision, scales.Chosen(c.Weights, set))
	if rival.Status != model.Optimal || len(rival.Set) != len(set) && c.IsSized() || model.Sign(c.Minimize)*lead.Float() > allowance {
		return fault.Refuted("the status is optimal, but another set is better in the finer weights")
	}
	return nil
}

func readSet(name string, n int, list []int64) ([]matroid.Element, error) {
	set, err := matroid.CheckSet("result", "the "+name, n, list)
	if err != nil {
		return nil, fault.Refuted("%v", err)
	}
	return set, nil
}

// CheckSet returns nil if set is independent in both matroids.
func CheckSet(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, set []matroid.Element) error {
	for side, name := range []string{"first", "second"} {
		if !matroid.Independent(matroids[side], meters[side], set) {
			return fault.Refuted("the set is not independent in the %s matroid", name)
		}
	}
	return nil
}

// Value returns nil if an answer's set, whose elements exist, weighs its value.
func Value[P any](weights model.Weights, answer *model.Answer[P]) error {
	integers, value := weights.AreIntegers(), model.Total(weights, answer.Set)
	if !integers && !(wide.IsFinite(answer.Value.Real) && wide.IsFinite(answer.Bound.Real)) {
		return fault.Refuted("the value %v and the bound %v must be finite", answer.Value.Real, answer.Bound.Real)
	}
	if !(math.Abs(excess(value, answer.Value, integers)) <= slackOf(weights, answer.Set)) {
		return fault.Refuted("the set weighs %s, not %s", text(value, integers), text(answer.Value.Exact(integers), integers))
	}
	return nil
}

// slackOf is the error that a set's weight is allowed. Integers get none.
func slackOf(weights model.Weights, set []int64) (slack float64) {
	for at := 0; at < len(set) && !weights.AreIntegers(); at++ {
		slack += Tolerance * math.Abs(weights.Of(set[at]).Real)
	}
	return slack
}

// excess is how far a sum is above a claimed amount, with its exact sign.
func excess(sum *wide.Real, claimed model.Amount, integers bool) float64 {
	difference := claimed.Exact(integers)
	difference.Subtract(sum)
	return 0 - difference.Float()
}

func text(sum *wide.Real, integers bool) string {
	if !integers {
		return fmt.Sprint(sum.Float())
	}
	if whole, fits := sum.Integer(); fits {
		return fmt.Sprint(whole)
	}
	return fmt.Sprintf("%.0f", sum.Float())
}

// Allows returns rank1(cover) + rank2(the rest), which no common independent set exceeds.
func (c Intersection[W]) Allows(cover []int64) (int64, error) {
	own, err := readSet("cover", c.Len(), cover)
	if err != nil {
		return 0, err
	}
	return int64(matroid.Rank(c.Matroids[0], c.Meters[0], own) + matroid.Rank(c.Matroids[1], c.Meters[1], matroid.Complement(c.Len(), own))), nil
}

// checkSize checks the size against the problem, and the cover against the size. It returns the
// largest size that a feasible set may have.
func (c Intersection[W]) checkSize(answer *model.Answer[model.Split[W]]) (most int64, err error) {
	size, status, isMax, isCounted := int64(len(answer.Set)), answer.Status, c.Size == matroid.MaxSize, c.Size >= 0
	switch {
	case status == model.Infeasible && (!isCounted || size >= c.Size):
		return 0, fault.Refuted("the status is infeasible, but the set is feasible")
	case status != model.Infeasible && isCounted && (size > c.Size || size < c.Size && status != model.Limit):
		return 0, fault.Refuted("the set has %d elements, not %d", fault.Value(size), fault.Limit(c.Size))
	case answer.Cover.Elements == nil && (isMax || status == model.Infeasible):
		return 0, fault.Refuted("there is no cover to prove how large a set can be")
	case answer.Cover.Elements == nil:
		return c.Size, nil
	}
	most, err = c.Allows(answer.Cover.Elements)
	switch isLargest := status == model.Infeasible || isMax && status != model.Limit; {
	case err != nil:
		return 0, err
	case isLargest && most != size:
		return 0, fault.Refuted("the cover allows %d elements, and the set has %d", fault.Limit(most), fault.Value(size))
	case c.Counts() && float64(most) > answer.Bound.Real:
		return 0, fault.Refuted("the cover gives the bound %d, not %v", most, model.WeightOf[W](answer.Bound))
	case isCounted:
		return c.Size, nil
	}
	return most, nil
}

func (c Intersection[W]) checkBound(answer *model.Answer[model.Split[W]], set []matroid.Element, most int64) error {
	split, integers, isInfinite := answer.Proof, wide.IsInteger[W](), func(share float64) bool { return !wide.IsFinite(share) }
	switch bad := slices.IndexFunc(split.Shares, func(share W) bool { return !wide.IsFinite(share) }); {
	case len(split.Shares) != c.Len():
		return fault.Refuted("the split has %d entries for %d elements", fault.Value(len(split.Shares)), fault.Limit(c.Len()))
	case bad >= 0:
		return fault.Refuted("the split of element %d is %v", fault.Element(bad), split.Shares[bad])
	case len(split.Finer) > model.MostLayers*c.Len():
		return fault.Refuted("there are more than %d finer splits", fault.Limit(model.MostLayers))
	case len(split.Finer)%max(1, c.Len()) != 0 || slices.ContainsFunc(split.Finer, isInfinite):
		return fault.Refuted("the finer splits must be whole lists of finite numbers")
	}
	bound, value := c.bound(split, len(set), max(len(set), int(most))), wide.Total(c.Weights, set)
	allowance, slack := 0.0, 0.0
	if !integers {
		allowance = scales.Of(c.Weights).Allowance(Tolerance, scales.Chosen(c.Weights, set))
		slack = max(slackOf(c.numbers(), answer.Set), allowance, Tolerance*math.Abs(answer.Bound.Real))
	}
	claimed := func(amount model.Amount) string { return text(amount.Exact(integers), integers) }
	if weaker := model.Sign(c.Minimize) * excess(bound, answer.Bound, integers); !(weaker <= slack) || weaker < -slack && answer.Status != model.Limit {
		return fault.Refuted("the split gives the bound %s, not %s", text(bound, integers), claimed(answer.Bound))
	}
	if answer.Status != model.Optimal {
		return nil
	}
	if !(math.Abs(excess(bound, answer.Value, integers)) <= slack && math.Abs(excess(value, answer.Bound, integers)) <= slack) {
		return fault.Refuted("the status is optimal, but the value is %s and the bound %s", claimed(answer.Value), claimed(answer.Bound))
	}
	bound.Subtract(value)
	if gap := math.Abs(bound.Float()); !(gap <= allowance) {
		return fault.Refuted("the status is optimal, but the split leaves a gap of %.3g, which is too much beside the finer weights", gap)
	}
	return nil
}
