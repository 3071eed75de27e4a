package kinds

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// State is a user's own independent set, which starts empty. Package core documents it.
type State interface {
	Add(e int64) error
	Remove(e int64) error
	CanAdd(e int64) (bool, error)
	Circuit(e int64) ([]int64, error)
	Close()
}

// Incremental is a matroid known through a user's stateful sets, so no whole set is ever passed.
type Incremental struct {
	stepwise
	open func() (State, error)
}

// NewIncremental takes a function that makes an empty set.
func NewIncremental(n int64, open func() (State, error)) (*Incremental, error) {
	if err := matroid.CheckLen(n); err != nil {
		return nil, err
	}
	return &Incremental{stepwise{int(n), func(meter *matroid.Meter) *stepStack {
		state := fault.Must(open())
		return newStepStack(meter, state, steps{
			try: func(e int64, keep bool) (bool, error) {
				fits, err := state.CanAdd(e)
				if err == nil && fits && keep {
					err = state.Add(e)
				}
				return fits, err
			},
			takeBack: state.Remove,
		})
	}}, open}, nil
}

func (m *Incremental) Costs() matroid.Costs {
	return matroid.Costs{Circuit: 1e3, Replacement: 1e5, Callback: true, Stepwise: m.n >= sweptFrom, DearSweeps: m.n < sweptFrom}
}

// session counts the questions to one state, and aborts on its errors.
type session struct {
	state State
	meter *matroid.Meter
}

func (s session) add(e element)    { afterCallback(s.meter, 0, s.state.Add(int64(e))) }
func (s session) remove(e element) { afterCallback(s.meter, 0, s.state.Remove(int64(e))) }

func (s session) canAdd(e element) bool {
	s.meter.IndependenceQueries++
	can, err := s.state.CanAdd(int64(e))
	afterCallback(s.meter, 0, err)
	return can
}

type incrementalBase struct {
	ranking
	session
}

func (m *Incremental) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &incrementalBase{newRanking(meter, keys, members), session{fault.Must(m.open()), meter}}
	meter.Defer(b.state.Close)
	for _, e := range members {
		b.add(e)
	}
	return b
}

func (b *incrementalBase) Rival(e element, limit key) (element, key) {
	if b.member[e] {
		return b.answer(b.replacement(e, limit), limit)
	}
	b.meter.IndependenceQueries++
	circuit, err := b.state.Circuit(int64(e))
	afterCallback(b.meter, 0, err)
	cheapest := none
	for _, f := range circuit {
		if f == int64(e) {
			continue
		}
		if f < 0 || f >= int64(len(b.member)) || !b.member[f] {
			fault.Abort(fault.New(fault.ErrNotMatroid, "circuit", "the circuit of element %d names element %d, which is not in the set", fault.Element(e), fault.Value(f)))
		}
		if b.keys[f] < limit {
			cheapest, limit = element(f), b.keys[f]
		}
	}
	return cheapest, limit
}

func (b *incrementalBase) replacement(e element, limit key) element {
	candidates, found := b.candidates(e, limit), none
	if len(candidates) == 0 {
		return none
	}
	b.remove(e)
	for _, candidate := range candidates {
		if b.canAdd(candidate) {
			found = candidate
			break
		}
	}
	b.add(e)
	return found
}

func (b *incrementalBase) Swap(e element, key key, other element) {
	b.ranking.Swap(e, key, other)
	if !b.member[e] {
		e, other = other, e
	}
	b.remove(other)
	b.add(e)
}
