package kinds

import (
	"slices"

	"matroidint/core/internal/kinds/reach"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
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
	m.costs.Searches = true
	return m
}

func (m *Union) Len() int             { return m.parts[0].Len() }
func (m *Union) Costs() matroid.Costs { return m.costs }

// packing divides an independent set among the parts, and changes it along exchange paths without
// shortcuts (Edmonds' matroid partition). It is the [reach.Network] of a base.
type packing struct {
	meter       *matroid.Meter
	parts       []matroid.Tracer
	owner       []int32   // by element: its part, or noPart
	from        []element // by element: who would take its place, or none if no search has reached it
	queue, path []element
	// The owners in the call's last packing. Runs are much alike, so these save most searches.
	former []int32
}

const noPart = -1

func (m *Union) newPacking(meter *matroid.Meter) *packing {
	n := m.Len()
	memory.Require("a union of matroids", 80*float64(n)*float64(len(m.parts)))
	p := &packing{meter: meter, owner: slices.Repeat([]int32{noPart}, n), from: slices.Repeat([]element{none}, n)}
	p.former, _ = meter.Note(m, p.owner).([]int32)
	for _, part := range m.parts {
		p.parts = append(p.parts, newTracer(meter, part))
		meter.Spend(1 + n)
	}
	return p
}

func (p *packing) Begin() {
	for _, part := range p.parts {
		part.Begin()
	}
}

func (p *packing) Displaced(e element, list []element) []element {
	for i, part := range p.parts {
		if p.owner[e] != int32(i) {
			list = part.Circuit(e, list)
		}
	}
	return list
}

func (p *packing) Takers(member element, list []element, budget int) ([]element, bool) {
	return p.parts[p.owner[member]].Cocircuit(member, list, budget)
}

// Shift starts from the end, which leaves the circuits of the earlier elements as they were.
func (p *packing) Shift(path []element) {
	left := p.owner[path[len(path)-1]]
	p.owner[path[len(path)-1]] = noPart
	for i := len(path) - 2; i >= 0; i-- {
		p.parts[left].Exchange(path[i], path[i+1])
		left, p.owner[path[i]] = p.owner[path[i]], left
	}
}

// room names another part that e fits into.
func (p *packing) room(e element) int32 {
	for i, part := range p.parts {
		if p.owner[e] != int32(i) && part.Fits(e) {
			return int32(i)
		}
	}
	return noPart
}

// insert adds e if some rearrangement has room for it. If none has, no later search can get
// through what this one reached, so that stays marked.
func (p *packing) insert(e element) bool {
	p.meter.Spend(1)
	if p.former != nil && p.former[e] != noPart && p.parts[p.former[e]].Fits(e) {
		p.owner[e] = p.former[e]
		p.parts[p.owner[e]].Add(e)
		return true
	}
	p.Begin()
	p.queue, p.from[e] = append(p.queue[:0], e), e
	for tried, opened := 0, 0; opened < len(p.queue); opened++ {
		for ; tried < len(p.queue); tried++ {
			if part := p.room(p.queue[tried]); part != noPart {
				p.moveInto(part, p.queue[tried])
				return true
			}
		}
		listed := p.Displaced(p.queue[opened], p.queue)
		p.queue = listed[:tried]
		for _, member := range listed[tried:] {
			if p.from[member] == none {
				p.queue, p.from[member] = append(p.queue, member), p.queue[opened]
			}
		}
	}
	for _, part := range p.parts {
		part.Settle()
	}
	return false
}

// moveInto adds the last element of a search to a part, and moves the others up.
func (p *packing) moveInto(part int32, last element) {
	path := append(p.path[:0], last)
	for e := last; p.from[e] != e; e = p.from[e] {
		path = append(path, p.from[e])
	}
	for _, e := range p.queue {
		p.from[e] = none
	}
	slices.Reverse(path)
	p.parts[part].Add(last)
	p.Shift(path)
	p.owner[last], p.path = part, path
}

func (m *Union) Greedy(meter *matroid.Meter, order []element) []element {
	return greedily(order, m.newPacking(meter).insert)
}

func (m *Union) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	p := m.newPacking(meter)
	if len(greedily(members, p.insert)) < len(members) {
		fault.Abort(fault.ErrInconsistent)
	}
	return reach.New(meter, p, keys, members)
}

func (m *Union) NewSweep(meter *matroid.Meter) matroid.Sweep {
	return func(order []element, rivals []int32) {
		members, p := m.Greedy(meter, order), m.newPacking(meter)
		greedily(members, p.insert) // as before, so with no search, and with nothing settled
		reach.Sweep(meter, p, order, members, rivals)
	}
}
