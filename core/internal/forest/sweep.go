package forest

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/order"
	"matroidint/core/internal/prefetch"
)

// Sweep finds the rival of every edge at once, in nearly linear time. Inside it an edge is named by
// its place in the order of decreasing keys.
type Sweep struct {
	graph, byKey Graph
	meter        *matroid.Meter
	words, spare []order.Word
	rival        []matroid.Element // a loop is its own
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
	return &Sweep{graph, Graph{make([]int32, 2*n), vertices}, meter, make([]order.Word, n), make([]order.Word, n),
		make([]matroid.Element, n), make([]bool, n), make([]merge, vertices), make([]remains, vertices), make([]int32, vertices)}
}

// Run is the function of a [matroid.Sweeper].
func (s *Sweep) Run(keys []int32) {
	if len(keys) == 0 {
		return
	}
	highest := slices.Max(keys)
	for e, key := range keys {
		s.words[e] = order.Pack(uint64(highest-key), int32(e))
	}
	s.words, s.spare = order.Sort(s.meter, s.words, s.spare, bits.Len32(uint32(highest)))
	for place, word := range s.words {
		prefetch.At(&s.graph.Ends[2*s.words[min(place+ahead, len(keys)-1)].Element()])
		s.byKey.Ends[2*place], s.byKey.Ends[2*place+1] = s.graph.Edge(word.Element())
		s.meter.Spend(1)
	}
	s.findCheapestOnPaths()
	s.findBestAcrossCuts()
	for place, word := range s.words {
		s.meter.Spend(1)
		switch rival := s.rival[place]; rival {
		case matroid.None:
			keys[word.Element()] = 0
		case int32(place):
			keys[word.Element()] = math.MaxInt32
		default:
			keys[word.Element()] = highest - int32(s.words[rival].Key())
		}
	}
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
		for s.rival[e] = e; u != v; u = merges[u].parent {
			if merges[v].edge < merges[u].edge {
				u, v = v, u
			}
			if s.rival[e] = merges[u].edge; s.rival[e] == never {
				if merges[u].parent < merges[v].parent {
					u, v = v, u
				}
				merges[v].parent += merges[u].parent
				merges[u], s.rival[e], s.inForest[e] = merge{v, e}, matroid.None, true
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
