package fuzz

import (
	"maps"
	"math"
	"slices"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

type step func(s *session) abi.Status

func (s *session) step() {
	all := steps()
	name := oneOf(s, slices.Sorted(maps.Keys(all))...)
	if s.below(5) == 0 {
		name = "intersect"
	}
	s.expect(name, all[name](s))
}

// room is for any answer about any handle that a session keeps.
const room = 64

func constructor(construct func(s *session, out *abi.Handle) abi.Status) step {
	return func(s *session) abi.Status {
		out, n := orNil(s, new(abi.Handle)), new(int64)
		status := construct(s, out)
		if status != abi.OK {
			require.True(s.t, out == nil || *out == 0)
			return status
		}
		lib.Size(*out, n)
		if *n <= room {
			s.handles = append(s.handles, *out)
		} else {
			lib.MatroidFree(*out)
		}
		return status
	}
}

func listing(question *abi.Listing) step {
	return func(s *session) abi.Status {
		set, count := s.subset()
		return (*question)(s.handle(), set, count, s.options(), s.ids(room, 1), orNil(s, new(int64)))
	}
}

func (s *session) parts() ([]abi.Handle, int64) {
	count := s.below(3)
	return list(s, count, s.handle), s.length(count)
}

// oracle answers as a uniform matroid would, when it does not lie.
func (s *session) oracle(isRank bool) abi.Query {
	rank, honesty := s.below(5), oneOf[int64](s, 3, 30, 1<<31)
	return func(set []int64, answer *int64) int32 {
		*answer = min(rank, int64(len(set)))
		if !isRank {
			*answer = (*answer + 1) / (int64(len(set)) + 1)
		}
		if s.below(honesty) == 0 {
			*answer = s.number(s.below(int64(len(set)) + 2))
		}
		return s.misbehave()
	}
}

func steps() map[string]step {
	return map[string]step{
		"match":   (*session).match,
		"assign":  (*session).assign,
		"memory":  func(s *session) abi.Status { return lib.AvailableMemory(orNil(s, new(int64))) },
		"version": func(s *session) abi.Status { return lib.Version(orNil(s, new(int32)), nil, new(int32)) },
		"uniform": constructor(func(s *session, out *abi.Handle) abi.Status {
			return lib.UniformNew(s.number(s.n), s.number(s.below(6)), out)
		}),
		"partition": constructor(func(s *session, out *abi.Handle) abi.Status {
			count := oneOf[int64](s, 1, 4)
			return lib.PartitionNew(s.ids(s.n, 4), s.length(s.n), s.ids(count, 3), s.length(count), out)
		}),
		"graphic": constructor(func(s *session, out *abi.Handle) abi.Status {
			return lib.GraphicNew(s.ids(2*s.n, 5), s.length(s.n), out)
		}),
		"laminar": constructor(func(s *session, out *abi.Handle) abi.Status {
			return lib.LaminarNew(s.length(s.n), s.starts(3, 5), s.ids(5, s.n+1), s.ids(3, 3), s.ids(3, 2), oneOf(s, 3, s.length(0)), out)
		}),
		"transversal": constructor(func(s *session, out *abi.Handle) abi.Status {
			return lib.TransversalNew(s.starts(s.n, 2*s.n), s.ids(2*s.n, 5), oneOf(s, s.n, s.n, s.length(0)), out)
		}),
		"linear": constructor(func(s *session, out *abi.Handle) abi.Status {
			matrix, entries := versioned[abi.Matrix](s), 2*s.n
			matrix.Columns, matrix.Starts, matrix.Rows = oneOf(s, s.n, s.n, s.length(0)), keep(s, s.starts(s.n, entries)), keep(s, s.ids(entries, 4))
			switch s.below(3) {
			case 0:
				matrix.IntValues = keep(s, s.ids(entries, 5))
			case 1:
				matrix.RealValues = keep(s, list(s, entries, s.real))
			default:
				matrix.TextValues = keep(s, list(s, entries, func() *byte {
					if s.rarely() {
						return orNil(s, &[]byte(oneOf(s, "", "1/0", "1e999999999", draw[string](s)) + "\x00")[0])
					}
					return &[]byte(oneOf(s, "1", "-2/3", "100000000000000000000") + "\x00")[0]
				}))
			}
			return lib.LinearNew(orNil(s, matrix), s.number(oneOf[int64](s, -1, 0, 2, 5)), out)
		}),
		"oracle": constructor(func(s *session, out *abi.Handle) abi.Status {
			oracle, isRank := versioned[abi.Oracle](s), draw[bool](s)
			oracle.User = s.user(s.oracle(isRank))
			if isRank || s.rarely() {
				oracle.Rank = abi.QueryCallback
			}
			if !isRank {
				oracle.Independent = abi.QueryCallback
			}
			return lib.OracleNew(s.number(s.n), orNil(s, oracle), out)
		}),
		"incremental": constructor(func(s *session, out *abi.Handle) abi.Status {
			callbacks := versioned[abi.Incremental](s)
			callbacks.Bind(s.user(abi.Opener(s.openSet)))
			return lib.IncrementalNew(s.number(s.n), orNil(s, callbacks), out)
		}),
		"backtracking": constructor((*session).newBacktracking),
		"steady":       (*session).solveSteady,
		"restriction": constructor(func(s *session, out *abi.Handle) abi.Status {
			set, count := s.subset()
			return lib.RestrictionNew(s.handle(), set, count, out)
		}),
		"contraction": constructor(func(s *session, out *abi.Handle) abi.Status {
			set, count := s.subset()
			return lib.ContractionNew(s.handle(), set, count, out)
		}),
		"truncation": constructor(func(s *session, out *abi.Handle) abi.Status {
			return lib.TruncationNew(s.handle(), s.number(s.below(5)), out)
		}),
		"dual": constructor(func(s *session, out *abi.Handle) abi.Status { return lib.DualNew(s.handle(), out) }),
		"sum": constructor(func(s *session, out *abi.Handle) abi.Status {
			parts, count := s.parts()
			return lib.DirectSumNew(parts, count, out)
		}),
		"union": constructor(func(s *session, out *abi.Handle) abi.Status {
			parts, count := s.parts()
			return lib.UnionNew(parts, count, out)
		}),
		"free": func(s *session) abi.Status { return lib.MatroidFree(s.handle()) },
		"size": func(s *session) abi.Status { return lib.Size(s.handle(), orNil(s, new(int64))) },
		"rank": func(s *session) abi.Status {
			set, count := s.subset()
			return oneOf(s, lib.Rank, lib.Independent)(s.handle(), set, count, s.options(), orNil(s, new(int64)))
		},
		"greedy":  listing(&lib.Greedy),
		"closure": listing(&lib.Closure),
		"circuit": listing(&lib.Circuit),
		"check": func(s *session) abi.Status {
			violation, m, n := versioned[abi.Violation](s), s.handle(), new(int64)
			violation.First, violation.Second = keep(s, s.ids(room, 1)), keep(s, s.ids(room, 1))
			lib.Size(m, n)
			if *n > 6 && *n <= 10 { // every subset would take too long
				m = 0
			}
			return lib.Check(m, draw[uint64](s), oneOf[int64](s, -1, 0, 3, 17), s.options(), orNil(s, violation))
		},
		"stable": func(s *session) abi.Status {
			return lib.StableSet(s.handle(), s.handle(), list(s, s.n, s.real), list(s, s.n, s.real), s.length(s.n), s.options(), s.ids(room, 1), orNil(s, new(int64)))
		},
		"intersect": (*session).intersect,
		"stream":    (*session).stream,
		"release": func(s *session) abi.Status {
			if len(s.results) == 0 || s.depth > 0 { // a result may be in use further out
				return lib.ResultFree(nil)
			}
			duplicate := versioned[abi.Result](s)
			duplicate.Ticket = oneOf(s, s.results...).Ticket
			return lib.ResultFree(duplicate)
		},
	}
}

func (s *session) openSet() (abi.Set, int32) {
	var members []int64
	rank := int(s.n / 3)
	return abi.Set{
		CanAdd: func(_ int64, answer *int64) int32 {
			*answer = 0
			if len(members) < rank != s.rarely() {
				*answer = 1
			}
			return s.misbehave()
		},
		Add: func(e int64) int32 { members = append(members, e); return s.misbehave() },
		Remove: func(e int64) int32 {
			members = slices.DeleteFunc(members, func(member int64) bool { return member == e })
			return s.misbehave()
		},
		Circuit: func(_ int64, out []int64, count *int64) int32 {
			*count, out[0] = s.number(int64(copy(out, members))), s.number(out[0])
			return s.misbehave()
		},
	}, s.misbehave()
}

func (s *session) intersect() abi.Status {
	problem, result := versioned[abi.Problem](s), versioned[abi.Result](s)
	problem.First, problem.Second, problem.Minimize = s.handle(), s.handle(), s.below(4)/3
	problem.SizeRule = s.number(s.below(3))
	if problem.SizeRule == 2 {
		problem.Size = s.number(s.below(5))
	}
	switch s.below(3) {
	case 0:
		problem.IntWeights, problem.WeightCount = keep(s, s.ids(s.n, 20)), s.length(s.n)
	case 1:
		problem.RealWeights, problem.WeightCount = keep(s, list(s, s.n, s.real)), s.length(s.n)
	}
	problem.Pins, problem.Objective = s.questions(s.n)
	s.prices = s.n
	status := lib.Intersect(orNil(s, problem), s.options(), orNil(s, result))
	if status == abi.OK {
		s.results = append(s.results, result)
		s.expect("verify", lib.Verify(problem, s.options(), s.forged(result)))
		var inquiry abi.Handle
		s.expect("inquire", lib.InquiryNew(problem, s.options(), s.forged(result), &inquiry))
		s.inquire(inquiry, s.n)
	}
	return status
}

// forged is a copy of a result, perhaps with other contents.
func (s *session) forged(result *abi.Result) *abi.Result {
	copied := abi.New[abi.Result]()
	*copied = *result
	if s.below(3) == 0 {
		copied.Indices, copied.Size = keep(s, s.ids(result.Size, s.n+1)), s.length(result.Size)
		copied.Status, copied.Bound, copied.CoverCount = s.number(s.below(4)), s.real(), s.length(result.CoverCount)
	}
	if s.below(3) == 0 {
		copied.IntSplit, copied.RealSplit = keep(s, s.ids(result.SplitCount, 9)), keep(s, list(s, result.SplitCount, s.real))
		copied.ProofLayers = keep(s, s.ids(result.SplitCount, 4))
	}
	return orNil(s, copied)
}

func (s *session) stream() abi.Status {
	stream, rows := versioned[abi.Stream](s), 3*s.n
	stream.Weights, stream.MaxPasses, stream.Screened = s.number(s.below(3)), s.number(s.below(4)), s.below(30)/29
	var whole abi.Batch
	fill := func() {
		for side := range 2 {
			for end := range 2 {
				whole.Keys[side][end] = abi.Keys{Ints: keep(s, s.ids(rows, 5))}
				if stream.Capacities[side] == 2 {
					whole.Keys[side][end] = abi.Keys{Offsets: keep(s, s.starts(rows, rows)), Text: keep(s, list(s, rows, func() byte { return byte(s.below(5)) }))}
				}
			}
		}
		whole.IntWeights, whole.RealWeights = keep(s, s.ids(rows*min(1, stream.Weights&3), 6)), keep(s, list(s, rows, s.real))
		if stream.Weights&3 == 0 {
			whole.IntWeights = nil
		}
	}
	for side := range 2 {
		stream.Kinds[side], stream.Capacities[side], stream.Independent[side] = s.number(1+s.below(3)), s.number(s.below(3)), abi.StreamQueryCallback
	}
	fill()
	delivered := false
	stream.Rewind, stream.Next, stream.Keep = abi.RewindCallback, abi.NextCallback, abi.KeepCallback
	stream.User = s.user(abi.Source{
		Rewind: func(*abi.Result) int32 {
			delivered = false
			if s.rarely() {
				fill()
			}
			return s.misbehave()
		},
		Next: func(batch *abi.Batch) int32 {
			whole.StructSize, whole.Count = batch.StructSize, oneOf(s, rows, rows, rows, s.length(0))
			if delivered {
				whole.Count = 0
			}
			*batch, delivered = whole, true
			if s.rarely() {
				batch.Rows, batch.Capacities[0] = keep(s, s.ids(rows, math.MaxInt32)), keep(s, s.ids(rows, 3))
			}
			return s.misbehave()
		},
		Keep:        func([]int64, bool) int32 { return s.misbehave() },
		Independent: s.oracle(false),
	})
	result, picks := versioned[abi.Result](s), abi.New[abi.Result]()
	status := lib.StreamIntersect(orNil(s, stream), s.options(), orNil(s, result))
	if status == abi.OK {
		s.results = append(s.results, result, picks)
		records := oneOf(s, nil, versioned[abi.Batch](s))
		s.expect("stream verify", lib.StreamVerify(stream, s.options(), s.forged(result), records))
		s.expect("screen", lib.StreamScreen(stream, s.options(), s.forged(result), records, picks, orNil(s, new(uint64))))
	}
	return status
}
