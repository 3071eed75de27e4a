package largest

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

func run(p pairs.Problem, gaps bool) *Search {
	s := &Search{Problem: p, Meter: new(matroid.Meter), Gaps: gaps}
	s.Run(func(work func()) bool {
		work()
		return true
	})
	return s
}

func drawList(random *rand.Rand, rows, columns, count int) pairs.Table {
	rowOf, columnOf := make([]int32, count), make([]int32, count)
	for e := range rowOf {
		rowOf[e], columnOf[e] = random.Int32N(int32(rows)), random.Int32N(int32(columns))
	}
	return pairs.NewListed[int32](new(matroid.Meter), rows, columns, rowOf, columnOf, nil, pairs.NewReading(false, nil))
}

func allPairs(p *pairs.Problem) (all []pairs.Pair) {
	scanner := pairs.NewScanner(p.Table)
	for row := range p.Lines(pairs.Rows) {
		columns, ids := scanner.Neighbours(row)
		for at, column := range columns {
			all = append(all, pairs.Pair{Row: int32(row), Column: column, ID: ids[at]})
		}
	}
	return all
}

func isFeasible(p *pairs.Problem, chosen []pairs.Pair) bool {
	loads := [2][]int64{make([]int64, p.Lines(pairs.Rows)), make([]int64, p.Lines(pairs.Columns))}
	for _, pair := range chosen {
		loads[pairs.Rows][pair.Row]++
		loads[pairs.Columns][pair.Column]++
	}
	for side := range loads {
		for i, load := range loads[side] {
			if load < p.Loads[side].Least(i) || load > p.Loads[side].Most(i) {
				return false
			}
		}
	}
	return true
}

// requireTight holds that the cover allows no more pairs than were found.
func requireTight(t *testing.T, s *Search) {
	t.Helper()
	allowed := int64(0)
	for _, pair := range allPairs(&s.Problem) {
		if !s.Cover[pairs.Rows][pair.Row] && !s.Cover[pairs.Columns][pair.Column] {
			allowed++
		}
	}
	for side, lines := range s.Cover {
		for i, covered := range lines {
			if covered {
				allowed += s.Loads[side].Most(i)
			}
		}
	}
	require.True(t, isFeasible(&s.Problem, s.Pairs))
	require.Len(t, s.Pairs, int(allowed))
}

func TestSizesAreThoseOfAllSubsets(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		rows, columns, gaps := 1+random.IntN(3), 1+random.IntN(3), seed%2 == 0
		p := pairs.Problem{Table: drawList(random, rows, columns, random.IntN(9))}
		if gaps {
			forbidden := make([]bool, rows*columns)
			for e := range forbidden {
				forbidden[e] = random.IntN(4) == 0
			}
			p.Table = pairs.NewDense[int32](rows, columns, nil, forbidden, pairs.NewReading(false, nil))
		}
		for side := range p.Loads {
			for range p.Lines(side) {
				own, most := &p.Loads[side], random.Int64N(4)
				own.Capacities, own.Minimums = append(own.Capacities, most), append(own.Minimums, min(most, random.Int64N(5)/3))
			}
		}
		all, possible, largest := allPairs(&p), map[int64]bool{}, 0
		for subset := range 1 << len(all) {
			var chosen []pairs.Pair
			for at, pair := range all {
				if subset>>at&1 == 1 {
					chosen = append(chosen, pair)
				}
			}
			if isFeasible(&p, chosen) {
				possible[int64(len(chosen))], possible[matroid.MaxSize], largest = true, true, max(largest, len(chosen))
			}
		}
		for _, size := range []int64{matroid.MaxSize, 0, 1, 2, 3, 5} {
			p.Size = size
			s := run(p, gaps)
			require.Equal(t, possible[size], s.Shortage == pairs.NoShortage, "seed %d", seed)
			switch {
			case !possible[size]:
				require.NotNil(t, s.Cover)
			case size == matroid.MaxSize:
				require.Len(t, s.Pairs, largest)
				requireTight(t, s)
			default:
				require.True(t, isFeasible(&p, s.Pairs) && len(s.Pairs) == int(size))
			}
		}
	}
}

func TestACoverProvesALargestSet(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 2))
		rows, columns := 1+random.IntN(300), 1+random.IntN(300)
		p := pairs.Problem{Table: drawList(random, rows, columns, random.IntN(5*rows)), Size: matroid.MaxSize}
		if seed%2 == 0 {
			p.Loads = [2]pairs.Loads{{Capacities: []int64{1 + random.Int64N(3)}}, {Capacities: []int64{2}}}
		}
		requireTight(t, run(p, false))
	}
}

func TestPushRelabelSavesWork(t *testing.T) {
	s := run(pairs.Problem{Table: drawList(rand.New(rand.NewPCG(1, 3)), 20_000, 20_000, 80_000), Size: matroid.MaxSize}, false)
	requireTight(t, s)
	require.Less(t, s.Meter.Work, int64(500_000))
}
