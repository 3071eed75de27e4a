package kinds

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

// Oracle is a matroid known through an independence callback, a rank callback, or both.
type Oracle struct {
	n           int
	independent func(set []int64) (bool, error)
	rank        func(set []int64) (int64, error)
}

// NewOracle needs at least one callback. Each gets a slice that it may change but not keep.
func NewOracle(n int64, independent func([]int64) (bool, error), rank func([]int64) (int64, error)) (*Oracle, error) {
	if independent == nil && rank == nil {
		return nil, fault.Invalid("oracle", "an oracle needs an independence callback or a rank callback")
	}
	if err := matroid.CheckLen(n); err != nil {
		return nil, err
	}
	return &Oracle{int(n), independent, rank}, nil
}

func (m *Oracle) Len() int { return m.n }

func (m *Oracle) Costs() matroid.Costs {
	if m.rank == nil {
		return matroid.Costs{Circuit: 1e4, Replacement: 1e6, Callback: true, DearSweeps: true, Scans: true}
	}
	return matroid.Costs{Circuit: 1e4, Replacement: 2e4, Callback: true, DearSweeps: true}
}

// inquiry puts one caller's questions to an oracle, counts them and checks the answers.
type inquiry struct {
	*Oracle
	meter *matroid.Meter
	set   []int64
}

func (q *inquiry) assemble(parts [][]element) []int64 {
	q.set = q.set[:0]
	for _, part := range parts {
		for _, e := range part {
			q.set = append(q.set, int64(e))
		}
	}
	return q.set
}

// rankOf returns the rank of the union of parts, which earlier answers put in [least, most].
func (q *inquiry) rankOf(least, most int, parts ...[]element) int {
	q.meter.RankQueries++
	rank, err := q.rank(q.assemble(parts))
	afterCallback(q.meter, len(q.set), err)
	if rank < 0 || rank > int64(len(q.set)) {
		fault.Abort(fault.New(fault.ErrNotMatroid, "rank",
			"the oracle gave the impossible rank %d for a set of %d elements", fault.Value(rank), fault.Limit(len(q.set))))
	}
	if rank < int64(least) || rank > int64(most) {
		fault.Abort(fault.New(fault.ErrNotMatroid, "rank",
			"the oracle is not a matroid: it gave the impossible rank %d for a set of %d elements, where its earlier answers allow %d to %d",
			fault.Value(rank), len(q.set), least, most))
	}
	return int(rank)
}

// allows reports whether the union of parts is independent.
func (q *inquiry) allows(parts ...[]element) bool {
	if q.independent == nil {
		return q.rankOf(0, q.n, parts...) == len(q.set)
	}
	q.meter.IndependenceQueries++
	independent, err := q.independent(q.assemble(parts))
	afterCallback(q.meter, len(q.set), err)
	return independent
}

func (m *Oracle) Independent(meter *matroid.Meter, set []element) bool {
	return (&inquiry{Oracle: m, meter: meter}).allows(set)
}

func (m *Oracle) Rank(meter *matroid.Meter, set []element) int {
	if m.rank == nil {
		return len(m.Greedy(meter, set))
	}
	return (&inquiry{Oracle: m, meter: meter}).rankOf(0, len(set), set)
}

func (m *Oracle) Greedy(meter *matroid.Meter, order []element) []element {
	return m.NewStack(meter).Extend(order, len(order), nil)
}

// setStack passes its whole set with every question, so pushing and popping are free.
type setStack struct {
	inquiry
	held []element
}

func (m *Oracle) NewStack(meter *matroid.Meter) matroid.Stack {
	return &setStack{inquiry: inquiry{Oracle: m, meter: meter}}
}

func (s *setStack) Push(list []element) { s.held = append(s.held, list...) }
func (s *setStack) Pop(count int)       { s.held = s.held[:len(s.held)-count] }

func (s *setStack) Probe(list []element, fits []bool) {
	for at := range list {
		fits[at] = s.allows(s.held, list[at:at+1])
	}
}

// Extend asks about a whole run of elements at once. The run grows while every element of it
// enters or, with ranks, none does; so long stretches of either cost few queries.
func (s *setStack) Extend(list []element, most int, taken []element) []element {
	streak, entering := 0, true // the elements just before that all entered, or all did not
	for len(list) > 0 && most > 0 {
		run := list[:min(len(list), 1+streak/2)]
		gain := 0
		if s.rank != nil {
			gain = s.rankOf(len(s.held), len(s.held)+len(run), s.held, run) - len(s.held)
		} else {
			if !entering {
				run = run[:1]
			}
			if s.allows(s.held, run) {
				gain = len(run)
			}
		}
		if gain < len(run) && len(run) > 1 && (gain > 0 || s.rank == nil) {
			streak /= streakCut
			continue
		}
		if entering != (gain > 0) {
			streak, entering = 0, gain > 0
		}
		added := run[:min(gain, most)]
		s.held, taken, most = append(s.held, added...), append(taken, added...), most-len(added)
		list, streak = list[len(run):], streak+len(run)
	}
	return taken
}

// WithoutRanks returns the same matroid, asked only about independence if it is an oracle that can be.
func WithoutRanks(m matroid.Matroid) matroid.Matroid {
	if oracle, ok := m.(*Oracle); ok && oracle.independent != nil {
		return &Oracle{oracle.n, oracle.independent, nil}
	}
	return m
}

func (m *Oracle) Restrict(kept []element) matroid.Matroid {
	kept = slices.Clone(kept)
	return &Oracle{len(kept), renamed(m.independent, kept), renamed(m.rank, kept)}
}

func renamed[T any](callback func([]int64) (T, error), names []element) func([]int64) (T, error) {
	if callback == nil {
		return nil
	}
	return func(set []int64) (T, error) {
		for i, e := range set {
			set[i] = int64(names[e])
		}
		return callback(set)
	}
}

// oracleBase finds rivals by the binary searches of the paper's Lemma 2.4.
type oracleBase struct {
	ranking
	inquiry
}

func (m *Oracle) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	return &oracleBase{newRanking(meter, keys, members), inquiry{Oracle: m, meter: meter}}
}

func (b *oracleBase) Rival(e element, limit key) (element, key) {
	if b.member[e] {
		return b.answer(b.replacement(e, limit), limit)
	}
	single := []element{e}
	return b.answer(b.cheapest(e, limit, func(prefix []element) bool { return !b.allows(prefix, single) }), limit)
}

// replacement finds the first candidate that the base without e does not span. Only ranks can
// rule out many candidates at once; with independence alone they are tried in turn.
func (b *oracleBase) replacement(e element, limit key) element {
	candidates := b.candidates(e, limit)
	at := b.place(b.inside, e, b.keys[e])
	before, after := b.inside[:at], b.inside[at+1:]
	if b.rank == nil {
		for i := range candidates {
			if b.allows(before, after, candidates[i:i+1]) {
				return candidates[i]
			}
		}
		return none
	}
	full := len(b.inside)
	restores := func(part []element) bool { return b.rankOf(full-1, full, before, after, part) == full }
	if len(candidates) == 0 || !restores(candidates) {
		return none
	}
	for len(candidates) > 1 {
		if half := len(candidates) / 2; restores(candidates[:half]) {
			candidates = candidates[:half]
		} else {
			candidates = candidates[half:]
		}
	}
	return candidates[0]
}
