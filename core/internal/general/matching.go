package general

// Two partition matroids are a matching with capacities: a block of one is a row, a block of the
// other a column, and an element a pair. The price of its first block is an element's share.

import (
	"slices"

	"matroidint/core/internal/matching"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
)

// Matched is the bipartite solver's answer in terms of elements, and in the weights' own sign.
type Matched[W int64 | float64] struct {
	Answer       *matching.Answer
	Set, Cover   []matroid.Element // the cover is nil if there is none
	Value, Bound W
	Split        []W
	Finer        []float64 // further layers of the split, one after another
}

// partitions has the first matroid's blocks on one side of a table, and the second's on the other.
type partitions struct {
	blocks [2][]int32
	counts [2]int
	loads  [2]pairs.Loads
	first  int // the first matroid's side
}

func asPartitions(matroids [2]matroid.Matroid) (p partitions, ok bool) {
	for side, m := range matroids {
		partition, ok := m.(matroid.Partitioned)
		if !ok {
			return p, false
		}
		blocks, capacities := partition.Blocks()
		p.blocks[side], p.counts[side] = blocks, len(capacities)
		if slices.ContainsFunc(capacities, func(capacity int32) bool { return capacity != 1 }) {
			for _, capacity := range capacities {
				p.loads[side].Capacities = append(p.loads[side].Capacities, int64(capacity))
			}
		}
	}
	if pairs.PrefersTransposed(p.counts, p.loads) {
		slices.Reverse(p.blocks[:])
		slices.Reverse(p.counts[:])
		slices.Reverse(p.loads[:])
		p.first = matching.Columns
	}
	return p, true
}

// AsMatching solves a problem on two partition matroids, for a size of package matching. It reports
// false for any other problem, and where it has not reached what was asked for.
func AsMatching[W int64 | float64](s *Solver, weights []W, minimize bool, size int64) (matched Matched[W], ok bool) {
	approximate := size == matroid.AnySize && s.Epsilon > 2*tolerance && s.Method != Exact
	p, ok := asPartitions(s.Matroids)
	if !ok || approximate && s.Method == Auction {
		return matched, false
	}
	entries := weights
	if !slices.ContainsFunc(weights, func(weight W) bool { return weight != 1 }) {
		entries = nil
	}
	table := pairs.FromList(s.Meters[0], p.counts[0], p.counts[1], p.blocks[0], p.blocks[1], entries, pairs.NewReading(minimize, nil))
	solver := matching.Job{Problem: matching.Problem{Table: table, Loads: pairs.Clipped(table, p.loads), Size: size},
		Team: parallel.NewTeam(s.Threads, s.Meters[0].Pulse), Meter: s.Meters[0], Attempt: s.Attempt, Initial: p.locate(table, s.Initial)}
	s.Used = Exact
	if approximate {
		s.Used = Auction
	}
	if approximate && p.loads[0].IsUnit() && p.loads[1].IsUnit() && !s.Oversized { // only then is the split's own bound cheap
		solver.Epsilon = s.Epsilon
	}
	s.Watch(solver.Standing)
	solver.Solve(matching.Choose)
	matched, ok = translate(p, &solver, weights)
	s.Watch(nil)
	return matched, ok
}

func (p partitions) locate(table pairs.Table, set []matroid.Element) []matching.Pair {
	finder, located := pairs.NewFinder(table), make([]matching.Pair, len(set))
	for at, e := range set {
		id, _ := finder.ID(int(p.blocks[0][e]), int64(e))
		located[at] = matching.Pair{Row: p.blocks[0][e], Column: p.blocks[1][e], ID: id}
	}
	return located
}

func translate[W int64 | float64](p partitions, solver *matching.Job, weights []W) (matched Matched[W], ok bool) {
	chosen := matroid.NewBits(len(weights))
	for _, pair := range solver.Pairs {
		chosen.Add(int32(solver.Table.Position(int(pair.Row), pair.ID)))
	}
	matched = Matched[W]{Answer: &solver.Answer, Set: slices.AppendSeq(make([]matroid.Element, 0, len(solver.Pairs)), chosen.All())}
	sign := -solver.Table.Reading().Sign
	matched.Value = AsWeight[W](&solver.Value, sign, "total weight")
	matched.Bound = matched.Value
	if solver.Cover != nil {
		matched.Cover = []matroid.Element{}
		for e, block := range p.blocks[p.first] {
			if solver.Cover[p.first][block] {
				matched.Cover = append(matched.Cover, matroid.Element(e))
			}
		}
	}
	if solver.Shortage != pairs.NoShortage {
		return matched, true
	}
	shares, finer := blockShares[W](p, solver, sign)
	matched.Split = matroid.Gather(shares, p.blocks[p.first])
	for _, layer := range finer {
		matched.Finer = append(matched.Finer, matroid.Gather(layer, p.blocks[p.first])...)
	}
	switch {
	case solver.Optimal:
		return matched, true
	case solver.Interrupted:
		matched.Bound = AsWeight[W](&solver.Bound, sign, "bound")
		return matched, true
	case solver.Epsilon == 0 || finer != nil:
		return matched, false
	}
	matched.Bound = unitBound(p, shares, weights, W(sign))
	return matched, sign*float64(matched.Bound-matched.Value) <= solver.Epsilon*(1-1e-9)*sign*float64(matched.Bound)
}

// AsWeight rounds a sum, times a sign. It leaves a float that overflows infinite.
func AsWeight[W int64 | float64](sum *wide.Real, sign float64, name string) W {
	if sign < 0 {
		sum = sum.Negated()
	}
	if !wide.IsInteger[W]() {
		return W(sum.Float())
	}
	whole, fits := sum.Integer()
	if !fits {
		fault.Abort(TooLarge(name, sum.Float()))
	}
	return W(whole)
}

// blockShares gives the prices of the first matroid's blocks, as one layer if that can hold them.
// Where pairs are counted, a cover is the proof.
func blockShares[W int64 | float64](p partitions, solver *matching.Job, sign float64) (shares []W, finer [][]float64) {
	shares = make([]W, p.counts[p.first])
	if len(solver.Layers) == 0 {
		for block := 0; block < len(shares) && solver.Size == matroid.AnySize; block++ {
			shares[block] = W(vector.Bit(solver.Cover[p.first][block]))
		}
		return shares, nil
	}
	for _, layer := range solver.Layers {
		prices := layer.Lines[p.first]
		for block, price := range prices {
			prices[block] = sign*price + 0
		}
		finer = append(finer, prices)
	}
	if !wide.IsInteger[W]() {
		return any(finer[0]).([]W), append([][]float64(nil), finer[1:]...)
	}
	var sum wide.Real
	for block := range shares {
		sum.Reset()
		for _, prices := range finer {
			sum.Add(prices[block])
		}
		share, fits := sum.Integer()
		if shares[block] = W(share); !fits {
			return make([]W, len(shares)), finer
		}
	}
	return shares, nil
}

// unitBound is the bound of a split for any size, where every capacity is one.
func unitBound[W int64 | float64](p partitions, shares, weights []W, sign W) (bound W) {
	best := [2][]W{make([]W, p.counts[0]), make([]W, p.counts[1])}
	for e, weight := range weights {
		own, other := p.blocks[p.first][e], p.blocks[1-p.first][e]
		best[p.first][own] = max(sign*shares[own], 0)
		best[1-p.first][other] = max(best[1-p.first][other], sign*(weight-shares[own]))
	}
	for _, side := range best {
		bound += Sum(side, matroid.All(len(side)))
	}
	return sign * bound
}
