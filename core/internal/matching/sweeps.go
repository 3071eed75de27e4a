package matching

import (
	"math"

	"matroidint/core/internal/numeric/vector"
)

// This file sends many units at once along the paths that cost nothing, as one phase of Dinic's
// method does. With large loads and ties, thousands of searches would each read the same arcs to find
// one such path. A sweep changes no price, so the conditions of network.go go on holding.

const deepestPath = 1 << 12 // nodes; longer paths are left to the searches

const unreached = math.MaxInt32

// pace is what the searches have done since the last sweep.
type pace struct {
	began, work, units int64
	idleSweeps         int // in a row
}

// isSweepDue waits until the searches have cost as much as a sweep, and longer where sweeps gain nothing.
func (n *network) isSweepDue() bool {
	p := &n.search.pace
	return !n.unitColumns && p.work>>min(p.idleSweeps, 40) > int64(8*len(n.slots)+40*(len(n.rows)+len(n.columns)))
}

// sweepWhileItPays goes on for as long as a unit costs less than by a search.
func (n *network) sweepWhileItPays() {
	p := &n.search.pace
	idle := p.idleSweeps + 1
	for {
		before := n.work
		units := n.sweep()
		if units*(p.work/p.units) <= n.work-before {
			break
		}
		idle = 0
	}
	*p = pace{idleSweeps: idle}
}

type sweep struct {
	*network
	depth, cursor []int32 // by node
	hubsTake      bool
}

// sweep serves the rows, or the hubs if no row lacks anything. It returns the units that it has sent.
func (n *network) sweep() (units int64) {
	nodes := len(n.columns) + len(n.rows) + len(n.hubs)
	s := sweep{network: n, depth: make([]int32, nodes), cursor: make([]int32, nodes)}
	var sources []int32
	for i := range int32(len(n.rows)) {
		if s.surplus(n.rowNode(i)) > 0 {
			sources, s.hubsTake = append(sources, n.rowNode(i)), true
		}
	}
	for _, h := range n.hubs {
		if h.excess > 0 && !s.hubsTake {
			sources = append(sources, h.node)
		}
	}
	s.findDepths(sources)
	for _, source := range sources {
		for sent := true; sent && s.surplus(source) > 0; {
			sent = s.send(source)
			units += int64(vector.Bit(sent))
		}
	}
	return units
}

func (s *sweep) surplus(node int32) int64 {
	if i := int(node) - len(s.columns); i < len(s.rows) {
		return int64(s.rows[i].load - s.rows[i].held)
	}
	return s.hubAt(node).excess
}

func (s *sweep) takes(node int32) bool {
	if int(node) < len(s.columns) {
		return s.columns[node].held < s.columns[node].load
	}
	return int(node) >= len(s.columns)+len(s.rows) && (s.hubsTake || s.hubAt(node).excess < 0)
}

func (s *sweep) findDepths(queue []int32) {
	for node := range s.depth {
		s.depth[node] = unreached
	}
	for _, node := range queue {
		s.depth[node] = 0
	}
	for next := 0; next < len(queue) && s.depth[queue[next]] < deepestPath; next++ {
		node := queue[next]
		if s.hubsTake && int(node) >= len(s.columns)+len(s.rows) {
			continue
		}
		for at, head := s.freeArc(node, 0); head != none; at, head = s.freeArc(node, at+1) {
			if s.depth[head] == unreached {
				s.depth[head], queue = s.depth[node]+1, append(queue, head)
			}
		}
	}
	s.spend(10 * len(s.depth))
}

// send moves one unit from a node to a taker, always one step deeper.
func (s *sweep) send(node int32) bool {
	at, head := s.freeArc(node, s.cursor[node])
	for ; head != none; at, head = s.freeArc(node, at+1) {
		if s.depth[head] != s.depth[node]+1 {
			continue
		}
		arrives := s.takes(head) || s.send(head)
		if arrives {
			s.cursor[node] = at
			s.cross(node, at, head)
			return true
		}
	}
	s.cursor[node] = at
	return false
}

// freeArc finds a node's first arc from some place on that costs nothing, and its head or none. Place
// zero of a row or a column leads to its hub, and the others are its slots or its holders.
func (s *sweep) freeArc(node, from int32) (at, head int32) {
	switch i := node - int32(len(s.columns)); {
	case i < 0:
		at, head = s.freeFromColumn(node, from)
	case int(i) < len(s.rows):
		at, head = s.freeFromRow(i, from)
	default:
		at, head = s.freeFromHub(s.hubAt(node), from)
	}
	s.spend(6 + 3*int(at-from))
	return at, head
}

func (s *sweep) freeFromRow(i, at int32) (int32, int32) {
	r := &s.rows[i]
	if at == 0 && r.load > r.least && beyond(0, s.ceiling(i), r.value) == 0 {
		return 0, s.hubs[Rows].node
	}
	cache, blur := s.cache(r), near(r.value)
	for at = max(at, 1); int(at) <= len(cache); at++ {
		if arc := cache[at-1]; s.valueOf(arc)-r.value <= blur+near(arc.Cost) && s.valueOf(arc) < infinity {
			return at, arc.Column
		}
	}
	return at, none
}

func (s *sweep) freeFromColumn(j, at int32) (int32, int32) {
	c, price := &s.columns[j], s.prices[j]
	if at == 0 && c.load < c.most && beyond(0, s.floor(j), price) == 0 {
		return 0, s.hubs[Columns].node
	}
	holders := s.holdersOf(c)
	for at = max(at, 1); int(at) <= len(holders); at++ {
		h := holders[at-1]
		if value := s.rows[h.row].value; value-(h.cost+price) <= near(value)+near(h.cost) {
			return at, s.rowNode(h.row)
		}
	}
	return at, none
}

func (s *sweep) freeFromHub(h *hub, node int32) (int32, int32) {
	for ; h.serves[Columns] && int(node) < len(s.columns); node++ {
		if c := &s.columns[node]; c.load > c.least && beyond(0, s.prices[node], s.floor(node)) == 0 {
			return node, node
		}
	}
	for i := max(0, node-int32(len(s.columns))); h.serves[Rows] && int(i) < len(s.rows); i++ {
		if r := &s.rows[i]; r.load < r.most && beyond(0, r.value, s.ceiling(i)) == 0 {
			return s.rowNode(i), s.rowNode(i)
		}
	}
	return s.rowNode(int32(len(s.rows))), none
}

// cross sends a unit along an arc that [sweep.freeArc] has found.
func (s *sweep) cross(node, at, head int32) {
	switch i := int(node) - len(s.columns); {
	case i >= len(s.rows) && int(head) < len(s.columns):
		s.columns[head].load--
		s.hubAt(node).excess--
	case i >= len(s.rows):
		s.rows[int(head)-len(s.columns)].load++
		s.hubAt(node).excess--
	case at == 0:
		s.hubAt(head).via = node
		s.enterHub(s.hubAt(head))
	case i < 0:
		s.release(&s.columns[node], int(at-1))
	default:
		s.hold(int32(i), at-1, 0)
	}
}
