// Package auction is the engine.
//
// Problem: a common independent set within epsilon of the heaviest, and a split that proves it.
//
// Method: one matroid offers the elements that it wants to the other, whose prices rise by steps. To the
// paper's moves it adds jumps and bids.
//
// Cost: O(n / epsilon) offers, each of one rival query to each side.
//
// Reference: Algorithms 1 and 2 of Huang and Kobayashi, "Auction-Based Algorithms for Matroid Intersection".
package auction

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/prefetch"
)

// Side is one of the two matroids.
type Side uint8

// In the paper the buyer makes every offer. Once prices have been lowered again, as between the
// phases of the exact solver, the seller makes offers too, by the same rules.
const (
	Buyer Side = iota
	Seller
)

// Other returns the opposite side.
func (s Side) Other() Side { return s&1 ^ 1 }

// Lot is the state of one element. Its price is Weight - Key[Buyer].
type Lot struct {
	Weight matroid.Key    // scaled, and zero where the real weight is below zero
	Key    [2]matroid.Key // never negative; their sum is at most Weight
	Held   [2]bool        // whether the element is in each side's base
	queued [2]bool
	listed bool // among the loose lots
}

// Traded reports whether both sides hold the lot.
func (l *Lot) Traded() bool { return l.Held[Buyer] && l.Held[Seller] }

// Wanted reports whether side holds the lot for a positive key and the other side does not hold it.
func (l *Lot) Wanted(side Side) bool {
	return l.Held[side&1] && !l.Held[side.Other()] && l.Key[side&1] > 0
}

// shortfall is the weight that neither key covers. A lot that has some is loose.
func (l *Lot) shortfall() matroid.Key { return l.Weight - l.Key[Buyer] - l.Key[Seller] }

// Market is a split of the weights between two matroids, each of which holds a heaviest base
// under its keys. The traded lots are always a common independent set. When no lot is wanted and
// none is loose, the split proves them optimal.
type Market struct {
	Lots []Lot
	// Bases may be read, and changed only by hiding elements for the length of a search.
	Bases  [2]matroid.Base
	Meters [2]*matroid.Meter
	// Shift is the power of two by which weights are scaled, so that steps are whole numbers.
	Shift int

	problem Problem
	wanted  [2]prefetch.Queue // holds every wanted lot, and some that no longer are
	loose   []matroid.Element
	size    int      // of the traded set
	value   wide.Sum // its real weight
	best    Answer
}

// Problem asks for the heaviest common independent set.
type Problem struct {
	Matroids [2]matroid.Matroid // by Side
	Meters   [2]*matroid.Meter
	Weights  []int64
}

// NewMarket takes over a [FirstAnswer]. It makes no query, so that [Market.Answer] is valid however early a run is cut short.
// Scaled weights must stay below 2^63 - 1.
func NewMarket(problem Problem, first Answer, shift int) *Market {
	m := &Market{Lots: make([]Lot, len(problem.Weights)), Meters: problem.Meters, Shift: shift, problem: problem, best: first}
	for e, weight := range m.best.Split {
		m.Lots[e] = Lot{Weight: weight << shift, Key: [2]matroid.Key{weight << shift, 0}}
		m.Meters[Buyer].Spend(1)
	}
	return m
}

// Rekey changes one key of e. The side's base must remain a heaviest one.
func (m *Market) Rekey(side Side, e matroid.Element, key matroid.Key) {
	if lot := &m.Lots[e]; lot.Key[side&1] != key {
		lot.Key[side&1] = key
		m.Bases[side&1].Rekey(e, key)
	}
}

// Swap changes one key of e and exchanges e with its rival in that side's base.
func (m *Market) Swap(side Side, e matroid.Element, key matroid.Key, rival matroid.Element) {
	lot := &m.Lots[e]
	m.Bases[side&1].Swap(e, key, rival)
	lot.Key[side&1] = key
	entering := !lot.Held[side&1]
	m.hold(side, e, entering)
	m.hold(side, rival, !entering)
	m.enlist(rival)
}

func (m *Market) hold(side Side, e matroid.Element, held bool) {
	lot := &m.Lots[e]
	lot.Held[side&1] = held
	if lot.Held[side.Other()] && lot.Weight > 0 {
		change := -1
		if held {
			change = 1
		}
		m.size += change
		m.value.Add(int64(change) * (lot.Weight >> m.Shift))
	}
}

// enlist queues e with the side that wants it, if one does.
func (m *Market) enlist(e matroid.Element) {
	lot := &m.Lots[e]
	side := Buyer
	if lot.Held[Seller] {
		side = Seller
	}
	if lot.Wanted(side) && !lot.queued[side] {
		lot.queued[side] = true
		m.wanted[side].Push(e)
	}
}

// NextWanted removes and returns a lot that side wants, or None.
func (m *Market) NextWanted(side Side) matroid.Element {
	for m.wanted[side].Len() > 0 {
		m.lookAhead(&m.wanted[side])
		e := m.wanted[side].Pop()
		m.Lots[e].queued[side] = false
		if m.Lots[e].Wanted(side) {
			return e
		}
	}
	return matroid.None
}

// lookAhead requests the memory of coming offers, each part once the one that leads to it is there.
func (m *Market) lookAhead(coming *prefetch.Queue) {
	if coming.Len() <= matroid.PrefetchStages*apart || len(m.Lots) < cachedLots {
		return
	}
	prefetch.At(&m.Lots[coming.Peek(matroid.PrefetchStages*apart)])
	for _, base := range m.Bases {
		if early, ok := base.(matroid.Prefetcher); ok {
			early.Prefetch([...]matroid.Element{coming.Peek(3 * apart), coming.Peek(2 * apart), coming.Peek(apart)})
		}
	}
}

// Disputes counts the lots that are queued because one side wants them.
func (m *Market) Disputes() int { return m.wanted[Buyer].Len() + m.wanted[Seller].Len() }

// Size counts the traded lots.
func (m *Market) Size() int { return m.size }

// Work totals what both sides have spent.
func (m *Market) Work() int64 { return m.Meters[Buyer].Work + m.Meters[Seller].Work }

// AreOffersDear reports whether even the better buyer of two built-in kinds has to search for replacements.
func AreOffersDear(buyer, both matroid.Costs) bool {
	return buyer.Replacement > cheapQuery && !both.Callback && !both.Pivots
}

// Costs returns those of one side's matroid.
func (m *Market) Costs(side Side) matroid.Costs { return m.problem.Matroids[side].Costs() }
