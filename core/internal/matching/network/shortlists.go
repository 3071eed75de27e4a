package network

// This file serves rows that hold hundreds of arcs. Late in an auction such a row lacks one or two at
// a time, and reading its whole cache for each would take nearly all the time. So it keeps a shortlist:
// a heap of the slots that it does not hold, cheapest first. Prices only rise, so a value that was
// noted earlier is a lower bound, and is corrected once it comes to the top.

// shortlistOf is nil where reading the whole cache costs less.
func (a *auction) shortlistOf(i int32) *shortlist {
	r := &a.rows[i]
	if r.slots < longCache || a.skimming {
		return nil
	}
	if h := a.shortlists[i]; h != nil || slotsPerLack*int64(r.load-r.held) > int64(r.slots) {
		return h
	}
	h := make(shortlist, 0, r.slots-r.held)
	for slot, arc := range a.cache(r) {
		if value := a.valueOf(arc); value < infinity {
			h = append(h, listed{key: value, slot: int32(slot)})
		}
	}
	h.order()
	a.spend(linkWork * int(r.slots))
	a.shortlists[i] = &h
	return &h
}

// bestListed corrects the top of a shortlist, and returns its value.
func (a *auction) bestListed(i int32, h shortlist) float64 {
	for cache := a.cache(&a.rows[i]); len(h) > 0; h.sink(0) {
		value := a.valueOf(cache[h[0].slot])
		a.spend(heapWork)
		if value <= h[0].key {
			return value
		}
		h[0].key = value
	}
	return infinity
}

// bidFromShortlist is [auction.bidForMany] from a shortlist whose top is right.
func (a *auction) bidFromShortlist(i int32, h *shortlist, limit float64) {
	r := &a.rows[i]
	wanted := append(a.wanted[:0], h.pop())
	next := a.bestListed(i, *h)
	for ; len(wanted) < int(r.load-r.held) && next <= limit && next < infinity; next = a.bestListed(i, *h) {
		wanted = append(wanted, h.pop())
	}
	a.wanted = wanted
	r.value = min(next, limit, wanted[len(wanted)-1].key+a.mostRise())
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
