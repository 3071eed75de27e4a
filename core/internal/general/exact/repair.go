package exact

// This file is Frank's weight splitting, with Dijkstra searches that stop at the first sink. The
// keys stay an exact split, and each base stays heaviest under its keys. A search starts at a
// wanted lot. A lot that the buyer holds leads to its replacements, and one that the seller lacks
// leads to its circuit; an arc's length is the difference of the two keys. Arcs come one at a time
// from rival queries, with reached lots hidden, so no exchange graph is ever stored.

import (
	"matroidint/core/internal/general/auction"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/priority"
	"matroidint/core/internal/system/fault"
)

// Repair takes a market that has no loose lots to the optimum, unless it is done before one of its searches.
func Repair(m *auction.Market, done func() bool) {
	s := search{market: m, reached: make([]bool, len(m.Lots)), frontier: priority.Queue[visit]{Before: isNearer}}
	for _, side := range sides {
		s.buyer, s.seller = side, side.Other()
		for e := m.NextWanted(side); e != matroid.None; e = m.NextWanted(side) {
			if done() {
				return
			}
			s.run(e)
		}
	}
	m.Certify()
	if !m.Within(0) {
		fault.Abort(fault.ErrInconsistent)
	}
}

func never() bool { return false }

// search calls the side that wants the source the buyer.
type search struct {
	market        *auction.Market
	buyer, seller auction.Side
	visits        []visit
	reached       []bool
	frontier      priority.Queue[visit] // of arcs
	// The nearest sink so far: a visit whose key would fall to zero at distance horizon.
	horizon matroid.Key
	last    int32
}

type visit struct {
	element  matroid.Element
	from     int32        // an earlier visit
	side     auction.Side // whose exchange leads here
	distance matroid.Key
}

func (s *search) run(source matroid.Element) {
	s.visits, s.frontier.Items, s.horizon = s.visits[:0], s.frontier.Items[:0], matroid.Top
	s.enter(visit{element: source})
	for len(s.frontier.Items) > 0 && s.frontier.Items[0].distance < s.horizon {
		arc := s.frontier.Items[0]
		if arc.element != matroid.None && !s.reached[arc.element] {
			s.enter(arc)
		} else {
			s.advance()
		}
	}
	s.reprice()
	for at := s.visits[s.last]; at.element != source; at = s.visits[at.from] {
		s.market.Swap(at.side, at.element, s.market.Lots[at.element].Key[at.side], s.visits[at.from].element)
	}
}

// enter records a visit and opens its arcs.
func (s *search) enter(v visit) {
	index := int32(len(s.visits))
	s.visits = append(s.visits, v)
	s.reached[v.element] = true
	lot := &s.market.Lots[v.element]
	if !lot.Held[s.buyer] && lot.Held[s.seller] {
		s.horizon, s.last = v.distance, index // room, or a lot that the seller wants
		return
	}
	if lot.Held[s.buyer] {
		if lot.Key[s.buyer] < s.horizon-v.distance {
			s.horizon, s.last = v.distance+lot.Key[s.buyer], index
		}
		s.frontier.Push(visit{matroid.None, index, s.buyer, v.distance})
	} else {
		s.market.Bases[s.buyer].Rekey(v.element, matroid.Bottom)
	}
	if lot.Held[s.seller] {
		s.market.Bases[s.seller].Rekey(v.element, matroid.Top)
	} else {
		s.frontier.Push(visit{matroid.None, index, s.seller, v.distance})
	}
}

// advance replaces the nearest arc, which is spent or not yet known, by the next from its visit.
func (s *search) advance() {
	arc := &s.frontier.Items[0]
	from := s.visits[arc.from]
	own, reach := s.market.Lots[from.element].Key[arc.side], s.horizon-from.distance
	s.market.Meters[arc.side].Spend(8)
	var key matroid.Key
	if arc.side == s.buyer {
		arc.element, key = s.market.Bases[arc.side].Rival(from.element, own-reach)
		arc.distance = from.distance + own - key
	} else {
		arc.element, key = s.market.Bases[arc.side].Rival(from.element, own+reach)
		arc.distance = from.distance + key - own
	}
	if arc.element == matroid.None {
		s.frontier.Pop()
		return
	}
	s.frontier.Sink()
}

// reprice shifts weight from buyer to seller on each visited lot, so that the path to the sink
// is tied throughout, and shows the hidden lots again.
func (s *search) reprice() {
	for _, v := range s.visits {
		lot := &s.market.Lots[v.element]
		s.reached[v.element] = false
		lot.Key[s.buyer] -= s.horizon - v.distance
		lot.Key[s.seller] += s.horizon - v.distance
		for side, base := range s.market.Bases {
			base.Rekey(v.element, lot.Key[side])
		}
	}
}

// isNearer gives ties to the earliest visit, so a path has no shortcut and its exchanges can be made in any order.
func isNearer(a, b *visit) bool {
	return a.distance < b.distance || a.distance == b.distance && a.from < b.from
}
