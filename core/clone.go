package core

import (
	"slices"
	"unsafe"

	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Clone gives a problem that shares no memory with this one.
func (p MatchingProblem) Clone() (clone MatchingProblem, err error) {
	err = fault.Catch(func() {
		for _, list := range []*[]int64{&p.RowCapacities, &p.ColumnCapacities, &p.RowMinimums, &p.ColumnMinimums, &p.Require, &p.Forbid} {
			*list = cloned(*list)
		}
		if p.Limit != nil {
			limit := *p.Limit
			p.Limit = &limit
		}
		if p.Table != nil {
			p.Table = p.Table.clone()
		}
	})
	return p, err
}

func cloned[T any](values []T) []T {
	var one T
	memory.Require("a copy of the problem", float64(len(values))*float64(unsafe.Sizeof(one)))
	return slices.Clone(values)
}

func (d Dense[T]) clone() Table {
	d.Entries, d.Forbidden = cloned(d.Entries), cloned(d.Forbidden)
	return d
}

func (s Sparse[T, I]) clone() Table {
	s.Starts, s.ColumnOf, s.Entries = cloned(s.Starts), cloned(s.ColumnOf), cloned(s.Entries)
	return s
}

func (l PairList[T]) clone() Table {
	l.RowOf, l.ColumnOf, l.Entries = cloned(l.RowOf), cloned(l.ColumnOf), cloned(l.Entries)
	return l
}

func (p Points) clone() Table {
	p.X, p.Y = cloned(p.X), cloned(p.Y)
	return p
}
