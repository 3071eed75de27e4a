package core

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"matroidint/core/internal/general"
	bipartite "matroidint/core/internal/matching"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Upper estimates of working memory, beyond what a table checks for itself.
const (
	matchBytesPerLine  = 200
	cacheBytesPerRow   = 400
	matchBytesPerPair  = 160
	scanBytesPerColumn = 64 // for each thread
)

// MatchingProblem asks for the best set of a table's pairs in which every row and every column has a
// load between its limits.
type MatchingProblem struct {
	Table Table
	// Each list of limits has one number for all, or one for each line. Empty ones mean a capacity
	// of one, and a minimum of zero.
	RowCapacities, ColumnCapacities []int64
	RowMinimums, ColumnMinimums     []int64
	// Limit, if not nil, is the worst weight that a pair may have.
	Limit    *float64
	Size     Size
	Minimize bool
	// Require, Forbid and Objective are as in [Query], with indices for elements. The proof is for the
	// other pairs, with the loads and the size that the required ones leave. With any of them, an initial
	// set is refused, and [Points] are stored as a matrix.
	Require, Forbid []int64
	Objective       Objective
}

// Shortage says why a matching problem is infeasible.
type Shortage int

// The cover of a [Matching] proves each shortage. Under given limits, a cover allows as many pairs as
// the limits of its lines, plus the pairs that are in none of them.
const (
	NoShortage = Shortage(pairs.NoShortage)
	// SizeTooLarge: under the capacities, the cover allows less than the size.
	SizeTooLarge = Shortage(pairs.TooLarge)
	// RowsShort: under the rows' minimums and the columns' capacities, it allows less than the rows need.
	RowsShort = Shortage(pairs.RowMinimums)
	// ColumnsShort is the same for the other side.
	ColumnsShort = Shortage(pairs.ColumnMinimums)
	// SizeTooSmall: all the minimums, less what the cover allows under them, are more than the size.
	SizeTooSmall = Shortage(pairs.TooSmall)
	// RequiredClash: the required pairs alone are past a capacity or the size. It has no cover and no pairs.
	RequiredClash = SizeTooSmall + 1
)

// Matching is an answer and its proof. It shares no memory with its problem.
type Matching struct {
	// The chosen pairs, in the order of their rows and then of their indices.
	Rows, Columns, Indices []int64
	// No feasible set has a better value than Bound. For a table of integers, IntValue and IntBound
	// have the same numbers exactly.
	Value, Bound       float64
	IntValue, IntBound int64
	Status             Status
	// The proof of the bound. A pair's weight, less the prices of its row, its column and the size,
	// says how much it is wanted; a line with a price that favours more pairs is full, and one with
	// the opposite is at its minimum. Where one float cannot hold a price, it is the sum of several:
	// there are then as many SizePrices, and as many lists in each of the others, one after another.
	// A table without entries may have none: the cover or the size is then the proof.
	RowPrices, ColumnPrices, SizePrices []float64
	// The cover proves the shortage or, for MaxSize, that no set is larger. Otherwise it may be nil.
	RowCover, ColumnCover []bool
	Shortage              Shortage
	// Complete is true if every entry of a dense matrix is known to be a pair.
	Complete bool
	Stats    Stats
	// For a [Bottleneck]: the set's worst weight, and a shortage among the pairs with better ones, with its
	// cover. The prices are for the pairs that are no worse.
	Worst                           float64
	IntWorst                        int64
	WorstShortage                   Shortage
	WorstRowCover, WorstColumnCover []bool
}

// Gap is the distance from value to bound, relative to the larger of them.
func (m *Matching) Gap() float64 {
	if m.IntValue != m.IntBound {
		return gapOf(m.IntValue, m.IntBound)
	}
	return gapOf(m.Value, m.Bound)
}

// Match finds the best matching whatever the epsilon, with the same answer on every run unless a time
// limit cuts it short. The initial set is of indices. Integer weights may be of any size while the value fits.
func Match(ctx context.Context, problem MatchingProblem, options Options) (matching *Matching, err error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if options.Method != Auto && options.Method != Exact {
		return nil, fault.Invalid("", "a matching has the methods auto and exact; for the others, intersect two partition matroids")
	}
	if err := problem.Objective.check(problem.Size); err != nil {
		return nil, err
	}
	err = untilBounded(options, func(options Options) error {
		c := newCall(ctx)
		if problem.hasPins() || problem.Objective != Sum {
			return fault.Catch(func() {
				matching = c.newMatcher(problem, options.Threads).answer(options)
				reportEnd(options, Progress{matching.Value, matching.Bound, matching.Stats.Elapsed})
			})
		}
		return c.withTable(problem, options.Threads, func(o *opened) {
			matching = c.match(o, problem, options)
			reportEnd(options, Progress{matching.Value, matching.Bound, matching.Stats.Elapsed})
		})
	})
	return matching, err
}

