package prefetch

// Queue is first in, first out, and shows what is coming. The zero value is empty.
type Queue struct {
	items      []int32 // a ring, whose length is a power of two
	head, tail int
}

func (q *Queue) Len() int { return q.tail - q.head }

// Peek returns the item that has i others before it.
func (q *Queue) Peek(i int) int32 { return q.items[(q.head+i)&(len(q.items)-1)] }

func (q *Queue) Pop() int32 {
	q.head++
	return q.Peek(-1)
}

func (q *Queue) Push(item int32) {
	if q.Len() == len(q.items) {
		q.grow()
	}
	q.items[q.tail&(len(q.items)-1)] = item
	q.tail++
}

func (q *Queue) grow() {
	const least = 16 // a cache line
	items := make([]int32, max(least, 2*len(q.items)))
	for i := range q.Len() {
		items[i] = q.Peek(i)
	}
	*q = Queue{items, 0, q.Len()}
}
