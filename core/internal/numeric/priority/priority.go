// Package priority is a binary heap whose comparisons are inlined, which container/heap's are not.
package priority

// Entry is an item under a key.
type Entry[T any] struct {
	Key  int64
	Item T
}

// Max has its largest key first.
type Max[T any] []Entry[T]

func (h *Max[T]) Push(entry Entry[T]) {
	*h = append(*h, entry)
	heap, at := *h, len(*h)-1
	for ; at > 0 && heap[(at-1)/2].Key < entry.Key; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = entry
}

func (h *Max[T]) Pop() Entry[T] {
	heap, last := *h, len(*h)-1
	top, entry, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		if child+1 < last && heap[child+1].Key > heap[child].Key {
			child++
		}
		if heap[child].Key <= entry.Key {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *h = entry, heap[:last]
	return top
}
