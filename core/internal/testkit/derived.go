package testkit

import (
	"errors"
	"math/bits"
	"math/rand/v2"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

func rankOracle(random *rand.Rand, n int) Case {
	c := Random(random, n)
	rank := func(set []int64) (int64, error) { return int64(c.Rank(Mask(set))), nil }
	return Case{"rank oracle of " + c.Name, fault.Must(kinds.NewOracle(int64(n), nil, rank)), c.Independent}
}

func independenceOracle(random *rand.Rand, n int) Case {
	c := Random(random, n)
	independent := func(set []int64) (bool, error) { return c.Independent[Mask(set)], nil }
	return Case{"independence oracle of " + c.Name, fault.Must(kinds.NewOracle(int64(n), independent, nil)), c.Independent}
}

func truncation(random *rand.Rand, n int) Case {
	c := Random(random, n)
	rank := random.IntN(c.Rank(1<<n-1) + 2)
	return tabulate("truncation of "+c.Name, kinds.NewTruncation(c.Matroid, rank), func(mask uint) bool {
		return c.Independent[mask] && bits.OnesCount(mask) <= rank
	})
}

// State is an incremental and a backtracking set over a table. It fails on any call that the protocol rules out.
type State struct {
	Independent []bool
	members     uint
	added       []int64
}

var errProtocol = errors.New("a call broke the protocol")

func (s *State) Close() {}

func (s *State) expect(holds bool) error {
	if !holds {
		return errProtocol
	}
	return nil
}

func (s *State) Add(e int64) error {
	s.members ^= 1 << e
	return s.expect(s.members>>e&1 == 1 && s.Independent[s.members])
}

func (s *State) Remove(e int64) error {
	s.members ^= 1 << e
	return s.expect(s.members>>e&1 == 0)
}

func (s *State) CanAdd(e int64) (bool, error) {
	return s.Independent[s.members|1<<e], s.expect(s.members>>e&1 == 0)
}

func (s *State) Circuit(e int64) (circuit []int64, err error) {
	for _, f := range Members(s.members) {
		if s.Independent[s.members^1<<f|1<<e] {
			circuit = append(circuit, int64(f))
		}
	}
	return circuit, s.expect(!s.Independent[s.members|1<<e])
}

func (s *State) TryAdd(e int64) (bool, error) {
	fits, err := s.CanAdd(e)
	if fits {
		s.members, s.added = s.members|1<<e, append(s.added, e)
	}
	return fits, err
}

func (s *State) Undo() error {
	if len(s.added) == 0 {
		return errProtocol
	}
	last := s.added[len(s.added)-1]
	s.added = s.added[:len(s.added)-1]
	return s.Remove(last)
}

// Backtracking is the same matroid, known through a [State].
func (c Case) Backtracking() Case {
	open := func() (kinds.Backtracker, error) { return &State{Independent: c.Independent}, nil }
	return Case{"backtracking " + c.Name, fault.Must(kinds.NewBacktracking(int64(c.Matroid.Len()), open)), c.Independent}
}

func backtracking(random *rand.Rand, n int) Case { return Random(random, n).Backtracking() }

func incremental(random *rand.Rand, n int) Case {
	c := Random(random, n)
	open := func() (kinds.State, error) { return &State{Independent: c.Independent}, nil }
	return Case{"incremental " + c.Name, fault.Must(kinds.NewIncremental(int64(n), open)), c.Independent}
}

func dual(random *rand.Rand, n int) Case {
	c, all := Random(random, n), uint(1)<<n-1
	return tabulate("dual of "+c.Name, kinds.NewDual(c.Matroid), func(mask uint) bool { return c.Rank(all&^mask) == c.Rank(all) })
}

func minor(random *rand.Rand, n int) Case {
	extra := random.IntN(max(1, min(4, 13-n)))
	c, names := Random(random, n+extra), matroid.All(n+extra)
	random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	kept, contracted := names[:n], names[n:n+random.IntN(extra+1)]
	return tabulate("minor of "+c.Name, kinds.NewMinor(c.Matroid, kept, contracted), func(mask uint) bool {
		return c.Rank(Mask(matroid.Gather(kept, Members(mask)))|Mask(contracted)) == bits.OnesCount(mask)+c.Rank(Mask(contracted))
	})
}

func sum(random *rand.Rand, n int) Case {
	cut := random.IntN(n + 1)
	low, high := Random(random, cut), Random(random, n-cut)
	return tabulate("sum of ("+low.Name+") and ("+high.Name+")", kinds.NewSum([]matroid.Matroid{low.Matroid, high.Matroid}), func(mask uint) bool {
		return low.Independent[mask&(1<<cut-1)] && high.Independent[mask>>cut]
	})
}

func union(random *rand.Rand, n int) Case {
	first, second := Random(random, n), Random(random, n)
	return tabulate("union of ("+first.Name+") and ("+second.Name+")", kinds.NewUnion([]matroid.Matroid{first.Matroid, second.Matroid}), func(mask uint) bool {
		for part := mask; ; part = (part - 1) & mask {
			if divided := first.Independent[part] && second.Independent[mask^part]; divided || part == 0 {
				return divided
			}
		}
	})
}
