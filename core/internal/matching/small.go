package matching

// This file is the light path, for assignments so small that setting up caches would cost more than
// solving: shortest augmenting paths over a padded copy of the matrix, a whole row at a step.

import (
	"math"
	"slices"
	"sync"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
)

var smalls = sync.Pool{New: func() any { return new(Small) }}

// BorrowSmall is for a caller that will [Small.Return] it.
func BorrowSmall() *Small { return smalls.Get().(*Small) }
func (s *Small) Return()  { smalls.Put(s) }

// Small is the memory for one small assignment after another.
type Small struct {
	frontier      vector.Frontier
	rows, width   int
	costs, prices []float64
	unseen        []float64 // infinities
	Assigned      []int32   // by row: its column
	finest        float64   // the least magnitude of a cost that is not zero
	marker        float64   // what stands in for a huge cost, or infinity
	rowsRead      int       // by the last solve
	queue, left   []int32
	settled       []settledColumn
}

type settledColumn struct {
	column   int
	distance float64
}

// reset makes room for a matrix with no more rows than columns.
func (s *Small) reset(rows, columns int) {
	s.rows, s.width = rows, (columns+vector.Width-1)/vector.Width*vector.Width
	f := &s.frontier
	s.costs, s.prices, s.Assigned = pairs.Resized(s.costs, rows*s.width), pairs.Resized(s.prices, s.width), pairs.Resized(s.Assigned, rows)
	f.Prices, f.Distances = pairs.Resized(f.Prices, s.width), pairs.Resized(f.Distances, s.width)
	f.From, f.Owners = pairs.Resized(f.From, s.width), pairs.Resized(f.Owners, s.width)
	for len(s.unseen) < s.width {
		s.unseen = append(s.unseen, infinity)
	}
	clear(s.prices)
	copy(s.prices[columns:], s.unseen)
	for j := range f.Owners {
		f.Owners[j] = none
	}
	for i := range rows {
		s.Assigned[i] = none
		clear(s.row(i)[columns:])
	}
}

func (s *Small) row(i int) []float64 { return s.costs[i*s.width:][:s.width] }

// Load copies a matrix with no more rows than columns, whose entries lie at the given strides. It
// reports false for NaN, or an infinity on the winning side.
func (s *Small) Load(entries []float64, rows, columns, rowStride, columnStride int, sign float64) bool {
	s.reset(rows, columns)
	finest, largest := uint64(math.MaxUint64), int64(1<<52)
	for i := range rows {
		costs, at := s.row(i)[:columns], i*rowStride
		for j := range costs {
			cost := sign * entries[at]
			costs[j], at = cost, at+columnStride
			if !(cost > -infinity) {
				return false
			}
			finest = min(finest, scales.Key(cost))
			largest = max(largest, int64(math.Float64bits(cost))+1<<52) // infinity wraps round
		}
	}
	s.finest, s.marker = math.Float64frombits((finest+1)>>1), infinity
	if huge := math.Float64frombits(uint64(largest - 1<<52)); huge > 0x1p20*s.finest {
		s.lower(huge)
	}
	return true
}

// lower replaces a cost that outweighs any set of the others by the least that still does. No two
// assignments change places, and the others keep their precision.
func (s *Small) lower(huge float64) {
	most, least := vector.Ordered(0), vector.Ordered(0)
	for _, cost := range s.costs {
		key := vector.Ordered(cost)
		if cost >= huge {
			key = vector.Ordered(0)
		}
		most, least = max(most, key), min(least, key)
	}
	marker := float64(s.rows+1) * (vector.Unordered(most) - vector.Unordered(least))
	if !(marker > 0 && marker < huge) {
		return
	}
	s.marker = marker
	for at, cost := range s.costs {
		if cost == huge {
			s.costs[at] = marker
		}
	}
}

// IsPrecise reports, after [Small.Load] and [Small.Solve], whether rounding was too fine to matter.
func (s *Small) IsPrecise() bool {
	largest, chosen := 0.0, s.frontier.Distances[:s.rows]
	for i, j := range s.Assigned {
		chosen[i] = s.row(i)[j]
		largest = max(largest, math.Abs(chosen[i])+s.prices[j])
		if chosen[i] == s.marker {
			chosen[i] = 0 // it belongs to no scale of the others
		}
	}
	rounding := 0x1p-50 * float64(s.rows) * largest
	if rounding <= scales.Precision*s.finest {
		return true
	}
	var seen scales.Seen
	for _, cost := range s.costs {
		seen.Add(cost)
	}
	return rounding <= seen.Allowance(scales.Precision, slices.Values(chosen))
}

