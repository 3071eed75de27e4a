package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/memory"
)

// Union allows the sets that can be divided into one independent set of each part.
type Union struct {
	parts []matroid.Matroid
	costs matroid.Costs
}

// NewUnion takes one or more matroids on the same elements.
func NewUnion(parts []matroid.Matroid) matroid.Matroid {
	m := &Union{}
	for _, part := range parts {
		if again, ok := part.(*Union); ok {
			m.parts = append(m.parts, again.parts...)
		} else {
			m.parts = append(m.parts, part)
		}
	}
	if len(m.parts) == 1 {
		return m.parts[0]
	}
	for _, part := range m.parts {
		m.costs = m.costs.Max(part.Costs())
	}
	m.costs.Circuit, m.costs.Replacement = min(300*m.costs.Circuit, 1e12), min(300*m.costs.Replacement, 1e12)
	return m
}

func (m *Union) Len() int             { return m.parts[0].Len() }
func (m *Union) Costs() matroid.Costs { return m.costs }

// packing divides an independent set among the parts, and changes it along shortest exchange
// paths (Edmonds' matroid partition). In a part's base its own elements have key 1 and fillers 0.
type packing struct {
	meter  *matroid.Meter
	bases  []matroid.Base
	inBase [][]bool  // by part
	owner  []int32   // by element: its part, or noPart
	from   []element // by element: who would take its place, or none if not reached
	queue  []element
}

const noPart = -1

func (m *Union) newPacking(meter *matroid.Meter) *packing {
	n := m.Len()
	memory.Require("a union of matroids", 80*float64(n)*float64(len(m.parts)))
	p := &packing{meter: meter, owner: slices.Repeat([]int32{noPart}, n), from: slices.Repeat([]element{none}, n)}
	zeros, all := make([]key, n), matroid.All(n)
	for _, part := range m.parts {
		fillers := part.Greedy(meter, all)
		p.bases, p.inBase = append(p.bases, matroid.NewBase(part, meter, zeros, fillers)), append(p.inBase, matroid.Flags(n, fillers))
		meter.Spend(1 + n)
	}
	return p
}

// search visits, nearest first, e and the elements that could make way for it, and returns the
// first that is wanted. Those reached stay hidden in their parts until forget.
func (p *packing) search(e element, wanted func(element) bool) element {
	if p.queue = p.queue[:0]; wanted(e) {
		return e
	}
	for next := 0; ; next++ {
		for part, base := range p.bases {
			for p.meter.Spend(1); !p.inBase[part][e]; p.meter.Spend(1) {
				rival, _ := base.Rival(e, matroid.Top)
				if rival == none {
					break
				}
				if p.owner[rival] != int32(part) || p.from[rival] != none {
					matroid.Abort(matroid.ErrInconsistent)
				}
				base.Rekey(rival, matroid.Top)
				if p.from[rival], p.queue = e, append(p.queue, rival); wanted(rival) {
					return rival
				}
			}
		}
		if next == len(p.queue) {
			return none
		}
		e = p.queue[next]
	}
}

// forget shows the reached elements again, after noting the path from last back to the start.
func (p *packing) forget(last element) (path []element) {
	for ; last != none; last = p.from[last] {
		path = append(path, last)
	}
	for _, e := range p.queue {
		p.bases[p.owner[e]].Rekey(e, 1)
		p.from[e] = none
	}
	return path
}

func (p *packing) exchange(part int32, entering, leaving element) {
	p.bases[part].Swap(entering, 1, leaving)
	p.bases[part].Rekey(leaving, 0)
	p.inBase[part][entering], p.inBase[part][leaving] = true, false
}

// shift moves the first element of path to a part, and each later one into the place just left.
func (p *packing) shift(path []element, part int32) {
	for i, e := range path {
		if i > 0 {
			p.exchange(part, e, path[i-1])
		}
		part, p.owner[e] = p.owner[e], part
	}
}

// insert adds e if some rearrangement has room for it. If none has, no later search can get
// through what this one reached, so that stays hidden.
func (p *packing) insert(e element) bool {
	part, filler := int32(0), none
	last := p.search(e, func(e element) bool {
		for part = range int32(len(p.bases)) {
			if filler = e; !p.inBase[part][e] {
				filler, _ = p.bases[part].Rival(e, 1)
			}
			if filler != none && part != p.owner[e] {
				return true
			}
		}
		return false
	})
	if last == none {
		return false
	}
	path := p.forget(last)
	if filler == last {
		p.bases[part].Rekey(last, 1)
	} else {
		p.exchange(part, last, filler)
	}
	p.shift(path, part)
	return true
}

func (m *Union) Greedy(meter *matroid.Meter, order []element) []element {
	var chosen []element
	p := m.newPacking(meter)
	for _, e := range order {
		if p.insert(e) {
			chosen = append(chosen, e)
		}
	}
	return chosen
}

type unionBase struct {
	*packing
	keys []key
}

func (m *Union) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := unionBase{m.newPacking(meter), slices.Clone(keys)}
	for _, e := range members {
		if !b.insert(e) {
			matroid.Abort(matroid.ErrInconsistent)
		}
	}
	return b
}

func (b unionBase) Rival(e element, limit key) (element, key) {
	if b.owner[e] != noPart {
		return b.replacement(e, limit)
	}
	cheapest := none
	b.search(e, func(reached element) bool {
		if reached != e && b.keys[reached] < limit {
			cheapest, limit = reached, b.keys[reached]
		}
		return limit <= b.keys[e] // nothing on the circuit is cheaper than e
	})
	b.forget(none)
	return cheapest, limit
}

// replacement searches backwards from e through the parts' cocircuits. The members that would move
// lie on the replacement's circuit, so none as light as the best so far leads to a better one.
func (b unionBase) replacement(e element, limit key) (element, key) {
	type hidden struct {
		base    matroid.Base
		element element
	}
	var hiding []hidden
	best := none
	b.from[e], b.queue = e, append(b.queue[:0], e)
	for next := 0; next < len(b.queue); next++ {
		leaving := b.queue[next]
		for base := b.bases[b.owner[leaving]]; limit < min(b.keys[e], b.keys[leaving]); b.meter.Spend(1) {
			taker, _ := base.Rival(leaving, matroid.Bottom)
			if taker == none {
				break
			}
			base.Rekey(taker, matroid.Bottom)
			if hiding = append(hiding, hidden{base, taker}); b.keys[taker] <= limit {
				continue
			} else if b.owner[taker] == noPart {
				best, limit = taker, b.keys[taker]
			} else if b.from[taker] == none {
				b.from[taker], b.queue = leaving, append(b.queue, taker)
			}
		}
	}
	for _, h := range hiding {
		h.base.Rekey(h.element, 0)
	}
	for _, reached := range b.queue {
		b.from[reached] = none
	}
	return best, limit
}

func (b unionBase) Rekey(e element, key key) { b.keys[e] = key }

func (b unionBase) Swap(e element, key key, other element) {
	if b.keys[e] = key; b.owner[e] != noPart {
		e, other = other, e
	}
	if b.search(e, func(reached element) bool { return reached == other }) == none {
		matroid.Abort(matroid.ErrInconsistent)
	}
	b.shift(b.forget(other), noPart)
}
