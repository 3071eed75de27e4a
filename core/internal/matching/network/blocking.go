package network

// This file sends many units at once along the paths that cost nothing, as one phase of Dinic's
// method does. With large loads and ties, thousands of searches would each read the same arcs to find
// one such path. A blocking flow changes no price, so the conditions of network.go still hold.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/vector"
)

const unreached = math.MaxInt32

// pace is what the searches have done since the last blocking flow.
type pace struct {
	began, work, units int64
	idle               int // blocking flows in a row that did not pay
}

// isBlockingDue waits until the searches have cost as much as one, and longer where those gain nothing.
func (s *search) isBlockingDue() bool {
	p := &s.pace
	return !s.unitColumns && p.work>>min(p.idle, mostDoublings) > int64(linkWork*len(s.slots)+blockingNodeWork*(len(s.rows)+len(s.columns)))
}

// blockWhileItPays goes on for as long as a unit costs less than by a search.
func (s *search) blockWhileItPays() {
	p := &s.pace
	idle := p.idle + 1
	for {
		before := s.work
		units := s.block()
		if units*(p.work/p.units) <= s.work-before {
			break
		}
		idle = 0
	}
	*p = pace{idle: idle}
}

type blockingFlow struct {
	*Network
	depth, cursor []int32 // by node
	hubsTake      bool
}

// block serves the rows, or the hubs if no row lacks anything. It returns the units that it has sent.
func (n *Network) block() (units int64) {
	nodes := len(n.columns) + len(n.rows) + len(n.hubs)
	b := blockingFlow{Network: n, depth: slices.Repeat([]int32{unreached}, nodes), cursor: make([]int32, nodes)}
	var sources []int32
	for i := range int32(len(n.rows)) {
		if b.surplus(n.rowNode(i)) > 0 {
			sources, b.hubsTake = append(sources, n.rowNode(i)), true
		}
	}
	for _, h := range n.hubs {
		if h.excess > 0 && !b.hubsTake {
			sources = append(sources, h.node)
		}
	}
	b.findDepths(sources)
	for _, source := range sources {
		for sent := true; sent && b.surplus(source) > 0; {
			sent = b.send(source)
			units += int64(vector.Bit(sent))
		}
	}
	return units
}

func (b *blockingFlow) surplus(node int32) int64 {
	if i := int(node) - len(b.columns); i < len(b.rows) {
		return int64(b.rows[i].load - b.rows[i].held)
	}
	return b.hubAt(node).excess
}

func (b *blockingFlow) takes(node int32) bool {
	if int(node) < len(b.columns) {
		return b.columns[node].held < b.columns[node].load
	}
	return int(node) >= len(b.columns)+len(b.rows) && (b.hubsTake || b.hubAt(node).excess < 0)
}

func (b *blockingFlow) findDepths(queue []int32) {
	for _, node := range queue {
		b.depth[node] = 0
	}
	for next := 0; next < len(queue) && b.depth[queue[next]] < deepestPath; next++ {
		node := queue[next]
		if b.hubsTake && int(node) >= len(b.columns)+len(b.rows) {
			continue
		}
		for at, head := b.freeArc(node, 0); head != none; at, head = b.freeArc(node, at+1) {
			if b.depth[head] == unreached {
				b.depth[head], queue = b.depth[node]+1, append(queue, head)
			}
		}
	}
	b.spend(nodeWork * len(b.depth))
}

// send moves one unit from a node to a taker, always one step deeper.
func (b *blockingFlow) send(node int32) bool {
	at, head := b.freeArc(node, b.cursor[node])
	for ; head != none; at, head = b.freeArc(node, at+1) {
		if b.depth[head] != b.depth[node]+1 {
			continue
		}
		arrives := b.takes(head) || b.send(head)
		if arrives {
			b.cursor[node] = at
			b.cross(node, at, head)
			return true
		}
	}
	b.cursor[node] = at
	return false
}

// freeArc finds a node's first arc from some place on that costs nothing, and its head or none. Place
// zero of a row or a column leads to its hub, and the others are its slots or its holders.
func (b *blockingFlow) freeArc(node, from int32) (at, head int32) {
	switch i := node - int32(len(b.columns)); {
	case i < 0:
		at, head = b.freeFromColumn(node, from)
	case int(i) < len(b.rows):
		at, head = b.freeFromRow(i, from)
	default:
		at, head = b.freeFromHub(b.hubAt(node), from)
	}
	b.spend(relaxWork + freeArcWork*int(at-from))
	return at, head
}

func (b *blockingFlow) freeFromRow(i, at int32) (int32, int32) {
	r := &b.rows[i]
	if at == 0 && r.load > r.least && beyond(0, b.ceiling(i), r.value) == 0 {
		return 0, b.hubs[pairs.Rows].node
	}
	cache, blur := b.cache(r), near(r.value)
	for at = max(at, 1); int(at) <= len(cache); at++ {
		if arc := cache[at-1]; b.valueOf(arc)-r.value <= blur+near(arc.Cost) && b.valueOf(arc) < infinity {
			return at, arc.Column
		}
	}
	return at, none
}

func (b *blockingFlow) freeFromColumn(j, at int32) (int32, int32) {
	c, price := &b.columns[j], b.prices[j]
	if at == 0 && c.load < c.most && beyond(0, b.floor(j), price) == 0 {
		return 0, b.hubs[pairs.Columns].node
	}
	holders := b.holdersOf(c)
	for at = max(at, 1); int(at) <= len(holders); at++ {
		h := holders[at-1]
		if value := b.rows[h.row].value; value-(h.cost+price) <= near(value)+near(h.cost) {
			return at, b.rowNode(h.row)
		}
	}
	return at, none
}

func (b *blockingFlow) freeFromHub(h *hub, node int32) (int32, int32) {
	for ; h.serves[pairs.Columns] && int(node) < len(b.columns); node++ {
		if c := &b.columns[node]; c.load > c.least && beyond(0, b.prices[node], b.floor(node)) == 0 {
			return node, node
		}
	}
	for i := max(0, node-int32(len(b.columns))); h.serves[pairs.Rows] && int(i) < len(b.rows); i++ {
		if r := &b.rows[i]; r.load < r.most && beyond(0, r.value, b.ceiling(i)) == 0 {
			return b.rowNode(i), b.rowNode(i)
		}
	}
	return b.rowNode(int32(len(b.rows))), none
}

// cross sends a unit along an arc that [blockingFlow.freeArc] has found.
func (b *blockingFlow) cross(node, at, head int32) {
	switch i := int(node) - len(b.columns); {
	case i >= len(b.rows):
		b.fromHub(head, 1)
	case at == 0:
		b.fromHub(node, -1)
	case i < 0:
		b.release(&b.columns[node], int(at-1))
	default:
		b.hold(int32(i), at-1, 0)
	}
}
