package forest

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/priority"
	"matroidint/core/internal/system/prefetch"
)

// Cuts finds the best edge across the cut of an edge of a heaviest spanning forest.
//
// The cycle of that edge has no lighter edge, so it is found by growing a side of the cut heaviest
// edge first, as Prim would. Forest edges go first among equals, so the first other edge that
// leads somewhere new crosses the cut. Both sides grow in step, and a query costs the smaller of
// the two clusters above the answer's key, which is usually far less than a whole side. Among
// many ties it ends sooner still, when an edge at the level joins the two clusters.
type Cuts struct {
	adjacency
	meter    *matroid.Meter
	keys     []matroid.Key // shared with the owner, who keeps them current
	filed    []uint32      // by vertex: the last cluster for which it filed all its chords
	epoch    uint32
	clusters [2]cluster
	// The search can go on from where it stopped while only edges outside the forest get lighter.
	searched matroid.Element
	limit    matroid.Key
	crossing lead // the best chord that the current query has seen to join the clusters
}

// cluster is the part of one side that forest edges of at least level reach.
type cluster struct {
	mark     uint32
	level    matroid.Key // no edge across the cut is heavier
	volume   int32
	reached  []arc             // each leads to a vertex of the cluster
	opened   int               // how many of those have had their edges looked at
	branches priority.Max[arc] // forest edges below the level
	chords   priority.Max[arc] // for each vertex, its best other edge that may lead out
}

// NewCuts indexes the forest of member edges.
func NewCuts(meter *matroid.Meter, graph Graph, keys []matroid.Key, member []bool) *Cuts {
	return &Cuts{adjacency: newAdjacency(meter, graph, member), meter: meter, keys: keys, searched: matroid.None, filed: make([]uint32, graph.Vertices)}
}

// Best returns the best edge that could replace a forest edge, if its key is above limit.
func (c *Cuts) Best(edge matroid.Element, limit matroid.Key) (matroid.Element, matroid.Key) {
	if c.keys[edge] <= limit {
		return matroid.None, limit
	}
	if edge != c.searched || limit < c.limit {
		c.begin(edge)
	}
	for c.limit, c.crossing.Key = limit, limit; ; {
		k, other := &c.clusters[0], &c.clusters[1]
		if other.volume < k.volume {
			k, other = other, k
		}
		best := lead{Key: limit}
		if len(k.chords) > 0 {
			best = k.chords[0]
		}
		atLevel := best.Key > limit && best.Key >= min(k.level, other.level)
		switch {
		case c.crossing.Key > limit && c.crossing.Key >= min(k.level, other.level):
			return c.crossing.Item.end / 2, c.crossing.Key
		case k.opened < len(k.reached) && !atLevel:
			c.open(k)
		case len(k.branches) > 0 && k.branches[0].Key > best.Key && !atLevel:
			c.extend(k)
		case best.Key <= limit:
			return matroid.None, limit
		case c.keys[best.Item.end/2] != best.Key || c.vertices[best.Item.to].mark == k.mark:
			c.refresh(k)
		case atLevel && c.vertices[best.Item.to].mark == other.mark:
			return best.Item.end / 2, best.Key
		case k.opened < len(k.reached):
			c.open(k)
		case len(k.branches) > 0 && k.branches[0].Key >= best.Key:
			c.extend(k)
		default:
			return best.Item.end / 2, best.Key
		}
	}
}

// Interrupt says that keys have changed in a way that the last search cannot follow.
func (c *Cuts) Interrupt() { c.searched = matroid.None }

func (c *Cuts) begin(edge matroid.Element) {
	c.searched, c.epoch = edge, c.epoch+2
	if c.epoch == 0 {
		for v := range c.vertices {
			c.vertices[v].mark = 0
		}
		clear(c.filed)
		c.epoch = 2
	}
	for side := range int32(2) {
		k := &c.clusters[side]
		k.mark, k.level, k.volume, k.opened = c.epoch+uint32(side), c.keys[edge], 0, 0
		k.reached, k.branches, k.chords = k.reached[:0], k.branches[:0], k.chords[:0]
		c.reach(k, arc{c.graph.Ends[2*edge+side], 2 * edge})
	}
}

