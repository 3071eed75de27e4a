package tests

import (
	"math"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func TestAnInquiryOutlivesItsMatrix(t *testing.T) {
	costs, matching := []float64{4, 1, 3, 2, 0, 5}, abi.New[abi.Matching]()
	problem := cheapest(2, 3, costs...)
	var inquiry abi.Handle
	require.Equal(t, abi.OK, lib.Match(problem, nil, matching))
	require.Equal(t, abi.OK, lib.MatchInquiryNew(problem, nil, matching, &inquiry))
	clear(costs)
	var margin float64
	require.Equal(t, abi.OK, lib.InquiryMargin(inquiry, 0, nil, &margin, nil))
	require.Equal(t, 1.0, margin)
	var values []float64
	for matching.Status == 0 {
		values = append(values, matching.Value)
		require.Equal(t, abi.OK, lib.MatchingFree(matching))
		require.Equal(t, abi.OK, lib.MatchInquiryNext(inquiry, nil, matching))
	}
	require.Equal(t, []float64{3, 3, 4, 5, 6, 9}, values)
	require.Equal(t, abi.OK, lib.MatchingFree(matching))
	require.NotEqual(t, abi.OK, lib.InquiryNext(inquiry, nil, abi.New[abi.Result]()))
	require.Equal(t, abi.OK, lib.InquiryFree(inquiry))
	require.Equal(t, abi.BadHandle, lib.InquiryFree(inquiry))
}

func TestAnAlternativeVerifiesUnderItsOwnPins(t *testing.T) {
	var two, inquiry abi.Handle
	require.Equal(t, abi.OK, lib.UniformNew(3, 2, &two))
	problem, result := abi.New[abi.Problem](), abi.New[abi.Result]()
	problem.First, problem.Second, problem.IntWeights, problem.WeightCount = two, two, &[]int64{5, 3, 1}[0], 3
	problem.Require, problem.RequireCount = &[]int64{2}[0], 1
	require.Equal(t, abi.OK, lib.Intersect(problem, nil, result))
	require.Equal(t, abi.OK, lib.InquiryNew(problem, nil, result, &inquiry))
	var margin float64
	require.Equal(t, abi.OK, lib.InquiryMargin(inquiry, 2, nil, &margin, nil))
	require.Equal(t, math.Inf(1), margin)
	require.Equal(t, abi.OK, lib.ResultFree(result))
	require.Equal(t, abi.OK, lib.InquiryNext(inquiry, nil, result))
	require.EqualValues(t, 4, result.IntValue)
	require.Equal(t, abi.BadCertificate, lib.Verify(problem, nil, result))
	problem.Pins = result.Pins
	require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
	require.Equal(t, [3]abi.Status{}, [3]abi.Status{lib.ResultFree(result), lib.InquiryFree(inquiry), lib.MatroidFree(two)})
}

func TestABottleneckNeedsRoomForItsProof(t *testing.T) {
	problem, matching := cheapest(1, 1, 2), abi.New[abi.Matching]()
	problem.Objective, matching.StructSize = 1, uint64(unsafe.Offsetof(matching.ForbidCount))
	require.Equal(t, abi.Invalid, lib.Match(problem, nil, matching))

	var one abi.Handle
	require.Equal(t, abi.OK, lib.UniformNew(1, 1, &one))
	general, result := abi.New[abi.Problem](), abi.New[abi.Result]()
	general.First, general.Second, general.SizeRule, general.Objective = one, one, 1, 1
	result.StructSize = uint64(unsafe.Offsetof(result.ForbidCount))
	require.Equal(t, abi.Invalid, lib.Intersect(general, nil, result))
	require.Equal(t, abi.OK, lib.MatroidFree(one))
}
