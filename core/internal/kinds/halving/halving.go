// Package halving answers many questions about one base together, from a set that can only grow and take
// back its latest additions.
//
// Problem: for each of many elements, its rival in a base, or its partner in another base.
//
// Method: one half of the base is added and stays while the questions about the other half are answered, so an
// element is added once for each level and not once for each question.
//
// Cost: O((elements + rank) log rank) additions.
//
// Reference: Eppstein, "Offline Algorithms for Dynamic Minimum Spanning Tree Problems", has the idea for graphs.
package halving

import (
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

type element = matroid.Element

// Circuits finds the last member of a base on the circuit of each other element, or None for a loop. The first
// spannedBy[e] members are known to span e. The stack must be empty, and is left so.
func Circuits(stack matroid.Stack, base, others []element, spannedBy []int32, rivals []element) {
	c := circuits{stack, base, spannedBy, rivals, make([]bool, len(others))}
	c.find(-1, len(base), slices.Clone(others))
}

type circuits struct {
	stack     matroid.Stack
	base      []element
	spannedBy []int32
	rivals    []element
	fits      []bool
}

// find takes elements that the first high members span and the first low, which are on the stack, do not. That
// says nothing while low is -1.
func (c *circuits) find(low, high int, list []element) {
	if len(list) == 0 || high == low+1 {
		for _, e := range list {
			c.rivals[e] = matroid.None
			if low >= 0 {
				c.rivals[e] = c.base[low]
			}
		}
		return
	}
	middle, spanned := (low+high)/2, 0
	setAside := func(isSpanned func(at int) bool) {
		for at := spanned; at < len(list); at++ {
			if isSpanned(at) {
				list[at], list[spanned] = list[spanned], list[at]
				spanned++
			}
		}
	}
	setAside(func(at int) bool { return int(c.spannedBy[list[at]]) <= middle })
	if known, half := spanned, c.base[max(0, low):middle]; known < len(list) {
		c.stack.Push(half)
		c.stack.Probe(list[known:], c.fits[known:len(list)])
		setAside(func(at int) bool { return !c.fits[at] })
		c.find(middle, high, list[spanned:])
		c.stack.Pop(len(half))
	}
	c.find(low, middle, list[:spanned])
}

// Replacements finds the first candidate that could replace each of some members of a base, and leaves the
// rival of a member that has none as it is. The stack must hold the other members.
func Replacements(stack matroid.Stack, members, candidates, rivals []element) {
	replace(stack, members, candidates, rivals, make([]element, 0, 2*len(members)+bits.Len(uint(len(members)))))
}

// replace shortens the list as the members get fewer: a candidate that the ones before it span replaces nobody first.
// The lists of all levels lie one after another in spare.
func replace(stack matroid.Stack, members, candidates, rivals, spare []element) {
	candidates = stack.Extend(candidates, len(members), spare)
	stack.Pop(len(candidates))
	if len(candidates) == 0 {
		return
	}
	if len(members) == 1 {
		rivals[members[0]] = candidates[0]
		return
	}
	halves := [2][]element{members[:len(members)/2], members[len(members)/2:]}
	for at, half := range halves {
		stack.Push(halves[1-at])
		replace(stack, half, candidates, rivals, candidates[len(candidates):])
		stack.Pop(len(halves[1-at]))
	}
}

// Pair reorders leaving so that entering[i] can take the place of leaving[i] once the ones before it have, and
// is then exchanged for the last of the list that it can be. Either list must make a base of the stack.
func Pair(stack matroid.Stack, entering, leaving []element) {
	if len(entering) <= 1 {
		return
	}
	half := len(entering) / 2
	stack.Push(entering[:half])
	staying := stack.Extend(leaving, len(leaving)-half, nil)
	if len(staying) != len(leaving)-half {
		fault.Abort(fault.ErrInconsistent)
	}
	stack.Pop(len(staying))
	copy(leaving, append(Without(leaving, staying), staying...))
	Pair(stack, entering[half:], leaving[half:])
	stack.Pop(half)
	stack.Push(leaving[half:])
	Pair(stack, entering[:half], leaving[:half])
	stack.Pop(len(staying))
}

// Without lists what is left of a list without some of its elements, which are in the same order.
func Without(list, taken []element) []element {
	rest := make([]element, 0, len(list))
	for _, e := range list {
		if len(taken) > 0 && taken[0] == e {
			taken = taken[1:]
		} else {
			rest = append(rest, e)
		}
	}
	return rest
}
