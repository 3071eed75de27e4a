package tests

import (
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func rankOfAll(t *testing.T, m abi.Handle) [2]int64 {
	t.Helper()
	n, rank := new(int64), new(int64)
	require.Equal(t, abi.OK, lib.Size(m, n))
	all := make([]int64, *n)
	for e := range all {
		all[e] = int64(e)
	}
	require.Equal(t, abi.OK, lib.Rank(m, all, *n, nil, rank))
	return [2]int64{*n, *rank}
}

// triangle is three columns whose sum is zero modulo 2.
func triangle() *abi.Matrix {
	matrix := abi.New[abi.Matrix]()
	matrix.Columns, matrix.Starts, matrix.Rows = 3, &[]int64{0, 2, 4, 6}[0], &[]int64{0, 1, 1, 2, 0, 2}[0]
	return matrix
}

func texts(entries ...string) **byte {
	var pointers []*byte
	for _, entry := range entries {
		pointers = append(pointers, &[]byte(entry + "\x00")[0])
	}
	return &pointers[0]
}

func TestEveryConstructor(t *testing.T) {
	forests := graphic(t, 0, 1, 1, 2, 0, 2, 2, 3, 2, 3, 2, 3)
	ints, reals, fractions := triangle(), triangle(), triangle()
	ints.IntValues, reals.RealValues = &[]int64{1, 1, 1, 1, 1, 1}[0], &[]float64{0.1, 0.1, 3, 3, 1e9, -1e9}[0]
	fractions.TextValues = texts("1/3", "010/30", "100000000000000000000", "100000000000000000000", "+7", "-7")
	for expected, construct := range map[[2]int64]func(*abi.Handle) abi.Status{
		{5, 3}: func(out *abi.Handle) abi.Status {
			return lib.LaminarNew(5, []int64{0, 2, 6}, []int64{0, 1, 0, 1, 2, 3}, []int64{1, 2}, nil, 2, out)
		},
		{3, 1}: func(out *abi.Handle) abi.Status {
			return lib.TransversalNew([]int64{0, 1, 1, 2}, []int64{-9, -9}, 3, out)
		},
		{3, 3}:  func(out *abi.Handle) abi.Status { return lib.LinearNew(ints, 0, out) },
		{5, 2}:  func(out *abi.Handle) abi.Status { return lib.ContractionNew(forests, []int64{3}, 1, out) },
		{6, 1}:  func(out *abi.Handle) abi.Status { return lib.TruncationNew(forests, 1, out) },
		{6, 3}:  func(out *abi.Handle) abi.Status { return lib.DualNew(forests, out) },
		{12, 6}: func(out *abi.Handle) abi.Status { return lib.DirectSumNew([]abi.Handle{forests, forests}, 2, out) },
		{6, 5}:  func(out *abi.Handle) abi.Status { return lib.UnionNew([]abi.Handle{forests, forests}, 2, out) },
	} {
		m := made(t, construct)
		require.Equal(t, expected, rankOfAll(t, m))
		require.Equal(t, abi.OK, lib.Check(m, 1, 20, nil, nil))
	}
	for field, matrix := range map[int64]*abi.Matrix{2: ints, -1: reals, 0: fractions} {
		m := made(t, func(out *abi.Handle) abi.Status { return lib.LinearNew(matrix, field, out) })
		require.Equal(t, [2]int64{3, 2}, rankOfAll(t, m))
	}

	out := new(abi.Handle)
	refused(t, abi.Invalid, "must be a prime", func() abi.Status { return lib.LinearNew(ints, 4, out) })
	refused(t, abi.Invalid, "one list of values", func() abi.Status { return lib.LinearNew(triangle(), 2, out) })
	fractions.TextValues = texts("1", "1", "1", "1", "1", "1/0")
	refused(t, abi.Invalid, `"1/0" is not`, func() abi.Status { return lib.LinearNew(fractions, 0, out) })
	refused(t, abi.Invalid, "decrease", func() abi.Status { return lib.TransversalNew([]int64{0, 2, 1}, []int64{1}, 2, out) })
	refused(t, abi.Invalid, "needs the callbacks", func() abi.Status { return lib.IncrementalNew(1, abi.New[abi.Incremental](), out) })
}

func TestCheckReportsTheSets(t *testing.T) {
	// Element 0 alone, or any of the others.
	oracle := abi.New[abi.Oracle]()
	oracle.Independent, oracle.User = abi.QueryCallback, abi.User(abi.Query(func(set []int64, answer *int64) int32 {
		*answer = 1
		for _, e := range set {
			if e == 0 && len(set) > 1 {
				*answer = 0
			}
		}
		return 0
	}))
	m := made(t, func(out *abi.Handle) abi.Status { return lib.OracleNew(3, oracle, out) })
	violation, first, second := abi.New[abi.Violation](), make([]int64, 3), make([]int64, 3)
	violation.First, violation.Second = &first[0], &second[0]
	refused(t, abi.NotMatroid, "[0] and [1 2]", func() abi.Status { return lib.Check(m, 0, 0, nil, violation) })
	require.Equal(t, [][]int64{{3}, {0}, {1, 2}}, [][]int64{{violation.Axiom}, first[:violation.FirstCount], second[:violation.SecondCount]})
}

func TestIncrementalSets(t *testing.T) {
	callbacks := abi.New[abi.Incremental]()
	callbacks.Bind(abi.User(abi.Opener(func() (abi.Set, int32) { // any one element
		held := int64(-1)
		return abi.Set{
			CanAdd:  func(_ int64, answer *int64) int32 { *answer = -min(held, 0); return 0 },
			Add:     func(e int64) int32 { held = e; return 0 },
			Remove:  func(int64) int32 { held = -1; return 0 },
			Circuit: func(_ int64, out []int64, count *int64) int32 { out[0], *count = held, 1; return 0 },
		}, 0
	})))
	one := made(t, func(out *abi.Handle) abi.Status { return lib.IncrementalNew(3, callbacks, out) })
	require.Equal(t, abi.OK, lib.Check(one, 0, 20, nil, nil))
	require.EqualValues(t, 5, solve(t, pose(graphic(t, 0, 0, 0, 1, 1, 2), one, 9, 4, 5), nil).IntValue)
}

func TestAHandleMayBeFreedWhileItIsInUse(t *testing.T) {
	var self abi.Handle
	self = rankOracle(t, 3, func(set []int64, answer *int64) int32 {
		lib.MatroidFree(self)
		*answer = min(2, int64(len(set)))
		return 0
	})
	dual, result := made(t, func(out *abi.Handle) abi.Status { return lib.DualNew(self, out) }), abi.New[abi.Result]()
	require.Equal(t, abi.OK, lib.Intersect(pose(self, self), nil, result))
	require.EqualValues(t, 2, result.Size)
	require.Equal(t, abi.OK, lib.ResultFree(result))
	require.Equal(t, [2]int64{3, 1}, rankOfAll(t, dual))
}

func TestStableSet(t *testing.T) {
	out, count := make([]int64, 4), new(int64)
	require.Equal(t, abi.OK, lib.StableSet(partition(t, 0, 0, 1, 1), partition(t, 0, 1, 0, 1),
		[]float64{2, 1, 2, 1}, []float64{1, 1, 2, 2}, 4, nil, out, count))
	require.Equal(t, []int64{1, 2}, out[:*count])
}
