package matching

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/check"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/parallel"
)

var minimizing = pairs.NewReading(true, nil)

func drawn[T any](n int, draw func(at int) T) []T {
	values := make([]T, n)
	for at := range values {
		values[at] = draw(at)
	}
	return values
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

func newJob(problem Problem, initial []Pair, prices *pairs.Prices) *Job {
	return &Job{Problem: problem, Team: parallel.NewTeam(1, func() {}), Meter: new(matroid.Meter), Initial: initial, Prices: prices,
		Attempt: func(work func()) bool {
			work()
			return true
		}}
}

// leanFirst is a plan that prefers the solvers for capacities of one.
func leanFirst(s *Job) {
	settled := false
	switch {
	case SuitsSparse(s):
		settled = SolveSparse(s)
	case SuitsSmall(s):
		settled = SolveSmall(s)
	}
	if !settled {
		SolveNetwork(s)
	}
}

func networkOnly(s *Job) { SolveNetwork(s) }

func solved(plan func(*Job), problem Problem, initial []Pair, prices *pairs.Prices) *Job {
	job := newJob(problem, initial, prices)
	job.Solve(plan)
	return job
}

// provedGap reads an answer against its whole table, and gives how far its prices let a set of its size be better.
func provedGap(t *testing.T, job *Job) (gap float64) {
	t.Helper()
	var weight, sum wide.Real
	scanner, loads := pairs.NewScanner(job.Table), [2][]int64{make([]int64, job.Lines(Rows)), make([]int64, job.Lines(Columns))}
	isChosen := map[Pair]bool{}
	for _, pair := range job.Pairs {
		isChosen[pair] = true
	}
	for row := range job.Lines(Rows) {
		for id, cost := range scanner.Costs(row) {
			arc := pairs.Arc{Cost: cost, Column: job.Table.Columns(row)[id], ID: int32(id)}
			if isChosen[Pair{Row: int32(row), Column: arc.Column, ID: arc.ID}] {
				loads[Rows][row]++
				loads[Columns][arc.Column]++
				pairs.AddCost(&weight, job.Table, job.Table.Reading(), row, arc, -1)
				gap += max(0, pairs.ReducedCost(&sum, job.Table, job.Layers, row, arc))
			} else if cost < infinity && job.Loads[Rows].Most(row) > 0 && job.Loads[Columns].Most(int(arc.Column)) > 0 {
				gap += max(0, -pairs.ReducedCost(&sum, job.Table, job.Layers, row, arc))
			}
		}
	}
	for side, own := range loads {
		for i, load := range own {
			least, most := job.Loads[side].Least(i), job.Loads[side].Most(i)
			if load < least || load > most {
				t.Fatalf("line %d of side %d has the load %d", i, side, load)
			}
			sum.Reset()
			for _, layer := range job.Layers {
				sum.Add(layer.Lines[side][i])
			}
			gap += max(sum.Clamped()*float64(most-load), sum.Clamped()*float64(least-load))
		}
	}
	require.Len(t, isChosen, len(job.Pairs))
	require.False(t, isBelow(&weight, &job.Value) || isBelow(&job.Value, &weight))
	return gap
}

func requireOptimal(t *testing.T, job *Job) {
	t.Helper()
	require.True(t, job.Optimal)
	if job.Table.Reading().Integers {
		require.Less(t, provedGap(t, job), 1.0)
		return
	}
	costs := drawn(len(job.Pairs), func(at int) float64 {
		arc := []pairs.Arc{{ID: job.Pairs[at].ID}}
		job.Table.Describe(int(job.Pairs[at].Row), arc)
		return arc[0].Cost
	})
	require.LessOrEqual(t, provedGap(t, job), pairs.Allowance(job.Team, job.Table, check.Tolerance, costs))
}

// family is problems that differ only in their numbers, which are costs or the rows' coordinates.
type family struct {
	numbers []float64
	table   func(numbers []float64) pairs.Table
	loads   [2]pairs.Loads
	size    int64
}

func (f family) problem() Problem {
	table := f.table(f.numbers)
	return Problem{Table: table, Loads: pairs.Clipped(table, f.loads), Size: f.size}
}

// moved changes one number in so many by a fraction, up or down.
func (f family) moved(random *rand.Rand, oneIn int, fraction float64) family {
	f.numbers = slices.Clone(f.numbers)
	for range 1 + len(f.numbers)/oneIn {
		f.numbers[random.IntN(len(f.numbers))] *= 1 + oneOf(random, -fraction, fraction)
	}
	return f
}

func wholes(numbers []float64) []int64 {
	return drawn(len(numbers), func(at int) int64 { return int64(numbers[at]) })
}

func dense(rows, columns int, integers bool, forbidden []bool) func([]float64) pairs.Table {
	return func(numbers []float64) pairs.Table {
		if integers {
			return pairs.NewDense(rows, columns, wholes(numbers), forbidden, minimizing)
		}
		return pairs.NewDense(rows, columns, numbers, forbidden, minimizing)
	}
}

func listed(random *rand.Rand, rows, columns, count int, integers bool) func([]float64) pairs.Table {
	rowOf := drawn(count, func(e int) int32 { return int32(e % rows) })
	columnOf := drawn(count, func(int) int32 { return random.Int32N(int32(columns)) })
	return func(numbers []float64) pairs.Table {
		if integers {
			return pairs.NewListed(new(matroid.Meter), rows, columns, rowOf, columnOf, wholes(numbers), minimizing)
		}
		return pairs.NewListed(new(matroid.Meter), rows, columns, rowOf, columnOf, numbers, minimizing)
	}
}

func points(rows int, others []float64) func([]float64) pairs.Table {
	return func(numbers []float64) pairs.Table {
		return pairs.NewPoints(new(matroid.Meter), vector.RootOfSquares, rows, len(others)/2, 2, numbers, others, minimizing)
	}
}

func drawFamily(random *rand.Rand) family {
	rows, integers := 1+random.IntN(50), random.IntN(2) == 0
	columns := oneOf(random, rows, 1+random.IntN(50))
	spread, unit := oneOf(random, 4, 1000, 1<<40), 1.0
	if !integers {
		unit = oneOf(random, 1, 0.1, 1e-200, 1e250)
	}
	lowest, marked := oneOf(random, 0, spread/2, spread), random.IntN(8) == 0
	number := func(int) float64 {
		if marked && random.IntN(3) == 0 {
			return unit * 0x1p60
		}
		return unit * float64(random.IntN(spread)-lowest)
	}
	f := family{size: oneOf(random, matroid.AnySize, matroid.MaxSize, int64(random.IntN(1+min(rows, columns))))}
	switch random.IntN(5) {
	case 0, 1:
		f.numbers = drawn(rows*(1+random.IntN(6)), number)
		f.table = listed(random, rows, columns, len(f.numbers), integers)
	case 2:
		coordinate := func(int) float64 { return float64(random.IntN(spread)) }
		f.numbers, f.table = drawn(2*rows, coordinate), points(rows, drawn(2*columns, coordinate))
	default:
		forbidden := drawn(rows*columns, func(int) bool { return random.IntN(3) == 0 })
		f.numbers, f.table = drawn(rows*columns, number), dense(rows, columns, integers, oneOf(random, nil, forbidden))
	}
	for side, lines := range []int{rows, columns} {
		if random.IntN(3) == 0 {
			most := drawn(lines, func(int) int64 { return random.Int64N(5) })
			f.loads[side] = pairs.Loads{Capacities: most, Minimums: drawn(lines, func(i int) int64 { return min(most[i], random.Int64N(8)/7) })}
		}
	}
	return f
}

func clonePrices(prices pairs.Prices) *pairs.Prices {
	return &pairs.Prices{Lines: [2][]float64{slices.Clone(prices.Lines[Rows]), slices.Clone(prices.Lines[Columns])}, Size: prices.Size}
}

// spoiled keeps many of its prices near enough for a sample of the rows to accept them.
func spoiled(random *rand.Rand, earlier pairs.Prices) *pairs.Prices {
	prices, huge := clonePrices(earlier), oneOf(random, 0.3, 1e3, 1e17, 1e270, math.MaxFloat64)*oneOf(random, -1.0, 1)
	side := random.IntN(2)
	switch own := prices.Lines[side]; random.IntN(7) {
	case 0:
		own[random.IntN(len(own))] = huge
	case 1:
		copy(own, drawn(len(own), func(int) float64 { return huge * random.Float64() }))
	case 2:
		clear(own)
	case 3:
		copy(own, drawn(len(own), func(i int) float64 { return own[i] + huge/4 }))
		prices.Size -= huge / 4
	case 4:
		copy(own, drawn(len(own), func(i int) float64 { return own[i] + random.NormFloat64() }))
	}
	return prices
}

// within drops pairs at random, and those past a capacity.
func within(random *rand.Rand, problem Problem, chosen []Pair) []Pair {
	left, dropped := problem.Limits(), oneOf(random, 0, 0, 0.1, 1)
	return slices.DeleteFunc(slices.Clone(chosen), func(pair Pair) bool {
		row, column := &left[Rows].Most[pair.Row], &left[Columns].Most[pair.Column]
		*row, *column = *row-1, *column-1
		return *row < 0 || *column < 0 || random.Float64() < dropped
	})
}

// drawRestart solves a problem, and then changes its numbers and perhaps its size or its capacities.
func drawRestart(random *rand.Rand) (problem Problem, initial []Pair, prices *pairs.Prices) {
	f := drawFamily(random)
	earlier := solved(leanFirst, f.problem(), nil, nil)
	if len(earlier.Layers) == 0 {
		return f.problem(), nil, nil
	}
	f = f.moved(random, oneOf(random, 2, 100), oneOf(random, 0, 0.01, 0.5))
	switch side := random.IntN(2); random.IntN(5) {
	case 0:
		f.size = oneOf(random, matroid.AnySize, matroid.MaxSize, int64(len(earlier.Pairs)/2), int64(len(earlier.Pairs)+1))
	case 1:
		own := earlier.Loads[side]
		f.loads[side] = pairs.Loads{Capacities: drawn(earlier.Lines(side), func(i int) int64 { return max(0, own.Most(i)-random.Int64N(8)/7) })}
	}
	problem = f.problem()
	return problem, within(random, problem, earlier.Pairs), spoiled(random, earlier.Layers[0])
}

func TestAnyStartGivesAProvedAnswer(t *testing.T) {
	accepted := 0
	const seeds = 1000
	for seed := range uint64(seeds) {
		random := rand.New(rand.NewPCG(seed, 1))
		problem, initial, prices := drawRestart(random)
		if prices == nil {
			continue
		}
		plan := oneOf(random, leanFirst, leanFirst, networkOnly)
		passed := t.Run(fmt.Sprint(seed), func(t *testing.T) {
			given, givenPrices := slices.Clone(initial), clonePrices(*prices)
			cold, warm := solved(plan, problem, nil, nil), solved(plan, problem, given, givenPrices)
			require.Equal(t, initial, given)
			require.Equal(t, prices, givenPrices)
			require.Equal(t, cold.Shortage, warm.Shortage)
			if cold.Shortage != pairs.NoShortage {
				return
			}
			requireOptimal(t, cold)
			requireOptimal(t, warm)
			require.True(t, problem.Size == matroid.AnySize || len(cold.Pairs) == len(warm.Pairs))
			for _, price := range slices.Concat(warm.Layers[0].Lines[:]...) {
				require.True(t, !problem.Table.Reading().Integers || math.Abs(price) >= pairs.ExactBelow || price == math.Floor(price))
			}
			accepted += vector.Bit(warm.startingPrices(largestSafe) != nil)
		})
		require.True(t, passed)
	}
	require.Greater(t, accepted, seeds/3)
}

func TestADeadlineLeavesATrueBoundFromAnyStart(t *testing.T) {
	for seed := range uint64(400) {
		random := rand.New(rand.NewPCG(seed, 2))
		problem, initial, prices := drawRestart(random)
		best, job := solved(leanFirst, problem, nil, nil), newJob(problem, initial, prices)
		polls, attempting := random.IntN(4), false
		job.Team = parallel.NewTeam(1, func() {
			polls -= vector.Bit(attempting)
			if attempting && polls < 0 {
				fault.Abort(context.DeadlineExceeded)
			}
		})
		job.Attempt = func(work func()) bool {
			attempting = true
			err := fault.Catch(work)
			attempting = false
			if err != context.DeadlineExceeded {
				fault.Check(err)
			}
			return err == nil
		}
		job.Solve(leanFirst)
		if best.Optimal && len(job.Layers) > 0 {
			value, gap, bound := job.Value.Float(), provedGap(t, job), job.Bound.Float()
			optimum := best.Value.Float()
			require.GreaterOrEqual(t, bound, optimum-1e-8*math.Abs(optimum), "seed %d", seed)
			if !job.Optimal && (problem.Size == matroid.AnySize || len(job.Pairs) == len(best.Pairs)) {
				require.LessOrEqual(t, value+gap, bound+1e-8*(math.Abs(value)+gap), "seed %d", seed)
			}
		}
	}
}

func TestAStartSavesWorkAndAUselessOneCostsLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	uniform := func(n int, scale float64) []float64 {
		return drawn(n, func(int) float64 { return scale * random.Float64() })
	}
	distances := func(rows, columns int) []float64 {
		own, others := uniform(2*rows, 1e5), uniform(2*columns, 1e5)
		return drawn(rows*columns, func(e int) float64 {
			i, j := e/columns, e%columns
			return math.Hypot(own[2*i]-others[2*j], own[2*i+1]-others[2*j+1])
		})
	}
	var unit [2]pairs.Loads
	several := [2]pairs.Loads{{Capacities: []int64{3}}, {Capacities: []int64{5}}}
	for _, own := range []struct {
		name string
		family
		share float64 // of the work from nothing
	}{
		{"distances", family{distances(600, 600), dense(600, 600, false, nil), unit, matroid.MaxSize}, 0.25},
		{"integers", family{distances(600, 600), dense(600, 600, true, nil), unit, matroid.MaxSize}, 0.25},
		{"exact size", family{distances(400, 400), dense(400, 400, false, nil), unit, 390}, 0.25},
		{"capacities", family{distances(500, 300), dense(500, 300, false, nil), several, matroid.MaxSize}, 0.25},
		{"tree", family{uniform(2*1024, 1), points(1024, uniform(2*1024, 1)), unit, matroid.MaxSize}, 0.25},
		{"small", family{distances(200, 200), dense(200, 200, false, nil), unit, matroid.MaxSize}, 0.25},
		{"small and tall", family{distances(210, 200), dense(210, 200, false, nil), unit, matroid.MaxSize}, 0.25},
		{"sparse, any size", family{uniform(30_000, -1), listed(random, 3000, 3000, 30_000, false), unit, matroid.AnySize}, 0.4},
		{"sparse, largest", family{uniform(30_000, 1), listed(random, 3000, 3000, 30_000, false), unit, matroid.MaxSize}, 0.6},
	} {
		t.Run(own.name, func(t *testing.T) {
			earlier, problem := solved(leanFirst, own.problem(), nil, nil), own.moved(random, 100, 0.01).problem()
			work := func(initial []Pair, prices *pairs.Prices) float64 {
				job := solved(leanFirst, problem, initial, prices)
				requireOptimal(t, job)
				return float64(job.Meter.Work)
			}
			cold, shuffled := work(nil, nil), clonePrices(earlier.Layers[0])
			for _, prices := range shuffled.Lines {
				random.Shuffle(len(prices), func(a, b int) { prices[a], prices[b] = prices[b], prices[a] })
			}
			require.Less(t, work(earlier.Pairs[1:], &earlier.Layers[0])/cold, own.share)
			require.Less(t, work(nil, shuffled)/cold, 1.25)
		})
	}
}
