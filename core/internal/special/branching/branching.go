// Package branching finds a heaviest forest with at most one edge into each vertex, and a split that proves it best.
//
// It is Edmonds' algorithm, which needs no prices: every vertex takes its best arc, and each cycle that
// forms is contracted and takes its own best arc in turn. Cycles merge their heaps of arcs, the smaller into the
// larger, in O(m log^2 m) steps for m arcs. In a dense graph they merge tables, in O(n^2) steps for n vertices.
package branching

import (
	"slices"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/prefetch"
)

const (
	ahead            = 16 // arcs by which a head is requested early, so that it has come when it is needed
	scansBeforeHeap  = 8  // a scan costs less than building a heap, but must not be repeated for every arc of a vertex
	densePairsPerArc = 4  // with an arc for so many pairs of vertices, a step for each vertex is less than sifting the arcs
)

// Digraph reads each edge of a graph as an arc into its end number Head, which is 0 or 1.
type Digraph struct {
	forest.Graph
	Head int32
}

func (d Digraph) head(e matroid.Element) int32 { return d.Ends[2*e+d.Head] }
func (d Digraph) tail(e matroid.Element) int32 { return d.Ends[2*e+1-d.Head] }

// Orient returns the direction, if there is one, in which the blocks are the heads.
func Orient(graph forest.Graph, block []int32, blocks int) (Digraph, bool) {
	for _, head := range []int32{1, 0} {
		if d := (Digraph{graph, head}); d.hasHeads(block, blocks) {
			return d, true
		}
	}
	return Digraph{}, false
}

func (d Digraph) hasHeads(block []int32, blocks int) bool {
	headOf, taken := slices.Repeat([]int32{-1}, blocks), make([]bool, d.Vertices)
	for e, b := range block {
		if head := d.head(matroid.Element(e)); headOf[b] != head {
			if headOf[b] >= 0 || taken[head] {
				return false
			}
			headOf[b], taken[head] = head, true
		}
	}
	return true
}

// node is a vertex or, after the vertices, a contracted cycle.
type node struct {
	gain   int64           // the reduced weight of its arc, or zero
	arc    matroid.Element // its best arc from outside, or None if none gains
	parent int32           // the cycle that it lies on, or -1
}

// cycle is the rest of a contracted node.
type cycle struct {
	weakest int32 // the child of least gain
	rivals  rivals
	byTail  []candidate // in a dense graph, instead of rivals
}

type search struct {
	Digraph
	meter     *matroid.Meter
	weights   []int64
	nodes     []node
	cycles    []cycle
	outermost forest.Leaders // finds the outermost cycle around a node
	inArcs    inArcs
}

// Solve writes the heaviest branching to best. Its split is the partition matroid's share.
func Solve(meter *matroid.Meter, d Digraph, weights []int64, best *auction.Answer) {
	s := search{Digraph: d, meter: meter, weights: weights, outermost: matroid.All(d.Vertices),
		nodes: slices.Repeat([]node{{arc: matroid.None, parent: -1}}, d.Vertices)}
	for i, weight := range weights {
		e := matroid.Element(i)
		if i+ahead < len(weights) {
			prefetch.At(&s.nodes[d.head(e+ahead)])
		}
		if v := &s.nodes[d.head(e)]; weight > v.gain && d.head(e) != d.tail(e) {
			v.gain, v.arc = weight, e
		}
		meter.Spend(1)
	}
	s.contractCycles()
	answer := auction.Answer{Set: s.expand(), Split: best.Split}
	for _, e := range answer.Set {
		answer.Value.Add(weights[e])
	}
	shares := s.vertexShares()
	for e := range weights {
		answer.Split[e] = shares[d.head(matroid.Element(e))]
	}
	answer.Bound = answer.Value
	*best = answer
}

// contractCycles follows best arcs backwards from each vertex, until it meets a node that is done.
func (s *search) contractCycles() {
	const fresh, onPath, done = 0, 1, 2
	state, source := make([]uint8, 2*s.Vertices), make([]int32, 2*s.Vertices) // room for the cycles
	enter := func(v int32) {
		state[v] = done
		if arc := s.nodes[v].arc; arc != matroid.None {
			state[v], source[v] = fresh, s.tail(arc)
		}
	}
	for v := range int32(s.Vertices) {
		enter(v)
	}
	var path []int32
	for first := range int32(s.Vertices) {
		for at := first; state[at] != done; s.meter.Spend(2) {
			if state[at] == fresh {
				state[at], path = onPath, append(path, at)
				at = source[at]
				if state[at] != fresh {
					at = s.outermost.Find(at)
				}
				continue
			}
			from := len(path) - 1
			for ; path[from] != at; from-- {
				state[path[from]] = done
			}
			state[at] = done
			at, path = s.contract(path[from:]), path[:from]
			enter(at)
		}
		for _, v := range path {
			state[v] = done
		}
		path = path[:0]
	}
}

// contract makes a node of a cycle. An arc into a child gains what it did, less the child's own
// arc, which it displaces, plus the weakest arc, which then need not be dropped.
func (s *search) contract(children []int32) int32 {
	id, made := int32(len(s.nodes)), cycle{weakest: children[0]}
	for _, child := range children {
		if s.nodes[child].gain < s.nodes[made.weakest].gain {
			made.weakest = child
		}
		s.nodes[child].parent, s.outermost[child] = id, id
	}
	s.outermost = append(s.outermost, id)
	collect := s.collectSparse
	if s.Vertices*s.Vertices <= densePairsPerArc*len(s.weights) {
		collect = s.collectDense
	}
	gain, arc := collect(&made, id, children)
	s.nodes, s.cycles = append(s.nodes, node{gain, arc, -1}), append(s.cycles, made)
	return id
}

// change is what arcs into a child of a new cycle gain beyond what they did.
func (s *search) change(made *cycle, child int32) int64 {
	return s.nodes[made.weakest].gain - s.nodes[child].gain
}

// expand chooses arcs from the outermost nodes in. An arc displaces those of all the nodes that it
// enters, and a cycle that no arc enters drops its weakest.
func (s *search) expand() []matroid.Element {
	chosen := make([]bool, len(s.weights))
	entered, dropped := make([]bool, len(s.nodes)), make([]bool, len(s.nodes))
	for id := int32(len(s.nodes)) - 1; id >= 0; id-- {
		switch arc := s.nodes[id].arc; {
		case entered[id]:
		case arc != matroid.None && !dropped[id]:
			chosen[arc] = true
			if int(id) >= s.Vertices {
				for inner := s.head(arc); inner != id; inner = s.nodes[inner].parent {
					entered[inner] = true
				}
			}
		case int(id) >= s.Vertices:
			dropped[s.cycles[int(id)-s.Vertices].weakest] = true
		}
	}
	return matroid.Flagged(chosen)
}

// vertexShares is the dual solution. Each cycle's vertex set is charged what its weakest arc gains
// beyond its own, and a vertex gets what its arc gains beyond the charges on the cycles around it.
func (s *search) vertexShares() []int64 {
	charged := make([]int64, len(s.nodes))
	for id := len(s.nodes) - 1; id >= 0; id-- {
		if parent := s.nodes[id].parent; parent >= 0 {
			charged[id] = charged[parent]
		}
		if id >= s.Vertices {
			charged[id] += s.nodes[s.cycles[id-s.Vertices].weakest].gain - s.nodes[id].gain
		} else {
			charged[id] = s.nodes[id].gain - charged[id]
		}
	}
	return charged[:s.Vertices]
}
