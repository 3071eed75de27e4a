package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/prefetch"
)

// Partition allows each block of elements up to its capacity.
type Partition struct {
	block    []int32 // by element
	capacity []int32 // by block
}

// NewPartition takes any id for each element's block. With one capacity, every block has it;
// with any other number, ids index capacities.
func NewPartition(blocks, capacities []int64) (*Partition, error) {
	if err := matroid.CheckLen(int64(len(blocks))); err != nil {
		return nil, err
	}
	for id, capacity := range capacities {
		if capacity < 0 {
			return nil, fault.Invalid("capacities", "capacity %d is negative: %d", fault.Item(id), fault.Value(capacity))
		}
	}
	codes, count := compact(blocks)
	if len(capacities) == 1 {
		return &Partition{codes, slices.Repeat([]int32{int32(min(capacities[0], matroid.MaxElements))}, count)}, nil
	}
	m := &Partition{codes, make([]int32, count)}
	for e, id := range blocks {
		if id < 0 || id >= int64(len(capacities)) {
			return nil, fault.Invalid("blocks", "element %d is in block %d, which has no capacity: %d are given", fault.Element(e), fault.Value(id), fault.Limit(len(capacities)))
		}
		m.capacity[codes[e]] = int32(min(capacities[id], matroid.MaxElements))
	}
	return m, nil
}

func (m *Partition) Len() int             { return len(m.block) }
func (m *Partition) Costs() matroid.Costs { return matroid.Costs{Circuit: 1, Replacement: 1} }

func (m *Partition) Greedy(meter *matroid.Meter, order []element) []element {
	room := slices.Clone(m.capacity)
	chosen := make([]element, 0, min(len(order), len(room)))
	for _, e := range order {
		if block := m.block[e]; room[block] > 0 {
			room[block]--
			chosen = append(chosen, e)
		}
		meter.Spend(1)
	}
	return chosen
}

func (m *Partition) Blocks() (block, capacities []int32) { return m.block, m.capacity }

func (m *Partition) NewSweep(meter *matroid.Meter) matroid.Sweep {
	type cutoff struct{ room, lastIn, firstOut int32 }
	cutoffs, blocks := make([]cutoff, len(m.capacity)), make([]int32, m.Len())
	return func(order []element, rivals []int32) {
		for block, capacity := range m.capacity {
			cutoffs[block] = cutoff{capacity, -1, int32(len(order))}
		}
		for place, e := range order {
			blocks[place] = m.block[e]
		}
		for place, block := range blocks {
			c := &cutoffs[block]
			if c.room > 0 {
				c.lastIn = int32(place)
			} else if c.room == 0 {
				c.firstOut = int32(place)
			}
			c.room--
			meter.Spend(1)
		}
		for place, block := range blocks {
			c := cutoffs[block]
			rivals[place] = c.lastIn
			if int32(place) <= c.lastIn {
				rivals[place] = c.firstOut
			}
		}
	}
}

func (m *Partition) Restrict(kept []element) matroid.Matroid {
	return &Partition{matroid.Gather(m.block, kept), m.capacity}
}

func (m *Partition) contract(kept, contracted []element) matroid.Matroid {
	room := slices.Clone(m.capacity)
	for _, e := range contracted {
		room[m.block[e]] = max(0, room[m.block[e]]-1)
	}
	return &Partition{matroid.Gather(m.block, kept), room}
}

// partitionBase keeps a span of heaps for each block.
type partitionBase struct {
	heaps
	block []int32
	spans []span
}

func (m *Partition) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	n := m.Len()
	b := &partitionBase{heaps{make([]entry, n), make([]int32, n)}, m.block, make([]span, len(m.capacity))}
	next := matroid.Starts(m.block, len(m.capacity))
	for block := range b.spans {
		b.spans[block] = span{next[block], next[block], next[block+1]}
	}
	place := func(e element, key key) {
		at := &next[m.block[e]]
		b.entries[*at], b.position[e] = entryOf(key, e), *at
		*at++
		meter.Spend(1)
	}
	for _, e := range members {
		place(e, keys[e])
		b.spans[m.block[e]].middle++
	}
	for e, member := range matroid.Flags(n, members) {
		if !member {
			place(element(e), -keys[e])
		}
	}
	for _, span := range b.spans {
		b.order(span)
		meter.Spend(int(span.end - span.start))
	}
	return b
}

func (b *partitionBase) Rival(e element, limit key) (element, key) {
	span := b.spans[b.block[e]]
	if b.position[e] < span.middle {
		if span.middle < span.end && -b.entries[span.middle].key() > limit {
			return b.entries[span.middle].element, -b.entries[span.middle].key()
		}
	} else if span.start < span.middle && b.entries[span.start].key() < limit {
		return b.entries[span.start].element, b.entries[span.start].key()
	}
	return none, limit
}

func (b *partitionBase) Prefetch(coming [matroid.PrefetchStages]element) {
	prefetch.At(&b.block[coming[0]])
	prefetch.At(&b.position[coming[0]])
	prefetch.At(&b.spans[b.block[coming[1]]])
	span := b.spans[b.block[coming[2]]]
	prefetch.At(&b.entries[span.start])
	prefetch.At(&b.entries[min(span.middle+2, span.end-1)])
}

func (b *partitionBase) Rekey(e element, key key) {
	b.put(b.spans[b.block[e]], b.position[e], e, key)
}

func (b *partitionBase) Swap(e element, key key, other element) {
	span, at, otherAt := b.spans[b.block[e]], b.position[e], b.position[other]
	otherKey := b.entries[otherAt].key()
	if otherAt >= span.middle {
		otherKey = -otherKey
	}
	b.put(span, otherAt, e, key)
	b.put(span, at, other, otherKey)
}
