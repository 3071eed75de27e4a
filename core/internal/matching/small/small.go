// Package small solves assignments so small that setting up caches would cost more than solving: every
// line of the shorter side gets one of the other, at the least cost in all.
//
// The method is shortest augmenting paths over a padded copy of the matrix, a whole row at a step,
// after a few turns of exact bids as Jonker and Volgenant have them. With n lines on the shorter side
// and m on the other, it takes O(n^2 m) time at worst, and O(nm) memory, which is used again.
package small

import (
	"math"
	"sync"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/vector"
)

const none = -1

var infinity = math.Inf(1)

// Suits reports whether a matrix is small enough.
func Suits(rows, columns int) bool { return int64(rows)*int64(columns) <= pairs.SmallEntries }

var pool = sync.Pool{New: func() any { return new(Matrix) }}

// Borrow is for a caller that will [Matrix.Return] it.
func Borrow() *Matrix     { return pool.Get().(*Matrix) }
func (m *Matrix) Return() { pool.Put(m) }

// Matrix is the memory for one small assignment after another. Its rows are the shorter side.
type Matrix struct {
	frontier             vector.Frontier
	rows, columns, width int
	tall                 bool // its rows are the caller's columns
	costs, prices        []float64
	unseen               []float64 // infinities
	assigned             []int32   // by row: its column
	finest               float64   // the least magnitude of a cost that is not zero
	marker               float64   // what stands in for a huge cost, or infinity
	rowsRead             int       // since the last reset
	queue, left          []int32
	settled              []settledColumn
}

type settledColumn struct {
	column   int
	distance float64
}

// reset makes room for a matrix of the caller's shape.
func (m *Matrix) reset(rows, columns int) {
	m.tall, m.rowsRead = rows > columns, 0
	rows, columns = min(rows, columns), max(rows, columns)
	m.rows, m.columns, m.width = rows, columns, (columns+vector.Width-1)/vector.Width*vector.Width
	f := &m.frontier
	m.costs, m.prices, m.assigned = pairs.Resized(m.costs, rows*m.width), pairs.Resized(m.prices, m.width), pairs.Resized(m.assigned, rows)
	f.Prices, f.Distances = pairs.Resized(f.Prices, m.width), pairs.Resized(f.Distances, m.width)
	f.From, f.Owners = pairs.Resized(f.From, m.width), pairs.Resized(f.Owners, m.width)
	for len(m.unseen) < m.width {
		m.unseen = append(m.unseen, infinity)
	}
	clear(m.prices)
	copy(m.prices[columns:], m.unseen)
	for j := range f.Owners {
		f.Owners[j] = none
	}
	for i := range rows {
		m.assigned[i] = none
		clear(m.row(i)[columns:])
	}
}

func (m *Matrix) row(i int) []float64 { return m.costs[i*m.width:][:m.width] }

// columnOf takes one of the caller's rows, and returns the caller's column for it, or none.
func (m *Matrix) columnOf(row int) int32 {
	if m.tall {
		return int32(m.frontier.Owners[row])
	}
	return m.assigned[row]
}

// skim lets rows take the columns that they clearly prefer, at what they would lose without them. It
// returns the rows that are left, and gives up early on a table of ties.
func (m *Matrix) skim() (left []int32) {
	owners, queue, ties := m.frontier.Owners, m.queue[:0], 0
	for i, j := range m.assigned {
		if j == none {
			queue = append(queue, int32(i))
		}
	}
	left = m.left[:0]
	turn := 0
	for ; turn < len(queue) && turn < bidsPerRow*m.rows && 2*ties < turn+tiesTried && m.rows >= leastRowsToSkim; turn++ {
		i := queue[turn]
		best, second, j := vector.LeastTwo(m.row(int(i)), m.prices)
		if !(best < second) {
			left, ties = append(left, i), ties+1
			continue
		}
		// Passing over only a huge cost would make a price that swamps the small ones.
		rise := min(second-best, mostRise*math.Abs(m.row(int(i))[j]))
		if owners[j] != none && (rise == 0 || rise+m.prices[j] > highestPrice) {
			left = append(left, i)
			continue
		}
		if owners[j] != none {
			queue = append(queue, int32(owners[j]))
			m.prices[j] += rise
		}
		owners[j], m.assigned[i] = int64(i), int32(j)
	}
	m.queue, m.left = queue, append(left, queue[turn:]...)
	return m.left
}

// solve assigns every row, or reports that it cannot be done. It calls pause, if there is one, at the
// start and then seldom enough for it to read the matrix.
func (m *Matrix) solve(pause func()) (solved bool) {
	if pause != nil {
		pause()
	}
	f, rowsRead := &m.frontier, 0
	left := m.skim()
	m.rowsRead += len(m.queue)
	copy(f.Prices, m.prices)
	for _, row := range left {
		if pause != nil && rowsRead >= readsBetweenPauses*m.rows {
			rowsRead = 0
			pause()
		}
		source := int(row)
		copy(f.Distances, m.unseen)
		settled := m.settled[:0]
		distance, j := f.Relax(m.costs[source*m.width:], 0, int64(source))
		for distance < infinity && f.Owners[j] != none {
			settled = append(settled, settledColumn{j, distance})
			f.Prices[j], f.Distances[j] = infinity, infinity
			costs := m.costs[int(f.Owners[j])*m.width:]
			distance, j = f.Relax(costs, distance-(costs[j]+m.prices[j]), f.Owners[j])
		}
		m.settled = settled
		if !(distance < infinity && distance > -infinity) {
			return false
		}
		rowsRead += 1 + len(settled)
		m.rowsRead += 1 + len(settled)
		for _, own := range settled {
			m.prices[own.column] += max(0, distance-own.distance)
			f.Prices[own.column] = m.prices[own.column]
		}
		for i := none; i != source; {
			i = int(f.From[j])
			f.Owners[j], m.assigned[i], j = int64(i), int32(j), int(m.assigned[i])
		}
	}
	return true
}
