package linear

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// sparseSpace is a prime field's columns with few entries each. Its bases take memory only for their fill.
type sparseSpace struct {
	*primeSpace
	inRow matroid.Lists // the columns that have an entry there
}

// isSparse says whether triangular factors are likely to beat a dense inverse.
func isSparse(c *columns[uint64]) bool {
	return c.height >= leastSparseHeight && placesPerEntry*len(c.row) <= c.height*c.Columns() && len(c.row) <= mostEntriesPerColumn*c.Columns()
}

// sparseBasis keeps to its pivot rows. The columns are independent there, and span the same after any exchange.
type sparseBasis struct {
	*sparseSpace
	pivots
	members  []int32
	entries  [][]term     // by place, or empty until they are needed
	quotient *quotient    // while the basis grows
	steps    *elimination // from then on
	vector   accumulator

	solved      int32 // the column whose coordinates these are, or -1
	coordinates []term
	inverseRow  []term
	byRow       []uint64 // the same row, in full
	among       []int32
}

func (s *sparseSpace) NewBasis(meter *matroid.Meter, _ int) Basis {
	return &sparseBasis{sparseSpace: s, pivots: newPivots(s.height), quotient: newQuotient(meter, s.field, s.height), solved: -1}
}

func (b *sparseBasis) Extend(column int32) bool {
	if b.full() {
		return false
	}
	row := b.quotient.absorb(b.column(column))
	if row != free {
		b.claim(row)
		b.members, b.entries = append(b.members, column), append(b.entries, nil)
	}
	return row != free
}

// factor starts afresh once the replacements have cost as much as that does.
func (b *sparseBasis) factor() {
	if b.steps == nil {
		b.steps = newElimination(&factors{field: b.field, meter: b.quotient.meter, drag: 1}, len(b.members))
		b.quotient, b.vector, b.byRow = nil, newAccumulator(len(b.members)), make([]uint64, b.height)
	}
	if b.steps.drag <= b.steps.cost {
		return
	}
	for place, column := range b.members {
		if len(b.entries[place]) == 0 {
			b.entries[place] = b.inPivotRows(column, b.entries[place])
		}
		b.steps.columns[place] = append(b.steps.columns[place][:0], b.entries[place]...)
	}
	b.steps.run()
	b.solved = -1
}

// inPivotRows appends a column's entries by their rows' places, summed and without zeros.
func (b *sparseBasis) inPivotRows(column int32, terms []term) []term {
	rows, values := b.column(column)
	for i, row := range rows {
		if own := b.placeOf[row]; own == free {
			continue
		} else if at := find(terms, own); at >= 0 {
			terms[at].value = b.add(terms[at].value, values[i])
		} else {
			terms = append(terms, term{own, values[i]})
		}
	}
	return slices.DeleteFunc(terms, func(t term) bool { return t.value == 0 })
}

func (b *sparseBasis) solve(column int32) {
	if b.solved == column {
		return
	}
	b.factor()
	rows, values := b.column(column)
	for i, row := range rows {
		if own := b.placeOf[row]; own != free {
			at := b.steps.rowStep[own]
			b.vector.values[at] = b.add(b.vector.values[at], values[i])
			b.vector.marked.Add(at)
		}
	}
	b.steps.solve(&b.vector)
	b.coordinates, b.solved = b.vector.drain(b.coordinates[:0]), column
}

func (b *sparseBasis) Support(column int32) []int32 {
	b.solve(column)
	b.support = b.support[:0]
	for _, t := range b.coordinates {
		b.support = append(b.support, b.steps.columnAt[t.at])
	}
	return b.support
}

func (b *sparseBasis) Users(place int32) (uses func(int32) bool, among []int32) {
	b.factor()
	for _, t := range b.inverseRow {
		b.byRow[t.at] = 0
	}
	b.steps.solveRow(&b.vector, b.steps.columnStep[place])
	b.inverseRow = b.vector.drain(b.inverseRow[:0])
	entries := 0
	for i, t := range b.inverseRow {
		row := b.rowAt[b.steps.rowAt[t.at]]
		b.inverseRow[i].at, b.byRow[row] = row, t.value
		entries += len(b.inRow.Of(row))
	}
	if entries <= b.Columns()/columnsPerUser {
		b.among = b.among[:0]
		for _, t := range b.inverseRow {
			b.among = append(b.among, b.inRow.Of(t.at)...)
		}
		among = b.among
		b.steps.meter.Spend(len(among) / 2)
	}
	return func(column int32) bool { return b.product(b.steps.meter, b.byRow, column) != 0 }, among
}

func (b *sparseBasis) Replace(place, column int32) {
	b.solve(column)
	b.steps.replace(b.steps.columnStep[place], b.coordinates)
	b.members[place], b.entries[place], b.solved = column, b.entries[place][:0], -1
}
