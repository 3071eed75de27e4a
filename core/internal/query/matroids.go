package query

// This file is the subject of two matroids. A cut leaves their minors: the required elements are contracted, and
// the others that leave are deleted.

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/general"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/plan"
	"matroidint/core/internal/query/cycles"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

type matroids[W wide.Weight] struct {
	*call.Call
	model.Intersection[W]
	numbers model.Weights
}

func Matroids[W wide.Weight](c *call.Call, problem model.Intersection[W]) Subject[model.Split[W]] {
	return matroids[W]{c, problem, model.Numbers[W]{Values: problem.Weights, Len: int64(problem.Len()), Minimize: problem.Minimize}}
}

func narrow(set []int64) []matroid.Element { return wide.Convert[matroid.Element](set) }

func (s matroids[W]) size() int64                                  { return s.Size }
func (s matroids[W]) meter() *matroid.Meter                        { return s.Meters[0] }
func (s matroids[W]) weights() model.Weights                       { return s.numbers }
func (s matroids[W]) contradiction() error                         { return general.Contradiction(s.Costs()) }
func (s matroids[W]) arrange(answer *model.Answer[model.Split[W]]) { slices.Sort(answer.Set) }

func (s matroids[W]) solve(options call.Options) *model.Answer[model.Split[W]] {
	s.checkStart(options)
	return plan.Intersect(s.Call, s.Intersection, options)
}

func (s matroids[W]) verify(answer *model.Answer[model.Split[W]]) error {
	return plan.Verify(s.Call, s.Intersection, answer)
}

func (s matroids[W]) checkArranged(answer *model.Answer[model.Split[W]]) error {
	return check.CheckSet(s.Matroids, s.Meters, narrow(answer.Set))
}

func (s matroids[W]) checkStart(options call.Options) {
	model.CheckPrices(options.Prices, s.Len())
	if len(options.Initial) == 0 {
		return
	}
	if err := check.CheckSet(s.Matroids, s.Meters, fault.Must(matroid.CheckSet("initial", "the initial set", s.Len(), options.Initial))); err != nil {
		fault.Abort(fault.Invalid("initial", "initial: %v", err))
	}
}

func (s matroids[W]) fit(list []int64) []int64 {
	if len(list) == 0 || check.CheckSet(s.Matroids, s.Meters, narrow(list)) == nil { // which takes fewer queries
		return list
	}
	return model.Widen(s.Matroids[0].Greedy(s.Meters[0], s.Matroids[1].Greedy(s.Meters[1], narrow(list))))
}

// minor is what a cut leaves of n elements.
type minor[W wide.Weight] struct {
	*call.Call
	model.Intersection[W]
	kept     []matroid.Element
	n        int
	counting bool
}

func (s matroids[W]) minor(c cut) minor[W] {
	m := minor[W]{s.Call, s.Intersection, matroid.Complement(s.Len(), narrow(c.pinned)), s.Len(), c.counting}
	m.Size = c.restSize()
	if c.floor > math.MinInt64 {
		m.kept = slices.DeleteFunc(m.kept, func(e matroid.Element) bool { return s.numbers.Merit(int64(e)) < c.floor })
	}
	if len(m.kept) < m.n {
		required := narrow(c.Require)
		m.Matroids = [2]matroid.Matroid{kinds.NewMinor(s.Matroids[0], m.kept, required), kinds.NewMinor(s.Matroids[1], m.kept, required)}
		m.Weights = matroid.Gather(s.Weights, m.kept)
	}
	return m
}

func (s matroids[W]) without(c cut) (rest[model.Split[W]], []int64) {
	m := s.minor(c)
	return m, model.Widen(m.kept)
}

