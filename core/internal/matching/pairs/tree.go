package pairs

// This file answers scans of points in few dimensions from a k-d tree, whose leaves are blocks. No
// value under a node is below the distance to its box plus its least price. Rounding never reverses
// an order, so that holds for the computed numbers too.

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

// suitsTree reports whether there are enough points for boxes to be small in every direction, and
// enough pairs to repay building it.
func suitsTree(rows, columns, axes int) bool {
	return axes > 0 && axes <= mostAxes && columns>>axes >= leastPerOrthant && rows >= leastRowsForTree && rows*columns > SmallEntries
}

// tree numbers its nodes from 1, with the children of node i at 2i and 2i+1. A node has a range
// of blocks, and gives the first half of it to its first child.
type tree struct {
	points *Points
	boxes  []float64 // by node and axis: the least and the greatest coordinate
	floors []float64 // by node: no price under it is lower
}

type node struct{ index, from, to int }

func (n node) isLeaf() bool { return n.to-n.from == 1 }

func (n node) children() (first, second node) {
	middle := (n.from + n.to) / 2
	return node{2 * n.index, n.from, middle}, node{2*n.index + 1, middle, n.to}
}

func (t *tree) root() node { return node{1, 0, vector.Blocks(len(t.points.columns))} }

func (t *tree) columns(n node) []int32 {
	return t.points.columns[n.from*vector.Lanes : min(n.to*vector.Lanes, len(t.points.columns))]
}

// newTree reorders the table's columns.
func newTree(meter *matroid.Meter, p *Points, others []float64) *tree {
	nodes := 2 * 2 * vector.Blocks(len(p.columns)) // twice the leaves, rounded up to a power of two
	t := &tree{p, make([]float64, 2*p.axes*nodes), make([]float64, nodes)}
	t.divide(meter, t.root(), others, make([]float64, len(p.columns)))
	return t
}

func (t *tree) divide(meter *matroid.Meter, n node, others, spare []float64) {
	axes, columns := t.points.axes, t.columns(n)
	box, widest := t.boxes[2*axes*n.index:], 0
	for axis := range axes {
		least, greatest := infinity, -infinity
		for _, column := range columns {
			least, greatest = min(least, others[int(column)*axes+axis]), max(greatest, others[int(column)*axes+axis])
		}
		box[2*axis], box[2*axis+1] = least, greatest
		if greatest-least > box[2*widest+1]-box[2*widest] {
			widest = axis
		}
	}
	meter.Spend(len(columns))
	if n.isLeaf() {
		return
	}
	first, second := n.children()
	along := func(column int32) float64 { return others[int(column)*axes+widest] }
	for i, column := range columns {
		spare[i] = along(column)
	}
	median, placed := vector.Nth(spare[:len(columns)], len(t.columns(first))), 0
	for _, bound := range []float64{math.Nextafter(median, -infinity), median} {
		for i := placed; i < len(columns); i++ {
			if along(columns[i]) <= bound {
				columns[placed], columns[i] = columns[i], columns[placed]
				placed++
			}
		}
	}
	t.divide(meter, first, others, spare)
	t.divide(meter, second, others, spare)
}

// HasTree reports whether a table's scans read far fewer entries than its rows have.
func HasTree(table Table) bool {
	p, ok := table.(*Points)
	return ok && p.tree != nil
}

// Reprice tells a table the prices, which may only rise until it is told again. Scans are right
// with old ones, but slower. No scan may be running.
func Reprice(table Table, prices []float64) {
	if p, ok := table.(*Points); ok && p.tree != nil {
		p.tree.reprice(p.tree.root(), prices)
	}
}

func (t *tree) reprice(n node, prices []float64) float64 {
	floor := infinity
	if n.isLeaf() {
		for _, column := range t.columns(n) {
			floor = min(floor, prices[column])
		}
	} else {
		first, second := n.children()
		floor = min(t.reprice(first, prices), t.reprice(second, prices))
	}
	t.floors[n.index] = floor
	return floor
}

// query is one scan. It keeps the arcs up to bound, and lowers that whenever it has twice its room.
type query struct {
	*tree
	s           *Scanner
	point       []float64
	prices      []float64
	room        int
	bound, rest float64
}

func (q *query) least(n node) float64 {
	box, norm, sum := q.boxes[2*len(q.point)*n.index:], q.points.norm, 0.0
	for axis, coordinate := range q.point {
		before, after := math.Float64bits(box[2*axis]-coordinate), math.Float64bits(coordinate-box[2*axis+1])
		sum += norm.Term(math.Float64frombits(uint64(max(int64(before), int64(after), 0))))
	}
	if distance := norm.Finish(sum); distance <= q.points.reading.Limit {
		return distance + q.floors[n.index]
	}
	return infinity
}

func (q *query) visit(n node, least float64) {
	switch {
	case least > q.bound || least == infinity:
		q.rest = min(q.rest, least)
	case n.isLeaf():
		q.readLeaf(n)
	default:
		first, second := n.children()
		near, far := q.least(first), q.least(second)
		if far < near {
			first, second, near, far = second, first, far, near
		}
		q.visit(first, near)
		q.visit(second, far)
	}
}

func (q *query) readLeaf(n node) {
	var distances [vector.Lanes]float64
	p, s := q.points, q.s
	vector.Distances(p.norm, q.point, p.others[n.from*vector.Lanes*p.axes:], distances[:])
	rest, count, bound, limit := vector.Ordered(q.rest), len(s.arcs), q.bound, p.reading.Limit
	arcs, values := slices.Grow(s.arcs, vector.Lanes)[:count+vector.Lanes], slices.Grow(s.values, vector.Lanes)[:count+vector.Lanes]
	for lane, column := range q.columns(n) {
		value := distances[lane] + q.prices[column]
		if distances[lane] > limit {
			value = infinity
		}
		// Every arc is written, and only one that is wanted is counted, so that nothing branches.
		arcs[count], values[count] = Arc{distances[lane], column, int32(n.from*vector.Lanes + lane)}, value
		wanted := vector.Bit(value <= bound)
		count, rest = count+wanted, min(rest, vector.Ordered(value)&int64(wanted-1)|math.MaxInt64&-int64(wanted))
	}
	s.arcs, s.values, q.rest = arcs[:count], values[:count], vector.Unordered(rest)
	s.Work += leafWork * vector.Lanes
	if len(s.arcs)/2 >= q.room {
		q.trim()
	}
}

// trim keeps the room arcs of least value, and from now on takes only better ones.
func (q *query) trim() {
	s := q.s
	s.sample = append(s.sample[:0], s.values...)
	cut, spare, kept := vector.Nth(s.sample, q.room), q.room, 0
	for _, value := range s.values {
		spare -= vector.Bit(value < cut)
	}
	for at, value := range s.values {
		tied := vector.Bit(value == cut) & vector.Bit(spare > 0)
		s.arcs[kept], s.values[kept] = s.arcs[at], value
		kept, spare = kept+tied+vector.Bit(value < cut), spare-tied
	}
	s.arcs, s.values = s.arcs[:kept], s.values[:kept]
	q.bound, q.rest = math.Nextafter(cut, -infinity), min(q.rest, cut)
}

// search lists the room arcs of least value among those up to bound, and the least value of the rest.
func (t *tree) search(s *Scanner, row int, prices []float64, room int, bound float64) ([]Arc, float64) {
	q := query{t, s, t.points.point(row), prices, room, bound, infinity}
	s.arcs, s.values = s.arcs[:0], s.values[:0]
	q.visit(t.root(), -infinity)
	if len(s.arcs) > room {
		q.trim()
	}
	return s.arcs, q.rest
}
