package network

import "matroidint/core/internal/numeric/vector"

// entry is an arc in its row's cache.
type entry[Cost any] struct {
	cost      Cost
	key       float64
	row, slot int32
}

type (
	// holder is one that holds a column. In an auction its key is a bid: the price at which its row lets go.
	holder = entry[float64]
	// listed is one on a shortlist, whose key is its value. It has no cost, since its size shows in the time.
	listed    = entry[struct{}]
	shortlist = heap[struct{}]
)

// heap has the lowest key first. Those of the columns lie in one array, so it is worked on in place.
type heap[Cost any] []entry[Cost]

func (h heap[Cost]) order() {
	for at := len(h)/2 - 1; at >= 0; at-- {
		h.sink(at)
	}
}

func (h heap[Cost]) sink(at int) {
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) {
			child += vector.Bit(h[child+1].key < h[child].key)
		}
		if h[at].key <= h[child].key {
			return
		}
		h[at], h[child], at = h[child], h[at], child
	}
}

func (h heap[Cost]) liftLast() {
	for at := len(h) - 1; at > 0 && h[(at-1)/2].key > h[at].key; at = (at - 1) / 2 {
		h[at], h[(at-1)/2] = h[(at-1)/2], h[at]
	}
}

func (h *heap[Cost]) push(own entry[Cost]) {
	*h = append(*h, own)
	h.liftLast()
}

func (h *heap[Cost]) pop() entry[Cost] {
	all := *h
	top, last := all[0], len(all)-1
	all[0], *h = all[last], all[:last]
	h.sink(0)
	return top
}
