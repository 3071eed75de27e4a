package feed

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/testkit"
)

func TestPackedTextsAreEqualOnlyIfTheTextsAre(t *testing.T) {
	var given []string
	for length := range 20 {
		for changed := -1; changed < length; changed++ {
			text := make([]byte, length)
			if changed >= 0 {
				text[changed] = 1
			}
			given = append(given, string(text))
		}
	}
	var keys Keys
	keys.texts.view(append(given, given...))
	numbers, _ := number(2*len(given), &keys)
	for i, own := range numbers {
		require.EqualValues(t, 1+i%len(given), own)
	}
}

// once delivers a batch in every pass.
func once(batch *Batch[int64], first Constraint) Problem[int64] {
	var left Batch[int64]
	return Problem[int64]{Constraints: [2]Constraint{first, Partition{1}}, Meters: [2]*matroid.Meter{{}, {}}, Weighted: true, Source: Source[int64]{
		Rewind: func(Request[int64]) error { left = *batch; return nil },
		Next: func() (next Batch[int64], _ error) {
			next, left = left, Batch[int64]{}
			return next, nil
		}}}
}

func randomBatch(seed, n int) (batch Batch[int64]) {
	random := testkit.Seeded(seed)
	for range n {
		batch.Len, batch.Weights = n, append(batch.Weights, 1+random.Int64N(9))
		for _, keys := range []*Keys{&batch.Sides[0].Keys[0], &batch.Sides[0].Keys[1], &batch.Sides[1].Keys[0]} {
			if key := random.Int64N(8); seed%3 == 0 {
				keys.Texts = append(keys.Texts, strings.Repeat("abc", int(key)))
			} else {
				keys.Ints = append(keys.Ints, key<<(seed%3*40-40))
			}
		}
	}
	return batch
}

// A row's threshold is the highest key whose records, with those above, span it.
func TestEverySieveChargesTheThreshold(t *testing.T) {
	const n = 30
	for seed := range 120 {
		batch, rows := randomBatch(seed, n), Gatherer[int64]{Wanted: wide.Convert[int64](matroid.All(n))}
		problem := once(&batch, []Constraint{Graphic{}, Partition{int64(seed % 7 % 3)}}[seed%2])
		NewReader(problem).Pass(&rows)
		side, all := problem.Sides()[0], rows.Found
		m := side.Matroid(&all.Records)
		chosen := m.Greedy(side.Meter, Descending(side.Meter, matroid.All(seed%12), all.Values))
		set := all.Take(chosen)
		var expected Sieved[int64]
		for _, e := range matroid.Complement(n, chosen) {
			length := 0
			for length <= len(chosen) && matroid.Independent(m, side.Meter, append(chosen[:length:length], e)) {
				length++
			}
			thresholds := slices.Concat([]int64{math.MaxInt64}, set.Values, []int64{0})
			if rest := all.Values[e] - thresholds[length]; rest > 0 {
				expected.Push(e, rest)
			}
		}
		for _, charge := range []Charge[int64]{NewSieve(side, set).Charge, GeneralSieve(side, set)} {
			var left Sieved[int64]
			left.Start(&all, Sorted(set.Rows), 0)
			charge(&all.Records, &left)
			require.Equal(t, fmt.Sprint(expected), fmt.Sprint(left), "seed %d", seed)
		}
	}
}

func TestAReaderNoticesAnyChangeBetweenPasses(t *testing.T) {
	for name, change := range map[string]func(*Batch[int64]){
		"a weight":  func(b *Batch[int64]) { b.Weights[3]++ },
		"a key":     func(b *Batch[int64]) { b.Sides[0].Keys[1].Texts[3] += "d" },
		"the ends":  func(b *Batch[int64]) { slices.Reverse(b.Sides[0].Keys[:]) },
		"the order": func(b *Batch[int64]) { slices.Reverse(b.Weights) },
		"the count": func(b *Batch[int64]) { *b = randomBatch(0, 9) },
	} {
		batch := randomBatch(0, 10)
		reader := NewReader(once(&batch, Graphic{}))
		require.Equal(t, reader.Pass(&Gatherer[int64]{}), reader.Pass(&Gatherer[int64]{}))
		change(&batch)
		err := fault.Catch(func() { reader.Pass(&Gatherer[int64]{}) })
		require.Equal(t, "rewind", fault.DetailsOf(err).Argument, name)
	}
}

func TestABoundGivesBackThePremium(t *testing.T) {
	require.EqualValues(t, 3+4+5-2*6, BoundOf([]int64{3, 4}, 5, 2, Sizes{6, 11}))
	require.EqualValues(t, 3+4+5+2*11, BoundOf([]int64{3, 4}, 5, -2, Sizes{6, 11}))
	require.Equal(t, Largest[int64](), BoundOf([]int64{1 << 62, 1 << 62}, 0, 0, Sizes{}))
}
