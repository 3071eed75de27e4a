package general

// This file has the plan's solvers for a task on any two matroids. Each reports whether it has settled the
// task. One that has not leaves its market open for the next.

import (
	"math"
	"math/rand/v2"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/exact"
	"matroidint/core/internal/general/forecast"
	"matroidint/core/internal/matroid"
)

func HasPrices(t *Task) bool { return t.guide != nil && t.guide.isEarlier }

// Resume repairs the prices of an earlier answer, unless they prove to be far off. It then leaves the task as new,
// but for a better set.
func Resume(t *Task) (settled bool) {
	before := t.newMarket(exact.Shift(t.weights)).Work()
	t.market.OpenAt(t.guidedShares())
	opened := t.market.Work()
	isOver := t.within(t.resumeOpenings() * (opened - before))
	if IsUnweighted(t) {
		exact.Maximize(t.market, isOver)
	} else {
		exact.Repair(t.market, func() bool {
			isTried := t.market.Work()-opened > (opened-before)/trialShare
			return isOver() || isTried && t.market.Disputes() > fewDisputes+t.market.Size()/disputedShare
		})
	}
	if t.isDone() || t.isSized { // a size goes on with a task of its own
		return true
	}
	t.best, t.market, t.guide = auction.FirstAnswer(t.weights, t.answer().Set), nil, nil
	return false
}

// resumeOpenings is about the cost of a solve from nothing, in that of opening the market.
func (t *Task) resumeOpenings() int64 {
	openings := int64(cheapOpenings)
	if t.hasDearQueries() || t.costs().Callback || t.costs().Pivots {
		openings = dearOpenings
	}
	if t.isSized {
		return sizedOpenings * openings
	}
	return openings
}

func AsksForAuction(t *Task) bool { return t.onePass }

// HoldAuction is the paper's algorithm. It falls short only where epsilon is too fine for the scale.
func HoldAuction(t *Task) (settled bool) {
	t.newMarket(auction.Headroom(t.weights)).Open()
	return t.market.Run(t.epsilon)
}

// Count is for equal weights. If ties stall the auction, a problem with none gives a nearly largest set.
func Count(t *Task) (settled bool) {
	if t.market == nil {
		t.newMarket(exact.Shift(t.weights)).Open()
	}
	keptPace := exact.Grow(t.market, t.isDone)
	if !keptPace && !t.isDone() && !t.costs().Searches && forecastTurns(t.matroids, 0) > 0 {
		t.market.Suggest(t.solveUntied())
		if !t.isDone() {
			t.market.OpenAt(func(int) float64 { return 1 })
		}
	}
	exact.Maximize(t.market, t.isDone)
	return t.isDone()
}

func (t *Task) solveUntied() []matroid.Element {
	untied, random := &Task{matroids: t.matroids, meters: t.meters, weights: make([]int64, len(t.weights))}, rand.New(rand.NewPCG(0, 0))
	for e := range untied.weights {
		untied.weights[e] = untiedBase + random.Int64N(untiedSpread)
	}
	_, most := t.standing()
	budget := int64(math.MaxInt64) // counted from the end of the forecast; phases finish a long war sooner
	untied.best, untied.isDone = auction.FirstAnswer(untied.weights, nil), func() bool {
		value, bound := untied.standing()
		budget = min(budget, untied.market.Work()+2*forecastWork*int64(len(t.weights)))
		return int64(untied.market.Size()) == most.Int64() || bound.Minus(value).Float() < untiedSpread || untied.market.Work() > budget
	}
	t.plan.Follow(untied)
	return untied.answer().Set
}

func (t *Task) hasDearQueries() bool {
	return t.costs().Searches || auction.AreOffersDear(t.matroids[t.cheaperBuyer()].Costs(), t.costs())
}

// SuitsScaling holds where offers are cheap, or there can be no forecast.
func SuitsScaling(t *Task) bool { return t.guide == nil && !(t.mayForecast() && t.hasDearQueries()) }

// Scale starts from prices of zero. It gives way to a forecast once it has spent as much as one would.
func Scale(t *Task) (settled bool) {
	if t.market == nil {
		t.newMarket(exact.Shift(t.weights)).OpenEitherWay()
	}
	isOver := t.isDone
	if t.mayForecast() {
		isOver = t.within(forecastWork * int64(len(t.weights)))
	}
	exact.Scale(t.market, t.epsilon, isOver)
	return t.isDone()
}

// guide is a guess of the prices, and what the task adds to each of the weights that it was made for.
type guide struct {
	forecast.Split
	offset    int64
	isEarlier bool // they are an earlier answer's, and no forecast
}

// forecastTurns is zero where a coarse or a small auction costs less than any forecast.
func forecastTurns(matroids [2]matroid.Matroid, epsilon float64) int {
	switch costs := matroids[0].Costs().Max(matroids[1].Costs()); {
	case costs.DearSweeps || costs.Pivots || epsilon >= coarseEpsilon && !costs.Searches || matroids[0].Len() < forecastElements:
		return 0
	case costs.Callback:
		return sketchTurns
	case epsilon >= roughEpsilon:
		return roughTurns
	}
	return mostTurns
}

func (t *Task) mayForecast() bool {
	return !t.isSized && !t.onePass && forecastTurns(t.matroids, t.epsilon) > 0
}

func SuitsForecast(t *Task) bool { return t.guide != nil || t.mayForecast() }

// Forecast guesses the prices, and has the market mend them.
func Forecast(t *Task) (settled bool) {
	if t.market == nil {
		t.newMarket(exact.Shift(t.weights))
		if t.guide == nil {
			t.market.Survey()
		}
	}
	if t.guide == nil {
		problem := forecast.Problem{Matroids: t.matroids, Meters: t.meters, Weights: t.weights, Size: matroid.AnySize, Found: t.market.Suggest}
		t.guide = &guide{Split: forecast.Run(problem, forecastTurns(t.matroids, t.epsilon))}
	}
	t.market.OpenAt(t.guidedShares())
	exact.Mend(t.market, t.epsilon, forecastAccuracy*t.guide.Scale, t.isDone)
	return t.isDone()
}

// guidedShares gives the buyer's. Each side gets half of what the task adds beyond the guide's own premium.
func (t *Task) guidedShares() func(e int) float64 {
	first, surplus := t.guide.First, math.Round((float64(t.guide.offset)-t.guide.Premium)/2)
	return func(e int) float64 {
		if t.buyer == 0 {
			return first[e] + surplus
		}
		return float64(t.weights[e]) - first[e] - surplus
	}
}
