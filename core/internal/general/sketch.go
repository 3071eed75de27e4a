package general

// This file solves a task with callbacks in a few rounds. In each, greedy runs find the true heaviest bases under
// the prices, a [kinds.Sketch] of each callback learns the exchanges around them, and the market is repaired on
// the sketches, at no call. That gives the next prices. Only the greedy runs count towards an answer.

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/general/exact"
	"matroidint/core/internal/general/forecast"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
)

// SuitsSketch holds where a single rival takes many calls. Whole sets take few, so there it pays only if an auction
// would ask for replacements, and through all its phases.
func SuitsSketch(t *Task) bool {
	first, second := t.matroids[0].Costs(), t.matroids[1].Costs()
	isLong := !HasPrices(t) && t.epsilon < roughEpsilon && len(t.weights) >= sketchElements
	asksBoth := first.Callback && second.Callback && (!IsUnweighted(t) || first.Scans && second.Scans)
	return !t.onePass && (t.costs().Stepwise || isLong && asksBoth)
}

type sketching struct {
	*Task
	problem  auction.Problem // by the market's sides
	sketches []*kinds.Sketch
	// Where the next round starts: the buyer's keys, and the set that wins their ties.
	keys []matroid.Key
	set  []matroid.Element
	// The most by which a round may move a key.
	radius matroid.Key
}

// Sketch finishes with single rivals if the rounds stop helping. It leaves a task with no sketch as it was.
func Sketch(t *Task) (settled bool) {
	t.newMarket(min(auction.Headroom(t.weights), noiseBits+bits.Len(uint(len(t.weights)))))
	s := sketching{Task: t, problem: auction.Problem{Meters: t.market.Meters}, set: slices.Clone(t.best.Set)}
	for side, own := range [2]int{t.buyer, 1 - t.buyer} {
		s.problem.Matroids[side] = kinds.Sketched(t.matroids[own], t.meters[own], &s.sketches)
	}
	if len(s.sketches) == 0 { // the callbacks lie within unions
		t.market = nil
		return false
	}
	if t.guide == nil {
		t.market.SurveyBoth()
	}
	for _, isNoisy := range []bool{true, false} {
		if !t.isDone() {
			s.weigh(isNoisy)
			s.run()
		}
	}
	if !t.isDone() {
		exact.Repair(t.market, t.isDone)
	}
	return true
}

// weigh scales the weights. Among ties, exchanges that are true one at a time often clash, so a noise parts them. It
// is too small to change the best sets of whole weights, or to matter beside the precision of floats.
func (s *sketching) weigh(isNoisy bool) {
	weights, heaviest := make([]int64, len(s.weights)), slices.Max(s.weights)<<s.market.Shift
	random, noise := rand.New(rand.NewPCG(0, 0)), 1+max(int64(1)<<s.market.Shift/int64(2*len(weights)), heaviest>>floatBits)
	for e := range weights {
		weights[e] = s.market.Lots[e].Weight
		if isNoisy && weights[e] > 0 {
			weights[e] += random.Int64N(noise)
		}
	}
	s.problem.Weights = weights
	if s.keys == nil {
		s.keys = s.firstKeys()
	}
}

// firstKeys are a guide's, or a forecast's, or else half of each weight.
func (s *sketching) firstKeys() []matroid.Key {
	weights, scale := s.problem.Weights, float64(int64(1)<<s.market.Shift)
	share := func(e int) float64 { return float64(weights[e] / 2) }
	if turns := forecastTurns(s.matroids, s.epsilon); s.guide != nil {
		guided := s.guidedShares()
		share = func(e int) float64 { return guided(e) * scale }
	} else if turns > 0 {
		split := forecast.Run(forecast.Problem{Matroids: [2]matroid.Matroid{s.matroids[s.buyer], s.matroids[1-s.buyer]},
			Meters: s.market.Meters, Weights: weights, Size: matroid.AnySize, Found: s.market.Suggest}, turns)
		share = func(e int) float64 { return split.First[e] }
	}
	keys := make([]matroid.Key, len(weights))
	for e, weight := range weights {
		keys[e] = matroid.Key(max(0, min(share(e), float64(weight))))
	}
	return keys
}

// run ends with the task's own market open at the last keys, unless the task is done.
func (s *sketching) run() {
	m, leastDisputes, lastDisputes, stalls := s.open(), len(s.weights)+1, len(s.weights), 0
	s.radius = matroid.Top
	for round := 0; ; round++ {
		stalls++
		if m.Disputes() < leastDisputes {
			leastDisputes, stalls = m.Disputes(), 0
		}
		isLast := m.Within(0) || stalls > mostStalls
		// With a size, a close bound beside a set that is still short would be taken for too low a premium.
		isDue := s.costs().Stepwise && (round == 0 || !s.isSized && round%roundsPerBound == 0)
		if !s.isDone() && (isLast || isDue || m.Within(s.epsilon)) {
			s.market.OpenAtKeys(s.keys, s.set)
		}
		if isLast || s.isDone() {
			return
		}
		isSlow := m.Disputes() > max(fewDisputes, lastDisputes-lastDisputes/leastFall) || stalls%stallsPerSweep == stallsPerSweep-1
		isThorough := isSlow || m.Disputes() > m.Size()/farOffShare
		for _, own := range s.sketches {
			own.Fit(isThorough && own.Costs().Stepwise)
		}
		lastDisputes = m.Disputes()
		m = s.step(m)
	}
}

// open holds the true heaviest bases under the keys.
func (s *sketching) open() *auction.Market {
	m := auction.NewMarket(s.problem, auction.FirstAnswer(s.problem.Weights, nil), 0)
	m.OpenAtKeys(s.keys, s.set)
	s.market.Suggest(m.Answer().Set)
	return m
}

// step repairs a market on the sketches, and opens the next at its keys. Where the sketches lack many exchanges,
// those keys overshoot, so they move only as far as does no harm.
func (s *sketching) step(m *auction.Market) *auction.Market {
	disputes, from := m.Disputes(), slices.Clone(s.keys)
	_, bound := m.Standing()
	exact.Repair(m, func() bool { return s.epsilon > 0 && m.Within(s.epsilon/2) })
	s.set = s.set[:0]
	for e := range m.Lots {
		s.keys[e] = m.Lots[e].Key[auction.Buyer]
		if m.Lots[e].Traded() {
			s.set = append(s.set, matroid.Element(e))
		}
	}
	for {
		for e, key := range from {
			s.keys[e] = key + max(-s.radius, min(s.keys[e]-key, s.radius))
		}
		longest := longestMove(from, s.keys, matroid.Top)
		next := s.open()
		if _, own := next.Standing(); !bound.Less(own) || next.Disputes() <= fewDisputes+disputes+disputes/2 || longest < radiusCut {
			s.radius = min(s.radius, matroid.Top/radiusGrowth) * radiusGrowth
			return next
		}
		s.radius = cmp.Or(longestMove(from, s.keys, longest/radiusCut), longest/radiusCut) // which skips empty scales
	}
}

// longestMove leaves out those beyond a limit.
func longestMove(from, to []matroid.Key, limit matroid.Key) (longest matroid.Key) {
	for e := range from {
		if move := max(to[e]-from[e], from[e]-to[e]); move <= limit {
			longest = max(longest, move)
		}
	}
	return longest
}
