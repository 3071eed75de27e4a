package tests

import (
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

const (
	faultyElements   = 24
	faultyDimensions = 6
	axiomUndo        = 6
)

func never() bool             { return false }
func neverLies(_ uint64) bool { return false }

func someVectors(seed int) abi.Vectors {
	return drawn[uint64](seeded(seed), faultyElements, 1<<faultyDimensions)
}

// around poses a problem on a matroid. Over the seeds it takes each side, size rule and type of weight.
func around(t *testing.T, m abi.Handle, seed int) *abi.Problem {
	random := seeded(-seed)
	problem := pose(m, partition(t, drawn[int64](random, faultyElements, faultyDimensions)...))
	weights, reals := drawn[int64](random, faultyElements, 100), make([]float64, faultyElements)
	for e, weight := range weights {
		reals[e] = float64(weight) / 7
	}
	switch seed % 4 {
	case 0, 1:
		problem.IntWeights, problem.WeightCount = &weights[0], faultyElements
	case 2:
		problem.RealWeights, problem.WeightCount = &reals[0], faultyElements
	}
	switch seed % 3 {
	case 1:
		problem.SizeRule, problem.Minimize = sizeMax, 1
	case 2:
		problem.SizeRule, problem.Size = sizeExact, faultyDimensions-1
	}
	switch seed % 5 {
	case 1, 2:
		problem.First, problem.Second = problem.Second, problem.First
	case 3:
		problem.Second = made(t, func(out *abi.Handle) abi.Status { return lib.DualNew(m, out) })
	}
	return problem
}

// tripwire spoils one call of one callback.
type tripwire struct {
	fault     string
	calls, at int
}

func (w *tripwire) trips(fault string) bool {
	if fault != w.fault {
		return false
	}
	w.calls++
	return w.calls == w.at
}

func (w *tripwire) open() (abi.Stack, int32) {
	if w.trips("open") {
		return abi.Stack{}, 7
	}
	honest, _ := someVectors(0).Open()
	return abi.Stack{
		TryAdd: func(e int64, added *int64) int32 {
			if w.trips("try_add") {
				return 7
			}
			if w.trips("no answer") {
				return 0
			}
			return honest.TryAdd(e, added)
		},
		Undo: func() int32 {
			if w.trips("undo") {
				return 7
			}
			return honest.Undo()
		},
	}, 0
}

func TestAFailureAtAnyCallEndsTheSolve(t *testing.T) {
	for fault, cause := range map[string]string{"open": "code 7", "try_add": "code 7", "undo": "code 7", "no answer": "gave no answer"} {
		t.Run(fault, func(t *testing.T) {
			tried := 0
			for seed := range 6 {
				wire := &tripwire{fault: fault}
				m, witness := watched(t, faultyElements, wire.open)
				problem, result := around(t, m, seed), abi.New[abi.Result]()
				require.Equal(t, abi.OK, lib.Intersect(problem, nil, result))
				// The first calls and the last, and ever fewer between.
				var places []int
				for at := 1; at <= wire.calls; at += 1 + at/2 {
					places = append(places, at, wire.calls+1-at)
				}
				tried += len(places)
				for _, at := range places {
					wire.calls, wire.at = 0, at
					refusedSolve(t, abi.CallbackFailed, cause, problem, nil)
					require.Equal(t, at, wire.calls, "calls went on after the failure")
					require.NoError(t, witness.Err())
				}
				require.Equal(t, result.Value, solve(t, problem, nil).Value, "the matroid is as good as before")
				require.Equal(t, abi.OK, lib.ResultFree(result))
			}
			require.Greater(t, tried, 20)
		})
	}
}

func TestAFailureEndsAnyOtherQuestion(t *testing.T) {
	wire := new(tripwire)
	m, witness := watched(t, faultyElements, wire.open)
	problem := around(t, m, 0)
	best, all, scores := solve(t, problem, nil), make([]int64, faultyElements), make([]float64, faultyElements)
	for e := range all {
		all[e], scores[e] = int64(e), float64(e)
	}
	out, count := make([]int64, faultyElements), new(int64)
	union := made(t, func(out *abi.Handle) abi.Status { return lib.UnionNew([]abi.Handle{m, m}, 2, out) })
	inquire := func(ask func(inquiry abi.Handle) abi.Status) abi.Status {
		inquiry := new(abi.Handle)
		status := lib.InquiryNew(problem, nil, best, inquiry)
		if status != abi.OK {
			return status
		}
		defer lib.InquiryFree(*inquiry)
		return ask(*inquiry)
	}
	for name, question := range map[string]func() abi.Status{
		"verify":  func() abi.Status { return lib.Verify(problem, nil, best) },
		"check":   func() abi.Status { return lib.Check(m, 1, 2, nil, nil) },
		"closure": func() abi.Status { return lib.Closure(m, all, 3, nil, out, count) },
		"circuit": func() abi.Status { return lib.Circuit(m, all, faultyElements, nil, out, count) },
		"union":   func() abi.Status { return lib.Rank(union, all, faultyElements, nil, count) },
		"stable": func() abi.Status {
			return lib.StableSet(m, problem.Second, scores, scores, faultyElements, nil, out, count)
		},
		"margin": func() abi.Status {
			return inquire(func(inquiry abi.Handle) abi.Status {
				return lib.InquiryMargin(inquiry, *best.Indices, nil, new(float64), nil)
			})
		},
		"next": func() abi.Status {
			other := abi.New[abi.Result]()
			defer lib.ResultFree(other)
			return inquire(func(inquiry abi.Handle) abi.Status { return lib.InquiryNext(inquiry, nil, other) })
		},
	} {
		for _, fault := range []string{"open", "try_add", "undo"} {
			for at, status := 1, abi.CallbackFailed; status != abi.OK; at *= 3 {
				*wire = tripwire{fault: fault, at: at}
				status = question()
				expected := abi.CallbackFailed
				if wire.calls < at {
					expected = abi.OK
				}
				require.Equal(t, expected, status, "%s, with a failure of %s at call %d", name, fault, at)
				require.NoError(t, witness.Err(), name)
			}
		}
	}
}

func TestCancellingClosesEverySet(t *testing.T) {
	m, _ := watched(t, faultyElements, someVectors(0).Open)
	options := abi.New[abi.Options]()
	options.Progress, options.ProgressUser = abi.ProgressCallback, abi.User(abi.Progress(func(_, _, _ float64) int32 { return 1 }))
	refusedSolve(t, abi.Cancelled, "cancelled", around(t, m, 0), options)
	options.Progress, options.TimeLimit = 0, 1e-9
	solve(t, around(t, m, 0), options)
}

// solvedOrCaught runs a solve on callbacks that are no matroid. It returns nil if the library says so.
func solvedOrCaught(t *testing.T, problem *abi.Problem) *abi.Result {
	t.Helper()
	result := abi.New[abi.Result]()
	status := lib.Intersect(problem, nil, result)
	if status != abi.OK {
		require.Equal(t, abi.NotMatroid, status)
		return nil
	}
	t.Cleanup(func() { lib.ResultFree(result) })
	return result
}

// odds are those of a fault at each call, from nearly always to hardly ever in a solve.
func odds(seed int) int { return 2 << (seed % 11) }

func TestALiarIsCaughtOrItsResultVerifies(t *testing.T) {
	eachSeed(t, 44, func(t *testing.T, seed int) {
		lies := func(question uint64) bool { return question%uint64(odds(seed)) == 0 }
		m, _ := watched(t, faultyElements, someVectors(seed).Faulty(lies, never))
		problem := around(t, m, seed)
		result := solvedOrCaught(t, problem)
		if result != nil {
			require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
		}
	})
}

// A liar that changes its story can also lie to mi_verify, so it is asked nothing more than the solve asks.
func TestASolveOnRandomLiesEnds(t *testing.T) {
	eachSeed(t, 44, func(t *testing.T, seed int) {
		random := seeded(seed)
		lies := func(uint64) bool { return random.IntN(odds(seed)) == 0 }
		m, _ := watched(t, faultyElements, someVectors(seed).Faulty(lies, never))
		result := solvedOrCaught(t, around(t, m, seed))
		if result != nil {
			require.IsIncreasing(t, unsafe.Slice(result.Indices, result.Size))
		}
	})
}

func TestAForgottenUndoNeverGivesAWrongResult(t *testing.T) {
	eachSeed(t, 44, func(t *testing.T, seed int) {
		random, vectors := seeded(seed), someVectors(seed)
		forgets := func() bool { return random.IntN(odds(seed)/2) == 0 }
		m, _ := watched(t, faultyElements, vectors.Faulty(neverLies, forgets))
		honest, _ := watched(t, faultyElements, vectors.Open)
		problem := around(t, m, seed)
		result := solvedOrCaught(t, problem)
		if result != nil {
			require.Equal(t, abi.OK, lib.Verify(problem, nil, result))
			require.Equal(t, abi.OK, lib.Verify(around(t, honest, seed), nil, result))
		}
	})
}

func TestCheckFindsAForgottenUndo(t *testing.T) {
	for _, n := range []int{3, faultyElements} { // with every subset, and with random ones
		m, _ := watched(t, n, someVectors(1)[:n].Faulty(neverLies, func() bool { return true }))
		violation, first, second := abi.New[abi.Violation](), make([]int64, n), make([]int64, n)
		violation.First, violation.Second = &first[0], &second[0]
		refused(t, abi.NotMatroid, "taken back", func() abi.Status { return lib.Check(m, 1, 20, nil, violation) })
		require.EqualValues(t, axiomUndo, violation.Axiom)
		first, second = first[:violation.FirstCount], second[:violation.SecondCount]
		require.Subset(t, first, second)
		fresh, count := make([]int64, n), new(int64)
		require.Equal(t, abi.OK, lib.Greedy(m, first, violation.FirstCount, nil, fresh, count))
		require.NotEqual(t, fresh[:*count], second)
	}
}
