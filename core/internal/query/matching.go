package query

// This file is the subject of a matching, whose elements are the indices of a table. A cut leaves a table
// without some pairs, and loads that are less by the required ones.

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/check"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/plan"
	"matroidint/core/internal/query/cycles"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

type pairing struct {
	*call.Call
	tables.Problem
	// These are read only once a query needs them.
	entries tables.Entries
	counts  [2]int
	isPart  bool
}

func Matching(c *call.Call, problem tables.Problem) Subject[model.Prices] {
	return &pairing{Call: c, Problem: problem}
}

func (s *pairing) with(work func(*tables.Opened)) {
	tables.With(s.Meters[0], s.Team(), s.Problem, work)
}

func (s *pairing) size() int64           { return s.Size }
func (s *pairing) meter() *matroid.Meter { return s.Meters[0] }
func (s *pairing) contradiction() error  { return fault.ErrInconsistent }

func (s *pairing) weights() model.Weights {
	if s.entries == nil {
		s.with(func(o *tables.Opened) { s.entries, s.counts = o.Entries(), o.Counts })
	}
	return s.entries
}

func (s *pairing) solve(options call.Options) (answer *model.Answer[model.Prices]) {
	s.with(func(o *tables.Opened) { answer = plan.Match(s.Call, o, options) })
	return answer
}

func (s *pairing) verify(answer *model.Answer[model.Prices]) (err error) {
	if s.isPart { // the places have been checked in the whole table
		answer.Proof.Places = [2][]int64{}
	}
	s.with(func(o *tables.Opened) { err = check.Matching(o, answer) })
	return err
}

func (s *pairing) ruleOut(cover model.Cover) (err error) {
	s.with(func(o *tables.Opened) { err = check.Shortage(o, cover) })
	return err
}

func (s *pairing) checkStart(options call.Options) {
	model.CheckPrices(options.Prices, s.counts[0]+s.counts[1]+1)
	if len(options.Initial) > 0 {
		s.with(func(o *tables.Opened) { o.LocateInitial(options.Initial) })
	}
}

func (s *pairing) fit(list []int64) (fitting []int64) {
	loads := [2][]int64{make([]int64, s.counts[0]), make([]int64, s.counts[1])}
	for _, index := range list {
		lines := s.entries.Lines(index)
		row, column := &loads[0][lines[0]], &loads[1][lines[1]]
		if *row < s.Loads[0].Most(lines[0]) && *column < s.Loads[1].Most(lines[1]) {
			*row, *column, fitting = *row+1, *column+1, append(fitting, index)
		}
	}
	return fitting
}

func (s *pairing) without(c cut) (_ rest[model.Prices], origin []int64) {
	left := &pairing{Call: s.Call, Problem: s.Problem, isPart: true}
	left.Size = c.restSize()
	left.Table, origin = s.entries.Without(s.meter(), c.pinned, c.floor, c.counting)
	if c.counting {
		left.Limit, left.Minimize = nil, false
	}
	for side := 0; side < len(s.counts) && len(c.Require) > 0; side++ {
		own := pairs.Loads{Minimums: make([]int64, s.counts[side]), Capacities: make([]int64, s.counts[side])}
		for line := range s.counts[side] {
			own.Minimums[line], own.Capacities[line] = s.Loads[side].Least(line), s.Loads[side].Most(line)
		}
		left.Loads[side] = own
	}
	for _, index := range c.Require {
		lines := s.entries.Lines(index)
		if !s.entries.IsPair(index) {
			fault.Abort(fault.Invalid("require", "the required entry (%d, %d) is no pair", fault.Row(lines[0]), fault.Column(lines[1])))
		}
		if weight := s.entries.Of(index).Real; !wide.IsFinite(weight) {
			fault.Abort(tables.BadWeight(lines[0], lines[1], weight))
		}
		for side, line := range lines {
			own := left.Loads[side]
			own.Minimums[line], own.Capacities[line] = max(0, own.Minimums[line]-1), own.Capacities[line]-1
		}
	}
	return left, origin
}

func (s *pairing) placesOf(set []int64) [2][]int64 {
	places := [2][]int64{make([]int64, len(set)), make([]int64, len(set))}
	for at, index := range set {
		lines := s.entries.Lines(index)
		places[0][at], places[1][at] = int64(lines[0]), int64(lines[1])
	}
	return places
}

