package kinds

import (
	"cmp"
	"slices"

	"matroidint/core/internal/kinds/reach"
	"matroidint/core/internal/matroid"
)

// Transversal allows the sets whose elements can each take a different one of their slots.
type Transversal struct {
	slotsOf adjacency // by element
	slots   int
}

type adjacency struct{ start, entries []int32 }

func (a adjacency) of(i int32) []int32 { return a.entries[a.start[i]:a.start[i+1]] }

// NewTransversal gives element e the slots slots[starts[e]:starts[e+1]], which may be any numbers.
func NewTransversal(starts, slots []int64) (*Transversal, error) {
	if err := cmp.Or(matroid.CheckStarts("neighbours", starts, len(slots)),
		matroid.CheckLen(int64(len(starts)-1)), matroid.CheckLen(int64(len(slots)))); err != nil {
		return nil, err
	}
	m := &Transversal{slotsOf: adjacency{start: make([]int32, len(starts))}}
	m.slotsOf.entries, m.slots = compact(slots)
	for e, start := range starts {
		m.slotsOf.start[e] = int32(start)
	}
	return m, nil
}

func (m *Transversal) Len() int { return len(m.slotsOf.start) - 1 }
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
		slots := a.slotsOf.of(e)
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
	return m.newAssignment(meter).seatAll(order)
}

func (a *assignment) seatAll(order []element) (seated []element) {
	for _, e := range order {
		if a.seat(e) {
			seated = append(seated, e)
		}
	}
	return seated
}

// seating is the [reach.Network] of a matched base.
type seating struct {
	*assignment
	takers adjacency // by slot
}

func (m *Transversal) takers() adjacency {
	takers := adjacency{starts(m.slotsOf.entries, m.slots), make([]int32, len(m.slotsOf.entries))}
	next := slices.Clone(takers.start)
	for e := range element(m.Len()) {
		for _, slot := range m.slotsOf.of(e) {
			takers.entries[next[slot]] = e
			next[slot]++
		}
	}
	return takers
}

func (m *Transversal) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &seating{m.newAssignment(meter), m.takers()}
	b.seatAll(members)
	return reach.New(meter, b, keys, members)
}

func (m *Transversal) NewSweep(meter *matroid.Meter) matroid.Sweep {
	takers := m.takers()
	return func(order []element, rivals []int32) {
		b := &seating{m.newAssignment(meter), takers}
		reach.Sweep(meter, b, order, b.seatAll(order), rivals)
	}
}

func (b *seating) Begin() {}

func (b *seating) Displaced(e element, list []element) []element {
	for _, slot := range b.slotsOf.of(e) {
		list = append(list, b.holder[slot])
	}
	return list
}

func (b *seating) Takers(member element, list []element, _ int) ([]element, bool) {
	return append(list, b.takers.of(b.slot[member])...), true
}

func (b *seating) Shift(path []element) {
	for i, e := range path[:len(path)-1] {
		b.slot[e] = b.slot[path[i+1]]
		b.holder[b.slot[e]] = e
	}
	b.slot[path[len(path)-1]] = noSlot
}
