package general

import (
	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/special/branching"
	"matroidint/core/internal/special/packing"
)

// shape is a task read as a graphic matroid and a partition of capacity one.
type shape struct {
	partition              int // its index
	digraph                branching.Digraph
	copies                 packing.Problem
	isBranching, isPacking bool
}

func shapeOf(t *Task) *shape {
	if t.shape != nil {
		return t.shape
	}
	t.shape = new(shape)
	for partition, m := range t.matroids {
		graphic, isGraphic := t.matroids[1-partition].(matroid.Graphical)
		block, count, isUnit := matroid.UnitBlocks(m)
		if !isGraphic || !isUnit {
			continue
		}
		var graph forest.Graph
		graph.Ends, graph.Vertices = graphic.Graph()
		t.shape.partition = partition
		t.shape.digraph, t.shape.isBranching = branching.Orient(graph, block, count)
		if !t.shape.isBranching {
			t.shape.copies, t.shape.isPacking = packing.Recognise(graph, block, count, t.weights)
		}
	}
	return t.shape
}

func IsBranching(t *Task) bool { return !t.onePass && shapeOf(t).isBranching }
func IsPacking(t *Task) bool   { return !t.onePass && shapeOf(t).isPacking }

func SolveBranching(t *Task) (settled bool) {
	t.buyer = t.shape.partition
	branching.Solve(t.meters[t.buyer], t.shape.digraph, t.weights, &t.best)
	return true
}

func SolvePacking(t *Task) (settled bool) {
	t.buyer = 1 - t.shape.partition
	packing.Solve(t.meters[t.buyer], t.shape.copies, t.weights, t.earlier, &t.best)
	return true
}
