package testkit

import (
	"math/bits"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// Every other test trusts these tables.
func TestEveryTableIsAMatroid(t *testing.T) {
	const n = 6
	for kind, maker := range Makers() {
		for seed := range 20 {
			c := maker(Seeded(100*seed+kind), n)
			require.True(t, c.Matroid.Len() == n && len(c.Independent) == 1<<n && c.Independent[0], c.Name)
			for larger := range uint(1 << n) {
				for smaller := range uint(1 << n) {
					isHereditary := c.Independent[smaller] || smaller&^larger != 0
					exchanges := !c.Independent[smaller] || bits.OnesCount(smaller) >= bits.OnesCount(larger) ||
						slices.ContainsFunc(Members(larger&^smaller), func(e int32) bool { return c.Independent[smaller|1<<e] })
					if c.Independent[larger] && !(isHereditary && exchanges) {
						require.Failf(t, c.Name, "sets %b and %b", smaller, larger)
					}
				}
			}
		}
	}
}

func TestBestBySizeOnAPath(t *testing.T) {
	// The middle element is parallel to the first in one matroid, and to the last in the other.
	first := Case{Independent: []bool{true, true, true, false, true, true, true, false}}
	second := Case{Independent: []bool{true, true, true, true, true, true, false, false}}
	require.Equal(t, []int64{0, 5, -1}, BestBySize(first, second, []int64{2, 5, -3}))
}

func TestAStateRefusesWhatTheProtocolRulesOut(t *testing.T) {
	state := State{Independent: []bool{true, true, true, false}}
	require.NoError(t, state.Add(0))
	require.Error(t, state.Add(1))
}
