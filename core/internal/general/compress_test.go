package general

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

func TestLayersLoseNothingOfAShare(t *testing.T) {
	meter, weights := new(matroid.Meter), []float64{1e300, 0.1, -3e-200}
	g, _ := grainOf(weights)
	whole := inGrains(meter, g, weights, 1)
	split := layersOf[float64](meter, g, []big.Int{*total(whole, matroid.All(3))}, big.NewInt(-1))
	sum := wide.Total(weights, matroid.All(3))
	split.AddShare(sum, 0)
	require.Zero(t, sum.Float())
	require.Len(t, split.Finer, 2)
}

func TestQuantizingNeverLowersAWeight(t *testing.T) {
	weights := []float64{1e-320, -0.3, 3.14159, 1e6 / 7.1}
	whole, own := usableWeights{weights: weights, heaviest: weights[3]}.quantize(new(matroid.Meter), -0.2, 20)
	for e, weight := range weights {
		raised := own.real(float64(whole[e])) - max(weight, -0.2)
		require.True(t, 0 <= raised && raised <= own.excess, "element %d", e)
	}
}
