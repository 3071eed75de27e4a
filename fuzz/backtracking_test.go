package fuzz

import (
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

// backtracking binds callbacks to sets under a witness, whom the session hears after each step.
func (s *session) backtracking(callbacks *abi.Backtracking, n int64, open abi.StackOpener) *abi.Witness {
	witness := &abi.Witness{N: n}
	s.witnesses = append(s.witnesses, witness)
	callbacks.Bind(s.user(witness.Watch(open)))
	return witness
}

func (s *session) vectors() abi.Vectors {
	vectors, dimensions := make(abi.Vectors, s.n), s.below(6)
	for e := range vectors {
		vectors[e] = uint64(s.below(1 << dimensions))
	}
	return vectors
}

// odds are those of a fault at each call: often, now and then, or never.
func (s *session) odds() int64 { return oneOf[int64](s, 1, 3, 30, 300, 1<<31, 1<<31) }

// unrulyStacks may lie, forget to undo, give no answer or a senseless one, fail, and call the library.
func (s *session) unrulyStacks() abi.StackOpener {
	lying, forgetting, meddling := s.odds(), s.odds(), s.odds()
	open := s.vectors().Faulty(func(uint64) bool { return s.below(lying) == 0 }, func() bool { return s.below(forgetting) == 0 })
	meddle := func() int32 {
		if s.below(meddling) != 0 {
			return 0
		}
		return s.misbehave()
	}
	return func() (abi.Stack, int32) {
		stack, _ := open()
		return abi.Stack{
			TryAdd: func(e int64, added *int64) int32 {
				if e >= s.n { // the constructor was given a larger number
					return 1
				}
				unwritten := *added
				stack.TryAdd(e, added)
				if *added == 1 && s.below(meddling) == 0 && s.rarely() {
					*added = oneOf(s, unwritten, 2, -1)
				}
				return meddle()
			},
			Undo: func() int32 { stack.Undo(); return meddle() },
		}, meddle()
	}
}

func (s *session) newBacktracking(out *abi.Handle) abi.Status {
	callbacks, n := versioned[abi.Backtracking](s), s.number(s.n)
	witness := s.backtracking(callbacks, n, s.unrulyStacks())
	witness.NoClose = callbacks.StructSize < uint64(unsafe.Sizeof(*callbacks))
	if s.rarely() {
		*oneOf(s, &callbacks.Open, &callbacks.TryAdd, &callbacks.Undo) = 0
	}
	return lib.BacktrackingNew(n, orNil(s, callbacks), out)
}

// steadyMatroid gives the same answers to every new set, so a result on it must verify.
func (s *session) steadyMatroid(honest bool) abi.Handle {
	vectors, lying, forgetting := s.vectors(), uint64(s.odds()), s.odds()
	open := vectors.Open
	if !honest {
		open = vectors.Faulty(func(question uint64) bool { return question%lying == 0 }, func() bool { return s.below(forgetting) == 0 })
	}
	callbacks, out := abi.New[abi.Backtracking](), new(abi.Handle)
	s.backtracking(callbacks, s.n, open)
	require.Equal(s.t, abi.OK, lib.BacktrackingNew(s.n, callbacks, out))
	s.handles = append(s.handles, *out)
	return *out
}

// solveSteady poses a sound problem, so that only a fault of the callbacks may end it.
func (s *session) solveSteady() abi.Status {
	honest, problem, result := draw[bool](s), abi.New[abi.Problem](), abi.New[abi.Result]()
	problem.First, problem.Second = s.steadyMatroid(honest), s.steadyMatroid(true)
	if draw[bool](s) {
		problem.First, problem.Second = problem.Second, problem.First
	}
	ints, reals := make([]int64, s.n), make([]float64, s.n)
	for e := range ints {
		ints[e] = s.below(40) - 10
		reals[e] = float64(ints[e]) / 7
	}
	switch s.below(3) {
	case 0:
		problem.IntWeights, problem.WeightCount = keep(s, ints), s.n
	case 1:
		problem.RealWeights, problem.WeightCount = keep(s, reals), s.n
	}
	problem.SizeRule, problem.Minimize = s.below(3), s.below(2)
	if problem.SizeRule == 2 {
		problem.Size = s.below(4)
	}
	status := lib.Intersect(problem, nil, result)
	if status == abi.NotMatroid && !honest {
		return status
	}
	require.Equal(s.t, abi.OK, status, lib.LastError())
	s.results = append(s.results, result)
	require.Equal(s.t, abi.OK, lib.Verify(problem, nil, result), lib.LastError())
	return status
}
