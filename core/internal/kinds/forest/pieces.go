package forest

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// pieces lists the edges across the cuts of a forest. An edge that has been asked about stays severed
// until mend, so each cut costs only the smaller half of its own piece.
type pieces struct {
	adjacency
	meter     *matroid.Meter
	isSevered []bool
	severed   []matroid.Element
	halves    [2][]arc // each leads to a vertex of the half
	isInside  []bool
}

func newPieces(meter *matroid.Meter, graph Graph) *pieces {
	none := make([]bool, len(graph.Ends)/2)
	return &pieces{adjacency: newAdjacency(meter, graph, none), meter: meter, isSevered: none, isInside: make([]bool, graph.Vertices)}
}

func (p *pieces) mend() {
	for _, e := range p.severed {
		p.isSevered[e] = false
	}
	p.severed = p.severed[:0]
}

// sever appends the other edges that leave one half of a forest edge's piece.
func (p *pieces) sever(edge matroid.Element, list []matroid.Element, budget int) ([]matroid.Element, bool) {
	half := p.smallerHalf(edge, budget)
	if half == nil {
		p.meter.Spend(budget / 4)
		return list, false
	}
	p.isSevered[edge], p.severed = true, append(p.severed, edge)
	for _, by := range half {
		p.isInside[by.to] = true
	}
	for _, by := range half {
		v := p.vertices[by.to]
		list = slices.Grow(list, int(v.end-v.middle))
		for _, a := range p.arcs[v.middle:v.end] {
			if !p.isInside[a.to] {
				list = append(list, a.end/2)
			}
		}
		p.meter.Spend(int(v.end - v.start))
	}
	for _, by := range half {
		p.isInside[by.to] = false
	}
	return list, true
}

// smallerHalf grows both halves in step. A vertex is charged when it is reached, so that a hub waits its turn.
// It gives nil if both have more arcs than the budget.
func (p *pieces) smallerHalf(edge matroid.Element, budget int) []arc {
	var opened, volume [2]int32
	reach := func(side int, by arc) {
		p.halves[side] = append(p.halves[side], by)
		volume[side] += p.vertices[by.to].end - p.vertices[by.to].start
	}
	for side := range p.halves {
		p.halves[side] = p.halves[side][:0]
		reach(side, arc{p.graph.Ends[2*int(edge)+side], 2 * edge})
	}
	for {
		side := 0
		if volume[1] < volume[0] {
			side = 1
		}
		if int(volume[side]) > budget {
			return nil
		}
		if int(opened[side]) == len(p.halves[side]) {
			return p.halves[side]
		}
		by := p.halves[side][opened[side]]
		opened[side]++
		v := p.vertices[by.to]
		for _, a := range p.arcs[v.start:v.middle] {
			if a.end/2 != by.end/2 && !p.isSevered[a.end/2] {
				reach(side, a)
			}
		}
	}
}
