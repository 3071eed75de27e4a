package halving_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds/halving"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

const elements = 10

// each tries a stack of every protocol, with a base in a random order.
func each(t *testing.T, try func(c testkit.Case, stack matroid.Stack, base []matroid.Element, shuffled func() []matroid.Element)) {
	tried := 0
	for seed := range 600 {
		random := testkit.Seeded(seed)
		c, meter := testkit.Random(random, elements), new(matroid.Meter)
		if _, ok := c.Matroid.(matroid.Stacker); !ok {
			c = c.Backtracking()
		}
		shuffled := func() []matroid.Element {
			order := matroid.All(elements)
			random.Shuffle(elements, func(i, j int) { order[i], order[j] = order[j], order[i] })
			return order
		}
		stack, base := c.Matroid.(matroid.Stacker).NewStack(meter), c.Matroid.Greedy(meter, shuffled())
		try(c, stack, base, shuffled)
		require.Len(t, stack.Extend(shuffled(), elements, nil), len(base), "the stack is left empty")
		tried += len(base)
	}
	require.Greater(t, tried, 1000)
}

func TestRivalsAreThoseOfTheDefinition(t *testing.T) {
	each(t, func(c testkit.Case, stack matroid.Stack, base []matroid.Element, shuffled func() []matroid.Element) {
		others := slices.DeleteFunc(shuffled(), func(e matroid.Element) bool { return slices.Contains(base, e) })
		rivals, expected := slices.Repeat([]matroid.Element{matroid.None}, elements), slices.Repeat([]matroid.Element{matroid.None}, elements)
		halving.Circuits(stack, base, others, slices.Repeat([]int32{int32(len(base))}, elements), rivals)
		halving.Replacements(stack, base, others, rivals)
		for _, member := range base {
			for _, other := range slices.Backward(others) {
				if c.Independent[testkit.Mask(base)^1<<member|1<<other] {
					expected[member], expected[other] = other, member
				}
			}
		}
		require.Equal(t, expected, rivals, c.Name)
	})
}

func TestPairsAreExchangesInTurn(t *testing.T) {
	each(t, func(c testkit.Case, stack matroid.Stack, base []matroid.Element, shuffled func() []matroid.Element) {
		other := c.Matroid.Greedy(new(matroid.Meter), shuffled())
		from, to := testkit.Mask(base), testkit.Mask(other)
		entering, leaving, stayed := testkit.Members(to&^from), testkit.Members(from&^to), testkit.Members(from&to)
		stack.Push(stayed)
		halving.Pair(stack, entering, leaving)
		stack.Pop(len(stayed))
		for at := range entering {
			from ^= 1<<entering[at] | 1<<leaving[at]
			require.True(t, c.Independent[from], c.Name)
		}
		require.Equal(t, to, from)
	})
}
