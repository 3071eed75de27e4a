package matroid_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

func TestSetsAgreeWithMasks(t *testing.T) {
	const n = 9
	for mask := range uint(1 << n) {
		set, rest := testkit.Members(mask), testkit.Members(^mask&(1<<n-1))
		require.True(t, slices.Equal(set, matroid.Flagged(matroid.Flags(n, set))))
		require.True(t, slices.Equal(rest, matroid.Complement(n, set)))
		slices.Reverse(set)
		require.Equal(t, slices.Concat(set, rest), matroid.Ahead(n, set))
	}
}

func TestBitsFollowFlags(t *testing.T) {
	const n = 200
	random, bits, flags := testkit.Seeded(1), matroid.NewBits(n), make([]bool, n)
	for range 1000 {
		i, other := random.Int32N(n), matroid.NewBits(n)
		other.Add(i)
		if random.IntN(2) == 0 {
			bits.Flip(i)
		} else {
			bits.FlipAll(other)
		}
		flags[i] = !flags[i]
		require.Equal(t, flags[i], bits.Has(i))
		require.True(t, slices.Equal(matroid.Flagged(flags), slices.Collect(bits.All())))
	}
}

func TestTransposedListsHaveTheSamePairs(t *testing.T) {
	random, lists, expected := testkit.Seeded(1), matroid.Lists{Start: []int32{0}}, [20][]int32{}
	for i := range int32(15) {
		for range random.IntN(4) {
			entry := random.Int32N(20)
			lists.Entries, expected[entry] = append(lists.Entries, entry), append(expected[entry], i)
		}
		lists.Start = append(lists.Start, int32(len(lists.Entries)))
	}
	for entry, own := range expected {
		require.True(t, slices.Equal(own, lists.Transposed(20).Of(int32(entry))))
	}
}

func TestCheckSetNamesTheElementAtFault(t *testing.T) {
	for element, set := range map[int64][]int64{3: {0, 3}, -2: {-2}, 1: {1, 0, 2, 1, 7}} {
		_, err := matroid.CheckSet("kept", "the set", 3, set)
		require.ErrorIs(t, err, fault.ErrInvalid)
		require.Equal(t, element, fault.DetailsOf(err).Element)
	}
	require.Equal(t, []int32{2, 0, 1}, fault.Must(matroid.CheckSet("kept", "the set", 3, []int{2, 0, 1})))
}

func TestAMeterChecksByWorkAlone(t *testing.T) {
	checksFor := func(step int) (checks int) {
		meter := matroid.Meter{Check: func() { checks++ }}
		for meter.Work < 1<<20 {
			meter.Spend(step)
		}
		return checks
	}
	require.Equal(t, checksFor(1), checksFor(64))
	require.InDelta(t, 100, checksFor(1), 90)
}

// liar names the same rival whatever it is asked.
type liar struct {
	matroid.Matroid
	matroid.Base
	rival matroid.Element
	key   matroid.Key
}

func (l liar) Costs() matroid.Costs                                                  { return matroid.Costs{Callback: true} }
func (l liar) NewBase(*matroid.Meter, []matroid.Key, []matroid.Element) matroid.Base { return l }
func (l liar) Rival(matroid.Element, matroid.Key) (matroid.Element, matroid.Key) {
	return l.rival, l.key
}

func TestACallbacksImpossibleRivalIsRefused(t *testing.T) {
	keys := []matroid.Key{4, 2, 3, 1}
	for e := range matroid.Element(4) {
		for rival := range matroid.Element(4) {
			base := matroid.NewBase(liar{rival: rival, key: keys[rival]}, new(matroid.Meter), keys, []matroid.Element{0, 1})
			inside, outside := min(e, rival), max(e, rival)
			isPossible := inside < 2 && outside >= 2 && keys[inside] >= keys[outside]
			require.Equal(t, isPossible, fault.Catch(func() { base.Rival(e, 0) }) == nil, "%d and %d", e, rival)
		}
	}
}
