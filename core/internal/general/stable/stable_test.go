package stable

import (
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/testkit"
)

func TestNoElementBlocks(t *testing.T) {
	for seed := range 3000 {
		random := testkit.Seeded(seed)
		n := random.IntN(11)
		sides := [2]testkit.Case{testkit.Random(random, n), testkit.Random(random, n)}
		var scores [2][]float64
		for side := range scores {
			for _, score := range testkit.Weights(random, n) {
				scores[side] = append(scores[side], float64(score))
			}
		}
		set := testkit.Mask(Find([2]matroid.Matroid{sides[0].Matroid, sides[1].Matroid}, [2]*matroid.Meter{{}, {}}, scores))
		require.True(t, sides[0].Independent[set] && sides[1].Independent[set], "seed %d", seed)
		for _, e := range testkit.Members(^set & (1<<n - 1)) {
			blocks := sides[0].Welcomes(set, e, func(f matroid.Element) bool { return scores[0][e] > scores[0][f] }) &&
				sides[1].Welcomes(set, e, func(f matroid.Element) bool { return scores[1][e] > scores[1][f] })
			require.False(t, blocks, "seed %d", seed)
		}
	}
}
