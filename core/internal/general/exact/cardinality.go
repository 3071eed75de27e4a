package exact

// This file is Cunningham's phases of shortest augmenting paths, for equal weights, where scaling
// would only fight price wars. Sources are the lots that only the buyer holds, and sinks those that
// only the seller holds. A lot that the buyer holds leads to its replacements, and one that the
// seller lacks leads to its circuit. A phase labels each lot with its distance from the sources,
// and then augments along paths whose labels rise, to sinks at any distance. Both passes hide the
// lots that they are done with, so each visits a lot once.
//
// The bases' keys hold the labels here, and no longer a split: for the buyer the distance, plus
// one inside its base; for the seller minus the distance, less one outside its base. So the
// rivals of a lot are exactly the next steps of its paths.

import (
	"math"

	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Grow runs a few levels of the auction on an open market whose weights are all one. They find the many
// short paths at a lower cost than phases would. Ties make dear offers dearer, so those have to keep
// closing the gap at a good pace. It reports whether they did.
func Grow(m *auction.Market, done func() bool) (keptPace bool) {
	due, lastGap, buyer := m.Work(), math.Inf(1), m.Costs(auction.Buyer)
	if !auction.AreOffersDear(buyer, buyer.Max(m.Costs(auction.Seller))) {
		due = math.MaxInt64
	}
	keptPace = true
	shouldStop := func() bool {
		if m.Work() >= due {
			value, bound := m.Standing()
			gap := bound.Minus(value).Float()
			keptPace, due, lastGap = gap <= lastGap*pace, m.Work()+phaseWork*int64(len(m.Lots)), gap
		}
		return !keptPace || done()
	}
	if !done() {
		settle(m, &auction.Terms{Step: max(1, matroid.Key(1)<<m.Shift/levels)}, 0, shouldStop)
	}
	return keptPace
}

// Maximize grows the traded set of such a market until done, which must hold at the optimum.
func Maximize(m *auction.Market, done func() bool) {
	p := phases{m: m, distance: make([]int32, len(m.Lots)), reached: matroid.All(len(m.Lots))}
	for !done() {
		p.reset()
		if found := p.label(); !found {
			p.certify()
			return
		}
		before := m.Size()
		p.augment(done)
		if m.Size() == before && !done() {
			fault.Abort(fault.ErrInconsistent)
		}
	}
}

const (
	unreached = -1
	far       = 1 << 62 // the label of lots not reached
)

type phases struct {
	m        *auction.Market
	distance []int32
	reached  []matroid.Element // by distance
	path     []step
}

// step is a lot on a path, and the side whose exchange leads on from it.
type step struct {
	element matroid.Element
	side    auction.Side
}

// reset gives the reached lots the keys of unreached ones, in an order that keeps each base heaviest.
func (p *phases) reset() {
	for _, first := range []bool{true, false} {
		for _, e := range p.reached {
			if p.m.Lots[e].Held[auction.Buyer] == first {
				p.m.Bases[auction.Buyer].Rekey(e, far)
			}
			if p.m.Lots[e].Held[auction.Seller] != first {
				p.m.Bases[auction.Seller].Rekey(e, -far)
			}
			p.distance[e] = unreached
			p.m.Meters[auction.Buyer].Spend(2)
		}
	}
	p.reached = p.reached[:0]
}

// leads reports whether a side's exchanges lead on from e.
func (p *phases) leads(e matroid.Element, side auction.Side) bool {
	return p.m.Lots[e].Held[side] == (side == auction.Buyer)
}

func (p *phases) isSource(e matroid.Element) bool {
	return p.leads(e, auction.Buyer) && p.leads(e, auction.Seller)
}

func (p *phases) isSink(e matroid.Element) bool {
	return !p.leads(e, auction.Buyer) && !p.leads(e, auction.Seller)
}

// beyond is the key that hides a lot from the side's exchanges.
var beyond = [2]matroid.Key{auction.Buyer: matroid.Bottom, auction.Seller: matroid.Top}

var sides = [2]auction.Side{auction.Buyer, auction.Seller}

func (p *phases) hide(e matroid.Element) {
	for _, side := range sides {
		if !p.leads(e, side) {
			p.m.Bases[side].Rekey(e, beyond[side])
		}
	}
	p.m.Meters[auction.Buyer].Spend(4)
}

// label searches breadth first from all sources, and reports whether it reached a sink.
func (p *phases) label() (found bool) {
	for e := range matroid.Element(len(p.distance)) {
		if p.isSource(e) {
			p.distance[e], p.reached = 0, append(p.reached, e)
		}
	}
	for i := 0; i < len(p.reached); i++ {
		e := p.reached[i]
		for _, side := range sides {
			if !p.leads(e, side) {
				continue
			}
			base := p.m.Bases[side]
			for next, _ := base.Rival(e, beyond[side]); next != matroid.None; next, _ = base.Rival(e, beyond[side]) {
				p.distance[next], p.reached = p.distance[e]+1, append(p.reached, next)
				p.hide(next)
				found = found || p.isSink(next)
			}
			// With its rivals hidden, e may join them. That spares later queries from passing over it.
			base.Rekey(e, beyond[side])
		}
	}
	return found
}

// key is the label of a reached lot, as a side's key.
func (p *phases) key(e matroid.Element, side auction.Side) matroid.Key {
	key := matroid.Key(p.distance[e])
	if p.leads(e, side) {
		key++
	}
	if side == auction.Seller {
		return -key
	}
	return key
}

// augment searches depth first from each source in turn.
func (p *phases) augment(done func() bool) {
	for _, leading := range []bool{true, false} {
		for _, e := range p.reached {
			for _, side := range sides {
				if p.leads(e, side) == leading {
					p.m.Bases[side].Rekey(e, p.key(e, side))
				}
			}
			p.m.Meters[auction.Buyer].Spend(2)
		}
	}
	for _, source := range p.reached {
		if p.distance[source] > 0 || done() {
			return
		}
		for _, side := range sides {
			if grew := p.follow(step{source, side}); grew {
				break
			}
		}
	}
}

// follow looks for a sink from one step out of a source, and makes the exchanges if it finds one.
func (p *phases) follow(first step) bool {
	for p.path = append(p.path[:0], first); len(p.path) > 0; {
		last := p.path[len(p.path)-1]
		key, slack := p.key(last.element, last.side), matroid.Key(2*int(last.side)-1)
		next, _ := p.m.Bases[last.side].Rival(last.element, key+slack)
		switch {
		case next == matroid.None:
			p.path = p.path[:len(p.path)-1]
			p.m.Bases[last.side].Rekey(last.element, key+slack) // later queries need not pass over it
			p.hide(last.element)
		case !p.isSink(next):
			p.path = append(p.path, step{next, last.side.Other()})
		default:
			p.exchange(next)
			return true
		}
	}
	return false
}

func (p *phases) exchange(sink matroid.Element) {
	p.path = append(p.path, step{element: sink})
	keys := make([]matroid.Key, len(p.path)-1)
	for i := range keys {
		keys[i] = p.key(p.path[i].element, p.path[i].side)
	}
	for i, key := range keys {
		p.m.Swap(p.path[i].side, p.path[i].element, key, p.path[i+1].element)
	}
	for _, used := range p.path {
		p.hide(used.element)
	}
}

// certify gives the seller the lots that a failed search reached, and the buyer the rest.
func (p *phases) certify() {
	for e := range p.m.Lots {
		lot := &p.m.Lots[e]
		lot.Key = [2]matroid.Key{lot.Weight, 0}
		if p.distance[e] != unreached {
			lot.Key = [2]matroid.Key{0, lot.Weight}
		}
	}
	p.m.Certify()
}
