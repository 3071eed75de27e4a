package matching

// This file is Dijkstra's search in the residual network, for a path from a node with a unit too
// many to one that can take it. Raising every nearer node by what it was nearer keeps the conditions
// of network.go, and makes the path free to use. A row offers its cached arcs when it is reached, and
// is scanned only if the search gets as far as the bound on the rest.

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/priority"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

type search struct {
	open    []float64 // the prices, but infinite for the columns that are settled
	touched []int32
	ready   []int32             // nodes at the current level
	heap    priority.Max[int32] // the others; a row's complement stands for the rest of its arcs
	level   float64
	limit   float64 // nothing is sought at this distance or beyond
	target  int32
	// wanted is how many more units a search from a hub has to find takers for. At zero, the search
	// ends with the first taker.
	wanted int64
	// hubsTake makes a taker of any hub, which then has the unit to send on.
	hubsTake bool
	count    int32
	lengths  [15]float64 // of some recent paths
	pace     pace
}

var errRange = fault.PastLimit("entries", "the weights are too near the largest float, about 1.8e308, to be added up")

// complete balances the network, unless its work passes a limit first.
func (n *network) complete(limit int64) bool {
	n.search.open = append(n.search.open[:0], n.prices...)
	for _, i := range n.order {
		for r := &n.rows[i]; r.held < r.load; {
			if n.work > limit {
				return false
			}
			if n.isSweepDue() {
				n.sweepWhileItPays()
				continue
			}
			took := n.takeFree(i)
			if !took {
				n.sendFromRow(i)
			}
		}
	}
	for n.hubs[Rows].excess > 0 || n.hubs[Columns].excess > 0 {
		if n.work > limit {
			return false
		}
		for _, h := range n.hubs {
			n.flood(h)
			if n.isSweepDue() {
				n.sweepWhileItPays()
			} else if h.excess > 0 {
				n.sendFromHub(h)
			}
		}
	}
	return true
}

// takeFree takes the paths of one arc, which need no search.
func (n *network) takeFree(i int32) (took bool) {
	r := &n.rows[i]
	n.spend(20 + int(r.slots))
	for slot, arc := range n.cache(r) {
		if price := n.prices[arc.Column]; arc.Cost+price <= r.value {
			c := &n.columns[arc.Column]
			if c.held == c.load && c.load < c.most && price >= n.floor(arc.Column) {
				c.load++
				n.hubs[Columns].excess++
			}
			if c.held < c.load {
				n.hold(i, int32(slot), 0)
				took = true
				if r.held == r.load {
					break
				}
			}
		}
	}
	return took
}

func (n *network) sendFromRow(i int32) {
	r, s := &n.rows[i], &n.search
	n.begin(math.MaxFloat64, 0, true)
	if r.value < infinity {
		n.labelRow(i, 0, none)
		n.run()
	}
	if s.target == none {
		fault.Abort(errRange)
	}
	h := n.hubs[Rows]
	givesBack := s.target == h.node && h.via == n.rowNode(i)
	n.raise(s.limit)
	s.lengths[s.count%int32(len(s.lengths))] = s.limit
	n.augment(n.rowNode(i))
	n.forget(0)
	if givesBack { // the same holds for the row's other units
		spare := r.load - max(r.least, r.held)
		r.load -= spare
		h.excess += int64(spare)
	}
}

func (n *network) begin(limit float64, wanted int64, hubsTake bool) {
	s := &n.search
	s.ready, s.heap = s.ready[:0], s.heap[:0]
	s.level, s.limit, s.target, s.wanted, s.hubsTake = 0, limit, none, wanted, hubsTake
	s.count++
	s.pace.began = n.work
}

func (n *network) run() {
	for s := &n.search; s.level < s.limit; {
		if last := len(s.ready) - 1; last >= 0 {
			node := s.ready[last]
			s.ready = s.ready[:last]
			n.settle(node)
			continue
		}
		if len(s.heap) == 0 {
			return
		}
		entry := s.heap.Pop()
		distance := math.Float64frombits(uint64(-entry.Key))
		n.work += 30
		switch {
		case distance >= s.limit:
			return
		case entry.Item < 0:
			s.level = distance
			n.lookFurther(^entry.Item)
		case distance == *n.distanceOf(entry.Item):
			s.level = distance
			n.settle(entry.Item)
		}
	}
}

