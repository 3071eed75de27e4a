package network

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/parallel"
)

// drawNetwork has whole costs, so that nothing is rounded, and a size that can be met.
func drawNetwork(random *rand.Rand) *Network {
	rows, columns := 20+random.IntN(60), 20+random.IntN(60)
	crowded := random.IntN(8) == 0 // so that the caches are long
	if crowded {
		rows, columns = 12, 400
	}
	costs, spread := make([]int64, rows*columns), []int64{4, 1000}[random.IntN(2)]
	for e := range costs {
		costs[e] = random.Int64N(spread) + int64(e/columns*(e%columns)%50) - spread
	}
	var s pairs.Problem
	s.Table = pairs.NewDense(rows, columns, costs, nil, pairs.NewReading(true, nil))
	for side := range s.Loads {
		s.Loads[side] = pairs.Loads{Minimums: []int64{random.Int64N(3) / 2}, Capacities: []int64{4 + random.Int64N(9)}}
	}
	size := []int64{matroid.AnySize, 80}[random.IntN(2)]
	if crowded {
		s.Loads, size = [2]pairs.Loads{{Capacities: []int64{90}}, {Capacities: []int64{3}}}, max(matroid.AnySize, 9*size)
	} else if random.IntN(3) == 0 {
		s.Loads, size = [2]pairs.Loads{}, min(size, int64(min(rows, columns)-random.IntN(2)*9))
	}
	n := New(parallel.NewTeam(1, func() {}), new(matroid.Meter), s.Table, nil, nil)
	n.Fill()
	n.SetLoads(s.Limits(), size)
	n.OpenHubs()
	return n
}

// checkConditions tests those of network.go against the whole table, and the bounds of the caches.
func checkConditions(t *testing.T, n *Network, slack float64) {
	t.Helper()
	for i := range int32(len(n.rows)) {
		r, worstHeld, bestOpen := &n.rows[i], -infinity, infinity
		held, cached := map[int32]bool{}, map[int32]bool{}
		for _, arc := range n.cache(r) {
			held[arc.ID], cached[arc.ID] = isHeld(arc), true
		}
		for id, cost := range n.scanners[0].Costs(int(i)) {
			value := cost + n.prices[id]
			if held[int32(id)] {
				worstHeld = max(worstHeld, value)
			} else {
				bestOpen = min(bestOpen, value)
			}
			require.True(t, cached[int32(id)] || value >= r.rest)
		}
		require.True(t, r.held == r.load && r.least <= r.load && r.load <= r.most)
		require.LessOrEqual(t, worstHeld, bestOpen+slack)
		require.True(t, r.load == r.least || worstHeld <= n.ceiling(i)+slack)
		require.True(t, slack > 0 || r.load == r.most || bestOpen >= n.ceiling(i))
	}
	for j, c := range n.columns {
		require.True(t, c.held == c.load && c.least <= c.load && c.load <= c.most)
		require.True(t, c.load == c.most || n.prices[j] <= n.floor(int32(j))+slack)
		require.True(t, slack > 0 || c.load == c.least || n.prices[j] >= n.floor(int32(j)))
	}
	require.Zero(t, n.hubs[pairs.Rows].excess|n.hubs[pairs.Columns].excess)
}

func TestAuctionsAndPathsKeepTheConditions(t *testing.T) {
	for seed := range uint64(150) {
		n := drawNetwork(rand.New(rand.NewPCG(seed, 1)))
		for step := 64.0; step > float64(seed%3*40); step /= 8 {
			a := auction{Network: n, step: step}
			n.tighten(step)
			require.True(t, a.run(math.MaxInt64, math.MaxInt64))
			checkConditions(t, n, (2+staleSteps)*step)
			if step < 1 {
				break
			}
		}
		n.tighten(0)
		paths := search{Network: n, order: matroid.All(len(n.rows))}
		for range seed % 4 {
			paths.complete(n.work + 2000)
			n.block()
		}
		require.True(t, paths.complete(math.MaxInt64))
		checkConditions(t, n, 0)
	}
}
