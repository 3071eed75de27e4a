package pairs

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

// Points is a table of the distances between two sets of points, which it computes when asked.
type Points struct {
	norm    vector.Norm
	axes    int
	rows    int
	own     []float64 // the rows' points, one after another
	others  []float64 // the columns' points in blocks, in the order of their IDs
	columns []int32
	reading Reading
	tree    *tree
}

// NewPoints keeps the rows' points. The coordinates must be finite, and small enough for every
// distance to be. [vector.HalfOfSquares] stands for the cosine distance, and no point may be zero.
func NewPoints(meter *matroid.Meter, norm vector.Norm, rows, columns, axes int, own, others []float64, reading Reading) *Points {
	if norm == vector.HalfOfSquares { // between unit vectors, that is one minus the cosine
		own, others = directions(own, axes), directions(others, axes)
	}
	p := &Points{norm: norm, axes: axes, rows: rows, own: own, columns: matroid.All(columns), reading: reading}
	if reading.Sign > 0 && suitsTree(rows, columns, axes) {
		p.tree = newTree(meter, p, others)
	}
	p.others = make([]float64, vector.Blocks(columns)*vector.Lanes*axes)
	for id, column := range p.columns {
		for axis, coordinate := range others[int(column)*axes:][:axes] {
			p.others[(id/vector.Lanes*axes+axis)*vector.Lanes+id%vector.Lanes] = coordinate
		}
		meter.Spend(1 + axes/axesPerEntry)
	}
	return p
}

func directions(points []float64, axes int) []float64 {
	units := slices.Clone(points)
	for point := range slices.Chunk(units, max(1, axes)) {
		largest, sum := max(slices.Max(point), -slices.Min(point)), 0.0
		for axis := range point {
			point[axis] /= largest // so that no square overflows or vanishes
			sum += vector.Squares.Term(point[axis])
		}
		for axis := range point {
			point[axis] /= math.Sqrt(sum)
		}
	}
	return units
}

func (p *Points) Shape() (rows, columns int) { return p.rows, len(p.columns) }
func (p *Points) Columns(int) []int32        { return p.columns }
func (p *Points) Entries() int64             { return int64(p.rows) * int64(len(p.columns)) }
func (p *Points) Reading() Reading           { return p.reading }
func (p *Points) Integer(int, int32) int64   { return 0 }
func (p *Points) point(row int) []float64    { return p.own[row*p.axes:][:p.axes] }

func (p *Points) Position(row int, id int32) int64 {
	return int64(row)*int64(len(p.columns)) + int64(p.columns[id])
}

func (p *Points) Describe(row int, arcs []Arc) {
	for i := range arcs {
		arc := &arcs[i]
		arc.Cost, arc.Column = p.reading.Sign*vector.Distance(p.norm, p.point(row), p.others, int(arc.ID)), p.columns[arc.ID]
	}
}

func (p *Points) price(s *Scanner, row, from, to int, prices []float64) {
	distances := s.spare(vector.Blocks(to-from) * vector.Lanes)
	vector.Distances(p.norm, p.point(row), p.others[from*p.axes:], distances)
	s.Work += int64((to - from) * p.axes / axesPerEntry)
	if p.tree != nil {
		prices = s.gather(p.columns[from:to], from, prices)
	} else {
		prices = prices[from:]
	}
	vector.Price(&s.scan, distances[:to-from], prices, s.values[from:])
}

// Floor returns a number that no cost is below, if the table has one without being read.
func Floor(table Table) (floor float64, known bool) {
	p, ok := table.(*Points)
	if !ok || p.reading.Sign > 0 {
		return 0, ok
	}
	largest := 0.0
	for _, coordinates := range [][]float64{p.own, p.others} {
		for _, coordinate := range coordinates {
			largest = max(largest, math.Abs(coordinate))
		}
	}
	return -2 * p.norm.Finish(float64(p.axes)*p.norm.Term(2*largest)), true
}

// ScanTime estimates the nanoseconds of [Scanner.Cheapest].
func ScanTime(table Table) int {
	rows, _ := table.Shape()
	width := int(table.Entries() / int64(max(1, rows)))
	if p, ok := table.(*Points); ok && p.tree != nil {
		return treeScanTime
	} else if ok {
		width += width * p.axes / axesPerEntry
	}
	return min(pickTime*width, mostPickTime) + width/2
}
