package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Uniform allows any set up to a size.
type Uniform struct{ n, rank int }

// NewUniform takes a rank above n to mean n.
func NewUniform(n, rank int64) (Uniform, error) {
	if err := matroid.CheckLen(n); err != nil {
		return Uniform{}, err
	}
	if rank < 0 {
		return Uniform{}, fault.Invalid("rank", "the rank is negative: %d", fault.Value(rank))
	}
	return Uniform{int(n), int(min(n, rank))}, nil
}

func (m Uniform) Len() int             { return m.n }
func (m Uniform) Costs() matroid.Costs { return matroid.Costs{Circuit: 1, Replacement: 1} }

func (m Uniform) Greedy(_ *matroid.Meter, order []element) []element {
	return slices.Clone(order[:min(m.rank, len(order))])
}

func (m Uniform) Restrict(kept []element) matroid.Matroid {
	return Uniform{len(kept), min(m.rank, len(kept))}
}

func (m Uniform) oneBlock() *Partition { return &Partition{make([]int32, m.n), []int32{int32(m.rank)}} }

func (m Uniform) NewSweep(meter *matroid.Meter) matroid.Sweep { return m.oneBlock().NewSweep(meter) }

func (m Uniform) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	return m.oneBlock().NewBase(meter, keys, members)
}