func (m minor[W]) solve(options call.Options) *model.Answer[model.Split[W]] {
	if m.counting {
		counted := plan.Intersect(m.Call, model.Intersection[int64]{Matroids: m.Matroids, Size: m.Size}, options)
		return &model.Answer[model.Split[W]]{Set: counted.Set, Status: counted.Status, Cover: counted.Cover}
	}
	options.Prices = matroid.Gather(options.Prices, m.kept)
	answer := plan.Intersect(m.Call, m.Intersection, options)
	if split := answer.Proof; answer.Status != model.Infeasible {
		answer.Proof = model.Split[W]{Shares: spread(split.Shares, m.kept, m.n)}
		for layer := range slices.Chunk(split.Finer, max(1, len(m.kept))) {
			answer.Proof.Finer = append(answer.Proof.Finer, spread(layer, m.kept, m.n)...)
		}
	}
	return answer
}

// spread gives the elements that have left a share of zero.
func spread[W wide.Weight](shares []W, kept []matroid.Element, n int) []W {
	whole := make([]W, n)
	for at, share := range shares {
		whole[kept[at]] = share
	}
	return whole
}

func (m minor[W]) verify(answer *model.Answer[model.Split[W]]) error {
	if split := answer.Proof; answer.Status != model.Infeasible {
		if len(split.Shares) != m.n || len(split.Finer)%max(1, m.n) != 0 {
			return fault.Refuted("the split has %d entries for %d elements", fault.Value(len(split.Shares)+len(split.Finer)), fault.Limit(m.n))
		}
		answer.Proof = split.Gather(m.kept)
	}
	return plan.Verify(m.Call, m.Intersection, answer)
}

func (m minor[W]) ruleOut(cover model.Cover) error {
	allowed, err := check.Intersection[W]{Intersection: m.Intersection, Meters: m.Meters}.Allows(cover.Elements)
	if err == nil && allowed >= m.Size {
		return fault.Refuted("the cover allows %d elements", fault.Value(allowed))
	}
	return err
}

// The rest makes the subject [explorable]. An answer's prices are the first matroid's shares.

func (s matroids[W]) explorable() explorable[model.Split[W]] { return s }
func (s matroids[W]) isSure([]int64, lawler.Pins) bool       { return false }

func (s matroids[W]) traits() traits {
	return traits{scales.Of(s.AllWeights()), s.Minimize, s.Costs().Callback, math.Inf(1)}
}

func (s matroids[W]) pricesOf(answer *model.Answer[model.Split[W]]) []float64 {
	return answer.Proof.Rounded()
}

func (s matroids[W]) explore(around Found[model.Split[W]]) lawler.Explorer {
	m, sign := s.minor(cutOf(s, around.Pins)), model.Sign(s.Minimize)
	split := cycles.Split{Matroids: m.Matroids, Meters: s.Meters, IsSized: s.IsSized(), Names: m.kept}
	isChosen := matroid.Flags(m.n, narrow(around.set))
	for own, e := range m.kept {
		if isChosen[e] {
			split.Set = append(split.Set, matroid.Element(own))
		}
		split.Shares[0] = append(split.Shares[0], sign*around.prices[e])
		split.Shares[1] = append(split.Shares[1], sign*(s.numbers.Of(int64(e)).Real-around.prices[e]))
	}
	return cycles.NewExchanges(split)
}

// Shares are held within these, so that converting them is defined and their sums are finite.
const largestWholeShare, largestRealShare = 0x1p62, 1e308

func (s matroids[W]) moved(from Found[model.Split[W]], move *lawler.Move) model.Split[W] {
	shares, kept := slices.Clone(from.prices), matroid.Complement(s.Len(), narrow(slices.Concat(from.Require, from.Forbid)))
	cycles.Shifted(move, len(kept), func(e int, amount float64) { shares[kept[e]] += model.Sign(s.Minimize) * amount })
	largest := largestRealShare
	if wide.IsInteger[W]() {
		largest = largestWholeShare
	}
	for e, share := range shares {
		shares[e] = max(-largest, min(share, largest))
	}
	return model.Split[W]{Shares: wide.Convert[W](shares)}
}
