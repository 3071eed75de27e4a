package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
)

// Dual has for bases the complements of another matroid's.
type Dual struct{ inner matroid.Matroid }

// NewDual returns the dual of inner.
func NewDual(inner matroid.Matroid) matroid.Matroid {
	if again, ok := inner.(Dual); ok {
		return again.inner
	}
	return Dual{inner}
}

func (m Dual) Len() int { return m.inner.Len() }

func (m Dual) Costs() matroid.Costs {
	costs := m.inner.Costs()
	costs.Circuit, costs.Replacement, costs.Scans = costs.Replacement, costs.Circuit, false
	return costs
}

// Greedy keeps what the inner matroid leaves when it chooses in the opposite order.
func (m Dual) Greedy(meter *matroid.Meter, order []element) []element {
	opposite := matroid.Ahead(m.Len(), order)
	slices.Reverse(opposite)
	taken := matroid.Flags(m.Len(), m.inner.Greedy(meter, opposite))
	meter.Spend(m.Len())
	return slices.DeleteFunc(slices.Clone(order), func(e element) bool { return taken[e] })
}

func (m Dual) NewSweep(meter *matroid.Meter) matroid.Sweep {
	sweep, opposite := matroid.NewSweep(m.inner, meter), make([]element, m.Len())
	return func(order []element, rivals []int32) {
		copy(opposite, order)
		slices.Reverse(opposite)
		sweep(opposite, rivals)
		slices.Reverse(rivals)
		for place, rival := range rivals {
			rivals[place] = int32(len(order)) - 1 - rival
		}
	}
}

// dualBase is the complement of the inner base under negated keys, so circuits and cocircuits
// change places.
type dualBase struct{ inner matroid.Base }

func (m Dual) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	negated := make([]key, len(keys))
	for e, key := range keys {
		negated[e] = -key
	}
	return dualBase{m.inner.NewBase(meter, negated, matroid.Complement(m.Len(), members))}
}

func (b dualBase) Rival(e element, limit key) (element, key) {
	rival, key := b.inner.Rival(e, -limit)
	return rival, -key
}

func (b dualBase) Rekey(e element, key key)               { b.inner.Rekey(e, -key) }
func (b dualBase) Swap(e element, key key, other element) { b.inner.Swap(e, -key, other) }
