package forest

import "matroidint/core/internal/matroid"

// Graph is a multigraph in which edge e joins Ends[2e] and Ends[2e+1].
type Graph struct {
	Ends     []int32
	Vertices int
}

// Edge returns the ends of e.
func (g Graph) Edge(e matroid.Element) (int32, int32) { return g.Ends[2*e], g.Ends[2*e+1] }

// Components is a union-find structure. An entry is a parent, or at a root minus its size.
type Components []int32

// NewComponents puts each of n vertices on its own.
func NewComponents(n int) Components {
	c := make(Components, n)
	for v := range c {
		c[v] = -1
	}
	return c
}

// Find returns the representative of v.
func (c Components) Find(v int32) int32 {
	for c[v] >= 0 {
		if grandparent := c[c[v]]; grandparent >= 0 {
			c[v] = grandparent
		}
		v = c[v]
	}
	return v
}

// Join unites two components and reports whether they were apart.
func (c Components) Join(u, v int32) bool {
	u, v = c.Find(u), c.Find(v)
	if u == v {
		return false
	}
	if c[u] > c[v] {
		u, v = v, u
	}
	c[u] += c[v]
	c[v] = u
	return true
}

// peel roots the forest by removing leaves, so it calls visit for a child before its parent.
// A leaf's one remaining edge is the exclusive or of the edges it has not lost.
func (g Graph) peel(meter *matroid.Meter, member []bool, visit func(child, parent int32, edge matroid.Element)) {
	type remains struct{ degree, edges int32 }
	left := make([]remains, g.Vertices)
	for e, inForest := range member {
		if inForest {
			for _, v := range g.Ends[2*e : 2*e+2] {
				left[v] = remains{left[v].degree + 1, left[v].edges ^ int32(e)}
			}
			meter.Spend(2)
		}
	}
	for first := range int32(g.Vertices) {
		for leaf := first; leaf <= first && left[leaf].degree == 1; {
			edge := left[leaf].edges
			u, v := g.Edge(edge)
			parent := u ^ v ^ leaf
			left[leaf].degree = 0
			left[parent] = remains{left[parent].degree - 1, left[parent].edges ^ edge}
			visit(leaf, parent, edge)
			meter.Spend(2)
			leaf = parent
		}
	}
}
