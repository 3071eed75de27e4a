package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Backtracker is a user's own independent set, which starts empty. Package core documents it.
type Backtracker interface {
	TryAdd(e int64) (bool, error)
	Undo() error
	Close()
}

// Backtracking is a matroid known through sets that can only grow, and take back their latest addition.
type Backtracking struct{ stepwise }

// NewBacktracking takes a function that makes an empty set.
func NewBacktracking(n int64, open func() (Backtracker, error)) (*Backtracking, error) {
	if err := matroid.CheckLen(n); err != nil {
		return nil, err
	}
	return &Backtracking{stepwise{int(n), func(meter *matroid.Meter) *stepStack {
		state := fault.Must(open())
		return newStepStack(meter, state, steps{
			try: func(e int64, keep bool) (bool, error) {
				added, err := state.TryAdd(e)
				if err == nil && added && !keep {
					err = state.Undo()
				}
				return added, err
			},
			takeBack: func(int64) error { return state.Undo() },
		})
	}}}, nil
}

func (m *Backtracking) Costs() matroid.Costs {
	return matroid.Costs{Circuit: 1e4, Replacement: 2e4, Callback: true, Stepwise: true}
}

// walkingBase finds a rival by moving its stack along the base, heaviest first. That takes about as many calls as the
// base has members, so solves use a [Sketch] instead.
type walkingBase struct {
	ranking
	kind  *Backtracking
	meter *matroid.Meter
	stack matroid.Stack // opened by the first question
	held  []element
}

func (m *Backtracking) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	return &walkingBase{ranking: newRanking(meter, keys, members), kind: m, meter: meter}
}

// hold keeps as much of the stack as it can.
func (b *walkingBase) hold(set []element) {
	if b.stack == nil {
		b.stack = b.kind.NewStack(b.meter)
	}
	kept := 0
	for kept < min(len(set), len(b.held)) && set[kept] == b.held[kept] {
		kept++
	}
	b.stack.Pop(len(b.held) - kept)
	b.stack.Push(set[kept:])
	b.held = append(b.held[:kept], set[kept:]...)
}

func (b *walkingBase) Rival(e element, limit key) (element, key) {
	if b.member[e] {
		return b.answer(b.replacement(e, limit), limit)
	}
	return b.answer(b.cheapest(e, limit, func(set []element) bool {
		var fits [1]bool
		b.hold(set)
		b.stack.Probe([]element{e}, fits[:])
		return !fits[0]
	}), limit)
}

func (b *walkingBase) replacement(e element, limit key) element {
	candidates := b.candidates(e, limit)
	if len(candidates) == 0 {
		return none
	}
	// The heavier candidates are spanned by members before e, so only those down to the last candidate matter.
	at, needed := b.place(b.inside, e, b.keys[e]), b.atLeast(b.inside, b.keys[candidates[len(candidates)-1]])
	b.hold(slices.Concat(b.inside[:at], b.inside[at+1:needed]))
	found := b.stack.Extend(candidates, 1, nil)
	b.stack.Pop(len(found))
	if len(found) == 0 {
		return none
	}
	return found[0]
}
