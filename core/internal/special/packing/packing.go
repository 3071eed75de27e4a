// Package packing finds the heaviest k forests of a graph that share no edge, and a split that proves them best.
//
// That is one greedy run in a union of graphic matroids, with the searches and the clumps of Roskind and Tarjan.
// On n vertices, O(kn) edges need a search, which takes O(kn) steps at most and tries each in k forests. The
// other edges cost only their sorting and a few finds.
package packing

import (
	"math"
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

const (
	none     = matroid.None
	noForest = -1
)

// packer holds the forests. A clump is a set of vertices that every forest spans. No edge can enter or
// leave one, so it counts as a single node.
type packer struct {
	graph   forest.Graph
	meter   *matroid.Meter
	clumps  forest.Components
	forests []rooted
	owner   []int32 // by edge: its forest
	former  []int32 // by edge: its forest in an earlier answer; nil without one
	// The unions of the clumps, and by their times the weights of the edges that caused them.
	history forest.History
	weights []int64

	steps    []step
	searches int32
}

type rooted struct {
	components forest.Components
	up         []matroid.Element // by node: the edge to its parent
	reachedBy  []int32           // by node: the latest search that took that edge
}

// step is an edge that a search has reached. It would make way for the edge of an earlier step.
type step struct {
	edge         matroid.Element
	node, before int32 // node is the end that is further from the search's root
}

func newPacker(meter *matroid.Meter, graph forest.Graph, k int) *packer {
	vertices := graph.Vertices
	p := &packer{graph: graph, meter: meter, clumps: forest.NewComponents(vertices), history: forest.NewHistory(vertices),
		owner: slices.Repeat([]int32{noForest}, len(graph.Ends)/2)}
	for range k {
		up := slices.Repeat([]matroid.Element{none}, vertices)
		p.forests = append(p.forests, rooted{forest.NewComponents(vertices), up, make([]int32, vertices)})
		meter.Spend(vertices)
	}
	return p
}

func (p *packer) nodes(e matroid.Element) (u, v int32) {
	u, v = p.graph.Edge(e)
	return p.clumps.Find(u), p.clumps.Find(v)
}

func (p *packer) across(e matroid.Element, node int32) int32 {
	u, v := p.nodes(e)
	return u ^ v ^ node
}

// hang makes node the root of its tree, and then gives it an edge to a parent, or none.
func (p *packer) hang(f *rooted, node int32, e matroid.Element) {
	for f.up[node] != none {
		f.up[node], e, node = e, f.up[node], p.across(f.up[node], node)
		p.meter.Spend(1)
	}
	f.up[node] = e
}

// room names a forest in which e joins two trees.
func (p *packer) room(e matroid.Element) int32 {
	u, v := p.graph.Edge(e)
	p.meter.Spend(len(p.forests))
	for i := range p.forests {
		if c := p.forests[i].components; c.Find(u) != c.Find(v) {
			return int32(i)
		}
	}
	return noForest
}

// firstRoom prefers the edge's former forest. If the others that were there do so too, none needs a search.
func (p *packer) firstRoom(e matroid.Element) int32 {
	if p.former != nil && p.former[e] != noForest {
		u, v := p.graph.Edge(e)
		if c := p.forests[p.former[e]].components; c.Find(u) != c.Find(v) {
			return p.former[e]
		}
	}
	return p.room(e)
}

// insert adds an edge between two nodes, moving others if it must. Where it cannot, the nodes that the search
// has reached make one clump with root.
func (p *packer) insert(e matroid.Element, root, far int32, weight int64) {
	p.steps = append(p.steps[:0], step{e, far, -1})
	if target := p.firstRoom(e); target != noForest {
		p.settle(target)
		return
	}
	p.searches++
	for i := range p.forests {
		p.hang(&p.forests[i], root, none)
		p.forests[i].reachedBy[root] = p.searches
	}
	for next := 0; next < len(p.steps); next++ {
		for i := range p.forests {
			// The step's near end is reached in every forest, so its cycle is new only above the far one.
			f, first := &p.forests[i], len(p.steps)
			for node := p.steps[next].node; f.reachedBy[node] != p.searches; node = p.across(f.up[node], node) {
				f.reachedBy[node] = p.searches
				p.steps = append(p.steps, step{f.up[node], node, int32(next)})
				if target := p.room(f.up[node]); target != noForest {
					p.settle(target)
					return
				}
			}
			slices.Reverse(p.steps[first:])
		}
	}
	p.clump(root, weight)
}

// settle moves the last step's edge to a forest that has room, and each earlier edge into the place
// just left. Only the first move changes which vertices a forest connects.
func (p *packer) settle(target int32) {
	last := len(p.steps) - 1
	for at := last; at > 0; at = int(p.steps[at].before) {
		p.forests[p.owner[p.steps[at].edge]].up[p.steps[at].node] = none
	}
	for at := last; at >= 0; at = int(p.steps[at].before) {
		e, f := p.steps[at].edge, &p.forests[target]
		node := p.steps[at].node
		if other := p.across(e, node); f.components.Size(other) < f.components.Size(node) {
			node = other
		}
		p.hang(f, node, e)
		f.components.Join(p.graph.Edge(e))
		p.owner[e], target = target, p.owner[e]
	}
}

// clump contracts what the failed search for an edge of some weight has reached.
func (p *packer) clump(root int32, weight int64) {
	for _, reached := range p.steps {
		joined := p.clumps.Join(root, reached.node)
		if joined {
			p.history.Join(root, reached.node, int32(len(p.weights)))
			p.weights = append(p.weights, weight)
		}
	}
	for i := range p.forests {
		p.forests[i].up[p.clumps.Find(root)] = none
	}
}

// clumpedAt is the weight at which an edge's ends came into one clump, or zero if they are still apart.
func (p *packer) clumpedAt(e matroid.Element) int64 {
	switch time := p.history.JoinedAt(p.graph.Edge(e)); {
	case time == forest.Never:
		return 0
	case time < 0: // a loop
		return math.MaxInt64
	default:
		return p.weights[time]
	}
}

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

// Solve writes the optimum into best, with the graphic matroid's share as its split. An earlier answer's set may
// be given, to be kept where that costs nothing.
//
// That share is the weight at which an edge's ends came into one clump, or its own if that is less.
// Every forest spans every clump with edges at least as heavy, so it is a heaviest forest under the
// shares. What is left over is positive only for edges that are chosen.
func Solve(meter *matroid.Meter, problem Problem, weights []int64, earlier []matroid.Element, best *auction.Answer) {
	graph, edges := problem.graph, len(weights)/problem.k
	p := newPacker(meter, graph, problem.k)
	var first []matroid.Element
	if len(earlier) > 0 {
		p.former = slices.Clone(p.owner)
	}
	for _, at := range earlier {
		first, p.former[int(at)%edges] = append(first, at%int32(edges)), at/int32(edges)
	}
	for _, e := range order.Descending(meter, matroid.Ahead(edges, first), weights[:edges]) {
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
