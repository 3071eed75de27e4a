package priority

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
