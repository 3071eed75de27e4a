// Package bipartite is the special path for two partition matroids of capacity one. There a price
// belongs to a block rather than an element, so an offer is one scan of a row.
package bipartite

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/prefetch"
)

// Graph has edge e between Ends[0][e] and Ends[1][e], among Counts[0] and Counts[1] vertices.
type Graph struct {
	Ends   [2][]int32
	Counts [2]int
}

// ahead is how many steps early memory is requested.
const ahead = 8

// group lists arc(e) for the edges of each vertex of one side in turn, and returns where each
// vertex's start, and then the total.
func group[Arc any](meter *matroid.Meter, g Graph, side int, arc func(e int) Arc) ([]Arc, []int32) {
	ends := g.Ends[side]
	next := make([]int32, g.Counts[side]+2)
	for _, v := range ends {
		next[v+2]++
	}
	for v := range g.Counts[side] {
		next[v+2] += next[v+1]
	}
	arcs := make([]Arc, len(ends))
	for e, v := range ends {
		if e+2*ahead < len(ends) {
			prefetch.At(&arcs[next[ends[e+2*ahead]+1]])
		}
		arcs[next[v+1]] = arc(e)
		next[v+1]++
		meter.Spend(1)
	}
	return arcs, next[:len(next)-1]
}
