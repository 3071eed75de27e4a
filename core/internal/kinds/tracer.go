package kinds

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// baseTracer makes a [matroid.Tracer] of any base. Members have key 1 there and fillers 0, and what
// has been listed is hidden.
type baseTracer struct {
	base             matroid.Base
	meter            *matroid.Meter
	inBase, isMember []bool
	asked, answer    element // the last filler that was looked for, until the set changes
	hidden           []element
}

func newTracer(meter *matroid.Meter, m matroid.Matroid) matroid.Tracer {
	if own, ok := m.(matroid.Traceable); ok {
		return own.NewTracer(meter)
	}
	n := m.Len()
	fillers := m.Greedy(meter, matroid.All(n))
	return &baseTracer{base: matroid.NewBase(m, meter, make([]key, n), fillers), meter: meter,
		inBase: matroid.Flags(n, fillers), isMember: make([]bool, n), asked: none}
}

func (t *baseTracer) filler(e element) element {
	t.meter.Spend(1)
	if t.inBase[e] {
		return e
	}
	if t.asked != e {
		t.asked = e
		t.answer, _ = t.base.Rival(e, 1)
	}
	return t.answer
}

func (t *baseTracer) Fits(e element) bool { return t.filler(e) != none }

func (t *baseTracer) Add(e element) {
	t.Begin()
	switch filler := t.filler(e); filler {
	case none:
		fault.Abort(fault.ErrInconsistent)
	case e:
		t.base.Rekey(e, 1)
		t.isMember[e], t.asked = true, none
	default:
		t.Exchange(e, filler)
	}
}

func (t *baseTracer) Exchange(entering, leaving element) {
	t.Begin()
	t.base.Swap(entering, 1, leaving)
	t.base.Rekey(leaving, 0)
	t.asked = none
	t.inBase[entering], t.isMember[entering], t.inBase[leaving], t.isMember[leaving] = true, true, false, false
}

func (t *baseTracer) Begin() {
	for _, e := range t.hidden {
		if t.isMember[e] {
			t.base.Rekey(e, 1)
		} else {
			t.base.Rekey(e, 0)
		}
	}
	t.Settle()
}

func (t *baseTracer) Settle() { t.hidden = t.hidden[:0] }

func (t *baseTracer) Circuit(e element, list []element) []element {
	if t.inBase[e] {
		fault.Abort(fault.ErrInconsistent)
	}
	return t.rivals(e, matroid.Top, list)
}

func (t *baseTracer) Cocircuit(member element, list []element, _ int) ([]element, bool) {
	return t.rivals(member, matroid.Bottom, list), true
}

func (t *baseTracer) rivals(e element, beyond key, list []element) []element {
	for rival, _ := t.base.Rival(e, beyond); rival != none; rival, _ = t.base.Rival(e, beyond) {
		if t.isMember[rival] == t.isMember[e] {
			fault.Abort(fault.ErrInconsistent)
		}
		t.base.Rekey(rival, beyond)
		t.hidden, list = append(t.hidden, rival), append(list, rival)
		t.meter.Spend(1)
	}
	return list
}
