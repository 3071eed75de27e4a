package kinds

import (
	"slices"

	"matroidint/core/internal/kinds/linear"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Linear allows the linearly independent sets of a matrix's columns.
type Linear struct {
	space   linear.Space
	columns []int32 // by element
	inexact bool
}

// NewLinear has an element for each column. The field is a prime, or one that package linear names.
func NewLinear(matrix linear.Matrix, field int64) (*Linear, error) {
	if err := matrix.Check(); err != nil {
		return nil, err
	}
	rows, height := compact(matrix.Rows)
	space, err := linear.NewSpace(matrix, rows, height, field)
	if err != nil {
		return nil, err
	}
	return &Linear{space, matroid.All(space.Columns()), field == linear.Real}, nil
}

func (m *Linear) Len() int { return len(m.columns) }
func (m *Linear) Costs() matroid.Costs {
	return matroid.Costs{Circuit: 50, Replacement: 200, Inexact: m.inexact, Pivots: true}
}

func (m *Linear) Restrict(kept []element) matroid.Matroid {
	return &Linear{m.space, matroid.Gather(m.columns, kept), m.inexact}
}

func (m *Linear) Greedy(meter *matroid.Meter, order []element) []element {
	basis := m.space.NewBasis(meter, len(order))
	return greedily(order, func(e element) bool { return basis.Extend(m.columns[e]) })
}

// linearBase reads circuits and cocircuits from the coordinates of columns in its basis.
type linearBase struct {
	ranking
	columns   []int32
	elementOf []element // by column
	basis     linear.Basis
	holder    []element // by place in the basis
	place     []int32   // by member
}

func (m *Linear) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &linearBase{ranking: newRanking(meter, keys, members), columns: m.columns,
		basis: m.space.NewBasis(meter, len(members)), holder: slices.Clone(members), place: make([]int32, m.Len())}
	b.elementOf = slices.Repeat([]element{none}, m.space.Columns())
	for e, column := range m.columns {
		b.elementOf[column] = element(e)
	}
	for place, e := range members {
		extended := b.basis.Extend(m.columns[e])
		if !extended {
			fault.Abort(linear.ErrUnclear) // only rounding can make a base dependent in another order
		}
		b.place[e] = int32(place)
	}
	return b
}

// Rival confirms the one coordinate that decides the answer.
func (b *linearBase) Rival(e element, limit key) (element, key) {
	if b.member[e] {
		best := b.replacement(e, limit)
		if best != none {
			b.basis.Confirm(b.columns[best], b.place[e])
		}
		return b.answer(best, limit)
	}
	cheapest, least := none, limit
	for _, place := range b.basis.Support(b.columns[e]) {
		if member := b.holder[place]; b.keys[member] < least {
			cheapest, least = member, b.keys[member]
		}
	}
	if cheapest != none {
		b.basis.Confirm(b.columns[e], b.place[cheapest])
		if least < b.keys[e] {
			fault.Abort(linear.ErrUnclear)
		}
	}
	return cheapest, least
}

func (b *linearBase) replacement(e element, limit key) element {
	uses, among := b.basis.Users(b.place[e])
	best := none
	for _, column := range among {
		if own := b.elementOf[column]; own != none && b.keys[own] > limit && !b.member[own] && uses(column) {
			best, limit = own, b.keys[own]
		}
	}
	if among == nil {
		for _, candidate := range b.candidates(e, limit) {
			if uses(b.columns[candidate]) {
				return candidate
			}
		}
	}
	return best
}

func (b *linearBase) Swap(e element, key key, other element) {
	b.ranking.Swap(e, key, other)
	if !b.member[e] {
		e, other = other, e
	}
	place := b.place[other]
	b.basis.Replace(place, b.columns[e])
	b.holder[place], b.place[e] = e, place
}