// skim is [auction.skim]. It returns the rows that are left, and gives up early on a table of ties.
func (s *Small) skim() (left []int32) {
	const bidsPerRow, tiesTried = 6, 8
	owners, queue, ties := s.frontier.Owners, s.queue[:0], 0
	for i := range int32(s.rows) {
		queue = append(queue, i)
	}
	left = s.left[:0]
	turn := 0
	for ; turn < len(queue) && turn < bidsPerRow*s.rows && 2*ties < turn+tiesTried && s.rows >= 12; turn++ {
		i := queue[turn]
		best, second, j := vector.LeastTwo(s.row(int(i)), s.prices)
		if !(best < second) {
			left, ties = append(left, i), ties+1
			continue
		}
		// Passing over only a huge cost would make a price that swamps the small ones.
		rise := min(second-best, mostStepsInABid*math.Abs(s.row(int(i))[j]))
		if owners[j] != none && (rise == 0 || rise+s.prices[j] > 1e300) {
			left = append(left, i)
			continue
		}
		if owners[j] != none {
			queue = append(queue, int32(owners[j]))
			s.prices[j] += rise
		}
		owners[j], s.Assigned[i] = int64(i), int32(j)
	}
	s.queue, s.left = queue, append(left, queue[turn:]...)
	return s.left
}

// Solve assigns every row, or reports that it cannot be done.
func (s *Small) Solve() bool { return s.solve(nil) }

// solve calls pause, if there is one, at the start and then seldom enough for it to read the matrix.
func (s *Small) solve(pause func()) bool {
	const readsBetweenPauses = 12
	if pause != nil {
		pause()
	}
	f, rowsRead := &s.frontier, 0
	left := s.skim()
	s.rowsRead = len(s.queue)
	copy(f.Prices, s.prices)
	for _, row := range left {
		if pause != nil && rowsRead >= readsBetweenPauses*s.rows {
			rowsRead = 0
			pause()
		}
		source := int(row)
		copy(f.Distances, s.unseen)
		settled := s.settled[:0]
		distance, j := f.Relax(s.costs[source*s.width:], 0, int64(source))
		for distance < infinity && f.Owners[j] != none {
			settled = append(settled, settledColumn{j, distance})
			f.Prices[j], f.Distances[j] = infinity, infinity
			costs := s.costs[int(f.Owners[j])*s.width:]
			distance, j = f.Relax(costs, distance-(costs[j]+s.prices[j]), f.Owners[j])
		}
		s.settled = settled
		if !(distance < infinity && distance > -infinity) {
			return false
		}
		rowsRead += 1 + len(settled)
		s.rowsRead += 1 + len(settled)
		for _, own := range settled {
			s.prices[own.column] += max(0, distance-own.distance)
			f.Prices[own.column] = s.prices[own.column]
		}
		for i := none; i != source; {
			i = int(f.From[j])
			f.Owners[j], s.Assigned[i], j = int64(i), int32(j), int(s.Assigned[i])
		}
	}
	return true
}

// bracket gives the cost of the assignment so far with the other rows added greedily, which is infinite
// if one finds no column, and the least cost that the prices allow.
func (s *Small) bracket(columns int, integers bool) (most, least float64) {
	owners, taken, mass := s.frontier.Owners, s.frontier.Distances, 0.0
	copy(taken, s.prices) // for the padding
	for j, price := range s.prices[:columns] {
		least, mass, taken[j] = least-price, mass+price, 0
		if owners[j] != none {
			cost := s.row(int(owners[j]))[j]
			most, mass, taken[j] = most+cost, mass+math.Abs(cost), infinity
		}
	}
	for i, j := range s.Assigned {
		cheapest, _, _ := vector.LeastTwo(s.row(i), s.prices)
		least, mass = least+cheapest, mass+math.Abs(cheapest)
		if j == none || owners[j] != int64(i) {
			cost, _, free := vector.LeastTwo(s.row(i), taken)
			most, mass = most+cost, mass+math.Abs(cost)
			if cost < infinity {
				taken[free] = infinity
			}
		}
	}
	rounding := pairs.Blur(integers, mass*float64(s.rows))
	return most + rounding, least - rounding
}

// Owner returns a column's row, or -1.
func (s *Small) Owner(column int) int64 { return s.frontier.Owners[column] }
