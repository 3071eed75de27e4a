// Package axioms searches for evidence that something is not a matroid.
package axioms

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

const (
	exhaustiveUpTo = 10 // up to this size every subset is tried, and every pair of them
	circuitPeriod  = 16 // one trial in so many checks a circuit, which takes a base and a query for each element
)

// Axiom is a rule that can be broken. Package core documents them.
type Axiom int

const (
	Empty Axiom = iota + 1
	Hereditary
	Exchange
	Rank
	Circuit
	Undo
)

// Violation is a broken axiom and the sets that show it.
type Violation struct {
	Axiom         Axiom
	First, Second []matroid.Element
}

func (v *Violation) Error() string {
	first, second := fmt.Sprint(v.First), fmt.Sprint(v.Second)
	return "not a matroid: " + map[Axiom]string{
		Empty:      "the empty set is dependent",
		Hereditary: first + " is independent, but its subset " + second + " is not",
		Exchange:   first + " and " + second + " are independent, but no element of the larger extends the smaller",
		Rank:       "the rank of " + first + " is not the size of its maximal independent subset " + second,
		Circuit:    second + " is given as a circuit within " + first + ", but is not a minimal dependent set",
		Undo:       "a set that has taken back elements chooses " + second + " from " + first + ", and a new one does not",
	}[v.Axiom]
}

type search struct {
	m      matroid.Matroid
	meter  *matroid.Meter
	random *rand.Rand
	stack  matroid.Stack // nil unless the matroid has a state that takes elements back
}

// Search aborts with a [*Violation] if it finds one.
func Search(m matroid.Matroid, meter *matroid.Meter, seed uint64, trials int) {
	s := search{m, meter, rand.New(rand.NewPCG(seed, 0)), nil}
	if own, ok := m.(matroid.Stacker); ok && m.Costs().Stepwise {
		s.stack = own.NewStack(meter)
	}
	if !s.independent(nil) {
		found(Empty, nil, nil)
	}
	if m.Len() <= exhaustiveUpTo {
		s.tryEverySubset()
		s.checkUndo(matroid.All(m.Len()))
	}
	for trial := range trials {
		s.tryRandomSubset((trial+1)%circuitPeriod == 0)
	}
}

func found(axiom Axiom, first, second []matroid.Element) {
	fault.Abort(&Violation{axiom, slices.Sorted(slices.Values(first)), slices.Sorted(slices.Values(second))})
}

// blame runs a question about set, and takes a contradiction that it meets for the given axiom.
func blame(axiom Axiom, set, part []matroid.Element, question func()) {
	err := fault.Catch(question)
	if errors.Is(err, fault.ErrNotMatroid) {
		found(axiom, set, part)
	}
	fault.Check(err)
}

func (s search) independent(set []matroid.Element) (answer bool) {
	s.meter.Spend(1 + len(set))
	blame(Rank, set, nil, func() { answer = matroid.Independent(s.m, s.meter, set) })
	return answer
}

func with(set []matroid.Element, e matroid.Element) []matroid.Element {
	return append(slices.Clip(set), e)
}

func without(set []matroid.Element, i int) []matroid.Element {
	return slices.Delete(slices.Clone(set), i, i+1)
}

func (s search) checkRank(set, maximal []matroid.Element) {
	blame(Rank, set, maximal, func() {
		if matroid.Rank(s.m, s.meter, set) != len(maximal) {
			found(Rank, set, maximal)
		}
	})
}

