package forest

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Rooted is the [matroid.Tracer] of a graphic matroid: a forest in which each vertex names its
// parent. A search walks no edge twice, since it skips the paths that it has listed. Settled
// edges are contracted: the highest of the vertices that they join stands for them all.
type Rooted struct {
	graph      Graph
	meter      *matroid.Meter
	twigs      []twig
	components Components
	// The vertices whose edges to their parents this search has listed.
	listed []int32
	walks  uint32
	trails [2][]int32
	pieces *pieces
}

type twig struct {
	parent int32
	edge   matroid.Element
	skip   int32  // towards the top of the listed path that it lies on, or itself
	merged int32  // towards the vertex that stands for it, or itself
	walked uint32 // the latest walk to come by
}

// NewRooted has no edge yet.
func NewRooted(meter *matroid.Meter, graph Graph) *Rooted {
	r := &Rooted{graph: graph, meter: meter, twigs: make([]twig, graph.Vertices),
		components: NewComponents(graph.Vertices)}
	for v := range r.twigs {
		r.twigs[v] = twig{parent: noParent, edge: matroid.None, skip: int32(v), merged: int32(v)}
	}
	return r
}

func (r *Rooted) node(v int32) int32 {
	for t := &r.twigs[v]; t.merged != v; t = &r.twigs[v] {
		t.merged = r.twigs[t.merged].merged
		v = t.merged
	}
	return v
}

func (r *Rooted) Fits(e matroid.Element) bool {
	u, v := r.graph.Edge(e)
	return r.components.Find(u) != r.components.Find(v)
}

func (r *Rooted) Add(e matroid.Element) {
	u, v := r.graph.Edge(e)
	if r.components.Size(u) > r.components.Size(v) {
		u, v = v, u
	}
	r.components.Join(u, v)
	r.hang(u, v, e, matroid.None)
}

func (r *Rooted) Exchange(entering, leaving matroid.Element) {
	u, v := r.graph.Edge(entering)
	// The end that is below the leaving edge gets there first.
	for a, b := r.node(u), r.node(v); r.twigs[a].edge != leaving; a, b, u, v = b, a, v, u {
		if parent := r.twigs[a].parent; parent != noParent {
			a = r.node(parent)
		} else if r.twigs[b].parent == noParent {
			fault.Abort(fault.ErrInconsistent) // only a union with a callback can ask this
		}
	}
	r.hang(u, v, entering, leaving)
}

// hang puts v below parent by an edge, and turns its old path around, up to the edge that leaves.
func (r *Rooted) hang(v, parent int32, edge, leaving matroid.Element) {
	if r.pieces != nil {
		r.pieces.exchange(edge, leaving)
	}
	for length := 1; ; length++ {
		v = r.node(v)
		t := &r.twigs[v]
		t.parent, t.edge, parent, v, edge = parent, edge, v, t.parent, t.edge
		if edge == leaving {
			r.meter.Spend(1 + length/4)
			return
		}
	}
}

func (r *Rooted) Begin() {
	for _, v := range r.listed {
		r.twigs[v].skip = v
	}
	r.listed = r.listed[:0]
	if r.pieces != nil {
		r.pieces.mend()
	}
}

func (r *Rooted) Settle() {
	for _, v := range r.listed {
		r.twigs[v].merged = r.top(v)
	}
}

func (r *Rooted) top(v int32) int32 {
	for t := &r.twigs[v]; t.skip != v; t = &r.twigs[v] {
		t.skip = r.twigs[t.skip].skip
		v = t.skip
	}
	return v
}

// Circuit climbs from both ends in turn, until one comes to where the other has been.
func (r *Rooted) Circuit(e matroid.Element, list []matroid.Element) []matroid.Element {
	u, v := r.graph.Edge(e)
	if r.top(r.node(u)) == r.top(r.node(v)) {
		return list
	}
	r.walks++
	if r.walks == 0 {
		for v := range r.twigs {
			r.twigs[v].walked = 0
		}
		r.walks = 1
	}
	own, other := r.trails[0][:0], r.trails[1][:0]
	for ; ; u, v, own, other = v, u, other, own {
		if u != noParent {
			u = r.top(r.node(u))
			t := &r.twigs[u]
			if t.walked == r.walks {
				break
			}
			t.walked, own, u = r.walks, append(own, u), t.parent
		} else if v == noParent {
			fault.Abort(fault.ErrInconsistent)
		}
	}
	r.trails = [2][]int32{own, other}
	for _, trail := range r.trails {
		for _, below := range trail {
			if below == u {
				break
			}
			r.twigs[below].skip, r.listed, list = u, append(r.listed, below), append(list, r.twigs[below].edge)
		}
	}
	r.meter.Spend(1 + len(own)/4)
	return list
}

func (r *Rooted) Cocircuit(member matroid.Element, list []matroid.Element, budget int) ([]matroid.Element, bool) {
	if r.pieces == nil {
		r.pieces = newPieces(r.meter, r.graph)
		for _, t := range r.twigs {
			if t.edge != matroid.None {
				r.pieces.exchange(t.edge, matroid.None)
			}
		}
	}
	return r.pieces.sever(member, list, budget)
}