// withTable checks a problem, opens its table, and does work on it.
func (c *call) withTable(problem MatchingProblem, threads int, work func(*opened)) error {
	o := &opened{meter: c.meters[0], team: c.team(threads), reading: pairs.NewReading(problem.Minimize, problem.Limit)}
	defer o.meter.Close()
	err := fault.Catch(func() {
		if err := o.open(problem); err != nil {
			fault.Abort(err)
		}
		work(o)
	})
	if errors.Is(err, pairs.ErrBadEntry) {
		return fault.Catch(func() { fault.Abort(o.describeBadEntry()) })
	}
	return err
}

func (o *opened) describeBadEntry() error {
	number, row, column := pairs.FirstBadEntry(o.meter, o.table)
	at := [2]int{row, column}
	return badWeight(at[o.side(0)], at[o.side(1)], number)
}

func badWeight(row, column int, weight float64) error {
	return fault.Invalid("entries", "the weight of pair (%d, %d) is %v; weights must be finite", fault.Row(row), fault.Column(column), fault.Value(weight))
}

func (o *opened) open(problem MatchingProblem) (err error) {
	switch {
	case problem.Table == nil:
		return fault.Invalid("", "the problem has no table")
	case problem.Size.count < 0:
		return fault.Invalid("", "the size is negative: %d", problem.Size.count)
	case problem.Limit != nil && math.IsNaN(*problem.Limit):
		return fault.Invalid("", "the limit is NaN")
	}
	if o.counts, err = problem.Table.shape(); err != nil {
		return err
	}
	o.loads = [2]pairs.Loads{{Minimums: problem.RowMinimums, Capacities: problem.RowCapacities},
		{Minimums: problem.ColumnMinimums, Capacities: problem.ColumnCapacities}}
	lines := float64(o.counts[0] + o.counts[1])
	if err := cmp.Or(memory.Check("the rows and columns", matchBytesPerLine*lines), checkLoads("row", o.counts[0], o.loads[0]),
		checkLoads("column", o.counts[1], o.loads[1])); err != nil {
		return err
	}
	if err := problem.Table.open(o); err != nil {
		return err
	}
	if problem.Limit != nil && o.table.Reading().Unweighted && o.entries > 0 {
		return fault.Invalid("", "a limit needs weights")
	}
	o.loads = pairs.Clipped(o.table, [2]pairs.Loads{o.loads[o.side(0)], o.loads[o.side(1)]})
	return nil
}

func checkLoads(noun string, count int, loads pairs.Loads) error {
	for _, limits := range [][]int64{loads.Capacities, loads.Minimums} {
		if len(limits) > 1 && len(limits) != count {
			return fault.Invalid("", "there are %d limits for %d %ss", len(limits), count, noun)
		}
	}
	for line := range max(len(loads.Capacities), len(loads.Minimums)) {
		switch least, most := loads.Least(line), loads.Most(line); {
		case least < 0 || most < 0:
			return fault.Invalid("", "a limit of %s %d is negative: %d", noun, line, min(least, most))
		case least > most:
			return fault.Invalid("", "%s %d has the minimum %d, above its capacity of %d", noun, line, least, most)
		case least > MaxElements:
			return fault.PastLimit("", "%s %d has the minimum %d, past the limit of %d pairs", noun, line, least, MaxElements)
		}
	}
	return nil
}

// requireRoom refuses a solve that would not fit in memory.
func (o *opened) requireRoom(size Size) {
	rows, columns := o.table.Shape()
	most := float64(min(o.table.Entries(), o.loads[0].Room(rows), o.loads[1].Room(columns)))
	if size.fixed && !size.largest && !o.loads[0].HasMinimums() && !o.loads[1].HasMinimums() {
		most = min(most, float64(size.count))
	}
	if most > MaxElements {
		fault.Abort(fault.PastLimit("", "the capacities allow %.0f pairs, past the limit of %d", most, MaxElements))
	}
	bytes := matchBytesPerLine*float64(rows+columns) + matchBytesPerPair*most
	if pairs.GraphOf(o.table) == nil {
		bytes += cacheBytesPerRow*float64(rows) + scanBytesPerColumn*float64(columns)*float64(o.team.Threads())
	}
	memory.Require("the matching", bytes)
}

func (c *call) solveMatching(o *opened, problem MatchingProblem, options Options) *bipartite.Job {
	o.requireRoom(problem.Size)
	var deadline general.Deadline
	solver := bipartite.Job{Problem: bipartite.Problem{Table: o.table, Loads: o.loads, Size: problem.Size.ofMatching()},
		Team: o.team, Meter: o.meter, Attempt: deadline.Attempt, Initial: o.locateInitial(options.Initial)}
	c.watch(options, problem.Minimize, deadline.Expire, solver.Standing)
	solver.Solve(bipartite.Choose)
	c.unwatch()
	return &solver
}

