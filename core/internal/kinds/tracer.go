package kinds

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

// baseTracer makes a [matroid.Tracer] of any base. Members have key 1 there and fillers 0, and what
// has been listed is hidden.
type baseTracer struct {
	base          matroid.Holding
	meter         *matroid.Meter
	isMember      []bool
	asked, answer element // the last filler that was looked for, until the set changes
	hidden        []element
}

func newTracer(meter *matroid.Meter, m matroid.Matroid) matroid.Tracer {
	if own, ok := m.(matroid.Traceable); ok {
		return own.NewTracer(meter)
	}
	return &baseTracer{base: matroid.BaseAround(m, meter, nil, make([]key, m.Len())), meter: meter, isMember: make([]bool, m.Len()), asked: none}
}

func (t *baseTracer) filler(e element) element {
	t.meter.Spend(1)
	if t.base.Member[e] {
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
	filler := t.filler(e)
	if filler == none {
		fault.Abort(fault.ErrInconsistent)
	}
	t.Exchange(e, filler)
}

func (t *baseTracer) Exchange(entering, leaving element) {
	t.Begin()
	t.base.Place(entering, 1, leaving)
	t.isMember[leaving], t.asked = false, none
	t.isMember[entering] = true // which may have been its own filler
}

func (t *baseTracer) Begin() {
	for _, e := range t.hidden {
		t.base.Rekey(e, key(vector.Bit(t.isMember[e])))
	}
	t.Settle()
}

func (t *baseTracer) Settle() { t.hidden = t.hidden[:0] }

func (t *baseTracer) Circuit(e element, list []element) []element {
	if t.base.Member[e] {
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
