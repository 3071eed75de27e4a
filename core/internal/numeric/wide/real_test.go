package wide

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRealSumsAgreeWithBigOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		var sum Real
		exact, terms := new(big.Float).SetPrec(2200), []float64{0}
		for range 1 + trial%12 {
			term := math.Ldexp(math.Round(random.NormFloat64()*1e15), random.IntN(1+trial%970))
			if random.IntN(2) == 0 {
				term = -terms[random.IntN(len(terms))]
			}
			terms = append(terms, term)
			sum.Add(term)
			exact.Add(exact, big.NewFloat(term))
		}
		whole := int64(random.Uint64()) >> random.IntN(64)
		sum.AddInteger(whole)
		exact.Add(exact, new(big.Float).SetInt64(whole))
		rounded, _ := exact.Float64()
		require.InDelta(t, rounded, sum.Float(), math.Abs(rounded)*0x1p-51)
		integer, accuracy := exact.Int64()
		got, fits := sum.Integer()
		require.Equal(t, accuracy == big.Exact, fits)
		require.True(t, !fits || got == integer)
	}
}