func (s search) tryEverySubset() {
	count := uint(1) << s.m.Len()
	sets, allowed := make([][]matroid.Element, count), make([]bool, count)
	for mask := range count {
		if mask > 0 {
			sets[mask] = with(sets[mask&(mask-1)], matroid.Element(bits.TrailingZeros(mask)))
		}
		allowed[mask] = s.independent(sets[mask])
		for _, e := range sets[mask] {
			if allowed[mask] && !allowed[mask^1<<e] {
				found(Hereditary, sets[mask], sets[mask^1<<e])
			}
		}
	}
	for smaller := range count {
		var extensions uint
		for e := range s.m.Len() {
			if allowed[smaller|1<<e] {
				extensions |= 1 << e &^ smaller
			}
		}
		for larger := range count {
			if allowed[smaller] && allowed[larger] && len(sets[larger]) > len(sets[smaller]) && larger&extensions == 0 {
				found(Exchange, sets[smaller], sets[larger])
			}
		}
	}
	for _, set := range sets {
		var maximal uint
		for _, e := range set {
			if allowed[maximal|1<<e] {
				maximal |= 1 << e
			}
		}
		s.checkRank(set, sets[maximal])
	}
}

func (s search) shuffled(set []matroid.Element) []matroid.Element {
	set = slices.Clone(set)
	s.random.Shuffle(len(set), func(i, j int) { set[i], set[j] = set[j], set[i] })
	return set
}

// greedy returns a maximal independent subset, and for each element passed over, how many had
// been chosen by then.
func (s search) greedy(order []matroid.Element) (chosen []matroid.Element, refusedAt map[matroid.Element]int) {
	refusedAt = map[matroid.Element]int{}
	for _, e := range order {
		if s.independent(with(chosen, e)) {
			chosen = append(chosen, e)
		} else {
			refusedAt[e] = len(chosen)
		}
	}
	return chosen, refusedAt
}

// tryRandomSubset compares two greedy runs in one subset, whose size is drawn evenly on a log scale.
func (s search) tryRandomSubset(withCircuit bool) {
	n := s.m.Len()
	size := min(n, 2<<s.random.IntN(bits.Len(uint(n))+1))
	set := s.shuffled(matroid.All(n))[:size-s.random.IntN(size/2+1)]
	s.meter.Spend(n)
	s.checkUndo(set)
	smaller, refusedAt := s.greedy(set)
	larger, otherRefusedAt := s.greedy(s.shuffled(set))
	if len(smaller) > len(larger) {
		smaller, larger, refusedAt = larger, smaller, otherRefusedAt
	}
	for _, e := range larger {
		if at, refused := refusedAt[e]; refused && s.independent(with(smaller, e)) {
			found(Hereditary, with(smaller, e), with(smaller[:at], e))
		}
	}
	for _, part := range [][]matroid.Element{s.shuffled(larger)[:s.random.IntN(len(larger)+1)], s.shuffled(larger)[min(1, len(larger)):]} {
		if !s.independent(part) {
			found(Hereditary, larger, part)
		}
	}
	if len(smaller) < len(larger) {
		found(Exchange, smaller, larger)
	}
	for _, e := range set {
		if at, refused := refusedAt[e]; refused {
			if s.independent(set) {
				found(Hereditary, set, with(smaller[:at], e))
			}
			s.checkRank(set, smaller)
			if withCircuit {
				s.checkCircuit(with(smaller, e))
			}
			return
		}
	}
	s.checkRank(set, smaller)
}

// checkUndo has a used state choose from a set, take back some of its choice, and choose again.
func (s search) checkUndo(set []matroid.Element) {
	if s.stack == nil {
		return
	}
	fresh, chosen := s.m.Greedy(s.meter, set), s.stack.Extend(set, len(set), nil)
	if slices.Equal(chosen, fresh) && len(chosen) > 0 {
		kept := s.random.IntN(len(chosen))
		s.stack.Pop(len(chosen) - kept)
		chosen = s.stack.Extend(set[slices.Index(set, chosen[kept]):], len(set), chosen[:kept])
	}
	if !slices.Equal(chosen, fresh) {
		found(Undo, set, chosen)
	}
	s.stack.Pop(len(chosen))
}

func (s search) checkCircuit(dependent []matroid.Element) {
	var circuit []matroid.Element
	blame(Circuit, dependent, nil, func() { circuit = matroid.Circuit(s.m, s.meter, dependent) })
	minimal := !s.independent(circuit)
	for i := range circuit {
		minimal = minimal && s.independent(without(circuit, i))
	}
	if !minimal {
		found(Circuit, dependent, circuit)
	}
}
