package network

import "matroidint/core/internal/numeric/vector"

// holder is an arc in its row's cache, as the column that it holds sees it, or as a shortlist does.
type holder struct {
	cost float64
	// key is a bid during an auction: the price at which its row lets go. In a shortlist, it is a value.
	key       float64
	row, slot int32
}

// heap has the lowest key first. Those of the columns lie in one array, so it is worked on in place.
type heap []holder

func (h heap) order() {
	for at := len(h)/2 - 1; at >= 0; at-- {
		h.sink(at)
	}
}

func (h heap) sink(at int) {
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

func (h heap) liftLast() {
	for at := len(h) - 1; at > 0 && h[(at-1)/2].key > h[at].key; at = (at - 1) / 2 {
		h[at], h[(at-1)/2] = h[(at-1)/2], h[at]
	}
}

func (h *heap) push(entry holder) {
	*h = append(*h, entry)
	h.liftLast()
}

func (h *heap) pop() holder {
	all := *h
	top, last := all[0], len(all)-1
	all[0], *h = all[last], all[:last]
	h.sink(0)
	return top
}
