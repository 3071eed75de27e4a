package tables

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
)

// forms has one table of two rows and three columns in every form. Its index 4 is no pair.
func forms() []Table {
	weights := []float64{3, 1, 4, 2, math.Inf(1), 9}
	return []Table{
		Dense[float64]{Rows: 2, Columns: 3, Entries: weights},
		Dense[float64]{2, 3, []float64{3, 2, 1, 7, 4, 9}, []bool{false, false, false, true, false, false}, true},
		Sparse[float64, int32]{3, []int32{0, 3, 6}, []int32{0, 1, 2, 0, 1, 2}, weights},
		List[float64]{2, 3, []int64{0, 0, 0, 1, 1, 1}, []int64{0, 1, 2, 0, 1, 2}, weights},
	}
}

func open(table Table, rowCapacity int64) *Opened {
	problem := Problem{Table: table, Loads: [2]pairs.Loads{{Capacities: []int64{rowCapacity}}}, Minimize: true}
	return Open(new(matroid.Meter), parallel.NewTeam(1, func() {}), problem)
}

func TestIndicesGoThereAndBackInEitherOrientation(t *testing.T) {
	for _, table := range forms() {
		for _, capacity := range []int64{1, 50} {
			o := open(table, capacity)
			set := fault.Must(o.Locate([]int64{5, 1}))
			for at, arc := range set.Arcs {
				require.Equal(t, [2]any{[]int64{5, 1}[set.Order[at]], []float64{9, 1}[set.Order[at]]}, [2]any{o.Index(set.Rows[at], arc.Column, arc.ID), arc.Cost})
			}
			for _, bad := range [][]int64{{4}, {6}, {-1}, {1, 1}, {0, 3}} {
				_, err := o.Locate(bad)
				require.ErrorIs(t, err, fault.ErrCertificate, "%T %v", table, bad)
			}
			prices := model.Prices{Lines: [2][]float64{{1, 2, 3, 4}, {5, 6, 7, 8, 9, 10}}, Size: []float64{11, 12}}
			require.Equal(t, prices, o.Prices(o.Layers(prices)))
		}
	}
}

func TestWithoutKeepsOnlyThePairsThatAreGoodEnough(t *testing.T) {
	for _, table := range forms() {
		entries := open(table, 1).Entries()
		for _, counting := range []bool{false, true} {
			rest, origin := entries.Without(new(matroid.Meter), []int64{1}, entries.Merit(2), counting)
			own := open(rest, 1).Entries()
			var kept []int64
			for index := range own.Count() {
				if own.IsPair(index) {
					kept = append(kept, slices.Concat(origin, []int64{0, 1, 2, 3, 4, 5})[index])
					require.True(t, !counting || own.Of(index).Real == 1)
				}
			}
			require.Equal(t, []int64{0, 2, 3}, kept, "%T", table)
		}
	}
}
