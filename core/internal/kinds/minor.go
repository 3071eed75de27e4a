package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// Minor is another matroid with some elements contracted, some kept, and the rest deleted.
type Minor struct {
	inner      matroid.Matroid
	kept       []element // the inner name of each element
	contracted []element
	outer      []element // the reverse of kept, or none
}

// contractor is a kind that is closed under contraction too.
type contractor interface {
	contract(kept, contracted []element) matroid.Matroid
}

// NewMinor takes disjoint lists of distinct elements, and keeps them. Element i is kept[i].
func NewMinor(inner matroid.Matroid, kept, contracted []element) matroid.Matroid {
	if restrictor, ok := inner.(matroid.Restrictor); ok && len(contracted) == 0 {
		return restrictor.Restrict(kept)
	}
	if contractor, ok := inner.(contractor); ok {
		return contractor.contract(kept, contracted)
	}
	if again, ok := inner.(*Minor); ok {
		return NewMinor(again.inner, matroid.Gather(again.kept, kept),
			slices.Concat(again.contracted, matroid.Gather(again.kept, contracted)))
	}
	// Where the kind allows it, deleted elements cost nothing more.
	if restrictor, ok := inner.(matroid.Restrictor); ok && len(kept)+len(contracted) < inner.Len() {
		all := matroid.All(len(kept) + len(contracted))
		return NewMinor(restrictor.Restrict(slices.Concat(kept, contracted)), all[:len(kept)], all[len(kept):])
	}
	m := &Minor{inner, kept, contracted, slices.Repeat([]element{none}, inner.Len())}
	for e, name := range kept {
		m.outer[name] = element(e)
	}
	return m
}

func (m *Minor) Len() int             { return len(m.kept) }
func (m *Minor) Costs() matroid.Costs { return m.inner.Costs() }

// withContracted lists the contracted elements and then set, by their inner names.
func (m *Minor) withContracted(set []element) []element {
	return slices.Concat(m.contracted, matroid.Gather(m.kept, set))
}

func (m *Minor) Greedy(meter *matroid.Meter, order []element) []element {
	chosen := matroid.Gather(m.outer, m.inner.Greedy(meter, m.withContracted(order)))
	return slices.DeleteFunc(chosen, func(e element) bool { return e == none })
}

// NewSweep puts the contracted elements first and the deleted ones last.
func (m *Minor) NewSweep(meter *matroid.Meter) matroid.Sweep {
	sweep, own := matroid.NewSweep(m.inner, meter), make([]int32, m.inner.Len())
	return func(order []element, rivals []int32) {
		sweep(matroid.Ahead(len(own), m.withContracted(order)), own)
		for place := range rivals {
			rivals[place] = max(-1, min(own[len(m.contracted)+place]-int32(len(m.contracted)), int32(len(order))))
		}
	}
}

// minorBase hides the contracted elements inside the inner base, and the deleted ones outside it.
// Those that end up on the other side are spanned by, or needed beyond, all that can be named.
type minorBase struct {
	*Minor
	base matroid.Base
}

func (m *Minor) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	n := m.inner.Len()
	innerKeys := slices.Repeat([]key{matroid.Bottom}, n)
	for _, name := range m.contracted {
		innerKeys[name] = matroid.Top
	}
	for e, name := range m.kept {
		innerKeys[name] = keys[e]
	}
	first := m.withContracted(members)
	rest := order.Descending(meter, matroid.Complement(n, first), innerKeys)
	whole := m.inner.Greedy(meter, slices.Concat(first, rest))
	return minorBase{m, m.inner.NewBase(meter, innerKeys, whole)}
}

func (b minorBase) Rival(e element, limit key) (element, key) {
	rival, key := b.base.Rival(b.kept[e], limit)
	if rival == none || b.outer[rival] == none {
		return none, limit
	}
	return b.outer[rival], key
}

func (b minorBase) Rekey(e element, key key) { b.base.Rekey(b.kept[e], key) }
func (b minorBase) Swap(e element, key key, other element) {
	b.base.Swap(b.kept[e], key, b.kept[other])
}
