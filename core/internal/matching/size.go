package matching

// This file settles what the costs have no say in: whether the loads can be met, and how many pairs
// there are to be. It leaves a first feasible set, or the proof that there is none.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

// limits are one side's loads, line by line.
type limits struct{ least, most []int32 }

func (l limits) allowMany() bool {
	isMany := func(load int32) bool { return load > 1 }
	return slices.ContainsFunc(l.most, isMany) || slices.ContainsFunc(l.least, isMany)
}

func total(loads []int32) (sum int64) {
	for _, load := range loads {
		sum += int64(load)
	}
	return sum
}

func (s *Job) graph() *pairs.Graph { return pairs.GraphOf(s.Table) }
func (s *Job) hasMinimums() bool {
	return s.Loads[Rows].HasMinimums() || s.Loads[Columns].HasMinimums()
}

func (s *Job) count(side int) int {
	rows, columns := s.Table.Shape()
	return [2]int{rows, columns}[side]
}

// limits gives a row with no entries no capacity, so that a size can be seen to fill the others.
func (s *Job) limits() (both [2]limits) {
	for side := range both {
		own := limits{make([]int32, s.count(side)), make([]int32, s.count(side))}
		for i := range own.most {
			own.least[i], own.most[i] = int32(s.Loads[side].Least(i)), int32(s.Loads[side].Most(i))
			if side == Rows && len(s.Table.Columns(i)) == 0 {
				own.most[i] = 0
			}
		}
		both[side] = own
	}
	return both
}

// smallerSide returns the cover that is one whole side, and how many pairs it allows.
func (s *Job) smallerSide() (cover *[2][]bool, allowed int64) {
	cover = &[2][]bool{make([]bool, s.count(Rows)), make([]bool, s.count(Columns))}
	rows, room := cover[Rows], [2]int64{s.Loads[Rows].Room(len(cover[Rows])), s.Loads[Columns].Room(len(cover[Columns]))}
	for i := range rows {
		rows[i] = true
	}
	if graph := s.graph(); graph != nil {
		for i, end := range graph.Starts[1:] {
			if graph.Starts[i] == end {
				rows[i], room[Rows] = false, room[Rows]-s.Loads[Rows].Most(i)
			}
		}
	}
	if room[Columns] <= room[Rows] {
		clear(rows)
		for j := range cover[Columns] {
			cover[Columns][j] = true
		}
	}
	return cover, min(room[Rows], room[Columns])
}

// findFeasible finds a set that meets the minimums and has a size: MaxSize, or AnySize for the
// smallest. It returns the largest size that it has not ruled out. A deadline can leave the set too
// small, but does not cut short the minimums.
func (s *Job) findFeasible(size int64) (most int64) {
	if size == matroid.AnySize && !s.hasMinimums() {
		s.feasible = true
		return math.MaxInt64
	}
	cover, most := s.smallerSide()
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
	if s.graph() != nil && s.Loads[Rows].IsUnit() && s.Loads[Columns].IsUnit() {
		m := newMatcher(s.Meter, s.graph(), start)
		return m.grow, m.chosen
	}
	limits := s.limits()
	f := s.newFlow(limits)
	if s.hasMinimums() {
		s.meetMinimums(f, limits, size)
	} else {
		for _, pair := range start {
			f.add(pair)
		}
	}
	most := [2][]int32{limits[Rows].most, limits[Columns].most}
	return func(target int64) *[2][]bool { return f.grow(most, target) }, f.chosen
}

// meetMinimums finds a smallest set that does. First come as many pairs as can count toward two
// minimums. The rows and the columns that are then short can reach no common line, so each side
// makes up its own lack without harm to the other.
func (s *Job) meetMinimums(f *flow, limits [2]limits, size int64) {
	var least [2][]int32
	for side, own := range limits {
		least[side] = make([]int32, len(own.least))
		for i := range own.least {
			least[side][i] = min(own.least[i], max(1, own.most[i]))
		}
	}
	shared := f.grow(least, math.MaxInt64)
	for side, shortage := range []pairs.Shortage{pairs.RowMinimums, pairs.ColumnMinimums} {
		most, lack := [2][]int32{limits[Rows].most, limits[Columns].most}, int64(0)
		most[side] = make([]int32, len(least[side]))
		for i, load := range f.load[side] {
			most[side][i], lack = max(load, limits[side].least[i]), lack+int64(max(0, limits[side].least[i]-load))
		}
		blocked := f.grow(most, int64(len(f.links))+lack)
		if blocked != nil {
			most[side] = limits[side].least
			*f = *s.newFlow(limits)
			s.Cover, s.Shortage = f.grow(most, math.MaxInt64), shortage
			return
		}
	}
	if size >= 0 && size < int64(len(f.links)) {
		s.Cover, s.Shortage = shared, pairs.TooSmall
	}
}
