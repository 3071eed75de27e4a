package stream

import (
	"maps"

	"matroidint/core/internal/numeric/wide"
)

// ledger has the weights of the rows that are held by observers which only count.
type ledger[W wide.Weight] struct {
	byRow  map[int64]W
	pruned int // its length when it was last pruned
}

func newLedger[W wide.Weight]() *ledger[W] { return &ledger[W]{byRow: map[int64]W{}} }

// noting returns what to call with the places that are held among some rows of a block.
func (l *ledger[W]) noting(block *table[W], among []int32, hold func([]int32)) func([]int32) {
	return func(places []int32) {
		at := make([]int32, 0, len(places))
		for _, place := range places {
			if i := among[place]; len(at) == 0 || at[len(at)-1] != i {
				l.byRow[block.rows[i]], at = block.values[i], append(at, i)
			}
		}
		hold(at)
	}
}

func (l *ledger[W]) of(rows []int64) []W {
	weights := make([]W, len(rows))
	for i, row := range rows {
		weights[i] = l.byRow[row]
	}
	return weights
}

// prune forgets, now and then, the rows that are no longer held.
func (l *ledger[W]) prune(held func() [][]int64) {
	if len(l.byRow) > ledgerGrowth*l.pruned+leastLedger {
		needed := sorted(held()...)
		maps.DeleteFunc(l.byRow, func(row int64, _ W) bool { return !has(needed, row) })
		l.pruned = len(l.byRow)
	}
}
