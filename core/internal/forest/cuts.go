package forest

import "matroidint/core/internal/matroid"

// Cuts finds the best edge across the cut of an edge of a heaviest spanning forest.
//
// The cycle of that edge has no lighter edge, so it is found by growing a side of the cut heaviest
// edge first, as Prim would. Forest edges go first among equals, so the first other edge that
// leads somewhere new crosses the cut. Both sides grow in step, and a query costs the smaller of
// the two clusters above the answer's key, which is usually far less than a whole side.
type Cuts struct {
	graph    Graph
	meter    *matroid.Meter
	keys     []matroid.Key // shared with the owner, who keeps them current
	vertices []vertex
	arcs     []arc
	position []int32 // in arcs, by end of an edge
	epoch    uint32
	clusters [2]cluster
}

// vertex has its forest arcs in arcs[start:middle] and its others in arcs[middle:end].
type vertex struct {
	start, middle, end int32
	mark               uint32 // the last cluster to reach it
}

type arc struct {
	to  int32
	end int32 // twice the edge, plus which of its ends this arc leaves
}

// cluster is the part of one side that forest edges of at least level reach.
type cluster struct {
	mark     uint32
	level    matroid.Key
	volume   int32
	pending  []arc   // lead to vertices of the cluster that are yet to be opened
	opened   []int32 // vertices whose other edges are yet to be looked at
	branches leads   // forest edges below the level
	chords   leads   // for each vertex, its best other edge that may lead out
}

// NewCuts indexes the forest of member edges.
func NewCuts(meter *matroid.Meter, graph Graph, keys []matroid.Key, member []bool) *Cuts {
	c := &Cuts{graph: graph, meter: meter, keys: keys, vertices: make([]vertex, graph.Vertices),
		arcs: make([]arc, len(graph.Ends)), position: make([]int32, len(graph.Ends))}
	next := make([]int32, graph.Vertices)
	for _, v := range graph.Ends {
		next[v]++
	}
	total := int32(0)
	for v, degree := range next {
		c.vertices[v].start, next[v] = total, total
		total += degree
		c.vertices[v].end = total
	}
	for _, inForest := range []bool{true, false} {
		for v := range next {
			c.vertices[v].middle = next[v]
		}
		for end, v := range graph.Ends {
			if member[end/2] == inForest {
				c.arcs[next[v]], c.position[end] = arc{graph.Ends[end^1], int32(end)}, next[v]
				next[v]++
				meter.Spend(1)
			}
		}
	}
	return c
}

// Best returns the best edge that could replace a forest edge, if its key is above limit.
func (c *Cuts) Best(edge matroid.Element, limit matroid.Key) (matroid.Element, matroid.Key) {
	if c.keys[edge] <= limit {
		return matroid.None, limit
	}
	if c.epoch += 2; c.epoch == 0 {
		for v := range c.vertices {
			c.vertices[v].mark = 0
		}
		c.epoch = 2
	}
	for side := range int32(2) {
		k := &c.clusters[side]
		*k = cluster{c.epoch + uint32(side), c.keys[edge], 0, k.pending[:0], k.opened[:0], k.branches[:0], k.chords[:0]}
		c.reach(k, arc{c.graph.Ends[2*edge+side], 2 * edge})
	}
	for {
		k := &c.clusters[0]
		if c.clusters[1].volume < k.volume {
			k = &c.clusters[1]
		}
		switch {
		case len(k.pending) > 0:
			c.open(k, limit)
		case len(k.opened) > 0:
			for _, v := range k.opened {
				c.findChord(k, v, limit)
			}
			k.opened = k.opened[:0]
		case len(k.branches) > 0 && (len(k.chords) == 0 || k.branches[0].key >= k.chords[0].key):
			branch := k.branches.pop()
			k.level = branch.key
			c.reach(k, branch.arc)
		case len(k.chords) == 0:
			return matroid.None, limit
		default:
			chord := k.chords.pop()
			if c.vertices[chord.to].mark != k.mark {
				return chord.end / 2, chord.key
			}
			c.findChord(k, c.graph.Ends[chord.end], limit)
		}
	}
}

// reach adds a vertex to a cluster. Its arcs are charged at once, so that a hub waits its turn.
func (c *Cuts) reach(k *cluster, by arc) {
	v := &c.vertices[by.to]
	v.mark = k.mark
	k.volume += v.end - v.start
	k.pending = append(k.pending, by)
}

func (c *Cuts) open(k *cluster, limit matroid.Key) {
	by := k.pending[len(k.pending)-1]
	k.pending, k.opened = k.pending[:len(k.pending)-1], append(k.opened, by.to)
	v := c.vertices[by.to]
	for _, a := range c.arcs[v.start:v.middle] {
		if key := c.keys[a.end/2]; a.end/2 == by.end/2 || key <= limit {
			continue
		} else if key >= k.level {
			c.reach(k, a)
		} else {
			k.branches.push(lead{key, a})
		}
	}
	c.meter.Spend(int(v.middle - v.start))
}

func (c *Cuts) findChord(k *cluster, from int32, limit matroid.Key) {
	v, best := c.vertices[from], lead{key: limit}
	for _, a := range c.arcs[v.middle:v.end] {
		if key := c.keys[a.end/2]; key > best.key && c.vertices[a.to].mark != k.mark {
			best = lead{key, a}
		}
	}
	if best.key > limit {
		k.chords.push(best)
	}
	c.meter.Spend(int(v.end - v.middle))
}

// Exchange replaces leaving by entering.
func (c *Cuts) Exchange(entering, leaving matroid.Element) {
	for side := range int32(2) {
		v := &c.vertices[c.graph.Ends[2*leaving+side]]
		v.middle--
		c.move(2*leaving+side, v.middle)
		v = &c.vertices[c.graph.Ends[2*entering+side]]
		c.move(2*entering+side, v.middle)
		v.middle++
	}
}

// move swaps the arc of an end to another index.
func (c *Cuts) move(end, to int32) {
	from := c.position[end]
	c.arcs[from], c.arcs[to] = c.arcs[to], c.arcs[from]
	c.position[c.arcs[from].end], c.position[end] = from, to
}

type lead struct {
	key matroid.Key
	arc
}

// leads is a max-heap.
type leads []lead

func (h *leads) push(item lead) {
	*h = append(*h, item)
	heap, at := *h, len(*h)-1
	for ; at > 0 && heap[(at-1)/2].key < item.key; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = item
}

func (h *leads) pop() lead {
	heap, last := *h, len(*h)-1
	top, item, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		if child+1 < last && heap[child+1].key > heap[child].key {
			child++
		}
		if heap[child].key <= item.key {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *h = item, heap[:last]
	return top
}
