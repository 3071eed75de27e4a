package matroid

import (
	"slices"

	"matroidint/core/internal/system/fault"
)

// NewBase is [Matroid.NewBase] for solvers and for kinds that wrap others. Where a callback is
// involved it checks each answer, so that one which is no matroid ends in [fault.ErrInconsistent] and
// never breaks the invariants on which termination rests.
func NewBase(m Matroid, meter *Meter, keys []Key, members []Element) Base {
	base := m.NewBase(meter, keys, members)
	if !m.Costs().Callback {
		return base
	}
	return &checkedBase{base, slices.Clone(keys), Flags(len(keys), members)}
}

type checkedBase struct {
	Base
	keys   []Key
	member []bool
}

func (b *checkedBase) Rival(e Element, limit Key) (Element, Key) {
	rival, key := b.Base.Rival(e, limit)
	if rival != None && (b.member[rival] == b.member[e] || key != b.keys[e] && b.member[e] == (key > b.keys[e])) {
		fault.Abort(fault.ErrInconsistent)
	}
	return rival, key
}

func (b *checkedBase) Rekey(e Element, key Key) {
	b.keys[e] = key
	b.Base.Rekey(e, key)
}

func (b *checkedBase) Swap(e Element, key Key, other Element) {
	if b.member[e] == b.member[other] {
		fault.Abort(fault.ErrInconsistent)
	}
	b.keys[e], b.member[e], b.member[other] = key, b.member[other], b.member[e]
	b.Base.Swap(e, key, other)
}
