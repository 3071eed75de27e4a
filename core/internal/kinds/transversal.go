package kinds

import (
	"cmp"
	"slices"

	"matroidint/core/internal/kinds/reach"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Transversal allows the sets whose elements can each take a different one of their slots.
type Transversal struct {
	slotsOf matroid.Lists // by element
	slots   int
}

// NewTransversal gives element e the slots slots[starts[e]:starts[e+1]], which may be any numbers.
func NewTransversal(starts, slots []int64) (*Transversal, error) {
	if err := cmp.Or(matroid.CheckStarts("neighbours", starts, len(slots)),
		matroid.CheckLen(int64(len(starts)-1)), matroid.CheckLen(int64(len(slots)))); err != nil {
		return nil, err
	}
	codes, count := compact(slots)
	return &Transversal{matroid.Lists{Start: wide.Convert[int32](starts), Entries: codes}, count}, nil
}

func (m *Transversal) Len() int { return len(m.slotsOf.Start) - 1 }
func (m *Transversal) Costs() matroid.Costs {
	return matroid.Costs{Circuit: 100, Replacement: 300, Searches: true}
}

// assignment is a matching of elements to slots, and the state of an alternating search. Given its
// takers, it is the [reach.Network] of a base.
type assignment struct {
	*Transversal
	meter  *matroid.Meter
	holder []element     // by slot
	slot   []int32       // by element
	from   []element     // by slot: who reached it, or none
	queue  []int32       // the slots reached
	takers matroid.Lists // by slot
}

const noSlot = -1

func (m *Transversal) newAssignment(meter *matroid.Meter) *assignment {
	nobody := slices.Repeat([]element{none}, m.slots)
	return &assignment{Transversal: m, meter: meter, holder: nobody, slot: slices.Repeat([]int32{noSlot}, m.Len()), from: slices.Clone(nobody)}
}

// search visits, nearest first, the slots that e could take by moving their holders on. It
// returns the first that is free, or noSlot, and leaves them marked.
func (a *assignment) search(e element) int32 {
	a.queue = a.queue[:0]
	for next := 0; ; next++ {
		slots := a.slotsOf.Of(e)
		a.meter.Spend(1 + len(slots))
		for _, slot := range slots {
			if a.from[slot] == none {
				a.from[slot], a.queue = e, append(a.queue, slot)
				if a.holder[slot] == none {
					return slot
				}
			}
		}
		if next == len(a.queue) {
			return noSlot
		}
		e = a.holder[a.queue[next]]
	}
}

// seat places e by moving others until a free slot is taken.
func (a *assignment) seat(e element) bool {
	slot := a.search(e)
	if slot == noSlot {
		return false // no later search can get through these slots either, so they stay marked
	}
	for slot != noSlot {
		mover := a.from[slot]
		a.holder[slot], a.slot[mover], slot = mover, slot, a.slot[mover]
	}
	for _, slot := range a.queue {
		a.from[slot] = none
	}
	return true
}

func (m *Transversal) Greedy(meter *matroid.Meter, order []element) []element {
	return greedily(order, m.newAssignment(meter).seat)
}

func (m *Transversal) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	a := m.newAssignment(meter)
	a.takers = m.slotsOf.Transposed(m.slots)
	greedily(members, a.seat)
	return reach.New(meter, a, keys, members)
}

func (m *Transversal) NewSweep(meter *matroid.Meter) matroid.Sweep {
	takers := m.slotsOf.Transposed(m.slots)
	return func(order []element, rivals []int32) {
		a := m.newAssignment(meter)
		a.takers = takers
		reach.Sweep(meter, a, order, greedily(order, a.seat), rivals)
	}
}

func (a *assignment) Begin() {}

func (a *assignment) Displaced(e element, list []element) []element {
	for _, slot := range a.slotsOf.Of(e) {
		list = append(list, a.holder[slot])
	}
	return list
}

func (a *assignment) Takers(member element, list []element, _ int) ([]element, bool) {
	return append(list, a.takers.Of(a.slot[member])...), true
}

func (a *assignment) Shift(path []element) {
	for i, e := range path[:len(path)-1] {
		a.slot[e] = a.slot[path[i+1]]
		a.holder[a.slot[e]] = e
	}
	a.slot[path[len(path)-1]] = noSlot
}

// CopyCount bounds the number of [Transversal.Copies].
func (m *Transversal) CopyCount() int { return len(m.slotsOf.Entries) + m.Len() }

// Copies has one copy of an element for each of its slots, in the order of the elements that are their origin.
// An element with no slot has one copy, in a block that allows none. Each element of an independent set
// has one copy seated, all in different slots.
func (m *Transversal) Copies(meter *matroid.Meter, set []element) (bySlot *Partition, origin, seated []element) {
	a := m.newAssignment(meter)
	greedily(set, a.seat)
	bySlot = &Partition{make([]int32, 0, m.CopyCount()), slices.Repeat([]int32{1}, m.slots)}
	origin = make([]element, 0, m.CopyCount())
	closed := []int32{int32(m.slots)}
	for e := range element(m.Len()) {
		slots := m.slotsOf.Of(e)
		if len(slots) == 0 {
			slots, bySlot.capacity = closed, append(bySlot.capacity[:m.slots], 0)
		}
		if a.slot[e] != noSlot {
			seated = append(seated, element(len(origin)+slices.Index(slots, a.slot[e])))
		}
		for _, slot := range slots {
			bySlot.block, origin = append(bySlot.block, slot), append(origin, e)
		}
		meter.Spend(len(slots))
	}
	return bySlot, origin, seated
}