func (n *network) distanceOf(node int32) *float64 {
	if int(node) < len(n.columns) {
		return &n.columns[node].distance
	}
	if i := int(node) - len(n.columns); i < len(n.rows) {
		return &n.rows[i].distance
	}
	return &n.hubAt(node).distance
}

func (n *network) hubAt(node int32) *hub { return n.hubs[int(node)-len(n.columns)-len(n.rows)] }

func (n *network) settle(node int32) {
	switch i := int(node) - len(n.columns); {
	case i < 0:
		n.settleColumn(node)
	case i < len(n.rows):
		n.settleRow(int32(i))
	default:
		n.settleHub(n.hubAt(node))
	}
}

// reach records a shorter way to a node. A taker ends a search for one, or else is a node to settle.
func (s *search) reach(node int32, distance *float64, shorter float64, takes bool) {
	if *distance == infinity {
		s.touched = append(s.touched, node)
	}
	*distance = shorter
	switch {
	case takes && s.wanted == 0:
		s.limit, s.target = shorter, node
	case shorter == s.level:
		s.ready = append(s.ready, node)
	default:
		s.push(node, shorter)
	}
}

// push relies on floats that are not negative being ordered as their bits are.
func (s *search) push(item int32, distance float64) {
	s.heap.Push(priority.Entry[int32]{Key: -int64(math.Float64bits(distance)), Item: item})
}

// found counts a taker that a search from a hub has settled.
func (s *search) found(node int32, units int64) {
	if s.target == none {
		s.target = node
	}
	s.wanted -= units
	if s.wanted <= 0 {
		s.limit = s.level
	}
}

// beyond is the distance at the end of an arc whose length is the difference of two numbers.
func beyond(distance, larger, smaller float64) float64 {
	if length := larger - smaller; length > near(smaller) {
		return distance + length
	}
	return distance
}

func (n *network) labelColumn(j int32, distance float64, from int32, via pairs.Arc) {
	s, c := &n.search, &n.columns[j]
	c.viaRow, c.via = from, via
	s.reach(j, &c.distance, distance, c.held < c.load)
	if c.load < c.most {
		n.labelHub(n.hubs[Columns], beyond(distance, n.floor(j), n.prices[j]), j)
	}
}

func (n *network) labelRow(i int32, distance float64, via int32) {
	r := &n.rows[i]
	r.via = via
	n.search.reach(n.rowNode(i), &r.distance, distance, false)
	if r.load > r.least {
		n.labelHub(n.hubs[Rows], beyond(distance, n.ceiling(i), r.value), n.rowNode(i))
	}
}

func (n *network) labelHub(h *hub, distance float64, from int32) {
	if distance < h.distance && distance < n.search.limit {
		h.via = from
		n.search.reach(h.node, &h.distance, distance, n.search.hubsTake || h.excess < 0)
	}
}

func (n *network) settleColumn(j int32) {
	s, c, price := &n.search, &n.columns[j], n.prices[j]
	s.open[j] = infinity
	if c.held < c.load {
		s.found(j, int64(c.load-c.held))
	}
	for _, h := range n.holdersOf(c) {
		r, distance := &n.rows[h.row], s.level
		if length := r.value - (h.cost + price); length > near(r.value)+near(h.cost) {
			distance += length
		}
		if distance < r.distance && distance < s.limit {
			n.labelRow(h.row, distance, h.slot)
		}
	}
	n.spend(10 + 8*int(c.held))
}

func (n *network) settleRow(i int32) {
	r := &n.rows[i]
	n.relax(i, n.cache(r), r.rest)
}

// relax follows some of a row's arcs, and notes when the rest will be needed.
func (n *network) relax(i int32, arcs []pairs.Arc, rest float64) {
	s, r := &n.search, &n.rows[i]
	value, start, blur := r.value, r.distance, near(r.value)
	for some := range slices.Chunk(arcs, 64) {
		for mask := n.promising(some, start-value-2*blur); mask != 0; mask &= mask - 1 {
			arc, distance := some[bits.TrailingZeros64(mask)], s.level
			if length := arc.Cost + s.open[arc.Column] - value; length > blur+near(arc.Cost) {
				distance = max(distance, start+length)
			}
			if distance < n.columns[arc.Column].distance && distance < s.limit {
				n.labelColumn(arc.Column, distance, i, arc)
			}
		}
	}
	if distance := max(s.level, beyond(start, rest, value)); distance < s.limit {
		s.push(^i, distance)
	}
	n.spend(20 + 6*len(arcs))
}

