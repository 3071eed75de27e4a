package core

import (
	"context"
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/cycles"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

type matchingAnswer = answer[MatchingProblem, *Matching]

// InquireMatching is [Inquire] for a matching. Its elements are indices, and [Points] are stored as a matrix.
func InquireMatching(ctx context.Context, problem MatchingProblem, matching *Matching, threads int) (q *Inquiry[MatchingProblem, *Matching], err error) {
	if err := VerifyMatching(ctx, problem, matching, threads); err != nil {
		return nil, err
	}
	if problem.Size, err = inquirySize(matching.Status, problem.Objective, problem.Size, len(matching.Indices)); err != nil {
		return nil, err
	}
	c := newCall(ctx)
	err = fault.Catch(func() {
		s := &pairing{matcher: c.newMatcher(problem, threads), isComplete: matching.Complete}
		// Its meter is never closed, since that would hand the table's buffers to other calls.
		s.opened = &opened{meter: &matroid.Meter{Check: c.check}, team: c.team(threads), reading: pairs.NewReading(problem.Minimize, problem.Limit)}
		check(s.opened.open(problem))
		s.scales, s.isClipped = pairs.Scales(s.opened.team, s.opened.table, 1), s.opened.clips(problem)
		q = newInquiry(c, s, s.answerOf(problem, matching))
	})
	return q, err
}

// pairing is the subject of an inquiry about a matching. An answer's prices are those of the table's rows,
// its columns and the size, for maximising minus the cost.
type pairing struct {
	*matcher
	opened     *opened
	scales     *scales.Seen
	isComplete bool
	// A capacity was lowered to its line's length. With required pairs it may then be lowered less.
	isClipped bool
}

func (o *opened) clips(problem MatchingProblem) bool {
	for side, capacities := range [2][]int64{problem.RowCapacities, problem.ColumnCapacities} {
		given := pairs.Loads{Capacities: capacities}
		for line := range o.counts[side] {
			if o.loads[o.side(side)].Most(line) < given.Most(line) {
				return true
			}
		}
	}
	return false
}

func (s *pairing) answerOf(problem MatchingProblem, matching *Matching) matchingAnswer {
	a := matchingAnswer{problem, matching, slices.Sorted(slices.Values(matching.Indices)), make([]float64, s.counts[0]+s.counts[1]+1)}
	if matching.Status == Infeasible {
		return a
	}
	for _, layer := range must(s.opened.readPrices(matching, problem.Size)) {
		for at, price := range slices.Concat(layer.Lines[0], layer.Lines[1], []float64{layer.Size}) {
			a.prices[at] += price
		}
	}
	return a
}

func (s *pairing) pricesOf(a matchingAnswer) pairs.Prices {
	rows, columns := s.opened.table.Shape()
	return pairs.Prices{Lines: [2][]float64{a.prices[:rows], a.prices[rows : rows+columns]}, Size: a.prices[rows+columns]}
}

func (s *pairing) traits() traits {
	return traits{elements: s.entries.count(), integers: s.entries.areIntegers(), minimize: s.problem.Minimize}
}

func (s *pairing) pins(problem MatchingProblem) lawler.Pins {
	return lawler.Pins{Require: problem.Require, Forbid: problem.Forbid}
}

func (s *pairing) addWeight(sum *wide.Real, index int64) { s.entries.add(sum, index) }

func (s *pairing) Allowance(a matchingAnswer) float64 {
	if s.entries.areIntegers() {
		return belowOne
	}
	return s.scales.Allowance(scales.Precision, func(yield func(float64) bool) {
		for at := 0; at < len(a.set) && yield(s.entries.number(a.set[at])); at++ {
		}
	})
}

func (s *pairing) find(index int64) cycles.Pair {
	o, lines := s.opened, s.entries.lines(index)
	pair := cycles.Pair{Lines: [2]int32{int32(lines[o.side(0)]), int32(lines[o.side(1)])}, Cost: math.Inf(1), Index: index}
	if s.isPair(index) {
		pair.Cost = o.reading.Sign * s.entries.number(index)
	}
	return pair
}

func (s *pairing) indexOf(row int, id int32) int64 {
	o := s.opened
	if o.rowOf != nil {
		return o.table.Position(row, id)
	}
	lines := [2]int64{int64(row), int64(o.table.Columns(row)[id])}
	return lines[o.side(0)]*int64(o.counts[1]) + lines[o.side(1)]
}

func (s *pairing) Explore(a matchingAnswer) lawler.Explorer {
	m := cycles.Matching{Table: s.opened.table, Meter: s.meters[0], IndexOf: s.indexOf, Find: s.find, Loads: s.opened.loads,
		Prices: s.pricesOf(a), IsSized: a.problem.Size.fixed, Pinned: make(map[int64]bool, len(a.set)+len(a.problem.Forbid))}
	for _, index := range a.set {
		m.Chosen = append(m.Chosen, s.find(index))
	}
	for _, index := range slices.Concat(a.problem.Require, a.problem.Forbid) {
		m.Pinned[index] = true
	}
	return cycles.NewFlows(m)
}

// surelyAllows spares a verification, which would read the whole table. Pinned pairs leave the problem,
// and its scales with them.
func (s *pairing) surelyAllows(gap float64, chosen []int64, pins lawler.Pins) bool {
	free := flipped(chosen, pins.Require)
	if s.isClipped || gap > s.Allowance(matchingAnswer{set: free})/16 {
		return false
	}
	return s.entries.areIntegers() || s.scales.StaysOne(s.scalesOf(slices.Concat(pins.Require, pins.Forbid)), s.scalesOf(free))
}

func (s *pairing) scalesOf(indices []int64) *scales.Seen {
	seen := new(scales.Seen)
	for _, index := range indices {
		seen.Add(s.entries.number(index))
	}
	return seen
}

func (s *pairing) solve(parent matchingAnswer, move *lawler.Move, pins lawler.Pins) (matchingAnswer, bool) {
	problem, matching := s.problem, new(Matching)
	problem.Require, problem.Forbid = pins.Require, pins.Forbid
	s.place(matching, flipped(parent.set, move.Flips), new(wide.Real))
	s.opened.listPrices(matching, []pairs.Prices{cycles.Repriced(s.pricesOf(parent), move)})
	// Any cycle of a flow gives a feasible one, so only the prices can be in doubt.
	if !s.surelyAllows(move.Error, matching.Indices, pins) && !holds(func() error { return s.verify(problem, nil, matching) }) {
		matching = s.solveWeighted(problem, nil, Options{})
	}
	matching.Stats, matching.Complete = s.stats(Exact, 0), s.isComplete
	return s.answerOf(problem, matching), matching.Status != Infeasible
}
