// Package tests drives the built library from outside: through purego, and from C and C++.
package tests

import (
	"debug/elf"
	"math"
	"runtime"
	"testing"
	"time"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

var lib = abi.Load()

func made(t *testing.T, construct func(out *abi.Handle) abi.Status) abi.Handle {
	t.Helper()
	out := new(abi.Handle)
	require.Equal(t, abi.OK, construct(out))
	t.Cleanup(func() { lib.MatroidFree(*out) })
	return *out
}

func uniform(t *testing.T, n, rank int64) abi.Handle {
	return made(t, func(out *abi.Handle) abi.Status { return lib.UniformNew(n, rank, out) })
}

func partition(t *testing.T, blocks ...int64) abi.Handle {
	return made(t, func(out *abi.Handle) abi.Status {
		return lib.PartitionNew(blocks, int64(len(blocks)), []int64{1}, 1, out)
	})
}

func graphic(t *testing.T, ends ...int64) abi.Handle {
	return made(t, func(out *abi.Handle) abi.Status { return lib.GraphicNew(ends, int64(len(ends)/2), out) })
}

func rankOracle(t *testing.T, n int64, rank abi.Query) abi.Handle {
	oracle := abi.New[abi.Oracle]()
	oracle.User, oracle.Rank = abi.User(rank), abi.QueryCallback
	return made(t, func(out *abi.Handle) abi.Status { return lib.OracleNew(n, oracle, out) })
}

func pose(first, second abi.Handle, weights ...int64) *abi.Problem {
	problem := abi.New[abi.Problem]()
	problem.First, problem.Second = first, second
	problem.IntWeights, problem.WeightCount = unsafe.SliceData(weights), int64(len(weights))
	return problem
}

func solve(t *testing.T, problem *abi.Problem, options *abi.Options) *abi.Result {
	t.Helper()
	result := abi.New[abi.Result]()
	require.Equal(t, abi.OK, lib.Intersect(problem, options, result))
	require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
	t.Cleanup(func() { require.Equal(t, abi.OK, lib.ResultFree(result)) })
	return result
}

// refused checks a call's status and message. The message belongs to the thread.
func refused(t *testing.T, expected abi.Status, cause string, call func() abi.Status) {
	t.Helper()
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	require.Equal(t, expected, call())
	require.Contains(t, lib.LastError(), cause)
}

func refusedSolve(t *testing.T, expected abi.Status, cause string, problem *abi.Problem, options *abi.Options) {
	t.Helper()
	result := abi.New[abi.Result]()
	refused(t, expected, cause, func() abi.Status { return lib.Intersect(problem, options, result) })
	require.Equal(t, abi.New[abi.Result](), result)
}

func TestVersion(t *testing.T) {
	major, minor := new(int32), new(int32)
	require.Equal(t, abi.OK, lib.Version(major, minor, nil))
	require.Equal(t, [2]int32{0, 2}, [2]int32{*major, *minor})
}

func TestAvailableMemory(t *testing.T) {
	bytes := new(int64)
	require.Equal(t, abi.OK, lib.AvailableMemory(bytes))
	require.Positive(t, *bytes)
	require.NotEqual(t, abi.OK, lib.AvailableMemory(nil))
}

func TestSolvesWithEitherWeightType(t *testing.T) {
	problem := pose(partition(t, 7, 7, -1, 1<<60), graphic(t, 0, 1, 1, 2, 0, 2, 2, 3), 3, 5, 4, 1)
	result := solve(t, problem, nil)
	require.Equal(t, []int64{1, 2, 3}, unsafe.Slice(result.Indices, result.Size))
	require.Equal(t, []int64{10, 10, 4, -1}, []int64{result.IntValue, result.IntBound, result.SplitCount, result.CoverCount})

	problem.IntWeights, problem.RealWeights = nil, &[]float64{0.3, 0.5, 0.4, -1}[0]
	result = solve(t, problem, nil)
	require.InDelta(t, 0.9, result.Value, 1e-15)
	result.Value = 1
	refused(t, abi.BadCertificate, "weighs 0.9", func() abi.Status { return lib.Verify(problem, nil, result) })
}

func TestInfeasibilityIsASolveStatus(t *testing.T) {
	problem := pose(partition(t, 0, 0, 1), partition(t, 0, 1, 1))
	problem.SizeRule, problem.Size = 2, 3
	result := solve(t, problem, nil)
	require.Equal(t, [2]int64{3, 2}, [2]int64{result.Status, result.Size})
}

func TestQuestions(t *testing.T) {
	m := graphic(t, 0, 1, 1, 2, 0, 2, 2, 3)
	answer, out := new(int64), make([]int64, 4)
	require.Equal(t, abi.OK, lib.Size(m, answer))
	require.EqualValues(t, 4, *answer)
	require.Equal(t, abi.OK, lib.Rank(m, []int64{0, 1, 2}, 3, nil, answer))
	require.EqualValues(t, 2, *answer)
	require.Equal(t, abi.OK, lib.Independent(m, []int64{0, 1, 2}, 3, nil, answer))
	require.EqualValues(t, 0, *answer)
	for _, c := range []struct {
		question      abi.Listing
		set, expected []int64
	}{
		{lib.Greedy, []int64{2, 1, 0, 3}, []int64{2, 1, 3}},
		{lib.Closure, []int64{2, 0}, []int64{0, 1, 2}},
		{lib.Circuit, []int64{3, 2, 1, 0}, []int64{0, 1, 2}},
	} {
		require.Equal(t, abi.OK, c.question(m, c.set, int64(len(c.set)), nil, out, answer))
		require.Equal(t, c.expected, out[:*answer])
	}
	pair := made(t, func(out *abi.Handle) abi.Status { return lib.RestrictionNew(m, []int64{3, 0}, 2, out) })
	require.Equal(t, abi.OK, lib.Independent(pair, []int64{0, 1}, 2, nil, answer))
	require.EqualValues(t, 1, *answer)
	refused(t, abi.Invalid, "element 1 twice", func() abi.Status { return lib.Rank(m, []int64{1, 1}, 2, nil, answer) })
}

func TestCallbacksAreCountedAndMayReenter(t *testing.T) {
	forests, calls := graphic(t, 0, 1, 1, 2, 0, 2, 2, 3), int64(0)
	oracle := rankOracle(t, 4, func(set []int64, answer *int64) int32 {
		calls++
		return int32(lib.Rank(forests, set, int64(len(set)), nil, answer))
	})
	result := abi.New[abi.Result]()
	require.Equal(t, abi.OK, lib.Intersect(pose(partition(t, 0, 0, 1, 2), oracle, 3, 5, 4, 1), nil, result))
	require.EqualValues(t, 10, result.IntValue)
	require.Equal(t, [2]int64{0, calls}, result.RankQueries)
	require.Equal(t, abi.OK, lib.ResultFree(result))
}

func TestCallbackFailures(t *testing.T) {
	free := uniform(t, 3, 3)
	refusedSolve(t, abi.CallbackFailed, "failed with code 7",
		pose(free, rankOracle(t, 3, func([]int64, *int64) int32 { return 7 })), nil)
	refusedSolve(t, abi.CallbackFailed, "gave no answer",
		pose(free, rankOracle(t, 3, func([]int64, *int64) int32 { return 0 })), nil)
	refusedSolve(t, abi.NotMatroid, "impossible rank 9",
		pose(free, rankOracle(t, 3, func(_ []int64, answer *int64) int32 { *answer = 9; return 0 })), nil)
}

func TestProgressCancels(t *testing.T) {
	slow := rankOracle(t, 3, func(set []int64, answer *int64) int32 {
		time.Sleep(11 * time.Millisecond)
		*answer = int64(len(set))
		return 0
	})
	options := abi.New[abi.Options]()
	options.Progress, options.ProgressUser = abi.ProgressCallback, abi.User(abi.Progress(func(_, _, _ float64) int32 { return 1 }))
	refusedSolve(t, abi.Cancelled, "cancelled", pose(slow, slow), options)
	refused(t, abi.Cancelled, "cancelled", func() abi.Status { return lib.Rank(slow, nil, 0, options, new(int64)) })
}

func TestBadArgumentsNameTheirCause(t *testing.T) {
	three, out := uniform(t, 3, 2), new(abi.Handle)
	refused(t, abi.Invalid, "out is NULL", func() abi.Status { return lib.UniformNew(1, 1, nil) })
	refused(t, abi.Invalid, "ends is NULL", func() abi.Status { return lib.GraphicNew(nil, 2, out) })
	refused(t, abi.Invalid, "negative", func() abi.Status { return lib.GraphicNew(nil, -1, out) })
	refused(t, abi.Limit, "limit", func() abi.Status { return lib.GraphicNew([]int64{0, 1}, math.MaxInt64, out) })
	refused(t, abi.Invalid, "no capacity", func() abi.Status { return lib.PartitionNew([]int64{2}, 1, []int64{1, 1}, 2, out) })
	refused(t, abi.Invalid, "needs an independence callback", func() abi.Status { return lib.OracleNew(1, abi.New[abi.Oracle](), out) })

	refusedSolve(t, abi.Invalid, "problem is NULL", nil, nil)
	refusedSolve(t, abi.Invalid, "ground sets differ", pose(three, uniform(t, 4, 2)), nil)
	refusedSolve(t, abi.Invalid, "2 weights for 3", pose(three, three, 1, 2), nil)
	refusedSolve(t, abi.Limit, "64-bit", pose(three, three, 1, 2, math.MaxInt64), nil)
	refusedSolve(t, abi.Invalid, "struct_size is 0", pose(three, three), new(abi.Options))
	problem, options := pose(three, three), abi.New[abi.Options]()
	options.Epsilon = math.NaN()
	refusedSolve(t, abi.Invalid, "epsilon", problem, options)
	problem.RealWeights, problem.WeightCount = &[]float64{1, math.NaN(), 1}[0], 3
	refusedSolve(t, abi.Invalid, "element 1 is NaN", problem, nil)
}

func TestStaleHandlesAndResultsAreCaught(t *testing.T) {
	m := uniform(t, 3, 2)
	result := abi.New[abi.Result]()
	require.Equal(t, abi.OK, lib.Intersect(pose(m, m), nil, result))
	refused(t, abi.BadHandle, "its kind", func() abi.Status { return lib.MatroidFree(abi.Handle(result.Ticket)) })
	duplicate := abi.New[abi.Result]()
	*duplicate = *result
	require.Equal(t, abi.OK, lib.ResultFree(result))
	require.Equal(t, abi.OK, lib.ResultFree(result))
	refused(t, abi.BadHandle, "freed", func() abi.Status { return lib.ResultFree(duplicate) })

	require.Equal(t, abi.OK, lib.MatroidFree(m))
	refused(t, abi.BadHandle, "freed", func() abi.Status { return lib.MatroidFree(m) })
	refusedSolve(t, abi.BadHandle, "the first matroid", pose(m, m), nil)
}

func TestStructsOfOtherVersions(t *testing.T) {
	problem := pose(uniform(t, 3, 2), uniform(t, 3, 3))
	short := abi.New[abi.Options]()
	short.StructSize, short.Method = 16, 99 // beyond its size, so unread
	require.EqualValues(t, 2, solve(t, problem, short).Size)

	long := abi.New[struct {
		StructSize uint64
		Rest       [31]int64
	}]()
	require.EqualValues(t, 2, solve(t, problem, (*abi.Options)(unsafe.Pointer(long))).Size)
	long.Rest[30] = 1
	refusedSolve(t, abi.Invalid, "does not know", problem, (*abi.Options)(unsafe.Pointer(long)))
}

// A helper that is always inlined leaves no symbol; see core/inlining.go.
func TestInnerLoopsInlineTheirHelpers(t *testing.T) {
	file, err := elf.Open(abi.Path())
	require.NoError(t, err)
	defer file.Close()
	symbols, err := file.Symbols()
	require.NoError(t, err)
	require.NotEmpty(t, symbols)
	for _, symbol := range symbols {
		require.NotRegexp(t, `/(vector\.Bit|scales\.Key)$`, symbol.Name)
	}
}
