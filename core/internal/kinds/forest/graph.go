package forest

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/prefetch"
)

// Graph is a multigraph in which edge e joins Ends[2e] and Ends[2e+1].
type Graph struct {
	Ends     []int32
	Vertices int
}

// Edge returns the ends of e.
func (g Graph) Edge(e matroid.Element) (int32, int32) { return g.Ends[2*e], g.Ends[2*e+1] }

// remains is what a vertex has left of a forest that is being peeled: its degree, and the exclusive
// or of its edges and of its neighbours, which for a leaf are the edge and the neighbour.
type remains struct{ degree, edges, neighbours int32 }

func (r *remains) change(degree, edge, neighbour int32) {
	*r = remains{r.degree + degree, r.edges ^ edge, r.neighbours ^ neighbour}
}

// peel roots a forest by removing leaves, layer by layer so that memory can be requested ahead. It
// leaves each vertex's parent and the edge to it in left, and lists children before their parents.
func (g Graph) peel(meter *matroid.Meter, member []bool, left []remains, children []int32) []int32 {
	clear(left)
	for e, inForest := range member {
		if inForest {
			u, v := g.Edge(int32(e))
			left[u].change(1, int32(e), v)
			left[v].change(1, int32(e), u)
			meter.Spend(2)
		}
	}
	for v := range left {
		if left[v].degree == 1 {
			children = append(children, int32(v))
		}
	}
	kept := 0
	for i := 0; i < len(children); i++ {
		if i+ahead < len(children) {
			prefetch.At(&left[children[i+ahead]])
			prefetch.At(&left[left[children[i+ahead/2]].neighbours])
		}
		if leaf := children[i]; left[leaf].degree == 1 { // not yet a root
			parent := &left[left[leaf].neighbours]
			parent.change(-1, left[leaf].edges, leaf)
			if parent.degree == 1 {
				children = append(children, left[leaf].neighbours)
			}
			children[kept] = leaf
			kept++
		}
		meter.Spend(2)
	}
	return children[:kept]
}

// adjacency lists each vertex's arcs, with those of a forest first.
type adjacency struct {
	graph    Graph
	vertices []vertex
	arcs     []arc
	position []int32 // in arcs, by end of an edge
}

// vertex has its forest arcs in arcs[start:middle] and its others in arcs[middle:end].
type vertex struct {
	start, middle, end int32
	mark               uint32 // the last cluster to reach it
}

type arc struct {
	to  int32
	end int32 // twice the edge, plus which of its ends this arc leaves
}

func newAdjacency(meter *matroid.Meter, graph Graph, member []bool) adjacency {
	c := adjacency{graph, make([]vertex, graph.Vertices), make([]arc, len(graph.Ends)), make([]int32, len(graph.Ends))}
	next := matroid.Starts(graph.Ends, graph.Vertices)
	meter.Spend(len(graph.Ends))
	for v := range c.vertices {
		c.vertices[v].start, c.vertices[v].end = next[v], next[v+1]
	}
	for _, inForest := range []bool{true, false} {
		for v := range c.vertices {
			c.vertices[v].middle = next[v]
		}
		for end, v := range graph.Ends {
			if member[end/2] == inForest {
				c.arcs[next[v]], c.position[end] = arc{graph.Ends[end^1], int32(end)}, next[v]
				next[v]++
				meter.Spend(1)
			}
		}
	}
	return c
}

// exchange puts an edge into the forest, in place of another or of none.
func (c *adjacency) exchange(entering, leaving matroid.Element) {
	for side := range int32(2) {
		if leaving != matroid.None {
			v := &c.vertices[c.graph.Ends[2*leaving+side]]
			v.middle--
			c.move(2*leaving+side, v.middle)
		}
		v := &c.vertices[c.graph.Ends[2*entering+side]]
		c.move(2*entering+side, v.middle)
		v.middle++
	}
}

// move swaps the arc of an end to another index.
func (c *adjacency) move(end, to int32) {
	from := c.position[end]
	c.arcs[from], c.arcs[to] = c.arcs[to], c.arcs[from]
	c.position[c.arcs[from].end], c.position[end] = from, to
}
