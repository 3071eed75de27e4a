package check

import (
	"math"
	"math/big"
	"math/bits"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
	"matroidint/core/internal/testkit"
)

func TestNoCheckerReachesASolver(t *testing.T) {
	listed, err := exec.Command("go", "list", "-deps", "./...").Output()
	require.NoError(t, err)
	allowed := []string{"call", "check", "kinds", "matching/pairs", "matching/tables", "matroid", "model", "numeric", "stream/feed", "system"}
	for _, path := range strings.Fields(string(listed)) {
		if own, ok := strings.CutPrefix(path, "matroidint/core/internal/"); ok {
			require.True(t, slices.ContainsFunc(allowed, func(name string) bool { return strings.HasPrefix(own+"/", name+"/") }), own)
		}
	}
}

// bestShare is one matroid's best total by enumeration, in exact fractions.
func bestShare(c testkit.Case, shares []*big.Rat, size int64, sign int) (best *big.Rat) {
	for mask, isIndependent := range c.Independent {
		if isIndependent && (size < 0 || int64(bits.OnesCount(uint(mask))) == size) {
			sum := new(big.Rat)
			for _, e := range testkit.Members(uint(mask)) {
				sum.Add(sum, shares[e])
			}
			if best == nil || sum.Cmp(best) == sign {
				best = sum
			}
		}
	}
	return best
}

func TestTheBoundOfAnySplitIsExact(t *testing.T) {
	for seed := range 400 {
		random := testkit.Seeded(seed)
		n := 1 + random.IntN(7)
		first, second := testkit.Random(random, n), testkit.Random(random, n)
		draw := func(count int) (drawn []int64) {
			for range count {
				drawn = append(drawn, random.Int64N(9)-4+(random.Int64N(3)-1)*int64(seed%2)*(math.MaxInt64-5))
			}
			return drawn
		}
		c := Intersection[int64]{model.Intersection[int64]{Matroids: [2]matroid.Matroid{first.Matroid, second.Matroid},
			Weights: draw(n), Size: matroid.AnySize, Minimize: random.IntN(2) == 0}, [2]*matroid.Meter{{}, {}}}
		if random.IntN(2) == 0 {
			c.Size = int64(min(first.Rank(1<<n-1), second.Rank(1<<n-1), random.IntN(4)))
		}
		split := model.Split[int64]{Shares: draw(n), Finer: wide.Convert[float64](draw(n * random.IntN(3)))}
		shares := [2][]*big.Rat{}
		for e, weight := range c.Weights {
			own := big.NewRat(split.Shares[e], 1)
			for at := e; at < len(split.Finer); at += n {
				own.Add(own, new(big.Rat).SetFloat64(split.Finer[at]))
			}
			shares = [2][]*big.Rat{append(shares[0], own), append(shares[1], new(big.Rat).Sub(big.NewRat(weight, 1), own))}
		}
		sign := int(model.Sign(c.Minimize))
		left := new(big.Rat).Add(bestShare(first, shares[0], c.Size, sign), bestShare(second, shares[1], c.Size, sign))
		for bound := c.bound(split, int(c.Size), int(c.Size)); bound.Float() != 0; {
			part := bound.Float()
			left.Sub(left, new(big.Rat).SetFloat64(part))
			bound.Add(-part)
		}
		require.Zero(t, left.Sign(), "seed %d", seed)
	}
}

func whole(number int64) model.Amount { return model.AmountOf(number) }

