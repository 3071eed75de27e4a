package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/system/fault"
)

// Truncation allows the independent sets of another matroid up to a size.
type Truncation struct {
	inner matroid.Matroid
	rank  int
}

// NewTruncation takes a rank that is not negative.
func NewTruncation(inner matroid.Matroid, rank int) Truncation {
	if again, ok := inner.(Truncation); ok {
		return Truncation{again.inner, min(rank, again.rank)}
	}
	return Truncation{inner, rank}
}

func (m Truncation) Len() int { return m.inner.Len() }

func (m Truncation) Costs() matroid.Costs {
	costs := m.inner.Costs()
	costs.Circuit += costs.Replacement / circuitsPerSpare
	return costs
}

func (m Truncation) Greedy(meter *matroid.Meter, order []element) []element {
	chosen := m.inner.Greedy(meter, order)
	return chosen[:min(m.rank, len(chosen))]
}

func (m Truncation) Rank(meter *matroid.Meter, set []element) int {
	return min(m.rank, matroid.Rank(m.inner, meter, set))
}

func (m Truncation) Independent(meter *matroid.Meter, set []element) bool {
	return len(set) <= m.rank && matroid.Independent(m.inner, meter, set)
}

func (m Truncation) NewSweep(meter *matroid.Meter) matroid.Sweep {
	sweep := matroid.NewSweep(m.inner, meter)
	return func(order []element, rivals []int32) {
		sweep(order, rivals)
		room, lastIn, firstOut := m.rank, int32(-1), int32(len(order))
		for place := int32(0); place < firstOut; place++ {
			if rivals[place] > place && room > 0 {
				room, lastIn = room-1, place
			} else if rivals[place] > place {
				firstOut = place
			}
		}
		for place, rival := range rivals {
			if int32(place) <= lastIn && rival > int32(place) {
				rivals[place] = min(rival, firstOut)
			} else {
				rivals[place] = min(rival, lastIn)
			}
		}
	}
}

// truncatedBase holds a heaviest base of the inner matroid. Its heaviest elements are the members;
// the others are spare.
type truncatedBase struct {
	inner    matroid.Base
	meter    *matroid.Meter
	keys     []key
	role     []truncatedRole
	members  []entry // cheapest first
	spare    []entry // best first
	position []int32
	// The last pair that the inner base named, which it can exchange directly.
	asked, answer element
}

type truncatedRole uint8

const (
	roleOutside truncatedRole = iota
	roleSpare
	roleMember
)

func (m Truncation) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	n, whole := m.Len(), members
	if len(members) == m.rank {
		rest := order.Descending(meter, matroid.Complement(n, members), keys)
		whole = m.inner.Greedy(meter, slices.Concat(members, rest))
	}
	inner := matroid.NewBase(m.inner, meter, keys, whole)
	if len(whole) == len(members) {
		return inner
	}
	if len(whole) < len(members) || !slices.Equal(whole[:len(members)], members) {
		fault.Abort(fault.ErrInconsistent)
	}
	b := &truncatedBase{inner: inner, meter: meter, keys: slices.Clone(keys), role: make([]truncatedRole, n), position: make([]int32, n), asked: none}
	for i, e := range whole {
		if i < len(members) {
			b.role[e], b.position[e] = roleMember, int32(len(b.members))
			b.members = append(b.members, entryOf(keys[e], e))
		} else {
			b.role[e], b.position[e] = roleSpare, int32(len(b.spare))
			b.spare = append(b.spare, entryOf(-keys[e], e))
		}
	}
	heapify(b.members, b.position, 0)
	heapify(b.spare, b.position, 0)
	return b
}

func (b *truncatedBase) Rival(e element, limit key) (element, key) {
	b.asked = none
	if b.role[e] == roleMember {
		best := b.spare[0]
		if rival, key := b.inner.Rival(e, max(limit, -best.key())); rival != none {
			b.asked, b.answer = e, rival
			return rival, key
		}
		if -best.key() > limit {
			return best.element, -best.key()
		}
		return none, limit
	}
	if b.role[e] == roleOutside {
		if rival, key := b.inner.Rival(e, limit); rival == none || b.role[rival] == roleMember {
			b.asked, b.answer = e, rival
			return rival, key
		}
	}
	if len(b.members) > 0 && b.members[0].key() < limit {
		return b.members[0].element, b.members[0].key()
	}
	return none, limit
}

// seat gives e a role at a position in that role's heap.
func (b *truncatedBase) seat(e element, role truncatedRole, at int32) {
	b.meter.Spend(1)
	b.role[e] = role
	switch role {
	case roleMember:
		settle(b.members, int(at), entryOf(b.keys[e], e), b.position, 0)
	case roleSpare:
		settle(b.spare, int(at), entryOf(-b.keys[e], e), b.position, 0)
	}
}

// trade makes two elements take each other's roles.
func (b *truncatedBase) trade(e, other element) {
	role, at := b.role[e], b.position[e]
	b.seat(e, b.role[other], b.position[other])
	b.seat(other, role, at)
}

func (b *truncatedBase) Rekey(e element, key key) {
	old, rival := b.keys[e], none
	if key == old {
		return
	}
	b.keys[e] = key
	if b.role[e] == roleSpare && key < old || b.role[e] == roleOutside && key > old {
		rival, _ = b.inner.Rival(e, key)
	}
	if rival == none {
		b.inner.Rekey(e, key)
		b.seat(e, b.role[e], b.position[e])
		return
	}
	if b.role[rival] == roleMember {
		fault.Abort(fault.ErrInconsistent)
	}
	b.asked = none
	b.inner.Swap(e, key, rival)
	b.trade(e, rival)
}

func (b *truncatedBase) Swap(e element, key key, other element) {
	entering, leaving := e, other
	if b.role[e] == roleMember {
		entering, leaving = other, e
	}
	tie := b.keys[other]
	direct := b.role[entering] == roleOutside && (b.asked == e && b.answer == other || -b.spare[0].key() < min(tie, b.keys[entering]))
	b.asked = none
	if !direct {
		b.Rekey(e, tie)
		if b.role[entering] == roleOutside {
			if spare := b.spareOnCircuit(entering, leaving); spare != leaving {
				b.inner.Swap(entering, tie, spare)
				b.trade(entering, spare)
			}
		}
	}
	if b.role[entering] == roleOutside {
		b.inner.Swap(e, tie, other)
		b.keys[e] = tie
	}
	b.trade(e, other)
	b.Rekey(e, key)
}

// spareOnCircuit looks through the ties on e's inner circuit for a spare element, or for leaving.
func (b *truncatedBase) spareOnCircuit(e, leaving element) element {
	var hidden []element
	for {
		rival, _ := b.inner.Rival(e, b.keys[e]+1)
		if rival == none {
			fault.Abort(fault.ErrInconsistent)
		}
		if rival == leaving || b.role[rival] == roleSpare {
			for _, member := range hidden {
				b.inner.Rekey(member, b.keys[member])
			}
			return rival
		}
		hidden = append(hidden, rival)
		b.inner.Rekey(rival, matroid.Top)
	}
}
