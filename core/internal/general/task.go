package general

import (
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
)

// Task asks the plan for the heaviest common independent set of any size, under whole weights.
type Task struct {
	plan     model.Plan
	matroids [2]matroid.Matroid
	meters   [2]*matroid.Meter
	weights  []int64
	epsilon  float64
	// isDone reports whether the answer so far is good enough. It holds at the optimum.
	isDone func() bool
	// earlier is the initial set if that came with prices, and so was an answer.
	earlier []matroid.Element
	// onePass asks for the paper's auction, and so for its query bound.
	onePass bool
	// A task that stands for a size brings its own forecast, if it has one.
	isSized bool
	guide   *guide

	// The answer so far is in the market once there is one. Its split is the buyer's share.
	best   auction.Answer
	market *auction.Market
	buyer  int
	shape  *shape
}

func (t *Task) costs() matroid.Costs { return t.matroids[0].Costs().Max(t.matroids[1].Costs()) }

func (t *Task) standing() (value, bound wide.Sum) {
	if t.market == nil {
		return t.best.Value, t.best.Bound
	}
	return t.market.Standing()
}

func (t *Task) answer() auction.Answer {
	if t.market == nil {
		return t.best
	}
	return t.market.Answer()
}

// cheaperBuyer is the index of the matroid that should buy. The buyer is asked for replacements
// and the seller for circuits.
func (t *Task) cheaperBuyer() int {
	first, second := t.matroids[0].Costs(), t.matroids[1].Costs()
	if second.Replacement+first.Circuit < first.Replacement+second.Circuit {
		return 1
	}
	return 0
}

func (t *Task) newMarket(shift int) *auction.Market {
	t.buyer = t.cheaperBuyer()
	t.market = auction.NewMarket(auction.Problem{
		Matroids: [2]matroid.Matroid{t.matroids[t.buyer], t.matroids[1-t.buyer]},
		Meters:   [2]*matroid.Meter{t.meters[t.buyer], t.meters[1-t.buyer]},
		Weights:  t.weights,
	}, t.best, shift)
	return t.market
}

// within is isDone with a budget: so much more work from now on.
func (t *Task) within(work int64) func() bool {
	budget := t.market.Work() + work
	return func() bool { return t.isDone() || t.market.Work() > budget }
}

func IsUnweighted(t *Task) bool {
	return !slices.ContainsFunc(t.weights, func(weight int64) bool { return weight != 1 })
}
