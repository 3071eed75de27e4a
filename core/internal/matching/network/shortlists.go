package network

// This file serves rows that hold hundreds of arcs. Late in an auction such a row lacks one or two at
// a time, and reading its whole cache for each would take nearly all the time.

import (
	"matroidint/core/internal/numeric/vector"
)

const longCache = 128 // slots

// ranking is a heap of the slots that a row does not hold, cheapest first. Prices only rise, so a
// value that was noted earlier is a lower bound, and is corrected once it comes to the top.
type ranking []ranked

type ranked struct {
	value float64
	slot  int32
}

func (h ranking) sink(at int) {
	for child := 2*at + 1; child < len(h); child = 2*at + 1 {
		if child+1 < len(h) {
			child += vector.Bit(h[child+1].value < h[child].value)
		}
		if h[at].value <= h[child].value {
			return
		}
		h[at], h[child], at = h[child], h[at], child
	}
}

func (h *ranking) push(entry ranked) {
	heap := append(*h, entry)
	for at := len(heap) - 1; at > 0 && heap[(at-1)/2].value > entry.value; at = (at - 1) / 2 {
		heap[at], heap[(at-1)/2] = heap[(at-1)/2], heap[at]
	}
	*h = heap
}

func (h *ranking) pop() ranked {
	heap := *h
	top, last := heap[0], len(heap)-1
	heap[0], *h = heap[last], heap[:last]
	h.sink(0)
	return top
}

// rankingOf is nil where reading the whole cache costs less.
func (a *auction) rankingOf(i int32) *ranking {
	r := &a.rows[i]
	if r.slots < longCache || a.skimming {
		return nil
	}
	if h := a.rankings[i]; h != nil || 32*int64(r.load-r.held) > int64(r.slots) {
		return h
	}
	h := make(ranking, 0, r.slots-r.held)
	for slot, arc := range a.cache(r) {
		if value := a.valueOf(arc); value < infinity {
			h = append(h, ranked{value, int32(slot)})
		}
	}
	for at := len(h)/2 - 1; at >= 0; at-- {
		h.sink(at)
	}
	a.spend(8 * int(r.slots))
	a.rankings[i] = &h
	return &h
}

// bestRanked corrects the top of a ranking, and returns its value.
func (a *auction) bestRanked(i int32, h ranking) float64 {
	for cache := a.cache(&a.rows[i]); len(h) > 0; h.sink(0) {
		value := a.valueOf(cache[h[0].slot])
		a.spend(30)
		if value <= h[0].value {
			return value
		}
		h[0].value = value
	}
	return infinity
}

// bidByRank is [auction.bidForMany] from a ranking whose top is right.
func (a *auction) bidByRank(i int32, h *ranking, limit float64) {
	r := &a.rows[i]
	wanted := append(a.wanted[:0], h.pop())
	next := a.bestRanked(i, *h)
	for ; len(wanted) < int(r.load-r.held) && next <= limit && next < infinity; next = a.bestRanked(i, *h) {
		wanted = append(wanted, h.pop())
	}
	a.wanted = wanted
	r.value = min(next, limit, wanted[len(wanted)-1].value+a.mostRise())
	r.load++ // as in bidForMany
	for at, entry := range wanted {
		arc := &a.cache(r)[entry.slot]
		if value := a.valueOf(*arc); at == 0 || value <= r.value {
			a.bids++
			a.place(i, entry.slot, a.bidFor(arc.Column, value, r.value))
		}
		if !isHeld(*arc) {
			h.push(entry)
		}
	}
	r.load--
}

// rerank returns an arc that a row has lost to its ranking, if it has one.
func (a *auction) rerank(lost holder, j int32) {
	if h := a.rankings[lost.row]; h != nil {
		h.push(ranked{lost.cost + a.prices[j], lost.slot})
	}
}
