package forest

import "matroidint/core/internal/matroid"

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
