package kinds

import (
	"cmp"
	"slices"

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

func (m *Transversal) Len() int             { return len(m.slotsOf.start) - 1 }
func (m *Transversal) Costs() matroid.Costs { return matroid.Costs{Circuit: 400, Replacement: 100} }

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
// returns the first whose holder is wanted, or noSlot. The slots stay marked until forget.
func (a *assignment) search(e element, wanted func(holder element) bool) int32 {
	a.queue = a.queue[:0]
	for next := 0; ; next++ {
		slots := a.slotsOf.of(e)
		a.meter.Spend(1 + len(slots))
		for _, slot := range slots {
			if a.from[slot] == none {
				a.from[slot], a.queue = e, append(a.queue, slot)
				if wanted(a.holder[slot]) {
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

func (a *assignment) forget() {
	for _, slot := range a.queue {
		a.from[slot] = none
	}
}

// seat places e by moving others until the slot of displaced, or with none a free one, is taken.
func (a *assignment) seat(e, displaced element) bool {
	slot := a.search(e, func(holder element) bool { return holder == displaced })
	if slot == noSlot {
		return false // no later search can get through these slots either, so they stay marked
	}
	for slot != noSlot {
		mover := a.from[slot]
		a.holder[slot], a.slot[mover], slot = mover, slot, a.slot[mover]
	}
	a.forget()
	return true
}

func (m *Transversal) Greedy(meter *matroid.Meter, order []element) []element {
	var chosen []element
	a := m.newAssignment(meter)
	for _, e := range order {
		if a.seat(e, none) {
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// transversalBase keeps the base matched. A rival is found by one alternating search.
type transversalBase struct {
	*assignment
	keys   []key
	takers adjacency // by slot
}

func (m *Transversal) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &transversalBase{m.newAssignment(meter), slices.Clone(keys),
		adjacency{starts(m.slotsOf.entries, m.slots), make([]int32, len(m.slotsOf.entries))}}
	next := slices.Clone(b.takers.start)
	for e := range element(m.Len()) {
		for _, slot := range m.slotsOf.of(e) {
			b.takers.entries[next[slot]] = e
			next[slot]++
		}
	}
	for _, e := range members {
		b.seat(e, none)
	}
	return b
}

func (b *transversalBase) Rival(e element, limit key) (element, key) {
	defer b.forget()
	if b.slot[e] != noSlot {
		return b.replacement(e, limit)
	}
	cheapest := none
	b.search(e, func(holder element) bool {
		if b.keys[holder] < limit {
			cheapest, limit = holder, b.keys[holder]
		}
		return limit <= b.keys[e] // nothing on the circuit is cheaper than e
	})
	return cheapest, limit
}

// replacement searches backwards from e's slot. The members that would move lie on the
// replacement's circuit, so none that is as light as the best so far leads to a better one.
func (b *transversalBase) replacement(e element, limit key) (element, key) {
	best := none
	b.from[b.slot[e]], b.queue = e, append(b.queue[:0], b.slot[e])
	for next := 0; next < len(b.queue) && limit < b.keys[e]; next++ {
		if b.keys[b.holder[b.queue[next]]] <= limit {
			continue
		}
		takers := b.takers.of(b.queue[next])
		b.meter.Spend(len(takers))
		for _, taker := range takers {
			if slot := b.slot[taker]; b.keys[taker] <= limit {
				continue
			} else if slot == noSlot {
				best, limit = taker, b.keys[taker]
			} else if b.from[slot] == none {
				b.from[slot], b.queue = taker, append(b.queue, slot)
			}
		}
	}
	return best, limit
}

func (b *transversalBase) Rekey(e element, key key) { b.keys[e] = key }

func (b *transversalBase) Swap(e element, key key, other element) {
	if b.keys[e] = key; b.slot[e] != noSlot {
		e, other = other, e
	}
	b.seat(e, other)
	b.slot[other] = noSlot
}
