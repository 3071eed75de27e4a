package core

import (
	"cmp"
	"context"
	"math"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/model"
	"matroidint/core/internal/query"
	"matroidint/core/internal/system/fault"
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
	// other pairs, with the loads and the size that the required ones leave. With any of them, [Points]
	// are stored as a matrix.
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
	answer := m.inner()
	return model.Gap(answer.Value, answer.Bound)
}

// Prices has those of the rows, of the columns and of the size, one after another, for [Options.Prices].
// It is nil if the matching has none.
func (m *Matching) Prices() []float64 { return m.inner().Proof.Rounded() }

// Match finds the best matching whatever the epsilon, with the same answer on every run unless a time
// limit cuts it short. The initial set is of indices. Integer weights may be of any size while the value fits.
func Match(ctx context.Context, problem MatchingProblem, options Options) (*Matching, error) {
	if err := cmp.Or(options.check(), problem.check()); err != nil {
		return nil, err
	}
	if options.Method != Auto && options.Method != Exact {
		return nil, fault.Invalid("method", "a matching has the methods auto and exact; for the others, intersect two partition matroids")
	}
	return solve(ctx, options, 0, matchingOf, func(c *call.Call, options call.Options) *model.Answer[model.Prices] {
		return query.Solve(query.Matching(c, problem.inner()), termsOf(problem.Require, problem.Forbid, problem.Objective), options)
	})
}

// VerifyMatching is [Verify] for a matching. It reads the table once, on as many threads as
// [Options.Threads] would give. A bound that is not optimal may be weaker than the prices' own.
func VerifyMatching(ctx context.Context, problem MatchingProblem, matching *Matching, threads int) error {
	if matching == nil {
		return fault.Invalid("matching", "the matching is nil")
	}
	if err := cmp.Or(Options{Threads: threads}.check(), problem.check()); err != nil {
		return err
	}
	if len(matching.Rows) != len(matching.Indices) || len(matching.Columns) != len(matching.Indices) {
		return fault.Refuted("there are %d rows and %d columns for %d pairs", len(matching.Rows), len(matching.Columns), len(matching.Indices))
	}
	subject := query.Matching(call.New(ctx, threads), problem.inner())
	return fault.Catch(func() {
		fault.Check(query.Verify(subject, termsOf(problem.Require, problem.Forbid, problem.Objective), matching.inner()))
	})
}

// check leaves the table and the loads to be checked as they are read.
func (p MatchingProblem) check() error {
	if p.Table == nil {
		return fault.Invalid("table", "the problem has no table")
	}
	if p.Limit != nil && math.IsNaN(*p.Limit) {
		return fault.Invalid("limit", "the limit is NaN")
	}
	return cmp.Or(p.Objective.check(p.Size), p.Size.check())
}

func (p MatchingProblem) inner() tables.Problem {
	return tables.Problem{Table: p.Table.inner(), Limit: p.Limit, Size: p.Size.inner(), Minimize: p.Minimize,
		Loads: [2]pairs.Loads{{Minimums: p.RowMinimums, Capacities: p.RowCapacities}, {Minimums: p.ColumnMinimums, Capacities: p.ColumnCapacities}}}
}

func matchingOf(a *model.Answer[model.Prices], stats Stats) *Matching {
	m := &Matching{Rows: a.Proof.Places[0], Columns: a.Proof.Places[1], Indices: a.Set, Status: Status(a.Status),
		Value: a.Value.Real, Bound: a.Bound.Real, IntValue: a.Value.Whole, IntBound: a.Bound.Whole,
		RowPrices: a.Proof.Lines[0], ColumnPrices: a.Proof.Lines[1], SizePrices: a.Proof.Size, Complete: a.Proof.Complete, Stats: stats,
		RowCover: a.Cover.Lines[0], ColumnCover: a.Cover.Lines[1], Shortage: Shortage(a.Cover.Shortage), Worst: a.Worst.Real, IntWorst: a.Worst.Whole,
		WorstRowCover: a.WorstCover.Lines[0], WorstColumnCover: a.WorstCover.Lines[1], WorstShortage: Shortage(a.WorstCover.Shortage)}
	if a.Clashes {
		m.Shortage = RequiredClash
	}
	return m
}

func (m *Matching) inner() *model.Answer[model.Prices] {
	return &model.Answer[model.Prices]{Set: m.Indices, Status: model.Status(m.Status),
		Value: model.Amount{Real: m.Value, Whole: m.IntValue}, Bound: model.Amount{Real: m.Bound, Whole: m.IntBound},
		Proof:      model.Prices{Places: [2][]int64{m.Rows, m.Columns}, Lines: [2][]float64{m.RowPrices, m.ColumnPrices}, Size: m.SizePrices},
		Cover:      model.Cover{Lines: [2][]bool{m.RowCover, m.ColumnCover}, Shortage: pairs.Shortage(m.Shortage)},
		Clashes:    m.Status == Infeasible && m.Shortage == RequiredClash && len(m.Indices) == 0 && m.Value == 0 && m.IntValue == 0,
		Worst:      model.Amount{Real: m.Worst, Whole: m.IntWorst},
		WorstCover: model.Cover{Lines: [2][]bool{m.WorstRowCover, m.WorstColumnCover}, Shortage: pairs.Shortage(m.WorstShortage)}}
}
