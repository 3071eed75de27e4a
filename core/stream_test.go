package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/testkit"
)

// rows is a stream held in memory.
type rows struct {
	constraints [2]Constraint
	columns     [2]Columns
	weights     []int64
}

func gather[T any](column []T, at []int64) (picked []T) {
	for _, i := range at[:min(len(at), len(column)*len(at))] {
		picked = append(picked, column[i])
	}
	return picked
}

func (r rows) batch(at []int64, weighted bool) Batch[int64] {
	b := Batch[int64]{Len: len(at), Rows: at}
	if weighted {
		b.Weights = gather(r.weights, at)
	}
	for side, columns := range []*Columns{&b.First, &b.Second} {
		columns.Capacities = gather(r.columns[side].Capacities, at)
		for end, keys := range r.columns[side].Keys {
			columns.Keys[end] = Keys{gather(keys.Ints, at), gather(keys.Texts, at)}
		}
	}
	return b
}

// stream delivers the given rows, and checks that the library names only rows that it may.
func (r rows) stream(t *testing.T, all []int64, batchSize int, weighted bool) (Stream[int64], map[int64]bool) {
	var left, latest []int64
	kept := map[int64]bool{}
	return Stream[int64]{First: r.constraints[0], Second: r.constraints[1], Weighted: weighted,
		Rewind: func(*Result[int64]) error { left = all; return nil },
		Next: func() (Batch[int64], error) {
			latest, left = left[:min(batchSize, len(left))], left[min(batchSize, len(left)):]
			return r.batch(latest, weighted), nil
		},
		Keep: func(named []int64, only bool) error {
			for _, row := range named {
				_, isLatest := slices.BinarySearch(latest, row)
				if !(only && kept[row] || !only && isLatest) {
					t.Fatalf("row %d cannot be kept", row)
				}
			}
			if only {
				clear(kept)
			}
			for _, row := range named {
				kept[row] = true
			}
			return nil
		},
	}, kept
}

func (r rows) all() []int64 {
	all := make([]int64, len(r.weights))
	for i := range all {
		all[i] = int64(i)
	}
	return all
}

func (r rows) solve(t *testing.T, weighted bool, options Options, maxPasses int, optimum int64, seed int) *Result[int64] {
	t.Helper()
	s, kept := r.stream(t, r.all(), 1+len(r.weights)/(1+seed%7), weighted)
	s.MaxPasses = maxPasses
	result, err := IntersectStream(ctx, s, options)
	require.NoError(t, err, "seed %d", seed)
	require.False(t, slices.ContainsFunc(slices.Concat(result.Indices, result.ProofRows), func(row int64) bool { return !kept[row] }))
	require.True(t, result.Value <= optimum && optimum <= result.Bound, "seed %d: %d, %d, %d", seed, result.Value, optimum, result.Bound)
	if maxPasses == 0 {
		require.LessOrEqual(t, result.Gap(), options.Epsilon, "seed %d", seed)
	} else {
		require.LessOrEqual(t, result.Stats.Passes, int64(maxPasses))
	}
	require.Equal(t, result.Gap() > options.Epsilon*(1-1e-9), result.Status == Limit)
	var records Batch[int64]
	if seed%2 == 0 {
		records = r.batch(slices.Compact(slices.Sorted(slices.Values(result.ProofRows))), weighted)
	}
	require.NoError(t, VerifyStream(ctx, s, result, records), "seed %d", seed)
	result.Bound++
	require.ErrorIs(t, VerifyStream(ctx, s, result, records), ErrCertificate)
	result.Bound--
	return result
}

func (i instance) rows() rows {
	r := rows{weights: i.weights}
	for side, c := range []testkit.Case{i.first, i.second} {
		r.constraints[side] = StreamOracle(func(set []int64) (bool, error) {
			mask := testkit.Mask(set)
			if len(testkit.Members(mask)) != len(set) {
				return false, fmt.Errorf("a row is twice in %v", set)
			}
			return c.Independent[mask], nil
		})
	}
	return r
}