// No split, cover or status lets a set pass as the best unless it is.
func TestOnlyABestSetPassesAsOptimal(t *testing.T) {
	accepted := 0
	for seed := range 6000 {
		random := testkit.Seeded(seed)
		first, second := testkit.Random(random, 3), testkit.Random(random, 3)
		weights, shares := make([]int64, 3), make([]int64, 3)
		for e := range weights {
			weights[e], shares[e] = random.Int64N(4)-1, random.Int64N(3)
		}
		mask, best := random.UintN(8), testkit.BestBySize(first, second, weights)
		c := Intersection[int64]{model.Intersection[int64]{Matroids: [2]matroid.Matroid{first.Matroid, second.Matroid}, Weights: weights,
			Size: []int64{matroid.AnySize, matroid.MaxSize, 1}[seed%3]}, [2]*matroid.Meter{{}, {}}}
		value := testkit.Weigh(weights, mask)
		answer := &model.Answer[model.Split[int64]]{Set: model.Widen(testkit.Members(mask)), Value: whole(value), Bound: whole(value),
			Proof: model.Split[int64]{Shares: shares}, Cover: model.Cover{Elements: model.Widen(testkit.Members(random.UintN(8)))}}
		if err := c.Check(answer, nil); err != nil {
			require.ErrorIs(t, err, fault.ErrCertificate)
			continue
		}
		accepted++
		require.True(t, first.Independent[mask] && second.Independent[mask], "seed %d", seed)
		require.Equal(t, []int64{slices.Max(best), best[len(best)-1], best[min(1, len(best)-1)]}[seed%3], value, "seed %d", seed)
		require.True(t, !c.IsSized() || len(answer.Set) == []int{0, len(best) - 1, 1}[seed%3], "seed %d", seed)
	}
	require.Greater(t, accepted, 100)
}

func TestFloatsAreHeldToTheirFinestScale(t *testing.T) {
	one := fault.Must(kinds.NewPartition([]int64{0, 0, 1}, []int64{1}))
	c := Intersection[float64]{model.Intersection[float64]{Matroids: [2]matroid.Matroid{one, one}, Weights: []float64{0.25, 0.5, 1e18},
		Size: matroid.AnySize}, [2]*matroid.Meter{{}, {}}}
	claim := func(set ...int64) *model.Answer[model.Split[float64]] {
		return &model.Answer[model.Split[float64]]{Set: set, Value: model.Amount{Real: 1e18}, Bound: model.Amount{Real: 1e18}, Proof: model.Split[float64]{Shares: c.Weights}}
	}
	require.NoError(t, c.Check(claim(1, 2), nil))
	require.ErrorContains(t, c.Check(claim(0, 2), nil), "beside the finer weights")
	require.ErrorContains(t, c.Check(claim(0, 2), func() *model.Answer[model.Split[float64]] { return claim(1, 2) }), "another set is better")
}

// The same for a matching of two rows and two columns, whichever way it lies.
func TestOnlyABestMatchingPassesAsOptimal(t *testing.T) {
	accepted := 0
	for seed := range 20000 {
		random := testkit.Seeded(seed)
		number := func() float64 { return float64(random.IntN(3)) }
		w := []float64{number(), number(), number(), number()}
		problem := tables.Problem{Table: tables.Dense[float64]{Rows: 2, Columns: 2, Entries: w}, Size: matroid.AnySize}
		if seed%2 == 0 {
			problem.Table = tables.Dense[float64]{Rows: 2, Columns: 2, Entries: []float64{w[0], w[2], w[1], w[3]}, ColumnMajor: true}
		}
		mask := random.UintN(16)
		value := model.Amount{Real: testkit.Weigh(w, mask)}
		answer := &model.Answer[model.Prices]{Set: model.Widen(testkit.Members(mask)), Value: value, Bound: value,
			Proof: model.Prices{Lines: [2][]float64{{number(), number()}, {number() - 1, number()}}, Size: []float64{0}}}
		if err := Matching(tables.Open(new(matroid.Meter), parallel.NewTeam(1, func() {}), problem), answer); err != nil {
			require.ErrorIs(t, err, fault.ErrCertificate)
			continue
		}
		accepted++
		require.Contains(t, []uint{0, 1, 2, 4, 8, 6, 9}, mask, "seed %d", seed)
		require.Equal(t, max(w[0]+w[3], w[1]+w[2]), value.Real, "seed %d", seed)
	}
	require.Greater(t, accepted, 20)
}