func (s *pairing) arrange(answer *model.Answer[model.Prices]) {
	answer.Set = matroid.Gather(answer.Set, tables.SortedBy(s.meter(), s.placesOf(answer.Set)[0], answer.Set))
	answer.Proof.Places, answer.Proof.Complete = s.placesOf(answer.Set), false
}

func (s *pairing) checkArranged(answer *model.Answer[model.Prices]) error {
	for at, index := range answer.Set {
		row, column := answer.Proof.Places[0][at], answer.Proof.Places[1][at]
		if !s.entries.IsPair(index) || s.entries.Lines(index) != [2]int{int(row), int(column)} {
			return fault.Refuted("entry %d is no pair at (%d, %d)", fault.Element(index), row, column)
		}
	}
	return nil
}

// flows makes a matching [explorable]. An answer's prices are those of the table's rows, its columns and the
// size, for maximising minus the cost.
type flows struct {
	*pairing
	opened *tables.Opened
	scales *scales.Seen
	// A capacity was lowered to its line's length. With required pairs it may then be lowered less.
	isClipped bool
}

func (s *pairing) explorable() explorable[model.Prices] {
	s.weights()
	// This meter is never closed, since that would hand the table's buffers to other calls.
	o := tables.Open(&matroid.Meter{Check: s.meter().Check}, s.Team(), s.Problem)
	f := flows{pairing: s, opened: o, scales: pairs.Scales(o.Team, o.Table, 1)}
	for side, loads := range tables.Turn(o, o.Loads) {
		for line := range s.counts[side] {
			f.isClipped = f.isClipped || loads.Most(line) < s.Loads[side].Most(line)
		}
	}
	return f
}

func (f flows) traits() traits { return traits{scales: f.scales, minimize: f.Minimize} }

func (f flows) pricesOf(answer *model.Answer[model.Prices]) []float64 {
	prices := make([]float64, f.counts[0]+f.counts[1]+1)
	for _, layer := range fault.Must(check.Layers(f.opened, answer)) {
		for at, price := range layer.All() {
			prices[at] += price
		}
	}
	return prices
}

func (f flows) layerOf(prices []float64) pairs.Prices {
	return pairs.PricesOf(prices, f.counts[f.opened.Side(0)])
}

func (f flows) find(index int64) cycles.Pair {
	lines := tables.Turn(f.opened, f.entries.Lines(index))
	pair := cycles.Pair{Lines: [2]int32{int32(lines[0]), int32(lines[1])}, Cost: math.Inf(1), Index: index}
	if f.entries.IsPair(index) {
		pair.Cost = f.opened.Table.Reading().Sign * f.entries.Of(index).Real
	}
	return pair
}

func (f flows) explore(around Found[model.Prices]) lawler.Explorer {
	m := cycles.Matching{Table: f.opened.Table, Meter: f.meter(), IndexOf: f.opened.Index, Find: f.find, Loads: f.opened.Loads,
		Prices: f.layerOf(around.prices), IsSized: f.Size != matroid.AnySize, Pinned: make(map[int64]bool, len(around.set)+len(around.Forbid))}
	for _, index := range around.set {
		m.Chosen = append(m.Chosen, f.find(index))
	}
	for _, index := range slices.Concat(around.Require, around.Forbid) {
		m.Pinned[index] = true
	}
	return cycles.NewFlows(m)
}

func (f flows) moved(from Found[model.Prices], move *lawler.Move) model.Prices {
	return f.opened.Prices([]pairs.Prices{cycles.Repriced(f.layerOf(from.prices), move)})
}

// isSure spares a read of the whole table. Any cycle of a flow gives a feasible one, so only the prices can
// be in doubt. Pinned pairs leave the problem, and its scales with them.
func (f flows) isSure(free []int64, pins lawler.Pins) bool {
	scalesOf := func(indices []int64) *scales.Seen {
		seen := new(scales.Seen)
		for _, index := range indices {
			seen.Add(f.entries.Of(index).Real)
		}
		return seen
	}
	return !f.isClipped && (f.entries.AreIntegers() || f.scales.StaysOne(scalesOf(slices.Concat(pins.Require, pins.Forbid)), scalesOf(free)))
}
