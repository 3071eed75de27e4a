package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// Sum sets matroids side by side: the elements of each follow those of the one before.
type Sum struct {
	parts  []matroid.Matroid
	offset []element // by part
	part   []int32   // by element
	costs  matroid.Costs
}

// NewSum takes parts whose sizes add up to at most [matroid.MaxElements], and keeps the slice.
func NewSum(parts []matroid.Matroid) *Sum {
	m := &Sum{parts: parts}
	for i, part := range parts {
		m.offset = append(m.offset, element(len(m.part)))
		m.part = append(m.part, slices.Repeat([]int32{int32(i)}, part.Len())...)
		m.costs = m.costs.Max(part.Costs())
	}
	return m
}

func (m *Sum) Len() int             { return len(m.part) }
func (m *Sum) Costs() matroid.Costs { return m.costs }

// deal gives each part its own elements of set, in order and by its own names.
func (m *Sum) deal(set []element) [][]element {
	dealt := make([][]element, len(m.parts))
	for _, e := range set {
		dealt[m.part[e]] = append(dealt[m.part[e]], e-m.offset[m.part[e]])
	}
	return dealt
}

func (m *Sum) Greedy(meter *matroid.Meter, order []element) []element {
	taken := make([]bool, m.Len())
	for i, own := range m.deal(order) {
		meter.Spend(1 + len(own))
		if len(own) > 0 {
			for _, e := range m.parts[i].Greedy(meter, own) {
				taken[m.offset[i]+e] = true
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(order), func(e element) bool { return !taken[e] })
}

func (m *Sum) NewSweep(meter *matroid.Meter) matroid.Sweep {
	sweeps, placeOf, own := make([]matroid.Sweep, len(m.parts)), make([]int32, m.Len()), make([]int32, m.Len())
	for i, part := range m.parts {
		sweeps[i] = matroid.NewSweep(part, meter)
	}
	return func(order []element, rivals []int32) {
		for place, e := range order {
			placeOf[e] = int32(place)
		}
		for i, dealt := range m.deal(order) {
			sweeps[i](dealt, own[:len(dealt)])
			for at, e := range dealt {
				rival := own[at] // a place among the part's elements
				if int(rival) == len(dealt) {
					rival = int32(len(order))
				} else if rival >= 0 {
					rival = placeOf[m.offset[i]+dealt[rival]]
				}
				rivals[placeOf[m.offset[i]+e]] = rival
			}
			meter.Spend(1)
		}
	}
}

type sumBase struct {
	*Sum
	bases []matroid.Base
}

func (m *Sum) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := sumBase{m, make([]matroid.Base, len(m.parts))}
	for i, own := range m.deal(members) {
		b.bases[i] = m.parts[i].NewBase(meter, keys[m.offset[i]:][:m.parts[i].Len()], own)
		meter.Spend(1)
	}
	return b
}

func (b sumBase) locate(e element) (matroid.Base, element) {
	return b.bases[b.part[e]], b.offset[b.part[e]]
}

func (b sumBase) Rival(e element, limit key) (element, key) {
	base, offset := b.locate(e)
	rival, key := base.Rival(e-offset, limit)
	if rival != none {
		rival += offset
	}
	return rival, key
}

func (b sumBase) Rekey(e element, key key) {
	base, offset := b.locate(e)
	base.Rekey(e-offset, key)
}

func (b sumBase) Swap(e element, key key, other element) {
	base, offset := b.locate(e)
	base.Swap(e-offset, key, other-offset)
}