// promising marks the arcs that may be a shorter way to their columns. Which those are cannot be
// foreseen, so it uses no branch.
func (n *network) promising(arcs []pairs.Arc, base float64) (mask uint64) {
	open, columns, limit := n.search.open, n.columns, n.search.limit
	for at, arc := range arcs {
		distance := base + (arc.Cost + open[arc.Column] - 2*near(arc.Cost))
		mask |= uint64(vector.Bit(distance < limit)&vector.Bit(distance < columns[arc.Column].distance)) << (at & 63)
	}
	return mask
}

// lookFurther scans a row whose cache has run out. If the cache is merely old, it is filled again.
// Otherwise the row has many good arcs, and the search takes them up to a growing horizon.
func (n *network) lookFurther(i int32) {
	s, r := &n.search, &n.rows[i]
	if r.fresh != s.count && n.isOld(r) {
		r.fresh = s.count
		n.refreshOne(i)
		n.settleRow(i)
		return
	}
	r.fresh = s.count
	reach := min(4*(s.level-r.distance), s.limit-r.distance)
	scanner := n.scanners[0]
	arcs, rest := scanner.Within(int(i), s.open, r.value+reach+2*near(r.value))
	n.spendOn(scanner)
	n.relax(i, n.withoutHeld(scanner, i, arcs), rest)
}

func (n *network) isOld(r *row) bool {
	good := r.held
	for _, arc := range n.cache(r) {
		if n.valueOf(arc) <= r.rest {
			good++
		}
	}
	return 2*good < r.slots
}

// raise lifts every node that is nearer than a distance by the difference.
func (n *network) raise(distance float64) {
	for _, node := range n.search.touched {
		switch i := int(node) - len(n.columns); {
		case i < 0:
			n.prices[node] += max(0, distance-n.columns[node].distance)
		case i < len(n.rows):
			n.rows[i].value += max(0, distance-n.rows[i].distance)
		default:
			h := n.hubAt(node)
			h.price += max(0, distance-h.distance)
		}
	}
}

// forget clears what a search touched after its first so many nodes.
func (n *network) forget(kept int) {
	s := &n.search
	for _, node := range s.touched[kept:] {
		*n.distanceOf(node) = infinity
		if int(node) < len(n.columns) {
			s.open[node] = n.prices[node]
		}
	}
	n.work += 10 * int64(len(s.touched)-kept)
	s.touched = s.touched[:kept]
}

// augment sends a unit from the source to the search's target.
func (n *network) augment(source int32) {
	p := &n.search.pace
	p.work, p.units = p.work+n.work-p.began, p.units+1
	for node := n.search.target; node != source; {
		switch i := int32(int(node) - len(n.columns)); {
		case i < 0:
			node = n.enterColumn(&n.columns[node])
		case int(i) < len(n.rows):
			node = n.enterRow(i)
		default:
			node = n.enterHub(n.hubAt(node))
		}
	}
}

// Each of these sends a unit into a node by the way that the search came, and returns from where.

func (n *network) enterColumn(c *column) int32 {
	if c.viaRow == none {
		c.load--
		n.hubs[Columns].excess--
		return n.hubs[Columns].node
	}
	n.take(c.viaRow, c.via)
	return n.rowNode(c.viaRow)
}

func (n *network) enterRow(i int32) int32 {
	r := &n.rows[i]
	if r.via == none {
		r.load++
		n.hubs[Rows].excess--
		return n.hubs[Rows].node
	}
	j := n.cache(r)[r.via].Column
	c := &n.columns[j]
	n.release(c, slices.IndexFunc(n.holdersOf(c), func(h holder) bool { return h.row == i && h.slot == r.via }))
	return j
}

func (n *network) enterHub(h *hub) int32 {
	h.excess++
	if int(h.via) < len(n.columns) {
		n.columns[h.via].load++
	} else {
		n.rows[int(h.via)-len(n.columns)].load--
	}
	return h.via
}
