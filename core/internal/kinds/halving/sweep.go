package halving

import "matroidint/core/internal/matroid"

// NewSweep makes a [matroid.Sweep] of an empty stack for n elements.
func NewSweep(stack matroid.Stack, n int) matroid.Sweep {
	placeOf, spannedBy, rivalOf := make([]int32, n), make([]int32, n), make([]element, n)
	return func(order []element, rivals []int32) {
		base := stack.Extend(order, n, nil)
		stack.Pop(len(base))
		members := 0
		for place, e := range order {
			if members < len(base) && base[members] == e {
				members++
			}
			placeOf[e], spannedBy[e], rivalOf[e] = int32(place), int32(members), matroid.None
		}
		others := Without(order, base)
		Circuits(stack, base, others, spannedBy, rivalOf)
		Replacements(stack, base, others, rivalOf)
		for _, e := range others {
			rivals[placeOf[e]] = -1
			if rivalOf[e] != matroid.None {
				rivals[placeOf[e]] = placeOf[rivalOf[e]]
			}
		}
		for _, e := range base {
			rivals[placeOf[e]] = int32(n)
			if rivalOf[e] != matroid.None && placeOf[rivalOf[e]] > placeOf[e] { // as it is in any matroid
				rivals[placeOf[e]] = placeOf[rivalOf[e]]
			}
		}
	}
}