// extend lowers a cluster's level to its next forest edge.
func (c *Cuts) extend(k *cluster) {
	branch := k.branches.Pop()
	k.level = branch.Key
	c.reach(k, branch.Item)
}

// reach adds a vertex to a cluster. Its arcs are charged at once, so that a hub waits its turn.
func (c *Cuts) reach(k *cluster, by arc) {
	v := &c.vertices[by.to]
	v.mark = k.mark
	k.volume += v.end - v.start
	k.reached = append(k.reached, by)
	prefetch.At(&c.arcs[v.start])
	prefetch.At(&c.arcs[v.end-1])
}

func (c *Cuts) open(k *cluster) {
	by := k.reached[k.opened]
	k.opened++
	v := c.vertices[by.to]
	for _, a := range c.arcs[v.start:v.middle] {
		prefetch.At(&c.vertices[a.to])
		prefetch.At(&c.keys[a.end/2])
	}
	c.guessChord(k, v)
	for _, a := range c.arcs[v.start:v.middle] {
		if key := c.keys[a.end/2]; a.end/2 == by.end/2 || key <= c.limit {
			continue
		} else if key >= k.level {
			c.reach(k, a)
		} else {
			k.branches.Push(lead{Key: key, Item: a})
		}
	}
}

// guessChord files a vertex's best chord without a look at where it leads, unless it is at the
// level. Most are never needed.
func (c *Cuts) guessChord(k *cluster, v vertex) {
	chords, best, at := c.arcs[v.middle:v.end], c.limit, -1
	for i, a := range chords {
		key := c.keys[a.end/2]
		if key > best {
			at = i
		}
		best = max(best, key)
	}
	c.meter.Spend(int(v.end - v.start))
	if at >= 0 && best >= k.level {
		c.findChord(k, v)
	} else if at >= 0 {
		k.chords.Push(lead{Key: best, Item: chords[at]})
	}
}

// findChord files a vertex's best chord that leaves its cluster. Among equals it prefers one that
// is known to cross, and tells the search, which might otherwise not see it among all the ties.
func (c *Cuts) findChord(k *cluster, v vertex) {
	best, crosses := lead{Key: c.limit}, false
	for _, a := range c.arcs[v.middle:v.end] {
		if key := c.keys[a.end/2]; key >= best.Key && key > c.limit {
			if mark := c.vertices[a.to].mark; mark != k.mark && (key > best.Key || !crosses) {
				best, crosses = lead{Key: key, Item: a}, mark == k.mark^1
			}
		}
	}
	if best.Key > c.limit {
		k.chords.Push(best)
	}
	if crosses && best.Key > c.crossing.Key {
		c.crossing = best
	}
	c.meter.Spend(int(v.end - v.start))
}

// refresh replaces the top chord, which has got lighter or leads into its own cluster.
func (c *Cuts) refresh(k *cluster) {
	stale := k.chords.Pop()
	from := c.graph.Ends[stale.Item.end]
	v := c.vertices[from]
	if v.end-v.middle <= hubDegree {
		c.findChord(k, v)
		return
	}
	chords := c.arcs[v.middle:v.end]
	if c.filed[from] == k.mark {
		chords = []arc{stale.Item}
	}
	c.filed[from] = k.mark
	for _, a := range chords {
		if key := c.keys[a.end/2]; key > c.limit && c.vertices[a.to].mark != k.mark {
			k.chords.Push(lead{Key: key, Item: a})
		}
	}
	c.meter.Spend(len(chords))
}

// lead is an arc under its edge's key.
type lead = priority.Entry[arc]
