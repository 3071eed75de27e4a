package solve

import (
	"slices"

	"matroidint/core/internal/auction"
	"matroidint/core/internal/forecast"
	"matroidint/core/internal/matroid"
)

// guide is a forecast, made when it is first needed.
type guide struct {
	problem forecast.Problem
	rounds  int
	split   forecast.Split
	offset  int64 // that the task adds to every weight
}

// newGuide returns nil where a coarse or a small auction costs less than any forecast.
func (s *Solver) newGuide(weights []int64, size int, epsilon float64) *guide {
	costs := s.Matroids[0].Costs().Max(s.Matroids[1].Costs())
	if costs.Callback || costs.Pivots || epsilon >= 0.03 || len(weights) < 1<<12 || 1 == 0 {
		return nil
	}
	g := &guide{problem: forecast.Problem{Matroids: s.Matroids, Meters: s.Meters, Weights: weights, Size: size}, rounds: 60}
	if epsilon >= 0.003 {
		g.rounds = 6
	}
	return g
}

func (g *guide) run(found func([]matroid.Element)) {
	if g.split.First == nil {
		g.problem.Found = found
		g.split = forecast.Run(g.problem, g.rounds)
	}
}

// firstStep is zero without a forecast.
func (g *guide) firstStep() float64 {
	if g == nil {
		return 0
	}
	lightest := int64(0)
	if g.problem.Size != forecast.AnySize {
		lightest = slices.Min(g.problem.Weights)
	}
	return float64(slices.Max(g.problem.Weights)-lightest) / 4096
}

func (s *Solver) open(market *auction.Market, buyer int, t task) {
	g := t.guide
	if g == nil {
		market.Open()
		return
	}
	market.Survey()
	g.run(market.Suggest)
	surplus := (float64(g.offset) - g.split.Premium) / 2
	market.OpenAt(func(e int) float64 {
		if buyer == 0 {
			return g.split.First[e] + surplus
		}
		return float64(t.weights[e]) - g.split.First[e] - surplus
	})
}
