package tests

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"

	"matroidint/internal/abi"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 0)) }

func eachSeed(t *testing.T, seeds int, test func(t *testing.T, seed int)) {
	for seed := range seeds {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { test(t, seed) })
	}
}

// drawn is n numbers from 0 to below-1.
func drawn[T int64 | uint64](random *rand.Rand, n, below int) []T {
	numbers := make([]T, n)
	for i := range numbers {
		numbers[i] = T(random.IntN(below))
	}
	return numbers
}

// watched makes a backtracking matroid. The test fails at its end if the library has broken the protocol.
func watched(t *testing.T, n int, open abi.StackOpener) (abi.Handle, *abi.Witness) {
	t.Helper()
	witness, callbacks := &abi.Witness{N: int64(n)}, abi.New[abi.Backtracking]()
	callbacks.Bind(abi.User(witness.Watch(open)))
	t.Cleanup(func() { require.NoError(t, witness.Err()) })
	return made(t, func(out *abi.Handle) abi.Status { return lib.BacktrackingNew(int64(n), callbacks, out) }), witness
}

func TestBacktrackingNeedsAllCallbacksButClose(t *testing.T) {
	bound := func() *abi.Backtracking {
		callbacks := abi.New[abi.Backtracking]()
		callbacks.Bind(abi.User(abi.StackOpener(abi.Vectors{1, 2, 3}.Open)))
		callbacks.Close = 0
		return callbacks
	}
	out := new(abi.Handle)
	refused(t, abi.Invalid, "callbacks is NULL", func() abi.Status { return lib.BacktrackingNew(3, nil, out) })
	refused(t, abi.Invalid, "out is NULL", func() abi.Status { return lib.BacktrackingNew(3, bound(), nil) })
	refused(t, abi.Invalid, "negative", func() abi.Status { return lib.BacktrackingNew(-1, bound(), out) })
	refused(t, abi.Limit, "limit", func() abi.Status { return lib.BacktrackingNew(1<<40, bound(), out) })
	for missing := range 3 {
		callbacks := bound()
		*[]*uintptr{&callbacks.Open, &callbacks.TryAdd, &callbacks.Undo}[missing] = 0
		*out = 1
		refused(t, abi.Invalid, "needs the callbacks", func() abi.Status { return lib.BacktrackingNew(3, callbacks, out) })
		require.Zero(t, *out)
	}

	callbacks := bound()
	m := made(t, func(out *abi.Handle) abi.Status { return lib.BacktrackingNew(3, callbacks, out) })
	*callbacks = abi.Backtracking{} // the library has its copy
	require.EqualValues(t, 9, solve(t, pose(m, m, 5, 3, 4), nil).IntValue)
}

func TestBacktrackingStructsOfOtherVersions(t *testing.T) {
	long := abi.New[struct {
		StructSize uint64
		Rest       [7]uintptr
	}]()
	callbacks, out := (*abi.Backtracking)(unsafe.Pointer(long)), new(abi.Handle)
	callbacks.Bind(abi.User((&abi.Witness{N: 3}).Watch(abi.Vectors{1, 2, 3}.Open)))
	construct := func(out *abi.Handle) abi.Status { return lib.BacktrackingNew(3, callbacks, out) }
	require.Equal(t, [2]int64{3, 2}, rankOfAll(t, made(t, construct)))
	long.Rest[6] = 1
	refused(t, abi.Invalid, "does not know", func() abi.Status { return construct(out) })

	callbacks.StructSize, callbacks.Close = uint64(unsafe.Offsetof(callbacks.Close)), 1 // beyond its size, so never called
	require.Equal(t, [2]int64{3, 2}, rankOfAll(t, made(t, construct)))
	callbacks.StructSize = uint64(unsafe.Offsetof(callbacks.Undo))
	refused(t, abi.Invalid, "needs the callbacks", func() abi.Status { return construct(out) })
	callbacks.StructSize = 0
	refused(t, abi.Invalid, "struct_size is 0", func() abi.Status { return construct(out) })
}

func TestBacktrackingAgreesWithBuiltInVectors(t *testing.T) {
	const n, dimensions = 200, 40
	random := seeded(1)
	vectors, starts, rows := make(abi.Vectors, n), []int64{0}, []int64(nil)
	for e := range vectors {
		for _, row := range drawn[int64](random, 2+e%2, dimensions) {
			vectors[e] ^= 1 << row
			rows = append(rows, row)
		}
		starts = append(starts, int64(len(rows)))
	}
	matrix, ones := abi.New[abi.Matrix](), make([]int64, len(rows))
	for i := range ones {
		ones[i] = 1
	}
	matrix.Columns, matrix.Starts, matrix.Rows, matrix.IntValues = n, &starts[0], &rows[0], &ones[0]
	builtIn := made(t, func(out *abi.Handle) abi.Status { return lib.LinearNew(matrix, 2, out) })
	colours, weights := partition(t, drawn[int64](random, n, dimensions)...), drawn[int64](random, n, 1000)
	best := solve(t, pose(builtIn, colours, weights...), nil).IntValue

	own, witness := watched(t, n, vectors.Open)
	for side, problem := range []*abi.Problem{pose(own, colours, weights...), pose(colours, own, weights...)} {
		result := abi.New[abi.Result]()
		witness.Calls = 0
		require.Equal(t, abi.OK, lib.Intersect(problem, nil, result))
		require.NoError(t, witness.Err())
		require.Equal(t, witness.Calls, result.IndependenceQueries[side])
		require.Equal(t, "sketch", unix.BytePtrToString(result.Solver))
		require.Equal(t, best, result.IntValue)
		require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
		require.Equal(t, abi.OK, lib.ResultFree(result))
	}
}
