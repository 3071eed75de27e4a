package matching

// This file settles what the costs have no say in: whether the loads can be met, and how many pairs
// there are to be. It leaves a first feasible set, or the proof that there is none.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

func allowMany(l pairs.Limits) bool {
	isMany := func(load int32) bool { return load > 1 }
	return slices.ContainsFunc(l.Most, isMany) || slices.ContainsFunc(l.Least, isMany)
}

// findFeasible finds a set that meets the minimums and has a size: MaxSize, or AnySize for the
// smallest. It returns the largest size that it has not ruled out. A deadline can leave the set too
// small, but does not cut short the minimums.
func (s *Job) findFeasible(size int64) (most int64) {
	if size == matroid.AnySize && !s.HasMinimums() {
		s.feasible = true
		return math.MaxInt64
	}
	cover, most := s.SmallerSide()
	if size >= 0 {
		most = min(most, size)
	}
	grow, chosen := s.startGrowing(size)
	if s.Shortage == pairs.NoShortage && size != matroid.AnySize {
		s.attempt(func() {
			tighter := grow(most)
			if tighter != nil {
				cover, most = tighter, none
			}
		})
	}
	s.Pairs = chosen()
	if most == none {
		most = int64(len(s.Pairs))
	}
	switch {
	case s.Shortage != pairs.NoShortage:
	case size == matroid.MaxSize:
		s.Cover = cover
	case size > most && !s.Interrupted:
		s.Cover, s.Shortage = cover, pairs.TooLarge
	case size > most:
		most = size
	}
	s.feasible = s.Shortage == pairs.NoShortage && !s.Interrupted
	return most
}

// startGrowing returns a set that meets the minimums, in the form of a way to grow it and to list it.
func (s *Job) startGrowing(size int64) (grow func(target int64) *[2][]bool, chosen func() []Pair) {
	start := s.Initial
	if size >= 0 && int64(len(start)) > size {
		start = start[:size]
	}
	if s.Graph() != nil && s.IsUnit() {
		m := newMatcher(s.Meter, s.Graph(), start)
		return m.grow, m.chosen
	}
	limits := s.Limits()
	f := s.newFlow(limits)
	if s.HasMinimums() {
		s.meetMinimums(f, limits, size)
	} else {
		for _, pair := range start {
			f.add(pair)
		}
	}
	most := [2][]int32{limits[Rows].Most, limits[Columns].Most}
	return func(target int64) *[2][]bool { return f.grow(most, target) }, f.chosen
}

// meetMinimums finds a smallest set that does. First come as many pairs as can count toward two
// minimums. The rows and the columns that are then short can reach no common line, so each side
// makes up its own lack without harm to the other.
func (s *Job) meetMinimums(f *flow, limits [2]pairs.Limits, size int64) {
	var least [2][]int32
	for side, own := range limits {
		least[side] = make([]int32, len(own.Least))
		for i := range own.Least {
			least[side][i] = min(own.Least[i], max(1, own.Most[i]))
		}
	}
	shared := f.grow(least, math.MaxInt64)
	for side, shortage := range []pairs.Shortage{pairs.RowMinimums, pairs.ColumnMinimums} {
		most, lack := [2][]int32{limits[Rows].Most, limits[Columns].Most}, int64(0)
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
	if size >= 0 && size < int64(len(f.links)) {
		s.Cover, s.Shortage = shared, pairs.TooSmall
	}
}
