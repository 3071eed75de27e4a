package forest

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// Merges finds the cheapest edge on a forest path while the forest only gets heavier, as a
// seller's does. It reads a few nodes where a link-cut tree reads dozens.
//
// It is the union-find tree that Kruskal's algorithm would build, without path compression and
// with a fixed pseudo-random seniority in place of size: each vertex points, by the edge that
// merged them, to one of higher seniority. Two vertices' paths meet by the cheapest edge between
// them. A heavier edge is zipped into the two paths, in expected logarithmic time.
type Merges struct {
	graph Graph
	meter *matroid.Meter
	links []link
	clock uint32
}

type link struct {
	key    matroid.Key
	time   uint32 // orders equal keys: the newer edge counts as heavier
	edge   matroid.Element
	parent int32
}

var rootLink = link{key: math.MinInt64, edge: matroid.None, parent: noParent}

func (l *link) heavier(other *link) bool {
	return l.key > other.key || l.key == other.key && l.time > other.time
}

// seniority is a hash by two odd multipliers, so no two vertices have the same.
func seniority(v int32) uint32 {
	mixed := uint32(v) * 0x9e3779b1
	return (mixed ^ mixed>>15) * 0x85ebca6b
}

// NewMerges indexes the forest of member edges.
func NewMerges(meter *matroid.Meter, graph Graph, keys []matroid.Key, member []bool) *Merges {
	leader, edges := Leaders(matroid.All(graph.Vertices)), matroid.Flagged(member)
	m := &Merges{graph, meter, slices.Repeat([]link{rootLink}, graph.Vertices), uint32(len(edges))}
	for i, e := range order.Descending(meter, edges, keys) {
		u, v := graph.Edge(e)
		u, v = leader.Find(u), leader.Find(v)
		if seniority(u) > seniority(v) {
			u, v = v, u
		}
		m.links[u], leader[u] = link{keys[e], m.clock - uint32(i), e, v}, v
		meter.Spend(2)
	}
	return m
}

// up returns v's link, first moving it past any ancestors that have since merged by heavier edges.
func (m *Merges) up(v int32) *link {
	l := &m.links[v]
	for l.parent != noParent && m.links[l.parent].heavier(l) {
		l.parent = m.links[l.parent].parent
	}
	return l
}

// Cheapest returns the cheapest forest edge between the ends of e, if its key is below limit.
func (m *Merges) Cheapest(e matroid.Element, limit matroid.Key) (matroid.Element, matroid.Key) {
	m.meter.Spend(4)
	last := &link{key: limit}
	for u, v := m.graph.Edge(e); u != v; u = last.parent {
		if m.links[v].heavier(&m.links[u]) {
			u, v = v, u
		}
		last = m.up(u)
	}
	if last.key >= limit {
		return matroid.None, limit
	}
	return last.edge, last.key
}

// Raise adds e under a key, and drops the cheapest edge that was between its ends, which may be e
// itself under its old key. It reports whether that edge was leaving; if not, the index is spoilt.
func (m *Merges) Raise(e matroid.Element, key matroid.Key, leaving matroid.Element) bool {
	m.meter.Spend(4)
	m.clock++
	carried := link{key: key, time: m.clock, edge: e}
	u, v := m.graph.Edge(e)
	for {
		for m.links[u].heavier(&carried) {
			u = m.up(u).parent
		}
		for m.links[v].heavier(&carried) {
			v = m.up(v).parent
		}
		if u == v {
			return carried.edge == leaving && m.clock < math.MaxUint32
		}
		if seniority(u) > seniority(v) {
			u, v = v, u
		}
		carried.parent = v
		carried, m.links[u] = m.links[u], carried
		u = carried.parent
	}
}
