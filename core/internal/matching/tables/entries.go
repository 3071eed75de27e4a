package tables

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
)

// Entries reads a table by its indices, and makes tables of some of its pairs.
type Entries interface {
	model.Weights
	Lines(index int64) [2]int
	// IsPair is false for an entry that is masked, infinite on the losing side, or past the limit.
	IsPair(index int64) bool
	// Without drops some indices, which increase, and those below a merit. A table for counting has only pairs,
	// and no weights. If the indices change, origin has the old ones.
	Without(meter *matroid.Meter, dropped []int64, floor int64, counting bool) (table Table, origin []int64)
}

// Entries stores the distances of points.
func (o *Opened) Entries() Entries { return o.Given.Table.read(o) }

type numbers[T wide.Number] struct {
	model.Numbers[T]
	reading pairs.Reading
}

func numbersOf[T wide.Number](o *Opened, values []T) numbers[T] {
	return numbers[T]{model.Numbers[T]{Values: values, Len: o.count, Minimize: o.Given.Minimize}, o.reading}
}

func (n *numbers[T]) isAllowed(number T) bool {
	return !(n.reading.Sign*float64(number) > n.reading.Limit)
}

func (n *numbers[T]) keeps(place, floor int64, counting bool) bool {
	return model.Merit(n.At(place), n.Minimize) >= floor && (!counting || n.isAllowed(n.At(place)))
}

type denseEntries[T wide.Number] struct {
	numbers[T]
	table Dense[T]
}

func (d Dense[T]) read(o *Opened) Entries {
	own, rows, columns := &denseEntries[T]{numbersOf(o, d.Entries), d}, int64(d.Rows), int64(d.Columns)
	if d.ColumnMajor {
		own.Place = func(index int64) int64 { return index%columns*rows + index/columns }
	}
	return own
}

func (d *denseEntries[T]) Lines(index int64) [2]int {
	return [2]int{int(index / int64(d.table.Columns)), int(index % int64(d.table.Columns))}
}

func (d *denseEntries[T]) IsPair(index int64) bool {
	place := d.PlaceOf(index)
	return (d.table.Forbidden == nil || !d.table.Forbidden[place]) && d.isAllowed(d.At(place))
}

func (d *denseEntries[T]) Without(meter *matroid.Meter, dropped []int64, floor int64, counting bool) (Table, []int64) {
	memory.Require("a mask of the matrix", float64(d.Len))
	table := d.table
	table.Forbidden = make([]bool, d.Len)
	copy(table.Forbidden, d.table.Forbidden)
	for _, index := range dropped {
		table.Forbidden[d.PlaceOf(index)] = true
	}
	for place := int64(0); place < d.Len && (counting || floor > math.MinInt64); place++ {
		table.Forbidden[place] = table.Forbidden[place] || !d.keeps(place, floor, counting)
		meter.Spend(1)
	}
	if counting {
		table.Entries = nil
	}
	return table, nil
}

func (p Points) read(o *Opened) Entries {
	memory.Require("the distances as a matrix", bytesPerCopiedEntry*float64(o.count))
	rows, columns := o.Table.Shape()
	distances, scanner := make([]float64, o.count), pairs.NewScanner(o.Table)
	for row := range rows {
		for id, cost := range scanner.Costs(row) {
			distances[row*columns+int(o.Table.Columns(row)[id])] = o.reading.Sign*cost + 0
		}
		o.Meter.Spend(1 + columns)
	}
	return Dense[float64]{Rows: p.Rows, Columns: p.Columns, Entries: distances, ColumnMajor: o.transposed}.read(o)
}

type listedEntries[T wide.Number] struct {
	numbers[T]
	table List[T]
}

func (l List[T]) read(o *Opened) Entries { return &listedEntries[T]{numbersOf(o, l.Entries), l} }

func (s Sparse[T, I]) read(o *Opened) Entries {
	return List[T]{len(s.Starts) - 1, s.Columns, rowsOf[int64](s.Starts), wide.Convert[int64](s.ColumnOf), s.Entries}.read(o)
}

func (l *listedEntries[T]) IsPair(index int64) bool { return l.isAllowed(l.At(index)) }

func (l *listedEntries[T]) Lines(index int64) [2]int {
	return [2]int{int(l.table.RowOf[index]), int(l.table.ColumnOf[index])}
}

func (l *listedEntries[T]) Without(meter *matroid.Meter, dropped []int64, floor int64, counting bool) (Table, []int64) {
	origin := make([]int64, 0, l.Len)
	for index := range l.Len {
		if len(dropped) > 0 && dropped[0] == index {
			dropped = dropped[1:]
		} else if l.keeps(index, floor, counting) {
			origin = append(origin, index)
		}
		meter.Spend(1)
	}
	table, kept := l.table, wide.Convert[matroid.Element](origin)
	table.RowOf, table.ColumnOf, table.Entries = matroid.Gather(table.RowOf, kept), matroid.Gather(table.ColumnOf, kept), nil
	if !counting {
		table.Entries = matroid.Gather(l.Values, kept)
	}
	return table, slices.Clip(origin)
}
