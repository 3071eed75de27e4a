package tests

import (
	"fmt"
	"math"
	"runtime"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"matroidint/internal/abi"
)

func lastDetails(t *testing.T) string {
	d := abi.New[abi.Error]()
	require.Equal(t, abi.OK, lib.LastErrorDetails(d))
	return fmt.Sprint(unix.BytePtrToString(d.Argument), []int64{d.Element, d.Row, d.Column, d.Item}, d.Value, d.Limit)
}

func TestErrorsCarryTheirDetails(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	free, out := uniform(t, 3, 3), new(abi.Handle)
	for expected, call := range map[string]func() abi.Status{
		"out[-1 -1 -1 -1] NaN NaN": func() abi.Status { return lib.UniformNew(3, 1, nil) },
		"n[-1 -1 -1 -1] -2 NaN":    func() abi.Status { return lib.UniformNew(-2, 1, out) },
		"kept[7 -1 -1 -1] NaN 3":   func() abi.Status { return lib.RestrictionNew(free, []int64{0, 7}, 2, out) },
		"minimums[-1 -1 -1 0] 3 2": func() abi.Status {
			return lib.LaminarNew(2, []int64{0, 2}, []int64{0, 1}, []int64{5}, []int64{3}, 1, out)
		},
		"entries[-1 1 0 -1] -Inf NaN": func() abi.Status {
			return lib.Match(cheapest(2, 2, 1, 2, math.Inf(-1), 4), nil, abi.New[abi.Matching]())
		},
		"entries[-1 0 0 1] -Inf NaN": func() abi.Status {
			return lib.Assign([]float64{1, math.Inf(-1)}, []int64{1, 1, 1, 1}, 2, 0, nil, make([]int64, 4))
		},
		"initial[-1 -1 1 -1] 2 1": func() abi.Status {
			options := abi.New[abi.Options]()
			options.Initial, options.InitialCount = unsafe.SliceData([]int64{1, 3}), 2
			return lib.Match(cheapest(2, 2, 1, 2, 3, 4), options, abi.New[abi.Matching]())
		},
	} {
		require.NotEqual(t, abi.OK, call())
		require.Equal(t, abi.Invalid, lib.LastErrorDetails(nil))
		require.Equal(t, expected, lastDetails(t))
	}
}

func TestAnAnswerNamesItsSolver(t *testing.T) {
	result := solve(t, pose(partition(t, 1, 2, 0), graphic(t, 0, 1, 1, 2, 2, 0), 3, 4, 5), nil)
	require.Equal(t, "branching", unix.BytePtrToString(result.Solver))
	matching := abi.New[abi.Matching]()
	require.Equal(t, abi.OK, lib.Match(cheapest(2, 2, 1, 2, 3, 4), nil, matching))
	require.Equal(t, "small-assignment", unix.BytePtrToString(matching.Solver))
	require.Equal(t, abi.OK, lib.MatchingFree(matching))
}
