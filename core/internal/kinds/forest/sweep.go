package forest

import (
	"math"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/parallel"
	"matroidint/core/internal/system/prefetch"
)

// sweeper finds the rival of every edge at once, in nearly linear time. Inside it an edge is named by
// its place in the order.
type sweeper struct {
	graph, byKey Graph
	meter        *matroid.Meter
	rival        []int32
	inForest     []bool
	merges       History
	branches     []remains
	top          []int32
	isLarge      bool // for the cache
}

// NewSweep sets aside the memory that every run needs.
func NewSweep(meter *matroid.Meter, graph Graph) matroid.Sweep {
	n, vertices := len(graph.Ends)/2, graph.Vertices
	s := &sweeper{graph, Graph{make([]int32, 2*n), vertices}, meter, nil, make([]bool, n), make(History, vertices),
		make([]remains, vertices), make([]int32, vertices), n > cachedEdges}
	return s.run
}

func (s *sweeper) run(order []matroid.Element, rivals []int32) {
	for place, e := range order {
		if s.isLarge {
			prefetch.At(&s.graph.Ends[2*order[min(place+ahead, len(order)-1)]])
		}
		s.byKey.Ends[2*place], s.byKey.Ends[2*place+1] = s.graph.Edge(e)
		s.meter.Spend(1)
	}
	s.rival = rivals
	s.span()
	threads := s.meter.Threads
	if len(order) < parallelFrom {
		threads = 1
	}
	// The cuts write the members' rivals, and the paths the others'.
	parallel.NewTeam(threads, s.meter.Pulse).Jobs(1+pathJobs, func(meter *matroid.Meter, job int) {
		if job == 0 {
			s.findBestAcrossCuts(meter)
		} else {
			s.findCheapestOnPaths(meter, (job-1)*len(order)/pathJobs, job*len(order)/pathJobs)
		}
	})
}

// span is Kruskal's algorithm. It finds components by shortened paths, and records the same unions as a history.
func (s *sweeper) span() {
	components, ends := Components(s.top), s.byKey.Ends
	for v := range s.merges {
		s.merges[v], components[v] = merge{noParent, Never}, -1
	}
	for e := range s.inForest {
		if next := 2 * (e + ahead); s.isLarge && next < len(ends) {
			prefetch.At(&components[ends[next]])
			prefetch.At(&components[ends[next+1]])
		}
		u, v := components.Find(ends[2*e]), components.Find(ends[2*e+1])
		s.inForest[e] = u != v
		if s.inForest[e] {
			u, v = ordered(u, v, components[v], components[u])
			components[u], components[v] = v, components[u]+components[v]
			s.merges[u], s.rival[e] = merge{v, int32(e)}, int32(len(s.rival))
		}
		s.meter.Spend(2)
	}
}

// ordered puts first the vertex whose number is less. A branch would be mispredicted half the time.
func ordered(u, v, ofU, ofV int32) (int32, int32) {
	swap := (u ^ v) & int32((int64(ofV)-int64(ofU))>>63)
	return u ^ swap, v ^ swap
}

// findCheapestOnPaths is [History.JoinedAt] for ends that are known to be joined, which is faster.
func (s *sweeper) findCheapestOnPaths(meter *matroid.Meter, from, to int) {
	merges, ends := s.merges, s.byKey.Ends
	for e := from; e < to; e++ {
		if next := 2 * (e + ahead); s.isLarge && next < len(ends) {
			for side := range 2 {
				prefetch.At(&merges[ends[next+side]])
				prefetch.At(&merges[max(0, merges[ends[next-ahead+side]].parent)])
			}
		}
		if s.inForest[e] {
			continue
		}
		last := int32(-1)
		for u, v := ends[2*e], ends[2*e+1]; u != v; {
			u, v = ordered(u, v, merges[u].time, merges[v].time)
			u, last = merges[u].parent, merges[u].time
		}
		s.rival[e] = last
		meter.Spend(2)
	}
}

// findBestAcrossCuts lets each other edge in turn claim the unclaimed forest edges on its path.
func (s *sweeper) findBestAcrossCuts(meter *matroid.Meter) {
	// A peeled vertex's degree is free to hold its rank, which is below its parent's.
	branches, top, ends := s.branches, Leaders(s.top), s.byKey.Ends
	children := s.byKey.peel(meter, s.inForest, branches, top[:0])
	for v := range branches {
		branches[v].degree = math.MaxInt32
	}
	for rank, child := range children {
		branches[child].degree = int32(rank)
	}
	for v := range top {
		top[v] = int32(v) // towards the highest vertex that claimed edges lead to
	}
	for e, member := range s.inForest {
		if next := 2 * (e + ahead); s.isLarge && next < len(ends) && !s.inForest[e+ahead] {
			prefetch.At(&top[ends[next]])
			prefetch.At(&top[ends[next+1]])
		}
		if member {
			continue
		}
		u, v := s.byKey.Edge(int32(e))
		for u, v = top.Find(u), top.Find(v); u != v; u = top.Find(u) {
			u, v = ordered(u, v, branches[u].degree, branches[v].degree)
			s.rival[branches[u].edges], top[u] = int32(e), branches[u].neighbours
		}
		meter.Spend(2)
	}
}
