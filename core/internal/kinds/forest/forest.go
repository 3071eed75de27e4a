// Package forest answers the two questions of a graphic matroid about a changing spanning
// forest: the cheapest edge on a path, and the best edge across a cut.
package forest

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/prefetch"
)

// Forest is the [matroid.Base] of a graphic matroid.
//
// A side of an auction asks one kind of question for long stretches, so each index is built when
// it is needed and dropped when it has gone unused for as long as a rebuild would take.
type Forest struct {
	graph  Graph
	meter  *matroid.Meter
	keys   []matroid.Key
	member []bool

	merges *Merges // for paths, until an edge gets lighter
	paths  *Paths  // for paths, while edges get lighter too often
	cuts   *Cuts
	// Path queries since merges or paths was built, and since an edge last got lighter.
	served, calm int
	// Changes since each kind of question was last asked.
	pathsIdle, cutsIdle int
}

// New starts from members, a heaviest spanning forest under keys.
func New(meter *matroid.Meter, graph Graph, keys []matroid.Key, members []matroid.Element) *Forest {
	f := &Forest{graph: graph, meter: meter, keys: slices.Clone(keys), member: matroid.Flags(len(keys), members)}
	f.served = f.rebuildCost()
	return f
}

// rebuildCost is the number of operations that take about as long as building an index.
func (f *Forest) rebuildCost() int {
	return leastRebuild + f.graph.Vertices/verticesPerOperation + len(f.keys)/edgesPerOperation
}

func (f *Forest) Rival(e matroid.Element, limit matroid.Key) (matroid.Element, matroid.Key) {
	if f.member[e] {
		f.cutsIdle = 0
		if f.cuts == nil {
			f.cuts = NewCuts(f.meter, f.graph, f.keys, f.member)
		}
		return f.cuts.Best(e, limit)
	}
	switch cost := f.rebuildCost(); {
	case f.merges != nil:
	case f.paths == nil && max(f.served, f.pathsIdle) >= cost || f.paths != nil && f.calm >= cost:
		f.merges, f.paths, f.served = NewMerges(f.meter, f.graph, f.keys, f.member), nil, 0
	case f.paths == nil:
		f.paths = NewPaths(f.meter, f.graph, f.keys, f.member)
	}
	f.served, f.calm, f.pathsIdle = f.served+1, f.calm+1, 0
	if f.merges != nil {
		return f.merges.Cheapest(e, limit)
	}
	return f.paths.Cheapest(e, limit)
}

func (f *Forest) Prefetch(coming [matroid.PrefetchStages]matroid.Element) {
	prefetch.At(&f.graph.Ends[2*coming[0]])
	prefetch.At(&f.keys[coming[0]])
	prefetch.At(&f.member[coming[0]])
	if f.merges != nil {
		for side := range int32(2) {
			prefetch.At(&f.merges.links[f.graph.Ends[2*coming[1]+side]])
			prefetch.At(&f.merges.links[max(0, f.merges.links[f.graph.Ends[2*coming[2]+side]].parent)])
		}
	}
}

func (f *Forest) Rekey(e matroid.Element, key matroid.Key) {
	old := f.keys[e]
	if f.cuts != nil && (f.member[e] || key > old) {
		f.cuts.Interrupt()
	}
	f.keys[e] = key
	if !f.member[e] || key == old {
		return
	}
	f.change(e, key < old, e)
	if f.paths != nil {
		f.paths.Rekey(e, key)
	}
}

func (f *Forest) Swap(e matroid.Element, key matroid.Key, other matroid.Element) {
	entering, leaving := e, other
	if f.member[e] {
		entering, leaving = other, e
	}
	lighter := f.member[e] && f.keys[other] < f.keys[e]
	f.keys[e], f.member[entering], f.member[leaving] = key, true, false
	f.change(entering, lighter, leaving)
	if f.paths != nil {
		f.paths.Exchange(entering, f.keys[entering], leaving)
	}
	f.cutsIdle++
	if f.cutsIdle > len(f.keys) {
		f.cuts = nil
	} else if f.cuts != nil {
		f.cuts.Interrupt()
		f.cuts.exchange(entering, leaving)
	}
}

// change tells merges that entering takes the place of leaving, and drops what cannot follow.
func (f *Forest) change(entering matroid.Element, lighter bool, leaving matroid.Element) {
	isSpoilt := lighter
	if !lighter && f.merges != nil {
		isSpoilt = !f.merges.Raise(entering, f.keys[entering], leaving)
	}
	if isSpoilt {
		f.merges, f.calm = nil, 0
	}
	f.pathsIdle++
	if f.pathsIdle > f.rebuildCost() {
		f.merges, f.paths = nil, nil
	}
}
