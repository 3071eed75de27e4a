package kinds

// entry is an element in a min-heap. A max-heap holds negated keys.
type entry struct {
	low, high uint32 // of the key; as one int64 it would pad the entry by a third
	element   element
}

func entryOf(key key, e element) entry { return entry{uint32(key), uint32(key >> 32), e} }
func (e entry) key() key               { return key(e.low) | key(e.high)<<32 }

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

// heapify orders entries whose positions are recorded already.
func heapify(heap []entry, position []int32, offset int32) {
	if len(heap) < 2 {
		return
	}
	for at := (len(heap) - 2) / heapArity; at >= 0; at-- {
		sink(heap, at, heap[at], position, offset)
	}
}
