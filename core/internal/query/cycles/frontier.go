// Package cycles finds the cheapest change to a best set that puts one element in or takes it out. That
// is a shortest cycle through the element, and the set's own prices make every length at least zero.
package cycles

import "math"

// arc leads on from a visit.
type arc struct {
	distance float64
	from, to int32 // a visit, and a node or none
	element  int64 // that it flips, or none
}

const none = -1

// frontier is a heap. Ties go to the earliest visit, so that a cycle has no shortcut.
type frontier []arc

func (a *arc) before(b *arc) bool {
	return a.distance < b.distance || a.distance == b.distance && a.from < b.from
}

func (f *frontier) push(a arc) {
	*f = append(*f, a)
	heap, at := *f, len(*f)-1
	for ; at > 0 && a.before(&heap[(at-1)/2]); at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = a
}

func (f *frontier) pop() arc {
	first, last, heap := (*f)[0], (*f)[len(*f)-1], (*f)[:len(*f)-1]
	at := 0
	for child := 1; child < len(heap); at, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&last) {
			break
		}
		heap[at] = heap[child]
	}
	(*f)[at], *f = last, heap
	return first
}

// finite keeps a sum that overflows, or a difference of two such, from meaning that there is no cycle.
func finite(x float64) float64 {
	if x < math.MaxFloat64 {
		return max(x, -math.MaxFloat64)
	}
	return math.MaxFloat64
}
