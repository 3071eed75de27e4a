package core

import (
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
)

// entries reads a table by its indices, and makes tables of some of its pairs.
type entries interface {
	count() int64
	lines(index int64) [2]int
	isMasked(index int64) bool
	areIntegers() bool
	number(index int64) float64
	merit(index int64, minimize bool) int64
	add(sum *wide.Real, index int64)
	// without drops some indices, which increase, and those that fail a test if there is one. If that
	// changes the others' indices, origin has the old ones.
	without(meter *matroid.Meter, dropped []int64, passes func(int64) bool, weighted bool) (table Table, origin []int64)
}

// numbers is the weights of a table, or nil for all ones.
type numbers[T Number] struct {
	values []T
	place  func(index int64) int64
}

func (n numbers[T]) at(index int64) T {
	if n.values == nil {
		return 1
	}
	return n.values[n.place(index)]
}

func (n numbers[T]) areIntegers() bool                      { return T(1)/2 == 0 }
func (n numbers[T]) number(index int64) float64             { return float64(n.at(index)) }
func (n numbers[T]) merit(index int64, minimize bool) int64 { return merit(n.at(index), minimize) }

func (n numbers[T]) add(sum *wide.Real, index int64) {
	if n.areIntegers() {
		sum.AddInteger(int64(n.at(index)))
	} else {
		sum.Add(n.number(index))
	}
}

type denseEntries[T Number] struct {
	numbers[T]
	table Dense[T]
}

func (d Dense[T]) entries(*opened) entries {
	place, rows, columns := func(index int64) int64 { return index }, int64(d.Rows), int64(d.Columns)
	if d.ColumnMajor {
		place = func(index int64) int64 { return index%columns*rows + index/columns }
	}
	return denseEntries[T]{numbers[T]{d.Entries, place}, d}
}

func (d denseEntries[T]) count() int64 { return int64(d.table.Rows) * int64(d.table.Columns) }

func (d denseEntries[T]) lines(index int64) [2]int {
	return [2]int{int(index / int64(d.table.Columns)), int(index % int64(d.table.Columns))}
}

func (d denseEntries[T]) isMasked(index int64) bool {
	return d.table.Forbidden != nil && d.table.Forbidden[d.place(index)]
}

func (d denseEntries[T]) without(meter *matroid.Meter, dropped []int64, passes func(int64) bool, weighted bool) (Table, []int64) {
	memory.Require("a mask of the matrix", float64(d.count()))
	table := d.table
	table.Forbidden = make([]bool, d.count())
	copy(table.Forbidden, d.table.Forbidden)
	for _, index := range dropped {
		table.Forbidden[d.place(index)] = true
	}
	for index := int64(0); passes != nil && index < d.count(); index++ {
		if meter.Spend(1); !passes(index) {
			table.Forbidden[d.place(index)] = true
		}
	}
	if !weighted {
		table.Entries = nil
	}
	return table, nil
}

func (p Points) entries(o *opened) entries {
	memory.Require("the distances as a matrix", 9*float64(o.entries))
	rows, _ := o.table.Shape()
	distances, scanner := make([]float64, 0, o.entries), pairs.NewScanner(o.table)
	for row := range rows {
		for _, cost := range scanner.Costs(row) {
			distances = append(distances, o.reading.Sign*cost+0)
		}
		o.meter.Spend(1 + len(o.table.Columns(row)))
	}
	return Dense[float64]{Rows: p.Rows, Columns: p.Columns, Entries: distances, ColumnMajor: o.transposed}.entries(o)
}

type listedEntries[T Number] struct {
	numbers[T]
	table PairList[T]
}

func (l PairList[T]) entries(*opened) entries {
	return listedEntries[T]{numbers[T]{l.Entries, func(index int64) int64 { return index }}, l}
}

func (s Sparse[T, I]) entries(o *opened) entries {
	list := PairList[T]{Rows: len(s.Starts) - 1, Columns: s.Columns, Entries: s.Entries}
	for row := range list.Rows {
		for _, column := range s.ColumnOf[s.Starts[row]:s.Starts[row+1]] {
			list.RowOf, list.ColumnOf = append(list.RowOf, int64(row)), append(list.ColumnOf, int64(column))
		}
	}
	return list.entries(o)
}

func (l listedEntries[T]) count() int64        { return int64(len(l.table.RowOf)) }
func (l listedEntries[T]) isMasked(int64) bool { return false }

func (l listedEntries[T]) lines(index int64) [2]int {
	return [2]int{int(l.table.RowOf[index]), int(l.table.ColumnOf[index])}
}

func (l listedEntries[T]) without(meter *matroid.Meter, dropped []int64, passes func(int64) bool, weighted bool) (Table, []int64) {
	origin := make([]int64, 0, l.count())
	for index := range l.count() {
		if meter.Spend(1); len(dropped) > 0 && dropped[0] == index {
			dropped = dropped[1:]
		} else if passes == nil || passes(index) {
			origin = append(origin, index)
		}
	}
	table, kept := l.table, narrow(origin)
	table.RowOf, table.ColumnOf, table.Entries = matroid.Gather(table.RowOf, kept), matroid.Gather(table.ColumnOf, kept), nil
	if weighted && l.values != nil {
		table.Entries = matroid.Gather(l.values, kept)
	}
	return table, slices.Clip(origin)
}