func TestStreamsMatchEnumeration(t *testing.T) {
	for seed := range 1200 {
		i := draw(seed)
		best := testkit.BestBySize(i.first, i.second, i.weights)
		epsilon, maxPasses := []float64{0.5, 0.1, 0.01, 0}[seed%4], []int{0, 0, 0, 2, 3}[seed%5]
		i.rows().solve(t, true, Options{Epsilon: epsilon}, maxPasses/2, slices.Max(best), seed)
		i.rows().solve(t, false, Options{Epsilon: epsilon, Method: Rounds}, maxPasses, int64(len(best)-1), seed)
		if epsilon >= 0.1 {
			for e := range i.weights { // two classes
				i.weights[e] *= []int64{1, 1, 1e4}[e%3] >> (63 * min(1, i.weights[e]/1e6))
			}
			i.rows().solve(t, true, Options{Epsilon: epsilon, Method: Unfold}, maxPasses, slices.Max(testkit.BestBySize(i.first, i.second, i.weights)), seed)
		}
	}
}

func TestRoundsInMemoryMatchEnumeration(t *testing.T) {
	for seed := range 2000 {
		i := draw(seed)
		problem, largest := pose[int64](i, nil, Size{}, false), len(testkit.BestBySize(i.first, i.second, i.weights))-1
		options := Options{Epsilon: []float64{0.5, 0.1, 0}[seed%3], Method: Rounds}
		if seed%4 == 0 {
			options.Initial = solveAndVerify(t, problem, Options{}, seed).Indices[:largest/2]
		}
		result := solveAndVerify(t, problem, options, seed)
		require.LessOrEqual(t, result.Gap(), options.Epsilon, "seed %d", seed)
		require.GreaterOrEqual(t, result.Bound, int64(largest))
		options.TimeLimit = 1
		require.GreaterOrEqual(t, solveAndVerify(t, problem, options, seed).Bound, int64(largest))
	}
}

// keyed draws a stream over keys of every form, in a hostile order, and the same problem in memory.
func keyed(seed, n int) (rows, Problem[int64]) {
	random, r := testkit.Seeded(seed), rows{}
	for range n {
		r.weights = append(r.weights, random.Int64N([]int64{5, 1e6}[seed%2]))
	}
	slices.SortFunc(r.weights, func(a, b int64) int { return cmp.Compare(a, b) * (seed%3 - 1) })
	var matroids [2]*Matroid
	for side := range matroids {
		var ids [2][]int64
		count := int64(1 + n/[]int{1, 3, 30}[random.IntN(3)])
		for range n {
			ids[0], ids[1] = append(ids[0], random.Int64N(count)), append(ids[1], random.Int64N(count))
		}
		used, isText := 1, random.IntN(3) == 0
		switch kind := random.IntN(3); kind {
		case 0:
			var ends []int64
			for e := range n {
				ends = append(ends, ids[0][e], ids[1][e])
			}
			r.constraints[side], matroids[side], used = StreamGraphic(), must(Graphic(ends)), 2
		case 1:
			capacities := make([]int64, count+1)
			for block := range capacities {
				capacities[block] = random.Int64N(3)
			}
			r.columns[side].Capacities = gather(capacities, ids[0])
			r.constraints[side], matroids[side] = StreamPartition(1), must(Partition(ids[0], capacities))
		default:
			capacity := 1 + random.Int64N(2)
			r.constraints[side], matroids[side] = StreamPartition(capacity), must(Partition(ids[0], []int64{capacity}))
		}
		for end := range used {
			for _, id := range ids[end] {
				if keys := &r.columns[side].Keys[end]; isText {
					keys.Texts = append(keys.Texts, strings.Repeat("k", int(id%20))+fmt.Sprint(id))
				} else {
					keys.Ints = append(keys.Ints, id*[]int64{-1 << 40, 1}[seed/13%2])
				}
			}
		}
	}
	return r, Problem[int64]{First: matroids[0], Second: matroids[1], Weights: r.weights}
}

func TestKeyedStreamsMatchMemory(t *testing.T) {
	for seed := range 130 {
		r, problem := keyed(seed, []int{40, 300, 300, 300, 300, 300, 300, 300, 300, 300, 300, 300, 12000}[seed%13])
		heaviest := solveAndVerify(t, problem, Options{Epsilon: 0}, seed).Value
		r.solve(t, true, Options{Epsilon: []float64{0.05, 0}[seed/2%2]}, 0, heaviest, seed)
		if seed%2 == 0 && len(r.weights) < 1000 {
			r.solve(t, true, Options{Epsilon: 0.2, Method: Unfold}, 0, heaviest, seed)
		}
		problem.Weights = nil
		result := r.solve(t, false, Options{Epsilon: 0.1, Method: Rounds}, 0, solveAndVerify(t, problem, Options{}, seed).Value, seed)
		require.Less(t, result.Stats.Passes, int64(4*20*20))
	}
}

