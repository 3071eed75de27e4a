package solve

// Two partition matroids are a matching with capacities: a block of one is a row, a block of the
// other a column, and an element a pair. The price of its first block is an element's share.

import (
	"math"
	"slices"

	"matroidint/core/internal/bipartite"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/pairs"
	"matroidint/core/internal/parallel"
	"matroidint/core/internal/wide"
)

// Matched is the bipartite solver's answer in terms of elements.
type Matched[W int64 | float64] struct {
	Answer       *bipartite.Answer
	Set, Cover   []matroid.Element // the cover is nil if there is none
	Value, Bound W
	Split        []W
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
	if bipartite.PrefersTransposed(p.counts, p.loads) {
		slices.Reverse(p.blocks[:])
		slices.Reverse(p.counts[:])
		slices.Reverse(p.loads[:])
		p.first = bipartite.Columns
	}
	return p, true
}

// AsMatching solves a problem on two partition matroids, for a size of package bipartite. It reports
// false for any other problem, and for weights whose proof is not one split.
func AsMatching[W int64 | float64](s *Solver, weights []W, size int64) (matched Matched[W], ok bool) {
	approximate := size == bipartite.AnySize && s.Epsilon > 2*tolerance && s.Method != Exact
	p, ok := asPartitions(s.Matroids)
	if !ok || approximate && s.Method == Auction {
		return matched, false
	}
	entries := weights
	if !slices.ContainsFunc(weights, func(weight W) bool { return weight != 1 }) {
		entries = nil
	}
	table := pairs.NewListed(s.Meters[0], p.counts[0], p.counts[1], p.blocks[0], p.blocks[1], entries, pairs.NewReading(false, nil))
	solver := bipartite.Solver{Problem: bipartite.Problem{Table: table, Loads: pairs.Clipped(table, p.loads), Size: size},
		Team: parallel.NewTeam(s.Threads, s.Meters[0].Pulse), Meter: s.Meters[0], Attempt: s.Attempt, Initial: p.locate(table, s.Initial)}
	s.Used = Exact
	if approximate {
		s.Used = Auction
	}
	if approximate && p.loads[0].IsUnit() && p.loads[1].IsUnit() { // only then is the split's own bound cheap
		solver.Epsilon = s.Epsilon
	}
	s.Watch(solver.Standing)
	solver.Solve()
	matched, ok = translate(p, &solver, weights)
	s.Watch(nil)
	return matched, ok
}

func (p partitions) locate(table pairs.Table, set []matroid.Element) []bipartite.Pair {
	finder, located := pairs.NewFinder(table), make([]bipartite.Pair, len(set))
	for at, e := range set {
		id, _ := finder.ID(int(p.blocks[0][e]), int64(e))
		located[at] = bipartite.Pair{Row: p.blocks[0][e], Column: p.blocks[1][e], ID: id}
	}
	return located
}

func translate[W int64 | float64](p partitions, solver *bipartite.Solver, weights []W) (matched Matched[W], ok bool) {
	chosen := matroid.NewBits(len(weights))
	for _, pair := range solver.Pairs {
		chosen.Add(int32(solver.Table.Position(int(pair.Row), pair.ID)))
	}
	matched = Matched[W]{Answer: &solver.Answer, Set: slices.AppendSeq(make([]matroid.Element, 0, len(solver.Pairs)), chosen.All())}
	matched.Value = Sum(weights, matched.Set)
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
	shares, ok := blockShares[W](p, solver)
	matched.Split = matroid.Gather(shares, p.blocks[p.first])
	switch {
	case solver.Optimal:
		return matched, ok && (isInteger[W]() || len(solver.Layers) <= 1 && (solver.Exact || Magnitude(weights, matched.Set) > 0))
	case solver.Interrupted:
		bound, fits := asWeight[W](&solver.Bound)
		matched.Bound = bound
		return matched, ok && fits && len(solver.Layers) <= 1
	}
	matched.Bound = unitBound(p, shares, weights)
	return matched, ok && solver.Epsilon > 0 && float64(matched.Bound-matched.Value) <= solver.Epsilon*(1-1e-9)*float64(matched.Bound)
}

func isInteger[W int64 | float64]() bool { return W(1)/2 == 0 }

func asWeight[W int64 | float64](sum *wide.Real) (weight W, fits bool) {
	if isInteger[W]() {
		whole, fits := sum.Integer()
		return W(whole), fits
	}
	return W(sum.Float()), !math.IsNaN(sum.Float())
}

// blockShares sums the layers of the first matroid's blocks. Where pairs are counted, a cover is the proof.
func blockShares[W int64 | float64](p partitions, solver *bipartite.Solver) (shares []W, ok bool) {
	shares, ok = make([]W, p.counts[p.first]), true
	var sum wide.Real
	for block := range shares {
		sum.Reset()
		for _, layer := range solver.Layers {
			sum.Add(layer.Lines[p.first][block])
		}
		if len(solver.Layers) == 0 && solver.Size == bipartite.AnySize && solver.Cover[p.first][block] {
			sum.Add(1)
		}
		share, fits := asWeight[W](&sum)
		shares[block], ok = share, ok && fits
	}
	return shares, ok
}

// unitBound is the bound of a split for any size, where every capacity is one.
func unitBound[W int64 | float64](p partitions, shares, weights []W) (bound W) {
	best := [2][]W{make([]W, p.counts[0]), make([]W, p.counts[1])}
	for e, weight := range weights {
		own, other := p.blocks[p.first][e], p.blocks[1-p.first][e]
		best[p.first][own] = max(shares[own], 0)
		best[1-p.first][other] = max(best[1-p.first][other], weight-shares[own])
	}
	for _, side := range best {
		bound += Sum(side, matroid.All(len(side)))
	}
	return bound
}