func (c *call) match(o *opened, problem MatchingProblem, options Options) *Matching {
	solver := c.solveMatching(o, problem, options)
	m := &Matching{Status: statusOf(&solver.Answer), Shortage: o.shortage(Shortage(solver.Shortage)), Complete: !solver.HasGaps()}
	o.listPairs(m, solver.Pairs)
	m.Value, m.IntValue = o.number(&solver.Value, "total weight")
	m.Bound, m.IntBound = o.number(&solver.Bound, "bound")
	if solver.Cover != nil {
		m.RowCover, m.ColumnCover = solver.Cover[o.side(0)], solver.Cover[o.side(1)]
	}
	o.listPrices(m, solver.Layers)
	m.Stats = c.stats(Exact, 0)
	return m
}

func statusOf(answer *bipartite.Answer) Status {
	switch {
	case answer.Shortage != pairs.NoShortage:
		return Infeasible
	case answer.Optimal:
		return Optimal
	case answer.Interrupted:
		return Limit
	}
	return Approximate
}

// shortage turns one in the caller's sides into one in the table's, and back.
func (o *opened) shortage(shortage Shortage) Shortage {
	if o.transposed && (shortage == RowsShort || shortage == ColumnsShort) {
		return RowsShort + ColumnsShort - shortage
	}
	return shortage
}

func (o *opened) locateInitial(indices []int64) []bipartite.Pair {
	if len(indices) == 0 {
		return nil
	}
	set, err := o.matchingOf(indices)
	if err != nil {
		fault.Abort(fault.Invalid("initial", "initial: %v", err))
	}
	found, err := set.Examine()
	if err == nil {
		err = o.checkLoads(found, false)
	}
	if err != nil {
		fault.Abort(fault.Invalid("initial", "initial: %v", err))
	}
	located := make([]bipartite.Pair, len(indices))
	for at, arc := range found.Arcs {
		located[at] = bipartite.Pair{Row: set.Rows[at], Column: arc.Column, ID: arc.ID}
	}
	return located
}

// number gives a sum of the solver's in the caller's terms.
func (o *opened) number(sum *wide.Real, name string) (rounded float64, exact int64) {
	if o.reading.Sign > 0 {
		sum = sum.Negated()
	}
	if rounded = sum.Float(); math.IsNaN(rounded) || math.IsInf(rounded, 0) {
		fault.Abort(fault.PastLimit("", "the %s is past the largest float, about 1.8e308", name))
	}
	if !o.table.Reading().Integers {
		return rounded, 0
	}
	exact, fits := sum.Integer()
	if !fits {
		fault.Abort(general.TooLarge(name, rounded))
	}
	return rounded, exact
}

func (o *opened) listPairs(m *Matching, chosen []bipartite.Pair) {
	var lines [2][]int64
	all := make([]int64, 3*len(chosen))
	lines[0], lines[1], m.Indices = all[:len(chosen):len(chosen)], all[len(chosen):2*len(chosen):2*len(chosen)], all[2*len(chosen):]
	m.Rows, m.Columns = lines[o.side(0)], lines[o.side(1)]
	fill := func() (sorted bool) {
		o.team.For(len(chosen), 4, func(_, from, to int) {
			o.listIndices(chosen[from:to], m.Indices[from:to])
			rows, columns := lines[0][from:to], lines[1][from:to]
			for at, pair := range chosen[from:to] {
				rows[at], columns[at] = int64(pair.Row), int64(pair.Column)
			}
		})
		if !o.transposed && o.loads[0].IsUnit() {
			return true
		}
		for at := 1; at < len(chosen); at++ {
			if m.Rows[at] <= m.Rows[at-1] && (m.Rows[at] < m.Rows[at-1] || m.Indices[at] < m.Indices[at-1]) {
				return false
			}
		}
		return true
	}
	if fill() {
		return
	}
	order, unsorted := sortedBy(o.meter, m.Rows, m.Indices), slices.Clone(chosen)
	for at, from := range order {
		chosen[at] = unsorted[from]
	}
	fill()
}

// sortedBy orders positions by one key, and then by another.
func sortedBy(meter *matroid.Meter, first, second []int64) []int32 {
	order := matroid.All(len(first))
	slices.SortFunc(order, func(a, b int32) int {
		meter.Spend(1)
		return cmp.Or(cmp.Compare(first[a], first[b]), cmp.Compare(second[a], second[b]))
	})
	return order
}

func (o *opened) listPrices(m *Matching, layers []pairs.Prices) {
	if len(layers) == 0 {
		return
	}
	m.RowPrices, m.ColumnPrices = layers[0].Lines[o.side(0)], layers[0].Lines[o.side(1)]
	for at, layer := range layers {
		if m.SizePrices = append(m.SizePrices, layer.Size); at > 0 {
			m.RowPrices, m.ColumnPrices = append(m.RowPrices, layer.Lines[o.side(0)]...), append(m.ColumnPrices, layer.Lines[o.side(1)]...)
		}
	}
	if o.reading.Sign > 0 {
		negated(m.RowPrices)
		negated(m.ColumnPrices)
		negated(m.SizePrices)
	}
}
