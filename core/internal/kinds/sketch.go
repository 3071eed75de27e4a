package kinds

// This file stands a transversal matroid in for a callback. It has a slot for each member of a true base, and lets
// an element take a slot if the callback has shown that it can replace the slot's holder. Near the keys at which it
// was fitted, it has nearly the same heaviest bases, and its rivals cost no call.
//
// It may lack exchanges, and two that are true one at a time may not be so together. So nothing that it says is
// trusted: greedy runs are the callback's own, and each new base is one of theirs.

import (
	"slices"

	"matroidint/core/internal/kinds/halving"
	"matroidint/core/internal/kinds/reach"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/system/fault"
)

// Sketch is a callback's matroid for one solve. It is also its own latest base, which answers once it is fitted.
type Sketch struct {
	matroid.Stacker
	matroid.Base
	meter   *matroid.Meter
	stack   matroid.Stack
	keys    []key
	members []element
	seats   *assignment
	arcs    []arc
}

// arc lets an element take a slot. Arcs sort by their element.
type arc = int64

func arcOf(e element, slot int32) arc        { return arc(e)<<32 | arc(slot) }
func endsOf(own arc) (e element, slot int32) { return element(own >> 32), int32(own) }

// Sketched returns a matroid with sketches in the place of its callbacks, except within a union, and appends
// those to a list.
func Sketched(m matroid.Matroid, meter *matroid.Meter, sketches *[]*Sketch) matroid.Matroid {
	switch m := m.(type) {
	case matroid.Stacker:
		own := &Sketch{Stacker: m, meter: meter}
		*sketches = append(*sketches, own)
		return own
	case Truncation:
		return Truncation{Sketched(m.inner, meter, sketches), m.rank}
	case Dual:
		return Dual{Sketched(m.inner, meter, sketches)}
	case *Minor:
		return &Minor{Sketched(m.inner, meter, sketches), m.kept, m.contracted, m.outer}
	case *Sum:
		own := *m
		own.parts = nil
		for _, part := range m.parts {
			own.parts = append(own.parts, Sketched(part, meter, sketches))
		}
		return &own
	}
	return m
}

func (s *Sketch) NewBase(_ *matroid.Meter, keys []key, members []element) matroid.Base {
	s.keys, s.members, s.Base = append(s.keys[:0], keys...), append(s.members[:0], members...), nil
	return s
}

// Fit learns the rivals in the latest base: of every element if it is thorough or the first, and otherwise of
// those about which the sketch was wrong.
func (s *Sketch) Fit(isThorough bool) {
	base := order.Descending(s.meter, s.members, s.keys)
	others := order.Descending(s.meter, matroid.Complement(s.Len(), base), s.keys)
	others = slices.DeleteFunc(others, func(e element) bool { return s.keys[e] == matroid.Bottom })
	entered, left := base, others
	if s.seats == nil {
		s.seat(base)
	} else if isThorough {
		s.reseat(base)
	} else {
		entered, left = s.reseat(base)
	}
	s.learn(base, others, entered, left)
	s.open(base)
}

func (s *Sketch) seat(base []element) {
	s.stack = s.NewStack(s.meter)
	s.seats = (&Transversal{matroid.Lists{Start: make([]int32, s.Len()+1)}, len(base)}).newAssignment(s.meter)
	for slot, e := range base {
		s.give(e, int32(slot))
	}
}

func (s *Sketch) give(e element, slot int32) {
	s.seats.holder[slot], s.seats.slot[e] = e, slot
	s.arcs = append(s.arcs, arcOf(e, slot))
}

// reseat moves from the base at which the sketch has ended to a true one, by true exchanges. Where the first
// was dependent, it forgets the arcs that may have led there. It lists the members that are new, and those that left.
func (s *Sketch) reseat(base []element) (entered, left []element) {
	if len(base) != len(s.seats.holder) {
		fault.Abort(fault.ErrInconsistent)
	}
	isMember := matroid.Flags(s.Len(), base)
	entered = slices.DeleteFunc(slices.Clone(base), func(e element) bool { return s.seats.slot[e] != noSlot })
	left = order.Descending(s.meter, slices.DeleteFunc(slices.Clone(s.seats.holder), func(e element) bool { return isMember[e] }), s.keys)
	if len(left) == 0 {
		return nil, nil
	}
	stayed := halving.Without(base, entered)
	s.stack.Push(stayed)
	sound := s.stack.Extend(left, len(left), nil)
	missed := s.stack.Extend(entered, len(left)-len(sound), nil)
	if len(sound)+len(missed) != len(left) {
		fault.Abort(fault.ErrInconsistent)
	}
	unsound, partners := halving.Without(left, sound), halving.Without(entered, missed)
	s.stack.Pop(len(left))
	s.stack.Push(missed)
	halving.Pair(s.stack, partners, sound)
	s.stack.Pop(len(stayed) + len(missed))

	isSuspect := matroid.Flags(s.Len(), slices.Concat(unsound, missed))
	s.arcs = slices.DeleteFunc(s.arcs, func(own arc) bool {
		e, slot := endsOf(own)
		return isSuspect[e] || isSuspect[s.seats.holder[slot]]
	})
	leaving := slices.Concat(sound, unsound)
	for at, e := range slices.Concat(partners, missed) {
		s.give(e, s.seats.slot[leaving[at]])
		s.seats.slot[leaving[at]] = noSlot
	}
	return entered, left
}

// learn adds an arc for the rival of each of some members and of some others. All four lists are heaviest first.
func (s *Sketch) learn(base, others, someMembers, someOthers []element) {
	spannedBy, rivals, heavier := make([]int32, s.Len()), slices.Repeat([]element{none}, s.Len()), 0
	for _, e := range someOthers {
		for heavier < len(base) && s.keys[base[heavier]] >= s.keys[e] {
			heavier++
		}
		spannedBy[e] = int32(heavier)
	}
	halving.Circuits(s.stack, base, someOthers, spannedBy, rivals)
	if len(someMembers) > 0 {
		rest := halving.Without(base, someMembers)
		s.stack.Push(rest)
		halving.Replacements(s.stack, someMembers, others, rivals)
		s.stack.Pop(len(rest))
	}
	for e, rival := range rivals {
		if slot := s.seats.slot[e]; rival != none && slot != noSlot {
			s.arcs = append(s.arcs, arcOf(rival, slot))
		} else if rival != none {
			s.arcs = append(s.arcs, arcOf(element(e), s.seats.slot[rival]))
		}
	}
}

// open leaves out the arcs to a lighter holder, so that the true base is heaviest in the sketch too. From an element
// outside they are false. A member's may hold again once it has left.
func (s *Sketch) open(base []element) {
	takers, slots := make([]element, 0, len(s.arcs)), make([]int32, 0, len(s.arcs))
	s.arcs = slices.DeleteFunc(slices.Compact(order.Numbers(s.arcs)), func(own arc) bool {
		e, slot := endsOf(own)
		isOpen := s.keys[e] <= s.keys[s.seats.holder[slot]]
		if isOpen {
			takers, slots = append(takers, e), append(slots, slot)
		}
		return !isOpen && s.seats.slot[e] == noSlot
	})
	s.meter.Spend(len(s.arcs))
	s.seats.slotsOf = matroid.Lists{Start: matroid.Starts(takers, s.Len()), Entries: slots}
	s.seats.takers = s.seats.slotsOf.Transposed(len(base))
	s.Base = reach.New(s.meter, s.seats, s.keys, base)
}
