// Package largest settles what the costs of a matching problem have no say in: whether the loads can
// be met, and how many pairs there can be. It gives such a set, or a cover that proves there is none.
//
// Under any capacities it is Dinic's method (flow.go), each phase of which reads the table about once.
// A sparse table with capacities of one gets a greedy pass, and then push-relabel (matcher.go), which
// reads it about three times between two searches.
package largest

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

const none = -1

// Search is one question, and then its answer.
type Search struct {
	pairs.Problem // AnySize asks for the smallest set that meets the minimums
	Meter         *matroid.Meter
	Gaps          bool         // an entry may be no pair
	Initial       []pairs.Pair // within the capacities

	Pairs []pairs.Pair // in the order of their rows
	// Cover proves the shortage if there is one, and for MaxSize that no set is larger than it allows.
	Cover    *[2][]bool
	Shortage pairs.Shortage
}

// Run returns the largest size that it has not ruled out. What it gives to attempt may be cut short by
// a deadline, which can leave the set too small, but does not cut short the minimums.
func (s *Search) Run(attempt func(work func()) (finished bool)) (most int64) {
	cover, most := s.SmallerSide()
	if s.Size >= 0 {
		most = min(most, s.Size)
	}
	grow, chosen := s.startGrowing()
	var tighter *[2][]bool
	finished := true
	if s.Shortage == pairs.NoShortage && s.Size != matroid.AnySize {
		finished = attempt(func() { tighter = grow(most) })
	}
	s.Pairs = chosen()
	if tighter != nil {
		cover, most = tighter, int64(len(s.Pairs))
	}
	switch {
	case s.Shortage != pairs.NoShortage:
	case s.Size == matroid.MaxSize:
		s.Cover = cover
	case s.Size > most && finished:
		s.Cover, s.Shortage = cover, pairs.TooLarge
	case s.Size > most:
		most = s.Size
	}
	return most
}

// startGrowing returns a set that meets the minimums, in the form of a way to grow it and to list it.
func (s *Search) startGrowing() (grow func(target int64) *[2][]bool, chosen func() []pairs.Pair) {
	start := s.Initial
	if s.Size >= 0 && int64(len(start)) > s.Size {
		start = start[:s.Size]
	}
	if g := s.Graph(); g != nil && s.IsUnit() {
		m := &matcher{graph: g, meter: s.Meter, entry: g.EntriesOf(start), size: int64(len(start))}
		return m.grow, func() []pairs.Pair { return g.PairsOf(m.entry) }
	}
	limits := s.Limits()
	f := s.newFlow(limits)
	if s.HasMinimums() {
		s.meetMinimums(f, limits)
	} else {
		for _, pair := range start {
			f.add(pair)
		}
	}
	most := [2][]int32{limits[pairs.Rows].Most, limits[pairs.Columns].Most}
	return func(target int64) *[2][]bool { return f.grow(most, target) }, f.chosen
}

// meetMinimums finds a smallest set that does. First come as many pairs as can count toward two
// minimums. The rows and the columns that are then short can reach no common line, so each side
// makes up its own lack without harm to the other.
func (s *Search) meetMinimums(f *flow, limits [2]pairs.Limits) {
	var least [2][]int32
	for side, own := range limits {
		least[side] = make([]int32, len(own.Least))
		for i := range own.Least {
			least[side][i] = min(own.Least[i], max(1, own.Most[i]))
		}
	}
	shared := f.grow(least, math.MaxInt64)
	for side, shortage := range []pairs.Shortage{pairs.RowMinimums, pairs.ColumnMinimums} {
		most, lack := [2][]int32{limits[pairs.Rows].Most, limits[pairs.Columns].Most}, int64(0)
		most[side] = make([]int32, len(least[side]))
		for i, load := range f.load[side] {
			most[side][i], lack = max(load, limits[side].Least[i]), lack+int64(max(0, limits[side].Least[i]-load))
		}
		blocked := f.grow(most, int64(len(f.links))+lack)
		if blocked != nil {
			most[side] = limits[side].Least
			*f = *s.newFlow(limits)
			s.Cover, s.Shortage = f.grow(most, math.MaxInt64), shortage
			return
		}
	}
	if s.Size >= 0 && s.Size < int64(len(f.links)) {
		s.Cover, s.Shortage = shared, pairs.TooSmall
	}
}
