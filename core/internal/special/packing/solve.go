package packing

import (
	"math"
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
	p, merges := newPacker(meter, graph, problem.k), newHistory(graph.Vertices)
	for _, e := range order.Descending(meter, matroid.All(edges), weights[:edges]) {
		if weights[e] <= 0 {
			break
		}
		if root, far := p.nodes(e); root != far && !p.insert(e, root, far) {
			p.clump(root, func(u, v int32) { merges.join(u, v, weights[e]) })
		}
		meter.Spend(2)
	}
	answer := auction.Answer{Split: make([]int64, len(weights))}
	for at, weight := range weights {
		e := matroid.Element(at % edges)
		if at < edges {
			answer.Split[e] = max(0, min(weight, merges.joinedAt(graph.Edge(e))))
		}
		if answer.Split[at] = answer.Split[e]; p.owner[e] == int32(at/edges) {
			answer.Set = append(answer.Set, matroid.Element(at))
			answer.Value.Add(weight)
		}
		meter.Spend(2)
	}
	answer.Bound = answer.Value
	*best = answer
}

// history is a union-find by size whose paths are never shortened, so that it remembers its joins.
// They come by decreasing positive weight.
type history []struct {
	parent, size int32
	weight       int64 // of the join to the parent, or zero at a root
}

func newHistory(vertices int) history {
	h := make(history, vertices)
	for v := range h {
		h[v].size = 1
	}
	return h
}

func (h history) root(v int32) int32 {
	for h[v].weight > 0 {
		v = h[v].parent
	}
	return v
}

func (h history) join(u, v int32, weight int64) {
	if u, v = h.root(u), h.root(v); h[u].size > h[v].size {
		u, v = v, u
	}
	h[u].parent, h[u].weight = v, weight
	h[v].size += h[u].size
}

// joinedAt is zero for vertices that are still apart.
func (h history) joinedAt(u, v int32) int64 {
	weight := int64(math.MaxInt64)
	for ; u != v && weight > 0; u = h[u].parent {
		// Among ties the smaller tree is never the ancestor.
		if h[v].weight > h[u].weight || h[v].weight == h[u].weight && h[v].size < h[u].size {
			u, v = v, u
		}
		weight = h[u].weight
	}
	return weight
}
