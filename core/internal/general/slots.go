package general

// A transversal matroid against a partition of capacity one is a matching of blocks to slots, with a
// copy of each element for each of its slots. The copies share a block, so at most one is chosen.

import (
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
)

const bytesPerCopy = 120

// AsSlotMatching is [AsMatching] for such a pair, in either order. It is exact whatever the epsilon.
func AsSlotMatching[W int64 | float64](s *Solver, weights []W, minimize bool, size int64) (matched Matched[W], ok bool) {
	side := slices.IndexFunc(s.Matroids[:], func(m matroid.Matroid) bool { _, is := m.(*kinds.Transversal); return is })
	if side < 0 || s.Method == Auction {
		return matched, false
	}
	transversal, other := s.Matroids[side].(*kinds.Transversal), s.Matroids[1-side]
	restrictor, restricts := other.(matroid.Restrictor)
	if _, _, isUnit := unitBlocks(other); !isUnit || !restricts || transversal.CopyCount() > matroid.MaxElements {
		return matched, false
	}
	memory.Require("a matching of slots", bytesPerCopy*float64(transversal.CopyCount()))
	copies := transversal.Copies(s.Meters[side], s.Initial)

	matroids, initial, epsilon := s.Matroids, s.Initial, s.Epsilon
	s.Matroids[side], s.Matroids[1-side] = copies.BySlot, restrictor.Restrict(copies.Origin)
	s.Initial, s.Epsilon = copies.Seated, 0
	matched, ok = AsMatching(s, matroid.Gather(weights, copies.Origin), minimize, size)
	s.Matroids, s.Initial, s.Epsilon = matroids, initial, epsilon
	if ok {
		s.Meters[0].Solver = "slots"
		matched.merge(copies.Origin, len(weights), minimize)
	}
	return matched, ok
}

// merge turns an answer on copies, which lie in the order of their elements, into one on the elements.
// An element takes the worst first share of its copies, and so the best second one. Neither side's
// bound grows: the slots get no more than before, and the blocks had that copy to choose already.
func (m *Matched[W]) merge(origin []matroid.Element, n int, minimize bool) {
	m.Set = matroid.Gather(origin, m.Set)
	if m.Cover != nil {
		isCovered, isOpen := matroid.Flags(len(origin), m.Cover), make([]bool, n)
		for own, e := range origin {
			isOpen[e] = isOpen[e] || !isCovered[own]
		}
		m.Cover = append(m.Cover[:0], matroid.Complement(n, matroid.Flagged(isOpen))...)
	}
	if m.Split == nil {
		return
	}
	worst := make([]matroid.Element, n)
	for own, e := range origin {
		lower, higher := own, int(worst[e])
		if minimize {
			lower, higher = higher, lower
		}
		if own == 0 || origin[own-1] != e || m.hasLowerShare(lower, higher) {
			worst[e] = matroid.Element(own)
		}
	}
	var finer []float64
	for at := 0; at < len(m.Finer); at += len(origin) {
		finer = append(finer, matroid.Gather(m.Finer[at:], worst)...)
	}
	m.Split, m.Finer = matroid.Gather(m.Split, worst), finer
}

// hasLowerShare compares the exact sums of all layers. Integers that have finer layers have no first one.
func (m *Matched[W]) hasLowerShare(a, b int) bool {
	if len(m.Finer) == 0 {
		return m.Split[a] < m.Split[b]
	}
	var difference wide.Real
	difference.Add(float64(m.Split[a]))
	difference.Add(-float64(m.Split[b]))
	for at := 0; at < len(m.Finer); at += len(m.Split) {
		difference.Add(m.Finer[at+a])
		difference.Add(-m.Finer[at+b])
	}
	return difference.Float() < 0
}
