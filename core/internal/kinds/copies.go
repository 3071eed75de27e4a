package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// Copies is a transversal matroid with one copy of an element for each of its slots. An element with
// no slot has one copy, in a block that allows none.
type Copies struct {
	BySlot *Partition
	Origin []element // by copy, never decreasing
	Seated []element // a copy of each element of the given set, all in different slots
}

// CopyCount bounds the number of copies.
func (m *Transversal) CopyCount() int { return len(m.slotsOf.entries) + m.Len() }

// Copies takes an independent set.
func (m *Transversal) Copies(meter *matroid.Meter, set []element) Copies {
	seats := m.newAssignment(meter)
	for _, e := range set {
		seats.seat(e)
	}
	copies := Copies{
		BySlot: &Partition{make([]int32, 0, m.CopyCount()), slices.Repeat([]int32{1}, m.slots)},
		Origin: make([]element, 0, m.CopyCount()),
	}
	closed := []int32{int32(m.slots)}
	for e := range element(m.Len()) {
		slots := m.slotsOf.of(e)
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
