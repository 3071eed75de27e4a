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
	m.costs.Circuit, m.costs.Replacement = min(queriesPerSearch*m.costs.Circuit, highestCost), min(queriesPerSearch*m.costs.Replacement, highestCost)
	m.costs.Searches, m.costs.DearSweeps, m.costs.Stepwise = true, m.costs.Callback, false
	return m
}

func (m *Union) Len() int             { return m.parts[0].Len() }
func (m *Union) Costs() matroid.Costs { return m.costs }

// division divides an independent set among the parts, and changes it along exchange paths without
// shortcuts (Edmonds' matroid partition). It is the [reach.Network] of a base.
type division struct {
	meter       *matroid.Meter
	parts       []matroid.Tracer
	owner       []int32   // by element: its part, or noPart
	from        []element // by element: who would take its place, or none if no search has reached it
	queue, path []element
	// The owners in the call's last division. Runs are much alike, so these save most searches.
	former []int32
}

const noPart = -1

func (m *Union) newDivision(meter *matroid.Meter) *division {
	n := m.Len()
	memory.Require("a union of matroids", unionBytes*float64(n)*float64(len(m.parts)))
	d := &division{meter: meter, owner: slices.Repeat([]int32{noPart}, n), from: slices.Repeat([]element{none}, n)}
	d.former, _ = meter.Note(m, d.owner).([]int32)
	for _, part := range m.parts {
		d.parts = append(d.parts, newTracer(meter, part))
		meter.Spend(1 + n)
	}
	return d
}

func (d *division) Begin() {
	for _, part := range d.parts {
		part.Begin()
	}
}

func (d *division) Displaced(e element, list []element) []element {
	for i, part := range d.parts {
		if d.owner[e] != int32(i) {
			list = part.Circuit(e, list)
		}
	}
	return list
}

func (d *division) Takers(member element, list []element, budget int) ([]element, bool) {
	return d.parts[d.owner[member]].Cocircuit(member, list, budget)
}

// Shift starts from the end, which leaves the circuits of the earlier elements as they were.
func (d *division) Shift(path []element) {
	left := d.owner[path[len(path)-1]]
	d.owner[path[len(path)-1]] = noPart
	for i := len(path) - 2; i >= 0; i-- {
		d.parts[left].Exchange(path[i], path[i+1])
		left, d.owner[path[i]] = d.owner[path[i]], left
	}
}

// room names another part that e fits into.
func (d *division) room(e element) int32 {
	for i, part := range d.parts {
		if d.owner[e] != int32(i) && part.Fits(e) {
			return int32(i)
		}
	}
	return noPart
}

// insert adds e if some rearrangement has room for it. If none has, no later search can get
// through what this one reached, so that stays marked.
func (d *division) insert(e element) bool {
	d.meter.Spend(1)
	if d.former != nil && d.former[e] != noPart && d.parts[d.former[e]].Fits(e) {
		d.owner[e] = d.former[e]
		d.parts[d.owner[e]].Add(e)
		return true
	}
	d.Begin()
	d.queue, d.from[e] = append(d.queue[:0], e), e
	for tried, opened := 0, 0; opened < len(d.queue); opened++ {
		for ; tried < len(d.queue); tried++ {
			if part := d.room(d.queue[tried]); part != noPart {
				d.moveInto(part, d.queue[tried])
				return true
			}
		}
		listed := d.Displaced(d.queue[opened], d.queue)
		d.queue = listed[:tried]
		for _, member := range listed[tried:] {
			if d.from[member] == none {
				d.queue, d.from[member] = append(d.queue, member), d.queue[opened]
			}
		}
	}
	for _, part := range d.parts {
		part.Settle()
	}
	return false
}

// moveInto adds the last element of a search to a part, and moves the others up.
func (d *division) moveInto(part int32, last element) {
	path := append(d.path[:0], last)
	for e := last; d.from[e] != e; e = d.from[e] {
		path = append(path, d.from[e])
	}
	for _, e := range d.queue {
		d.from[e] = none
	}
	slices.Reverse(path)
	d.parts[part].Add(last)
	d.Shift(path)
	d.owner[last], d.path = part, path
}

func (m *Union) Greedy(meter *matroid.Meter, order []element) []element {
	return greedily(order, m.newDivision(meter).insert)
}

func (m *Union) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	d := m.newDivision(meter)
	inserted := greedily(members, d.insert)
	if len(inserted) < len(members) {
		fault.Abort(fault.ErrInconsistent)
	}
	return reach.New(meter, d, keys, members)
}

func (m *Union) NewSweep(meter *matroid.Meter) matroid.Sweep {
	return func(order []element, rivals []int32) {
		members, d := m.Greedy(meter, order), m.newDivision(meter)
		greedily(members, d.insert) // as before, so with no search, and with nothing settled
		reach.Sweep(meter, d, order, members, rivals)
	}
}
