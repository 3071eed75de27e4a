// Package priority has binary heaps that box no item, as container/heap does.
package priority

// Entry is an item under a key.
type Entry[T any] struct {
	Key  int64
	Item T
}

// Max has its largest key first. Its comparisons are inlined.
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

// Queue is a heap for items whose order is more than one key. Items[0] comes before all others.
type Queue[T any] struct {
	Items  []T
	Before func(a, b *T) bool
}

func (q *Queue[T]) Push(item T) {
	q.Items = append(q.Items, item)
	for at := len(q.Items) - 1; at > 0 && q.Before(&q.Items[at], &q.Items[(at-1)/2]); at = (at - 1) / 2 {
		q.Items[at], q.Items[(at-1)/2] = q.Items[(at-1)/2], q.Items[at]
	}
}

func (q *Queue[T]) Pop() T {
	var nothing T
	first, last := q.Items[0], len(q.Items)-1
	q.Items[0], q.Items[last] = q.Items[last], nothing
	q.Items = q.Items[:last]
	q.Sink()
	return first
}

// Sink restores the order after the first item has changed.
func (q *Queue[T]) Sink() {
	items := q.Items
	for at, child := 0, 1; child < len(items); at, child = child, 2*child+1 {
		if child+1 < len(items) && q.Before(&items[child+1], &items[child]) {
			child++
		}
		if !q.Before(&items[child], &items[at]) {
			return
		}
		items[at], items[child] = items[child], items[at]
	}
}
