package forest

import (
	"math"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/prefetch"
)

// Sweep finds the rival of every edge at once, in nearly linear time. Inside it an edge is named by
// its place in the order.
type Sweep struct {
	graph, byKey Graph
	meter        *matroid.Meter
	rival        []int32
	inForest     []bool
	merges       []merge
	branches     []remains
	top          []int32
}

// merge is a node of a union-find tree. A root has minus its size for a parent, and never for an edge.
type merge struct{ parent, edge int32 }

const (
	never = math.MaxInt32
	ahead = 16
)

// NewSweep sets aside the memory that every run needs.
func NewSweep(meter *matroid.Meter, graph Graph) *Sweep {
	n, vertices := len(graph.Ends)/2, graph.Vertices
	return &Sweep{graph, Graph{make([]int32, 2*n), vertices}, meter, nil, make([]bool, n), make([]merge, vertices),
		make([]remains, vertices), make([]int32, vertices)}
}

// Run is a [matroid.Sweep].
func (s *Sweep) Run(order []matroid.Element, rivals []int32) {
	for place, e := range order {
		prefetch.At(&s.graph.Ends[2*order[min(place+ahead, len(order)-1)]])
		s.byKey.Ends[2*place], s.byKey.Ends[2*place+1] = s.graph.Edge(e)
		s.meter.Spend(1)
	}
	s.rival = rivals
	s.findCheapestOnPaths()
	s.findBestAcrossCuts()
}

// findCheapestOnPaths is Kruskal's algorithm with union by size and no path compression, so that
// two vertices' paths meet by the last edge that was needed to join them.
func (s *Sweep) findCheapestOnPaths() {
	merges, ends := s.merges, s.byKey.Ends
	for v := range merges {
		merges[v] = merge{-1, never}
	}
	clear(s.inForest)
	for e := range matroid.Element(len(s.rival)) {
		if next := 2 * (int(e) + ahead); next < len(ends) {
			for side := range 2 {
				prefetch.At(&merges[ends[next+side]])
				prefetch.At(&merges[max(0, merges[ends[next-ahead+side]].parent)])
			}
		}
		u, v := s.byKey.Edge(e)
		for s.rival[e] = -1; u != v; u = merges[u].parent {
			if merges[v].edge < merges[u].edge {
				u, v = v, u
			}
			if s.rival[e] = merges[u].edge; s.rival[e] == never {
				if merges[u].parent < merges[v].parent {
					u, v = v, u
				}
				merges[v].parent += merges[u].parent
				merges[u], s.rival[e], s.inForest[e] = merge{v, e}, int32(len(s.rival)), true
			}
		}
		s.meter.Spend(2)
	}
}

// findBestAcrossCuts lets each other edge in turn claim the unclaimed forest edges on its path.
func (s *Sweep) findBestAcrossCuts() {
	// A peeled vertex's degree is free to hold its rank, which is below its parent's.
	branches, top, ends := s.branches, s.top, s.byKey.Ends
	children := s.byKey.peel(s.meter, s.inForest, branches, top[:0])
	for v := range branches {
		branches[v].degree = never
	}
	for rank, child := range children {
		branches[child].degree = int32(rank)
	}
	for v := range top {
		top[v] = int32(v) // towards the highest vertex that claimed edges lead to
	}
	highest := func(v int32) int32 {
		for top[v] != v {
			top[v] = top[top[v]]
			v = top[v]
		}
		return v
	}
	for e, member := range s.inForest {
		if next := 2 * (e + ahead); next < len(ends) && !s.inForest[e+ahead] {
			prefetch.At(&top[ends[next]])
			prefetch.At(&top[ends[next+1]])
		}
		if member {
			continue
		}
		u, v := s.byKey.Edge(int32(e))
		for u, v = highest(u), highest(v); u != v; u = highest(u) {
			if branches[v].degree < branches[u].degree {
				u, v = v, u
			}
			s.rival[branches[u].edges], top[u] = int32(e), branches[u].neighbours
		}
		s.meter.Spend(2)
	}
}