// Thousands of keys that lie close together are sieved by thresholds rounded to 16 bits.
func TestRoundedThresholdsLoseNoRow(t *testing.T) {
	for seed, spread := range []int64{1e3, 1e12} {
		random, r := testkit.Seeded(seed), rows{constraints: [2]Constraint{StreamPartition(1), StreamPartition(1)}}
		left, right := &r.columns[0].Keys[0].Ints, &r.columns[1].Keys[0].Ints
		for range 60_000 {
			*left, *right = append(*left, random.Int64N(5000)), append(*right, random.Int64N(6000))
			r.weights = append(r.weights, 1e12+random.Int64N(spread))
		}
		problem := Problem[int64]{First: must(Partition(*left, []int64{1})), Second: must(Partition(*right, []int64{1})), Weights: r.weights}
		r.solve(t, true, Options{}, 0, solveAndVerify(t, problem, Options{}, seed).Value, seed)
	}
}

// twoStars gives each matroid a rank of half the rows, and the answer has two.
func twoStars(n int64) rows {
	r := rows{constraints: [2]Constraint{StreamPartition(1), StreamPartition(1)}}
	for i := range n {
		r.weights = append(r.weights, 1+i)
		r.columns[i%2].Keys[0].Ints, r.columns[1-i%2].Keys[0].Ints = append(r.columns[i%2].Keys[0].Ints, -1), append(r.columns[1-i%2].Keys[0].Ints, i)
	}
	return r
}

func TestMemoryFollowsTheAnswerAndNotTheRanks(t *testing.T) {
	const n = 400_000
	r := twoStars(n)
	for method, optimum := range map[Method]int64{Pricing: 2*n - 1, Rounds: 2} {
		s, kept := r.stream(t, r.all(), 4096, method == Pricing)
		keep, most := s.Keep, 0
		s.Keep = func(rows []int64, only bool) error { most = max(most, len(kept)); return keep(rows, only) }
		result := must(IntersectStream(ctx, s, Options{Method: method}))
		require.Equal(t, [2]int64{optimum, optimum}, [2]int64{result.Value, result.Bound})
		require.Less(t, most, 5000)
	}
}

func TestScreenedPartsGiveTheSameGuarantee(t *testing.T) {
	for seed := range 30 {
		r, problem := keyed(seed, 400)
		whole, _ := r.stream(t, r.all(), 50, true)
		screened, picks := whole, []int64(nil)
		screened.Screened, screened.Keep = true, nil
		screened.Rewind = func(prices *Result[int64]) error {
			records := r.batch(slices.Compact(slices.Sorted(slices.Values(prices.ProofRows))), true)
			for part := range slices.Chunk(r.all(), 90) {
				s, _ := r.stream(t, part, 32, true)
				picked, _, err := ScreenStream(ctx, s, prices, records)
				require.NoError(t, err)
				picks = append(picks, picked...)
			}
			return nil
		}
		screened.Next = func() (batch Batch[int64], _ error) {
			batch, picks = r.batch(picks, true), nil
			return batch, nil
		}
		result := must(IntersectStream(ctx, screened, Options{}))
		require.Equal(t, solveAndVerify(t, problem, Options{}, seed).Value, result.Value)
		require.NoError(t, VerifyStream(ctx, whole, result, Batch[int64]{}), "seed %d", seed)
	}
}

func TestASourceThatChangesIsAnError(t *testing.T) {
	for seed := range 90 {
		r, _ := keyed(seed, 300)
		options := Options{Method: []Method{Pricing, Rounds, Unfold}[seed%3], Epsilon: 0.001}
		if options.Method == Unfold {
			r.weights = slices.Repeat([]int64{2}, 300)
		}
		s, _ := r.stream(t, r.all(), 64, options.Method != Rounds)
		rewind, passes, changeAt := s.Rewind, 0, 2+seed/3%2
		s.Rewind = func(prices *Result[int64]) error {
			passes++
			if passes == changeAt {
				slices.Reverse(r.columns[seed%2].Keys[0].Ints)
				slices.Reverse(r.columns[seed%2].Keys[0].Texts)
				slices.Reverse(r.columns[seed%2].Capacities)
			}
			return rewind(prices)
		}
		if _, err := IntersectStream(ctx, s, options); passes >= changeAt {
			require.ErrorContains(t, err, "the source changed between passes", "seed %d", seed)
		}
	}
}

