package forest

import "matroidint/core/internal/matroid"

// Paths is a link-cut tree (Sleator and Tarjan) with amortised logarithmic operations.
//
// Only vertices are nodes. A splay tree of k vertices has k+1 empty child slots, one for each gap
// of its path, and the edges live there: the first gap holds the edge to the path's parent, the
// last nothing. Splicing and reversal then move the edges with no further work.
type Paths struct {
	graph Graph
	meter *matroid.Meter
	nodes []node
	// The last query, while its path is still exposed; the answer lies next to the splay root.
	asked, answer matroid.Element
	answerAt      slot
}

// node describes its children itself, so that rotations read no node off the search path.
type node struct {
	least    [2]matroid.Key // the smallest key under each child
	child    [2]int32       // a vertex, or a gap
	parent   int32          // in the splay tree, or for its root that of the path
	mirrored [2]bool        // the child's subtree is yet to be reversed
}

type slot struct {
	vertex int32
	side   int
}

const (
	emptyGap = -1
	noParent = -1
)

func gapOf(edge matroid.Element) int32 { return -2 - edge }
func edgeIn(gap int32) matroid.Element { return -2 - gap }

func (n *node) set(side int, child int32, least matroid.Key) {
	n.child[side], n.least[side], n.mirrored[side] = child, least, false
}

func (n *node) mirror() {
	n.least[0], n.least[1] = n.least[1], n.least[0]
	n.child[0], n.child[1] = n.child[1], n.child[0]
	n.mirrored[0], n.mirrored[1] = !n.mirrored[1], !n.mirrored[0]
}

// NewPaths indexes the forest of member edges.
func NewPaths(meter *matroid.Meter, graph Graph, keys []matroid.Key, member []bool) *Paths {
	p := &Paths{graph: graph, meter: meter, nodes: make([]node, graph.Vertices), asked: matroid.None}
	for v := range p.nodes {
		p.nodes[v] = node{least: [2]matroid.Key{matroid.Top, matroid.Top}, child: [2]int32{emptyGap, emptyGap}, parent: noParent}
	}
	left := make([]remains, graph.Vertices)
	for _, child := range graph.peel(meter, member, left, nil) {
		p.hang(child, left[child].neighbours, left[child].edges, keys[left[child].edges])
	}
	return p
}

// Cheapest returns the cheapest forest edge between the ends of e, if its key is below limit.
func (p *Paths) Cheapest(e matroid.Element, limit matroid.Key) (matroid.Element, matroid.Key) {
	at := p.expose(e)
	least := p.nodes[at.vertex].least[0]
	if least >= limit {
		return matroid.None, limit
	}
	for p.nodes[at.vertex].child[at.side] >= 0 {
		at = slot{p.descend(at), 0}
		if p.nodes[at.vertex].least[0] != least {
			at.side = 1
		}
	}
	p.asked, p.answer, p.answerAt = e, edgeIn(p.nodes[at.vertex].child[at.side]), at
	p.splay(at.vertex)
	return p.answer, least
}

// Rekey changes the key of a forest edge.
func (p *Paths) Rekey(edge matroid.Element, key matroid.Key) {
	p.fill(p.expose(edge), gapOf(edge), key)
}

// Exchange replaces leaving by entering, whose path must contain it.
func (p *Paths) Exchange(entering matroid.Element, key matroid.Key, leaving matroid.Element) {
	if p.asked != entering || p.answer != leaving {
		p.answerAt = p.expose(leaving)
	}
	cut := p.fill(p.answerAt, emptyGap, matroid.Top)
	if beyond := p.descend(cut); beyond >= 0 {
		p.nodes[beyond].parent = noParent
		p.nodes[cut.vertex].set(cut.side, emptyGap, matroid.Top)
	}
	u, v := p.graph.Edge(entering)
	p.reroot(v)
	p.hang(v, u, entering, key)
}

// hang puts the path that starts at v, the root of its splay tree, below parent.
func (p *Paths) hang(v, parent int32, edge matroid.Element, key matroid.Key) {
	p.nodes[v].set(0, gapOf(edge), key)
	p.nodes[v].parent = parent
}

// fill sets the gap next to a splay root. It returns the new root and the gap's side of it.
func (p *Paths) fill(at slot, gap int32, key matroid.Key) slot {
	for inward := 1 - at.side; p.nodes[at.vertex].child[at.side] >= 0; {
		at = slot{p.descend(at), inward}
	}
	p.nodes[at.vertex].set(at.side, gap, key)
	p.splay(at.vertex)
	return at
}

// expose makes a splay tree of exactly the path between the ends of e. It returns the root's slot with all the edges.
func (p *Paths) expose(e matroid.Element) slot {
	u, v := p.graph.Edge(e)
	p.reroot(u)
	p.access(v)
	return slot{v, 0}
}

func (p *Paths) reroot(v int32) {
	p.access(v)
	p.nodes[v].mirror()
}

func (p *Paths) access(v int32) {
	p.asked = matroid.None
	below, least := int32(emptyGap), matroid.Top
	work := 4
	for at := v; at != noParent; at = p.nodes[at].parent {
		p.splay(at)
		p.descend(slot{at, 1})
		n := &p.nodes[at]
		n.set(1, below, least)
		below, least = at, min(least, n.least[0])
		work += 2
	}
	p.splay(v)
	p.meter.Spend(work)
}

// descend returns the child in a slot, with any pending reversal applied.
func (p *Paths) descend(at slot) int32 {
	n := &p.nodes[at.vertex]
	child := n.child[at.side&1]
	if n.mirrored[at.side&1] && child >= 0 {
		p.nodes[child].mirror()
		n.mirrored[at.side&1] = false
	}
	return child
}

// sideOf says which child of parent v is in a splay tree, or -1 if neither.
func (p *Paths) sideOf(v, parent int32) int {
	switch {
	case parent == noParent:
		return -1
	case p.nodes[parent].child[0] == v:
		return 0
	case p.nodes[parent].child[1] == v:
		return 1
	}
	return -1
}

func (p *Paths) splay(v int32) {
	parent := p.nodes[v].parent
	for side := p.sideOf(v, parent); side >= 0; {
		grandparent := p.nodes[parent].parent
		parentSide := p.sideOf(parent, grandparent)
		if parentSide < 0 {
			p.descend(slot{parent, side})
			p.rotate(v, parent, side)
			p.nodes[v].parent = grandparent
			return
		}
		if p.nodes[grandparent].mirrored[parentSide&1] {
			p.descend(slot{grandparent, parentSide})
			side = 1 - side
		}
		p.descend(slot{parent, side})
		above := p.nodes[grandparent].parent
		if side == parentSide {
			p.rotate(parent, grandparent, side)
			p.rotate(v, parent, side)
		} else {
			p.rotate(v, parent, side)
			p.rotate(v, grandparent, parentSide)
		}
		p.nodes[v].parent, parent = above, above
		side = p.sideOf(grandparent, above)
		if side >= 0 {
			p.nodes[above].child[side&1] = v
		}
	}
}

// rotate lifts v, which is on the given side of parent. The caller relinks v upwards.
func (p *Paths) rotate(v, parent int32, side int) {
	side &= 1
	lower, upper := &p.nodes[v], &p.nodes[parent]
	inner := lower.child[1^side]
	upper.child[side], upper.least[side], upper.mirrored[side] = inner, lower.least[1^side], lower.mirrored[1^side]
	if inner >= 0 {
		p.nodes[inner].parent = parent
	}
	lower.set(1^side, parent, min(upper.least[0], upper.least[1]))
	upper.parent = v
}
