package core

import (
	"context"
	"math"
	"slices"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// VerifyMatching is [Verify] for a matching. It reads the table once, on as many threads as
// [Options.Threads] would give. A bound that is not optimal may be weaker than the prices' own.
func VerifyMatching(ctx context.Context, problem MatchingProblem, matching *Matching, threads int) error {
	if matching == nil {
		return fault.Invalid("", "the matching is nil")
	}
	if err := (Options{Threads: threads}).check(); err != nil {
		return err
	}
	if err := problem.Objective.check(problem.Size); err != nil {
		return err
	}
	if problem.hasPins() || problem.Objective != Sum {
		return fault.Catch(func() { check(newCall(ctx).newMatcher(problem, threads).confirm(matching)) })
	}
	return newCall(ctx).withTable(problem, threads, func(o *opened) {
		if err := o.verify(problem.Size, matching); err != nil {
			fault.Abort(err)
		}
	})
}

// matchingOf puts indices in the order of the table's rows.
func (o *opened) matchingOf(indices []int64) (*certificate.Matching, error) {
	rows, positions := make([]int64, len(indices)), make([]int64, len(indices))
	for at, index := range indices {
		if index < 0 || index >= o.entries {
			return nil, fault.Refuted("the set has the index %d, outside the %d entries", index, o.entries)
		}
		row, position := o.position(index)
		rows[at], positions[at] = int64(row), position
	}
	set := &certificate.Matching{Table: o.table, Loads: o.loads, Team: o.team, Meter: o.meter, Order: sortedBy(o.meter, rows, positions)}
	for _, at := range set.Order {
		set.Rows, set.Positions = append(set.Rows, int32(rows[at])), append(set.Positions, positions[at])
	}
	return set, nil
}

func (o *opened) verify(size Size, m *Matching) error {
	if m.Status < Optimal || m.Status > Infeasible {
		return fault.Refuted("unknown status %d", m.Status)
	}
	if m.Shortage < NoShortage || m.Shortage > SizeTooSmall || (m.Status == Infeasible) != (m.Shortage != NoShortage) {
		return fault.Refuted("the shortage %d does not go with the status %d", m.Shortage, m.Status)
	}
	if len(m.Rows) != len(m.Indices) || len(m.Columns) != len(m.Indices) {
		return fault.Refuted("there are %d rows and %d columns for %d pairs", len(m.Rows), len(m.Columns), len(m.Indices))
	}
	set, err := o.matchingOf(m.Indices)
	if err != nil {
		return err
	}
	if err := o.readCover(set, m, size); err != nil {
		return err
	}
	if m.Status != Infeasible {
		if set.Layers, err = o.readPrices(m, size); err != nil {
			return err
		}
	}
	found, err := set.Examine()
	if err != nil {
		return err
	}
	lines := [2][]int64{m.Rows, m.Columns}
	for at, from := range set.Order {
		if lines[o.side(0)][from] != int64(set.Rows[at]) || lines[o.side(1)][from] != int64(found.Arcs[at].Column) {
			return fault.Refuted("entry %d is not at (%d, %d)", m.Indices[from], m.Rows[from], m.Columns[from])
		}
	}
	if err := o.checkLoads(found, m.Status != Infeasible); err != nil {
		return err
	}
	if excess := o.excess(m.Value, m.IntValue, found); !(math.Abs(excess) <= o.slack(found)) {
		return fault.Refuted("the set weighs %v, not %v", -o.reading.Sign*found.Weight.Float(), m.Value)
	}
	if m.Status == Infeasible {
		return o.verifyShortage(size, m, found, true)
	}
	return o.verifyBound(size, m, set.Layers, found)
}

func (o *opened) readCover(set *certificate.Matching, m *Matching, size Size) error {
	if m.Status != Infeasible && !size.largest {
		return nil
	}
	if len(m.RowCover) != o.counts[0] || len(m.ColumnCover) != o.counts[1] {
		return fault.Refuted("there is no cover of the %d rows and %d columns to prove how large a set can be", o.counts[0], o.counts[1])
	}
	covers, shortage := [2][]bool{m.RowCover, m.ColumnCover}, o.shortage(m.Shortage)
	set.Cover = &[2][]bool{covers[o.side(0)], covers[o.side(1)]}
	for side, short := range []Shortage{RowsShort, ColumnsShort} {
		set.CoverLimits[side] = o.loads[side].Most
		if shortage == short || shortage == SizeTooSmall {
			set.CoverLimits[side] = o.loads[side].Least
		}
	}
	return nil
}

// readPrices gives the layers as those of maximising minus the cost.
func (o *opened) readPrices(m *Matching, size Size) ([]pairs.Prices, error) {
	if len(m.SizePrices) == 0 && o.table.Reading().Unweighted {
		m = o.withCountingPrices(m, size)
	}
	count, lists := len(m.SizePrices), [3][]float64{m.RowPrices, m.ColumnPrices, m.SizePrices}
	if count == 0 || count > mostLayers || len(m.RowPrices) != count*o.counts[0] || len(m.ColumnPrices) != count*o.counts[1] {
		return nil, fault.Refuted("there are %d, %d and %d prices for %d rows, %d columns and the size",
			len(m.RowPrices), len(m.ColumnPrices), count, o.counts[0], o.counts[1])
	}
	for at, prices := range lists {
		if bad := slices.IndexFunc(prices, func(price float64) bool { return price-price != 0 }); bad >= 0 {
			return nil, fault.Refuted("a price is %v", prices[bad])
		}
		if o.reading.Sign > 0 {
			lists[at] = negated(slices.Clone(prices))
		}
	}
	layers := make([]pairs.Prices, count)
	for at := range layers {
		layers[at].Size = lists[2][at]
		for side, lines := range o.counts {
			layers[at].Lines[o.side(side)] = lists[side][at*lines:][:lines]
		}
	}
	return layers, nil
}

// withCountingPrices gives the weight of one to the size if there is one, and otherwise to the cover.
func (o *opened) withCountingPrices(m *Matching, size Size) *Matching {
	priced := Matching{RowPrices: make([]float64, o.counts[0]), ColumnPrices: make([]float64, o.counts[1]), SizePrices: []float64{1}}
	if size.fixed {
		return &priced
	}
	priced.SizePrices[0] = 0
	for side, cover := range [][]bool{m.RowCover, m.ColumnCover} {
		for line, covered := range cover[:min(len(cover), o.counts[side])] {
			if covered {
				[][]float64{priced.RowPrices, priced.ColumnPrices}[side][line] = 1
			}
		}
	}
	return &priced
}

func (o *opened) checkLoads(found *certificate.Findings, withMinimums bool) error {
	for side, loads := range found.Loads {
		noun, at := []string{"row", "column"}[o.side(side)], []func(int) fault.Detail{fault.Row[int], fault.Column[int]}[o.side(side)]
		for line, load := range loads {
			if most := o.loads[side].Most(line); load > most {
				return fault.Refuted("%s %d is in %d pairs, and its capacity is %d", noun, at(line), fault.Value(load), fault.Limit(most))
			}
			if least := o.loads[side].Least(line); load < least && withMinimums {
				return fault.Refuted("%s %d is in %d pairs, and its minimum is %d", noun, line, load, least)
			}
		}
	}
	return nil
}

// excess is how much better a claimed number is than the set's weight.
func (o *opened) excess(rounded float64, exact int64, found *certificate.Findings) float64 {
	var claimed wide.Real
	if o.table.Reading().Integers {
		claimed.AddInteger(exact)
	} else {
		claimed.Add(rounded)
	}
	if o.reading.Sign > 0 {
		claimed = *claimed.Negated()
	}
	claimed.Subtract(&found.Weight)
	return claimed.Float()
}

// slack is the error that floats are allowed.
func (o *opened) slack(found *certificate.Findings) float64 {
	if o.table.Reading().Integers {
		return 0
	}
	return found.Magnitude
}

func (o *opened) needs(side int) (sum int64) {
	for line := range o.counts[o.side(side)] {
		sum += o.loads[side].Least(line)
	}
	return sum
}

func (o *opened) verifyShortage(size Size, m *Matching, found *certificate.Findings, isLargest bool) error {
	counted, proved := size.fixed && !size.largest, false
	switch o.shortage(m.Shortage) {
	case SizeTooLarge:
		proved = counted && found.Allowed < size.count && (!isLargest || found.Allowed == int64(len(m.Indices)))
	case RowsShort:
		proved = found.Allowed < o.needs(0)
	case ColumnsShort:
		proved = found.Allowed < o.needs(1)
	case SizeTooSmall:
		proved = counted && o.needs(0)+o.needs(1)-found.Allowed > size.count
	}
	if !proved {
		return fault.Refuted("the status is infeasible, but the cover allows %d pairs, which does not prove it", found.Allowed)
	}
	return nil
}

func (o *opened) verifyBound(size Size, m *Matching, layers []pairs.Prices, found *certificate.Findings) error {
	count := int64(len(m.Indices))
	least, most := count, size.count // the sizes that the bound must hold for
	switch {
	case !size.fixed:
		least, most = 0, o.table.Entries()
	case size.largest:
		most = found.Allowed
	}
	if size.fixed && (count > most || count < most && m.Status != Limit) {
		return fault.Refuted("the set has %d pairs, and should have %d", count, most)
	}
	var price wide.Real
	for _, layer := range layers {
		price.Add(layer.Size)
	}
	gap := found.Gap + max(price.Clamped()*float64(most-count), price.Clamped()*float64(least-count))
	claimed, slack := o.excess(m.Bound, m.IntBound, found), o.slack(found)
	integers := o.table.Reading().Integers
	gap = settledGap(gap, integers)
	allowance := 0.0
	if !integers && gap > 0 && (m.Status == Optimal || gap > claimed+slack) {
		allowance = found.Allowance()
	}
	slack = max(slack, allowance)
	switch {
	case !(gap <= claimed+slack):
		return fault.Refuted("the prices leave a gap of %v, and the bound %v claims one of %v", gap, m.Bound, claimed)
	case m.Status == Optimal && (math.Abs(claimed) > slack || gap > allowance):
		return fault.Refuted("the status is optimal, but the value is %v, the bound %v and the gap of the prices %.3g", m.Value, m.Bound, gap)
	}
	return nil
}

// settledGap allows for the rounding in the gap's own sum, of which whole prices have none while it
// stays small. Values that are whole cannot differ by a fraction.
func settledGap(gap float64, integers bool) float64 {
	if integers && gap < 0x1p50 {
		return math.Floor(gap + min(0.5, 1e-9*gap))
	}
	return gap * (1 - certificate.Tolerance)
}
