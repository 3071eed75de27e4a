package model

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

func TestMeritsOrderAsWeightsDo(t *testing.T) {
	weights := []float64{math.Inf(-1), -math.MaxFloat64, -1.5, -5e-324, math.Copysign(0, -1), 0, 5e-324, 2, math.Inf(1)}
	for _, a := range weights {
		for _, b := range weights {
			require.Equal(t, cmp.Compare(a, b), cmp.Compare(Merit(a, false), Merit(b, false)))
			require.Equal(t, cmp.Compare(b, a), cmp.Compare(Merit(a, true), Merit(b, true)))
		}
	}
	require.Less(t, Merit(int64(math.MaxInt64), true), Merit(int64(math.MinInt64), true))
}

func TestASampleHalvesTheMeritsInItsRange(t *testing.T) {
	for _, values := range [][]int64{wide.Convert[int64](matroid.All(100_000)), testkit.Weights(testkit.Seeded(0), 0)} {
		sample := Numbers[int64]{Values: values}.Sample(new(matroid.Meter), 999, 80_999)
		require.True(t, slices.IsSorted(sample) && len(sample) < 2*sampleSize)
		require.True(t, len(values) == 0 || sample[0] == 1000 && math.Abs(float64(sample[len(sample)/2]-41_000)) < 500)
	}
}

func TestOnlyABoundThatIsTooLargeIsLoose(t *testing.T) {
	small, huge := wide.Total([]int64{3}, []int32{0}), wide.Total([]int64{math.MaxInt64}, []int32{0, 0})
	var answer Answer[Prices]
	require.ErrorIs(t, fault.Catch(func() { answer.Settle(small, huge, true) }), ErrLooseBound)
	err := fault.Catch(func() { answer.Settle(huge, huge, true) })
	require.ErrorIs(t, err, fault.ErrLimit)
	require.NotErrorIs(t, err, ErrLooseBound)
	answer.Settle(small, huge, false)
	require.Equal(t, [2]Amount{{Real: 3}, {Real: 0x1p64}}, [2]Amount{answer.Value, answer.Bound})
}

func TestLayersAddUp(t *testing.T) {
	split := Split[int64]{[]int64{1, 2, 3}, []float64{10, 20, 30, 100, 200, 300}}
	require.Equal(t, []float64{333, 111}, split.Gather([]int32{2, 0}).Rounded())
	prices := Prices{Lines: [2][]float64{{1, 2, 10, 20}, {3, 30}}, Size: []float64{4, 40}}
	require.Equal(t, []float64{11, 22, 33, 44}, prices.Rounded())
	require.Nil(t, Prices{}.Rounded())
}
