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
	heaps
	span  span // the members, then the spare elements; any other's position is its end
	inner matroid.Base
	meter *matroid.Meter
	keys  []key
	// The last pair that the inner base named, which it can exchange directly.
	asked, answer element
}

func (b *truncatedBase) isMember(e element) bool  { return b.position[e] < b.span.middle }
func (b *truncatedBase) isOutside(e element) bool { return b.position[e] == b.span.end }
func (b *truncatedBase) isSpare(e element) bool   { return !b.isMember(e) && !b.isOutside(e) }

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
	own := span{0, int32(len(members)), int32(len(whole))}
	b := &truncatedBase{heaps: heaps{make([]entry, own.end), slices.Repeat([]int32{own.end}, n)},
		span: own, inner: inner, meter: meter, keys: slices.Clone(keys), asked: none}
	for at, e := range whole {
		b.entries[at], b.position[e] = entryOf(keys[e], e), int32(at)
		if at >= len(members) {
			b.entries[at] = entryOf(-keys[e], e)
		}
	}
	b.order(own)
	return b
}

func (b *truncatedBase) Rival(e element, limit key) (element, key) {
	b.asked = none
	if b.isMember(e) {
		best := b.entries[b.span.middle]
		if rival, key := b.inner.Rival(e, max(limit, -best.key())); rival != none {
			b.asked, b.answer = e, rival
			return rival, key
		}
		if -best.key() > limit {
			return best.element, -best.key()
		}
		return none, limit
	}
	if b.isOutside(e) {
		if rival, key := b.inner.Rival(e, limit); rival == none || b.isMember(rival) {
			b.asked, b.answer = e, rival
			return rival, key
		}
	}
	if cheapest := b.entries[0]; b.span.middle > 0 && cheapest.key() < limit {
		return cheapest.element, cheapest.key()
	}
	return none, limit
}

// seat puts e at a position, which makes it a member, spare or outside.
func (b *truncatedBase) seat(e element, at int32) {
	b.meter.Spend(1)
	b.position[e] = at
	if !b.isOutside(e) {
		b.put(b.span, at, e, b.keys[e])
	}
}

// trade makes two elements take each other's positions.
func (b *truncatedBase) trade(e, other element) {
	at := b.position[e]
	b.seat(e, b.position[other])
	b.seat(other, at)
}

func (b *truncatedBase) Rekey(e element, key key) {
	old, rival := b.keys[e], none
	if key == old {
		return
	}
	b.keys[e] = key
	if b.isSpare(e) && key < old || b.isOutside(e) && key > old {
		rival, _ = b.inner.Rival(e, key)
	}
	if rival == none {
		b.inner.Rekey(e, key)
		b.seat(e, b.position[e])
		return
	}
	if b.isMember(rival) {
		fault.Abort(fault.ErrInconsistent)
	}
	b.asked = none
	b.inner.Swap(e, key, rival)
	b.trade(e, rival)
}

func (b *truncatedBase) Swap(e element, key key, other element) {
	entering, leaving := e, other
	if b.isMember(e) {
		entering, leaving = other, e
	}
	tie := b.keys[other]
	direct := b.isOutside(entering) && (b.asked == e && b.answer == other || -b.entries[b.span.middle].key() < min(tie, b.keys[entering]))
	b.asked = none
	if !direct {
		b.Rekey(e, tie)
		if b.isOutside(entering) {
			if spare := b.spareOnCircuit(entering, leaving); spare != leaving {
				b.inner.Swap(entering, tie, spare)
				b.trade(entering, spare)
			}
		}
	}
	if b.isOutside(entering) {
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
		if rival == leaving || b.isSpare(rival) {
			for _, member := range hidden {
				b.inner.Rekey(member, b.keys[member])
			}
			return rival
		}
		hidden = append(hidden, rival)
		b.inner.Rekey(rival, matroid.Top)
	}
}
