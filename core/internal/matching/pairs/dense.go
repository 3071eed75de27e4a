package pairs

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
	"matroidint/core/internal/system/prefetch"
)

// Dense is a matrix whose rows follow each other in memory.
type Dense[T vector.Number] struct {
	rows      int
	columns   []int32
	entries   []T    // nil for all ones
	forbidden []bool // may be nil
	reading   Reading
}

// NewDense keeps both slices.
func NewDense[T vector.Number](rows, columns int, entries []T, forbidden []bool, reading Reading) *Dense[T] {
	return &Dense[T]{rows, matroid.All(columns), entries, forbidden, readingOf(reading, entries)}
}

func (d *Dense[T]) Shape() (rows, columns int) { return d.rows, len(d.columns) }
func (d *Dense[T]) Columns(int) []int32        { return d.columns }
func (d *Dense[T]) Entries() int64             { return int64(d.rows) * int64(len(d.columns)) }
func (d *Dense[T]) Reading() Reading           { return d.reading }

func (d *Dense[T]) Position(row int, id int32) int64 {
	return int64(row)*int64(len(d.columns)) + int64(id)
}

func (d *Dense[T]) number(row int, id int32) T {
	if d.entries == nil {
		return 1
	}
	return d.entries[row*len(d.columns)+int(id)]
}

func (d *Dense[T]) forbids(row int, id int32) bool {
	return d.forbidden != nil && d.forbidden[row*len(d.columns)+int(id)]
}

func (d *Dense[T]) Integer(row int, id int32) int64 { return int64(d.number(row, id)) }

func (d *Dense[T]) Describe(row int, arcs []Arc) {
	for i := range arcs {
		arc := &arcs[i]
		arc.Cost, arc.Column = d.reading.Sign*float64(d.number(row, arc.ID)), arc.ID
	}
}

func (d *Dense[T]) price(s *Scanner, row, from, to int, prices []float64) {
	start := row * len(d.columns)
	if d.entries != nil && d.forbidden == nil {
		vector.Price(&s.scan, d.entries[start+from:start+to], prices[from:], s.values[from:])
		return
	}
	numbers, absent := s.spare(to-from), d.reading.Sign*infinity
	for i := range numbers {
		choices := [2]float64{float64(d.number(row, int32(from+i))), absent}
		numbers[i] = choices[vector.Bit(d.forbids(row, int32(from+i)))]
	}
	vector.Price(&s.scan, numbers, prices[from:], s.values[from:])
}

// Turned returns a transposed copy of a matrix with so many rows, or nil for nil. The copy lasts
// until the meter is closed.
func Turned[T vector.Number | bool](team parallel.Team, meter *matroid.Meter, entries []T, rows int) []T {
	if entries == nil {
		return nil
	}
	turned, giveBack := memory.Borrow[T](len(entries))
	meter.Defer(giveBack)
	columns := len(entries) / rows
	across := (columns + tile - 1) / tile
	team.For((rows+tile-1)/tile*across, 2*tile*tile, func(_, from, to int) {
		for at := from; at < to; at++ {
			top, left := at/across*tile, at%across*tile
			bottom, right := min(top+tile, rows), min(left+tile, columns)
			for row := top; row < bottom; row++ {
				prefetch.Span(entries[row*columns:][left:right])
			}
			for column := left; column < right; column++ {
				prefetch.Span(turned[min(column+columnsAhead, right-1)*rows:][top:bottom])
				into, next := turned[column*rows:][top:bottom], top*columns+column
				for row := range into {
					into[row], next = entries[next], next+columns
				}
			}
		}
	})
	return turned
}
