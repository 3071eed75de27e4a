package general

import (
	"math"
	"math/rand/v2"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/exact"
	"matroidint/core/internal/general/forecast"
	"matroidint/core/internal/matroid"
)

const (
	// A forecast, and the auction after it, take about as long as so much work for each element.
	forecastWork = 80
	// Its prices are thought to be right to this fraction of the weights' scale.
	forecastAccuracy = 1.0 / 1024
)

// guide is a forecast, and what the task adds to each of the weights that it was made for.
type guide struct {
	forecast.Split
	offset int64
}

// forecastRounds is zero where a coarse or a small auction costs less than any forecast.
func (s *Solver) forecastRounds(epsilon float64) int {
	switch costs := s.costs(); {
	case costs.Callback || costs.Pivots || epsilon >= 0.03 && !costs.Searches || s.Matroids[0].Len() < 1<<10:
		return 0
	case epsilon >= 0.003:
		return 6
	}
	return 60
}

func (s *Solver) costs() matroid.Costs { return s.Matroids[0].Costs().Max(s.Matroids[1].Costs()) }

func (s *Solver) forecast(weights []int64, size, rounds int, found func([]matroid.Element)) *guide {
	return &guide{Split: forecast.Run(forecast.Problem{Matroids: s.Matroids, Meters: s.Meters, Weights: weights, Size: size, Found: found}, rounds)}
}

// weigh runs a market with weights. Where offers are cheap it starts from prices of zero, and turns to a
// forecast only once it has spent as much as one would.
func (s *Solver) weigh(market *auction.Market, buyer int, t task, done func() bool) {
	s.Meters[0].Solver = "scaling"
	g, rounds := t.guide, s.forecastRounds(t.epsilon)
	switch {
	case g != nil: // made for a size
	case rounds == 0 || t.isSized:
		market.OpenEitherWay()
		exact.Refine(market, t.epsilon, done)
		return
	case s.costs().Searches || market.HasDearOffers():
		market.Survey()
	default:
		market.OpenEitherWay()
		budget := market.Work() + forecastWork*int64(len(t.weights))
		if exact.Refine(market, t.epsilon, func() bool { return done() || market.Work() > budget }); done() {
			return
		}
	}
	s.Meters[0].Solver = "forecast"
	if g == nil {
		g = s.forecast(t.weights, forecast.AnySize, rounds, market.Suggest)
	}
	surplus := math.Round((float64(g.offset) - g.Premium) / 2)
	market.OpenAt(func(e int) float64 {
		if buyer == 0 {
			return g.First[e] + surplus
		}
		return float64(t.weights[e]) - g.First[e] - surplus
	})
	exact.Mend(market, t.epsilon, forecastAccuracy*g.Scale, done)
}

// count runs an open market without weights. If ties stall it, it gets a nearly largest set from a problem
// whose weights are all different and not far apart.
func (s *Solver) count(market *auction.Market, buyer int, t task, done func() bool) {
	if !exact.Grow(market, done) && !done() && !s.costs().Searches && s.forecastRounds(0) > 0 {
		const spread = 1 << 20
		untied, random := task{matroids: t.matroids, weights: make([]int64, len(t.weights))}, rand.New(rand.NewPCG(0, 0))
		for e := range untied.weights {
			untied.weights[e] = 3*spread + random.Int64N(spread)
		}
		other := s.newMarket(untied, buyer, exact.Shift(untied.weights))
		_, most := market.Standing()
		budget := int64(math.MaxInt64) // counted from the end of the forecast; phases finish a long war sooner
		s.weigh(other, buyer, untied, func() bool {
			value, bound := other.Standing()
			budget = min(budget, other.Work()+2*forecastWork*int64(len(t.weights)))
			return int64(other.Size()) == most.Int64() || bound.Minus(value).Float() < spread || other.Work() > budget
		})
		if market.Suggest(other.Answer().Set); !done() {
			market.OpenAt(func(int) float64 { return 1 })
		}
	}
	exact.Maximize(market, done)
}
