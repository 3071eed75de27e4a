// Package fuzz holds the fuzzers.
package fuzz

import (
	"testing"
	"unsafe"

	gofuzz "github.com/google/gofuzz"
	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

// Any ids and any weights give a verified answer or a clean refusal.
func TestArbitraryArraysAreSolvedOrRefused(t *testing.T) {
	lib, solved := abi.Load(), 0
	for seed := range int64(500) {
		var input struct {
			Blocks, Weights [6]int64
			Ends            [12]int64
			Shift           uint8
		}
		gofuzz.NewWithSeed(seed).Fuzz(&input)
		for i := range input.Ends {
			input.Ends[i] >>= 61
			input.Blocks[i/2] &= -1 << 62
			input.Weights[i/2] >>= input.Shift % 16
		}
		problem, result := abi.New[abi.Problem](), abi.New[abi.Result]()
		require.Equal(t, abi.OK, lib.PartitionNew(input.Blocks[:], 6, []int64{1}, 1, &problem.First))
		require.Equal(t, abi.OK, lib.GraphicNew(input.Ends[:], 6, &problem.Second))
		problem.IntWeights, problem.WeightCount = unsafe.SliceData(input.Weights[:]), 6
		if status := lib.Intersect(problem, nil, result); status == abi.OK {
			require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
			solved++
		} else {
			require.Equal(t, abi.Limit, status)
		}
		require.Equal(t, [3]abi.Status{}, [3]abi.Status{lib.ResultFree(result), lib.MatroidFree(problem.First), lib.MatroidFree(problem.Second)})
	}
	require.Greater(t, solved, 250)
}
