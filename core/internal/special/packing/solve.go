package packing

import (
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// Problem is k copies of a graph, one after another, of whose edges at most one copy may be chosen.
type Problem struct {
	graph forest.Graph // the first copy, on its own vertices
	k     int
}

// Recognise finds that shape in a graph, the blocks of a partition with capacities of one, and weights.
func Recognise(whole forest.Graph, block []int32, blocks int, weights []int64) (Problem, bool) {
	if blocks == 0 || len(block)%blocks != 0 || len(block) < 2*blocks {
		return Problem{}, false
	}
	isTaken := make([]bool, blocks)
	for e, own := range block {
		if e < blocks && isTaken[own] || own != block[e%blocks] || weights[e] != weights[e%blocks] {
			return Problem{}, false
		}
		isTaken[own] = true
	}
	// Each copy must meet its vertices in the same order as the first, and meet none of another's.
	p := Problem{forest.Graph{Ends: make([]int32, 2*blocks)}, len(block) / blocks}
	number, met := slices.Repeat([]int32{-1}, whole.Vertices), int32(0)
	for ends := range slices.Chunk(whole.Ends, 2*blocks) {
		before := met
		for at, v := range ends {
			if number[v] < 0 {
				number[v], met = met, met+1
			}
			if before == 0 {
				p.graph.Ends[at], p.graph.Vertices = number[v], int(met)
			} else if number[v]-before != p.graph.Ends[at] {
				return Problem{}, false
			}
		}
	}
	return p, true
}

// Solve writes the optimum into best, with the graphic matroid's share as its split.
//
// That share is the weight at which an edge's ends came into one clump, or its own if that is less.
// Every forest spans every clump with edges at least as heavy, so it is a heaviest forest under the
// shares. What is left over is positive only for edges that are chosen.
func Solve(meter *matroid.Meter, problem Problem, weights []int64, best *auction.Answer) {
	graph, edges := problem.graph, len(weights)/problem.k
	p := newPacker(meter, graph, problem.k)
	for _, e := range order.Descending(meter, matroid.All(edges), weights[:edges]) {
		if weights[e] <= 0 {
			break
		}
		if root, far := p.nodes(e); root != far {
			p.insert(e, root, far, weights[e])
		}
		meter.Spend(2)
	}
	answer := auction.Answer{Split: make([]int64, len(weights))}
	for at, weight := range weights {
		e := matroid.Element(at % edges)
		if at < edges {
			answer.Split[e] = max(0, min(weight, p.clumpedAt(e)))
		}
		answer.Split[at] = answer.Split[e]
		if p.owner[e] == int32(at/edges) {
			answer.Set = append(answer.Set, matroid.Element(at))
			answer.Value.Add(weight)
		}
		meter.Spend(2)
	}
	answer.Bound = answer.Value
	*best = answer
}