func TestUnfoldingRefusesWhatIsOutOfReach(t *testing.T) {
	r, _ := keyed(1, 3000)
	s, _ := r.stream(t, r.all(), 1000, true)
	_, err := IntersectStream(ctx, s, Options{Epsilon: 0.001, Method: Unfold})
	require.ErrorIs(t, err, ErrLimit)
	require.Regexp(t, `space for about [0-9.e+]+ copies .* pricing`, err)
}

func TestUnfoldingTakesAnySpreadOfWeights(t *testing.T) {
	for seed := range 48 {
		r, problem := keyed(seed, 400)
		random := testkit.Seeded(seed)
		for e := range r.weights {
			r.weights[e] = int64(math.Pow(10, []float64{2, 6, 9, 15}[seed/2%4]*random.Float64()))
		}
		result := r.solve(t, true, Options{Epsilon: []float64{0.5, 0.25}[seed%2], Method: Unfold}, 0, solveAndVerify(t, problem, Options{}, seed).Value, seed)
		require.Less(t, result.Stats.Passes, int64(100))
	}
}

func TestStreamsOfASizeMatchEnumeration(t *testing.T) {
	for seed := range 1500 {
		i, minimize, sign := draw(seed), seed%2 == 1, int64(1-seed%2*2)
		signed := slices.Clone(i.weights)
		for e := range signed {
			signed[e] *= sign
		}
		best, r := testkit.BestBySize(i.first, i.second, signed), i.rows()
		s, _ := r.stream(t, r.all(), 1+seed%5, true)
		count, epsilon := seed/6%(len(best)+1), []float64{0, 0.3}[seed/2%2]
		s.Minimize, s.MaxPasses, s.Size = minimize, []int{0, 0, 1, 0, 2}[seed%5], []Size{ExactSize(int64(count)), MaxSize(), {}}[seed%3]
		count = []int{count, len(best) - 1, slices.Index(best, slices.Max(best))}[seed%3]
		result := must(IntersectStream(ctx, s, Options{Epsilon: epsilon}))
		require.NoError(t, VerifyStream(ctx, s, result, Batch[int64]{}), "seed %d", seed)
		if count == len(best) {
			require.True(t, result.Status == Infeasible && len(result.Indices) == count-1 || result.Status == Limit && s.MaxPasses > 0, "seed %d", seed)
			continue
		}
		require.GreaterOrEqual(t, sign*result.Bound, best[count], "seed %d", seed)
		if result.Status != Limit || s.MaxPasses == 0 {
			require.True(t, result.Gap() <= epsilon && sign*result.Value <= best[count] && (len(result.Indices) == count || !s.Size.fixed), "seed %d", seed)
		}
		result.Bound -= sign
		require.ErrorIs(t, VerifyStream(ctx, s, result, Batch[int64]{}), ErrCertificate)
	}
}

// square is the complete graph in the order of its rows, or its upper triangle.
func square(side int64, isTriangle bool, weight func(u, v int64) int64) rows {
	r := rows{constraints: [2]Constraint{StreamPartition(1), StreamPartition(1)}}
	for at := range side * side {
		if u, v := at/side, at%side; u <= v || !isTriangle {
			r.columns[0].Keys[0].Ints, r.columns[1].Keys[0].Ints = append(r.columns[0].Keys[0].Ints, u), append(r.columns[1].Keys[0].Ints, v)
			r.weights = append(r.weights, weight(u, v))
		}
	}
	return r
}

func sortedStreams() []rows {
	one := func(_, _ int64) int64 { return 1 }
	return []rows{square(300, false, one), square(400, true, one),
		square(300, false, func(u, v int64) int64 { return u + v }), square(300, false, func(u, v int64) int64 { return u * v })}
}

