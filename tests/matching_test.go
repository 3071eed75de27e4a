package tests

import (
	"math"
	"runtime"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func cheapest(rows, columns int64, costs ...float64) *abi.MatchingProblem {
	problem := abi.New[abi.MatchingProblem]()
	problem.Rows, problem.Columns, problem.Entries = rows, columns, unsafe.Pointer(unsafe.SliceData(costs))
	problem.SizeRule, problem.Minimize = 1, 1
	return problem
}

func TestAMatchingOutlivesItsMatrix(t *testing.T) {
	costs, matching := []float64{4, 1, 3, 2, 0, 5}, abi.New[abi.Matching]()
	problem := cheapest(2, 3, costs...)
	require.Equal(t, abi.OK, lib.Match(problem, nil, matching))
	require.Equal(t, abi.OK, lib.MatchVerify(problem, nil, matching))
	costs[2] = -9
	require.Equal(t, abi.BadCertificate, lib.MatchVerify(problem, nil, matching))
	require.Equal(t, 3.0, matching.Value)
	require.Equal(t, [][]int64{{0, 1}, {1, 0}, {1, 3}},
		[][]int64{unsafe.Slice(matching.Rows, 2), unsafe.Slice(matching.Columns, 2), unsafe.Slice(matching.Indices, 2)})
	stale := *matching
	require.Equal(t, abi.OK, lib.MatchingFree(matching))
	require.Equal(t, abi.OK, lib.MatchingFree(matching))
	require.Equal(t, abi.BadHandle, lib.MatchingFree(&stale))
}

func TestBadMatchingProblemsNameTheirCause(t *testing.T) {
	runtime.LockOSThread() // for the message
	two := int64(2)
	for cause, spoil := range map[string]func(*abi.MatchingProblem){
		"pair (0, 1) is NaN":      func(p *abi.MatchingProblem) { unsafe.Slice((*float64)(p.Entries), 2)[1] = math.NaN() },
		"pair (1, 0) is -Inf":     func(p *abi.MatchingProblem) { unsafe.Slice((*float64)(p.Entries), 3)[2] = math.Inf(-1) },
		"sets metric":             func(p *abi.MatchingProblem) { p.Metric = 1 },
		"unknown entry_type":      func(p *abi.MatchingProblem) { p.EntryType = 9 },
		"must be 0 or 1":          func(p *abi.MatchingProblem) { p.Forbidden = &[]uint8{0, 0, 2, 0}[0] },
		"above its capacity of 1": func(p *abi.MatchingProblem) { p.RowLoads = abi.Loads{Minimums: &two, MinimumCount: 1} },
		"list increasing columns": func(p *abi.MatchingProblem) {
			p.Table, p.EntryCount = 1, 2
			p.RowStarts, p.ColumnOf = unsafe.Pointer(&[]int64{0, 2, 2}[0]), unsafe.Pointer(&[]int64{1, 1}[0])
		},
	} {
		problem := cheapest(2, 2, 1, 2, 3, 4)
		spoil(problem)
		require.Equal(t, abi.Invalid, lib.Match(problem, nil, abi.New[abi.Matching]()), cause)
		require.Contains(t, lib.LastError(), cause)
	}
}

func TestManyAssignments(t *testing.T) {
	runtime.LockOSThread()
	costs, shapes, chosen := []float64{1, 2, 0, 5, 7, 3, 9}, []int64{2, 2, 0, 4, 3, 1}, make([]int64, 6)
	require.Equal(t, abi.OK, lib.Assign(costs, shapes, 3, 0, nil, chosen))
	require.Equal(t, []int64{0, 1, 1, 0, 1, 0}, chosen)
	costs[0], costs[1] = math.Inf(1), math.Inf(1)
	require.Equal(t, abi.Infeasible, lib.Assign(costs, shapes, 3, 0, nil, chosen))
	require.Contains(t, lib.LastError(), "matrix 0")
}
