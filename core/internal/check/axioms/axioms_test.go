package axioms

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

func violation(m matroid.Matroid) *Violation {
	found, _ := errors.AsType[*Violation](fault.Catch(func() { Search(m, new(matroid.Meter), 1, 40) }))
	return found
}

func oracle(n int64, allows func(mask uint) bool) matroid.Matroid {
	return fault.Must(kinds.NewOracle(n, func(set []int64) (bool, error) { return allows(testkit.Mask(set)), nil }, nil))
}

// confirm checks the evidence against the family itself.
func confirm(t *testing.T, v *Violation, allows func(mask uint) bool) {
	first, second := testkit.Mask(v.First), testkit.Mask(v.Second)
	switch v.Axiom {
	case Empty:
		require.False(t, allows(0))
	case Hereditary:
		require.True(t, allows(first) && !allows(second) && second&^first == 0)
	default:
		require.True(t, v.Axiom == Exchange && allows(first) && allows(second) && len(v.First) < len(v.Second))
		require.False(t, slices.ContainsFunc(testkit.Members(second&^first), func(e int32) bool { return allows(first | 1<<e) }))
	}
}

// There are 16 matroids on three labelled elements.
func TestExactlyTheMatroidsPassAmongAllFamilies(t *testing.T) {
	passed := 0
	for family := range 1 << 8 {
		allows := func(mask uint) bool { return family>>mask&1 == 1 }
		if v := violation(oracle(3, allows)); v != nil {
			confirm(t, v, allows)
		} else {
			passed++
		}
	}
	require.Equal(t, 16, passed)
}

func TestRandomTrialsFindThatMatchingsAreNoMatroid(t *testing.T) {
	isMatching := func(edgesOfPath uint) bool { return edgesOfPath&(edgesOfPath>>1) == 0 }
	v := violation(oracle(30, isMatching))
	require.NotNil(t, v)
	confirm(t, v, isMatching)
}

func TestAWrongRankIsFound(t *testing.T) {
	m := fault.Must(kinds.NewOracle(20, func(set []int64) (bool, error) { return len(set) <= 3, nil },
		func(set []int64) (int64, error) { return int64(min(len(set), 4)), nil }))
	require.Equal(t, Rank, violation(m).Axiom)
}

func TestNoKindIsAccused(t *testing.T) {
	for kind, maker := range testkit.Makers() {
		for _, n := range []int{0, 5, exhaustiveUpTo + 1} {
			require.Nil(t, violation(maker(testkit.Seeded(kind), n).Matroid))
		}
	}
}
