package forest

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// reconnects reports whether the members with two edges exchanged are still a forest.
func reconnects(f *Forest, entering, leaving matroid.Element) bool {
	components := NewComponents(f.graph.Vertices)
	for e, member := range f.member {
		if member && matroid.Element(e) != leaving {
			components.Join(f.graph.Edge(matroid.Element(e)))
		}
	}
	return components.Join(f.graph.Edge(entering))
}

func kruskal(graph Graph, keys []matroid.Key) (members []matroid.Element, weight int64) {
	components := NewComponents(graph.Vertices)
	for _, e := range order.Descending(new(matroid.Meter), matroid.All(len(keys)), keys) {
		if components.Join(graph.Edge(e)) {
			members, weight = append(members, e), weight+keys[e]
		}
	}
	return members, weight
}

// The conformance suite's graphs are too small to pass through every index.
func TestForestStaysHeaviestOnLargerGraphs(t *testing.T) {
	used := map[string]bool{}
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 0))
		graph, keys := Graph{Vertices: 150}, make([]matroid.Key, 200+30*seed)
		spread := []int64{3, 1 << 40}[seed%2]
		for e := range keys {
			u := random.Int32N(150)
			graph.Ends = append(graph.Ends, u, (u+random.Int32N([]int32{3, 150, 20}[seed%3]))%150)
			keys[e] = random.Int64N(spread)
		}
		members, _ := kruskal(graph, keys)
		f := New(new(matroid.Meter), graph, keys, members)
		for stretch := range 30 {
			for range 100 {
				e, change := matroid.Element(random.IntN(len(keys))), random.Int64N(spread)
				if stretch%3 == 1 || stretch%3 == 2 && random.IntN(2) == 0 {
					change = -change
				}
				keys[e] += change
				entering := !f.member[e]
				rival := matroid.None
				if entering == (change > 0) {
					rival, _ = f.Rival(e, keys[e])
				}
				if rival == matroid.None {
					f.Rekey(e, keys[e])
					continue
				}
				require.True(t, entering && reconnects(f, e, rival) || !entering && reconnects(f, rival, e))
				f.Swap(e, keys[e], rival)
				used["merges"], used["paths"] = used["merges"] || f.merges != nil, used["paths"] || f.paths != nil
			}
			_, heaviest := kruskal(graph, keys)
			for e, member := range f.member {
				if member {
					heaviest -= keys[e]
				}
			}
			require.Zero(t, heaviest, "seed %d", seed)
		}
	}
	require.Equal(t, map[string]bool{"merges": true, "paths": true}, used)
}
