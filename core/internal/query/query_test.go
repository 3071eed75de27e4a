package query

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/call"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

// story is all that the queries say about a subject, apart from which of equal sets they choose.
func story[P any](t *testing.T, s Subject[P], terms Terms) (told []any) {
	answer := Solve(s, terms, call.Options{})
	require.NoError(t, Verify(s, terms, answer))
	told = []any{answer.Status, answer.Clashes, len(answer.Set)}
	if answer.Status != model.Optimal {
		return told
	}
	told = append(told, answer.Value, answer.Worst)
	if terms.IsBottleneck || s.size() == matroid.MaxSize {
		return told
	}
	q := Inquire(s, terms.Pins, answer)
	for e := range s.weights().Count() {
		told = append(told, q.Margin(e))
	}
	for next, ok := q.Next(); ok; next, ok = q.Next() {
		require.NoError(t, Verify(s, Terms{Pins: next.Pins}, next.Answer))
		told = append(told, next.Answer.Value)
	}
	return told
}

func TestBothSubjectsTellOneStoryOfAnAssignment(t *testing.T) {
	rows := fault.Must(kinds.NewPartition([]int64{0, 0, 0, 1, 1, 1, 2, 2, 2}, []int64{1}))
	columns := fault.Must(kinds.NewPartition([]int64{0, 1, 2, 0, 1, 2, 0, 1, 2}, []int64{1}))
	for seed := range 400 {
		random, c := testkit.Seeded(seed), call.New(context.Background(), 1)
		weights, order := make([]int64, 9), wide.Convert[int64](testkit.Members(1<<9-1))
		for e, rank := range random.Perm(9) {
			weights[e] = 1<<rank - 20
		}
		random.Shuffle(9, func(a, b int) { order[a], order[b] = order[b], order[a] })
		size, minimize := []int64{matroid.AnySize, matroid.MaxSize, 2}[seed%3], random.IntN(2) == 0
		terms := Terms{lawler.Pins{Require: order[:random.IntN(3)], Forbid: order[3:][:random.IntN(5)]}, size != matroid.AnySize && seed%2 == 0}
		require.Equal(t,
			story(t, Matroids(c, model.Intersection[int64]{Matroids: [2]matroid.Matroid{rows, columns}, Weights: weights, Size: size, Minimize: minimize}), terms),
			story(t, Matching(c, tables.Problem{Table: tables.Dense[int64]{Rows: 3, Columns: 3, Entries: weights}, Size: size, Minimize: minimize}), terms),
			"seed %d", seed)
	}
}

func TestAPartRenamesThereAndBack(t *testing.T) {
	list := tables.List[int64]{Rows: 1, Columns: 5, RowOf: make([]int64, 5), ColumnOf: []int64{0, 1, 2, 3, 4}, Entries: []int64{5, 1, 7, 8, 9}}
	s := Matching(call.New(context.Background(), 1), tables.Problem{Table: list, Size: matroid.AnySize})
	c := cutOf(s, lawler.Pins{Forbid: []int64{3}})
	c.floor = 2
	p, given := partOf(s, c), []int64{4, 3, 1, 0}
	require.Equal(t, []int64{2, 0}, p.inward(given))
	require.Equal(t, []int64{4, 0}, p.outward(p.inward(given)))
	require.True(t, slices.Equal(given, []int64{4, 3, 1, 0}))
}

func TestBadPinsNameTheirElement(t *testing.T) {
	free := fault.Must(kinds.NewUniform(3, 3))
	s := Matroids(call.New(context.Background(), 1), model.Intersection[int64]{Matroids: [2]matroid.Matroid{free, free}})
	for element, pins := range map[int64]lawler.Pins{3: {Forbid: []int64{3}}, 1: {Forbid: []int64{1, 0, 1}}, 2: {Require: []int64{2}, Forbid: []int64{2}}} {
		err := fault.Catch(func() { cutOf(s, pins) })
		require.ErrorIs(t, err, fault.ErrInvalid)
		require.Equal(t, [2]any{"forbid", element}, [2]any{fault.DetailsOf(err).Argument, fault.DetailsOf(err).Element})
	}
}
