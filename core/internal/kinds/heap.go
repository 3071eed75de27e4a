package kinds

// entry is an element in a min-heap. A max-heap holds negated keys.
type entry struct {
	low, high uint32 // of the key; as one int64 it would pad the entry by a third
	element   element
}

func entryOf(key key, e element) entry { return entry{uint32(key), uint32(key >> 32), e} }
func (e entry) key() key               { return key(e.low) | key(e.high)<<32 }

// heaps holds many min-heaps in one array.
type heaps struct {
	entries  []entry
	position []int32 // in entries, by element
}

// span is two adjacent heaps, each with the rivals of the other's elements on top: members in
// entries[start:middle], cheapest first, and other elements in entries[middle:end], best first.
type span struct{ start, middle, end int32 }

// put replaces the entry at a position of a span.
func (h *heaps) put(s span, at int32, e element, key key) {
	if at < s.middle {
		settle(h.entries[s.start:s.middle], int(at-s.start), entryOf(key, e), h.position, s.start)
	} else {
		settle(h.entries[s.middle:s.end], int(at-s.middle), entryOf(-key, e), h.position, s.middle)
	}
}

// order makes the heaps of a span whose positions are recorded already.
func (h *heaps) order(s span) {
	heapify(h.entries[s.start:s.middle], h.position, s.start)
	heapify(h.entries[s.middle:s.end], h.position, s.middle)
}

// settle puts item in the place of heap[at] and restores the order. It records offset plus the
// index of every entry it moves in position.
func settle(heap []entry, at int, item entry, position []int32, offset int32) {
	for at > 0 {
		parent := (at - 1) / heapArity
		if heap[parent].key() <= item.key() {
			break
		}
		heap[at] = heap[parent]
		position[heap[at].element] = offset + int32(at)
		at = parent
	}
	sink(heap, at, item, position, offset)
}

func sink(heap []entry, at int, item entry, position []int32, offset int32) {
	for first := at*heapArity + 1; first < len(heap); first = at*heapArity + 1 {
		least := first
		for child := first + 1; child < min(first+heapArity, len(heap)); child++ {
			if heap[child].key() < heap[least].key() {
				least = child
			}
		}
		if heap[least].key() >= item.key() {
			break
		}
		heap[at] = heap[least]
		position[heap[at].element] = offset + int32(at)
		at = least
	}
	heap[at] = item
	position[item.element] = offset + int32(at)
}

func heapify(heap []entry, position []int32, offset int32) {
	parents := (len(heap) + heapArity - 2) / heapArity
	for at := parents - 1; at >= 0; at-- {
		sink(heap, at, heap[at], position, offset)
	}
}
