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

// assignment is a matching of elements to slots, and the state of an alternating search.
type assignment struct {
	*Transversal
	meter  *matroid.Meter
	holder []element // by slot
	slot   []int32   // by element
	from   []element // by slot: who reached it, or none
	queue  []int32   // the slots reached
}

const noSlot = -1

func (m *Transversal) newAssignment(meter *matroid.Meter) *assignment {
	nobody := slices.Repeat([]element{none}, m.slots)
	return &assignment{m, meter, nobody, slices.Repeat([]int32{noSlot}, m.Len()), slices.Clone(nobody), nil}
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

// seating is the [reach.Network] of a matched base.
type seating struct {
	*assignment
	takers matroid.Lists // by slot
}

func (m *Transversal) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &seating{m.newAssignment(meter), m.slotsOf.Transposed(m.slots)}
	greedily(members, b.seat)
	return reach.New(meter, b, keys, members)
}

func (m *Transversal) NewSweep(meter *matroid.Meter) matroid.Sweep {
	takers := m.slotsOf.Transposed(m.slots)
	return func(order []element, rivals []int32) {
		b := &seating{m.newAssignment(meter), takers}
		reach.Sweep(meter, b, order, greedily(order, b.seat), rivals)
	}
}

func (b *seating) Begin() {}

func (b *seating) Displaced(e element, list []element) []element {
	for _, slot := range b.slotsOf.Of(e) {
		list = append(list, b.holder[slot])
	}
	return list
}

func (b *seating) Takers(member element, list []element, _ int) ([]element, bool) {
	return append(list, b.takers.Of(b.slot[member])...), true
}

func (b *seating) Shift(path []element) {
	for i, e := range path[:len(path)-1] {
		b.slot[e] = b.slot[path[i+1]]
		b.holder[b.slot[e]] = e
	}
	b.slot[path[len(path)-1]] = noSlot
}

// Copies is a transversal matroid with one copy of an element for each of its slots. An element with
// no slot has one copy, in a block that allows none.
type Copies struct {
	BySlot *Partition
	Origin []element // by copy, never decreasing
	Seated []element // a copy of each element of the given set, all in different slots
}

// CopyCount bounds the number of copies.
func (m *Transversal) CopyCount() int { return len(m.slotsOf.Entries) + m.Len() }

// Copies takes an independent set.
func (m *Transversal) Copies(meter *matroid.Meter, set []element) Copies {
	seats := m.newAssignment(meter)
	greedily(set, seats.seat)
	copies := Copies{
		BySlot: &Partition{make([]int32, 0, m.CopyCount()), slices.Repeat([]int32{1}, m.slots)},
		Origin: make([]element, 0, m.CopyCount()),
	}
	closed := []int32{int32(m.slots)}
	for e := range element(m.Len()) {
		slots := m.slotsOf.Of(e)
		if len(slots) == 0 {
			slots, copies.BySlot.capacity = closed, append(copies.BySlot.capacity[:m.slots], 0)
		}
		if seats.slot[e] != noSlot {
			copies.Seated = append(copies.Seated, element(len(copies.Origin)+slices.Index(slots, seats.slot[e])))
		}
		for _, slot := range slots {
			copies.BySlot.block, copies.Origin = append(copies.BySlot.block, slot), append(copies.Origin, e)
		}
		meter.Spend(len(slots))
	}
	return copies
}