func TestSortedRowsTakeFewPassesAndLittleRoomWhateverTheBatches(t *testing.T) {
	for at, r := range sortedStreams() {
		var results [2]*Result[int64]
		for i, size := range []int{1000, 77_777} {
			s, _ := r.stream(t, r.all(), size, at >= 2)
			results[i] = must(IntersectStream(ctx, s, Options{Epsilon: 0.05}))
			require.NoError(t, VerifyStream(ctx, s, results[i], Batch[int64]{}))
			require.LessOrEqual(t, results[i].Stats.Passes, int64(12))
			require.Less(t, results[i].Stats.RowsHeld, 40*int64(len(results[i].Indices)))
		}
		require.Equal(t, results[0].Indices, results[1].Indices)
	}
}

// noted screens parts of so many rows, and merges their picks before it delivers them.
func (r rows) noted(t *testing.T, partSize int, weighted bool) (s Stream[int64], mostPicks *int) {
	s, _ = r.stream(t, r.all(), 50, weighted)
	var left []int64
	var notes []int64
	s.Screened, s.Noted, s.Keep, mostPicks = true, true, nil, new(int)
	screen := func(prices *Result[int64], at, notes []int64) *Result[int64] {
		part, _ := r.stream(t, at, 5000, weighted)
		next := part.Next
		part.Next = func() (batch Batch[int64], err error) {
			batch, err = next()
			batch.Notes, notes = notes, nil
			return batch, err
		}
		picks, _, err := ScreenPart(ctx, part, prices, r.batch(slices.Compact(slices.Sorted(slices.Values(prices.ProofRows))), weighted))
		require.NoError(t, err)
		*mostPicks = max(*mostPicks, len(picks.Indices))
		return picks
	}
	s.Rewind = func(prices *Result[int64]) error {
		left, notes = nil, nil
		for part := range slices.Chunk(r.all(), partSize) {
			picks := screen(prices, part, nil)
			left, notes = append(left, picks.Indices...), append(notes, picks.Notes...)
		}
		merged := screen(prices, left, notes)
		left, notes = merged.Indices, merged.Notes
		return nil
	}
	s.Next = func() (Batch[int64], error) {
		batch := r.batch(left, weighted)
		batch.Notes, left, notes = notes, nil, nil
		return batch, nil
	}
	return s, mostPicks
}

func TestNotedPartsAreCutAndStillProveTheirBound(t *testing.T) {
	for at, r := range append(sortedStreams(), twoStars(60_000)) {
		s, mostPicks := r.noted(t, 9000, at >= 2)
		for _, size := range []Size{{}, MaxSize()} {
			s.Size, s.Minimize = size, size.fixed
			result := must(IntersectStream(ctx, s, Options{Epsilon: 0.05}))
			require.LessOrEqual(t, result.Gap(), 0.05)
			require.True(t, result.Stats.Passes <= 12 || size.fixed, "stream %d", at)
			whole, _ := r.stream(t, r.all(), 9999, at >= 2)
			whole.Size, whole.Minimize = s.Size, s.Minimize
			records := r.batch(slices.Compact(slices.Sorted(slices.Values(result.ProofRows))), at >= 2)
			for _, own := range []Stream[int64]{whole, s} {
				require.NoError(t, VerifyStream(ctx, own, result, records), "stream %d", at)
			}
			result.Bound++
			require.ErrorIs(t, VerifyStream(ctx, s, result, records), ErrCertificate)
		}
		require.Less(t, *mostPicks, 4000)
	}
}

func TestVerifyStreamRefusesForgeries(t *testing.T) {
	keys := Columns{Keys: [2]Keys{{Ints: []int64{0, 1, 2}}}}
	r := rows{[2]Constraint{StreamPartition(1), StreamPartition(1)}, [2]Columns{keys, keys}, []int64{1 << 62, 1 << 62, 1 << 62}}
	s, _ := r.stream(t, r.all(), 1, true)
	saturated := &Result[int64]{Indices: []int64{0, 1}, Value: math.MaxInt64, Bound: math.MaxInt64}
	require.ErrorIs(t, VerifyStream(ctx, s, saturated, Batch[int64]{}), ErrCertificate)

	r.weights[0], r.weights[1], r.weights[2] = 10, 0, 0
	records := r.batch([]int64{2}, true)
	records.First.Keys[0].Ints[0] = 0 // a weightless row poses as another
	posing := &Result[int64]{Indices: []int64{0}, Value: 10, Bound: 10, ProofRows: []int64{2}, ProofLayers: []int64{0}, Split: []int64{10}}
	require.ErrorContains(t, VerifyStream(ctx, s, posing, records), "not that row")
}
