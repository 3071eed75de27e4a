package network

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
	*Network
	order   []int32   // in which the rows look for paths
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
	lengths  [pathsRemembered]float64 // of some recent paths
	pace     pace
}

var ErrRange = fault.PastLimit("entries", "the weights are too near the largest float, about 1.8e308, to be added up")

// complete balances the network, unless its work passes a limit first.
func (s *search) complete(limit int64) (balanced bool) {
	s.open = append(s.open[:0], s.prices...)
	for _, i := range s.order {
		for r := &s.rows[i]; r.held < r.load; {
			if s.work > limit {
				return false
			}
			if s.isBlockingDue() {
				s.blockWhileItPays()
				continue
			}
			took := s.takeFree(i)
			if !took {
				s.sendFromRow(i)
			}
		}
	}
	for s.hubs[pairs.Rows].excess > 0 || s.hubs[pairs.Columns].excess > 0 {
		if s.work > limit {
			return false
		}
		for _, h := range s.hubs {
			s.flood(h)
			if s.isBlockingDue() {
				s.blockWhileItPays()
			} else if h.excess > 0 {
				s.sendFromHub(h)
			}
		}
	}
	return true
}

// takeFree takes the paths of one arc, which need no search.
func (n *Network) takeFree(i int32) (took bool) {
	r := &n.rows[i]
	n.spend(lineWork + int(r.slots))
	for slot, arc := range n.cache(r) {
		if price := n.prices[arc.Column]; arc.Cost+price <= r.value {
			c := &n.columns[arc.Column]
			if c.held == c.load && c.load < c.most && price >= n.floor(arc.Column) {
				n.fromHub(arc.Column, -1)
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

func (s *search) sendFromRow(i int32) {
	s.begin(math.MaxFloat64, 0, true)
	if s.rows[i].value < infinity {
		s.labelRow(i, 0, none)
		s.run()
	}
	s.finish(s.rowNode(i), s.limit)
	if h := s.hubs[pairs.Rows]; s.target == h.node && h.via == s.rowNode(i) { // the same holds for the row's other units
		s.giveBack(i)
	}
}

func (s *search) begin(limit float64, wanted int64, hubsTake bool) {
	s.ready, s.heap = s.ready[:0], s.heap[:0]
	s.level, s.limit, s.target, s.wanted, s.hubsTake = 0, limit, none, wanted, hubsTake
	s.count++
	s.pace.began = s.work
}

// finish makes the path to the target free, by raising all that is nearer than a distance, and sends a unit along it.
func (s *search) finish(source int32, distance float64) {
	if s.target == none {
		fault.Abort(ErrRange)
	}
	s.raise(distance)
	s.lengths[s.count%int32(len(s.lengths))] = distance
	s.augment(source)
	s.forget(0)
}

func (s *search) run() {
	for s.level < s.limit {
		if last := len(s.ready) - 1; last >= 0 {
			node := s.ready[last]
			s.ready = s.ready[:last]
			s.settle(node)
			continue
		}
		if len(s.heap) == 0 {
			return
		}
		entry := s.heap.Pop()
		distance := math.Float64frombits(uint64(-entry.Key))
		s.work += heapWork
		switch {
		case distance >= s.limit:
			return
		case entry.Item < 0:
			s.level = distance
			s.lookFurther(^entry.Item)
		case distance == *s.distanceOf(entry.Item):
			s.level = distance
			s.settle(entry.Item)
		}
	}
}

func (s *search) distanceOf(node int32) *float64 {
	if int(node) < len(s.columns) {
		return &s.columns[node].distance
	}
	if i := int(node) - len(s.columns); i < len(s.rows) {
		return &s.rows[i].distance
	}
	return &s.hubAt(node).distance
}

func (s *search) settle(node int32) {
	switch i := int(node) - len(s.columns); {
	case i < 0:
		s.settleColumn(node)
	case i < len(s.rows):
		s.settleRow(int32(i))
	default:
		s.settleHub(s.hubAt(node))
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

func (s *search) labelColumn(j int32, distance float64, from int32, via pairs.Arc) {
	c := &s.columns[j]
	c.viaRow, c.via = from, via
	s.reach(j, &c.distance, distance, c.held < c.load)
	if c.load < c.most {
		s.labelHub(s.hubs[pairs.Columns], beyond(distance, s.floor(j), s.prices[j]), j)
	}
}

func (s *search) labelRow(i int32, distance float64, via int32) {
	r := &s.rows[i]
	r.via = via
	s.reach(s.rowNode(i), &r.distance, distance, false)
	if r.load > r.least {
		s.labelHub(s.hubs[pairs.Rows], beyond(distance, s.ceiling(i), r.value), s.rowNode(i))
	}
}

func (s *search) labelHub(h *hub, distance float64, from int32) {
	if distance < h.distance && distance < s.limit {
		h.via = from
		s.reach(h.node, &h.distance, distance, s.hubsTake || h.excess < 0)
	}
}

func (s *search) settleColumn(j int32) {
	c, price := &s.columns[j], s.prices[j]
	s.open[j] = infinity
	if c.held < c.load {
		s.found(j, int64(c.load-c.held))
	}
	for _, h := range s.holdersOf(c) {
		r, distance := &s.rows[h.row], s.level
		if length := r.value - (h.cost + price); length > near(r.value)+near(h.cost) {
			distance += length
		}
		if distance < r.distance && distance < s.limit {
			s.labelRow(h.row, distance, h.slot)
		}
	}
	s.spend(nodeWork + linkWork*int(c.held))
}

func (s *search) settleRow(i int32) {
	r := &s.rows[i]
	s.relax(i, s.cache(r), r.rest)
}

// relax follows some of a row's arcs, and notes when the rest will be needed.
func (s *search) relax(i int32, arcs []pairs.Arc, rest float64) {
	r := &s.rows[i]
	value, start, blur := r.value, r.distance, near(r.value)
	for some := range slices.Chunk(arcs, wordBits) {
		for mask := s.promising(some, start-value-2*blur); mask != 0; mask &= mask - 1 {
			arc, distance := some[bits.TrailingZeros64(mask)], s.level
			if length := arc.Cost + s.open[arc.Column] - value; length > blur+near(arc.Cost) {
				distance = max(distance, start+length)
			}
			if distance < s.columns[arc.Column].distance && distance < s.limit {
				s.labelColumn(arc.Column, distance, i, arc)
			}
		}
	}
	if distance := max(s.level, beyond(start, rest, value)); distance < s.limit {
		s.push(^i, distance)
	}
	s.spend(lineWork + relaxWork*len(arcs))
}

// promising marks the arcs that may be a shorter way to their columns. Which those are cannot be
// foreseen, so it uses no branch.
func (s *search) promising(arcs []pairs.Arc, base float64) (mask uint64) {
	open, columns, limit := s.open, s.columns, s.limit
	for at, arc := range arcs {
		distance := base + (arc.Cost + open[arc.Column] - 2*near(arc.Cost))
		mask |= uint64(vector.Bit(distance < limit)&vector.Bit(distance < columns[arc.Column].distance)) << (at & (wordBits - 1))
	}
	return mask
}

// lookFurther scans a row whose cache has run out. If the cache is merely old, it is filled again.
// Otherwise the row has many good arcs, and the search takes them up to a growing horizon.
func (s *search) lookFurther(i int32) {
	r := &s.rows[i]
	refills := r.fresh != s.count && s.isOld(r)
	r.fresh = s.count
	if refills {
		s.refreshOne(i)
		s.settleRow(i)
		return
	}
	// Far from the source, a reach below the rounding of the level would list the same arcs for ever.
	reach := min(max(horizonGrowth*(s.level-r.distance), near(s.level)), s.limit-r.distance)
	scanner := s.scanners[0]
	arcs, rest := scanner.Within(int(i), s.open, r.value+reach+2*near(r.value))
	s.spendOn(scanner)
	s.relax(i, s.withoutHeld(scanner, i, arcs), rest)
}

func (s *search) isOld(r *row) bool {
	good := r.held
	for _, arc := range s.cache(r) {
		if s.valueOf(arc) <= r.rest {
			good++
		}
	}
	return 2*good < r.slots
}

// raise lifts every node that is nearer than a distance by the difference.
func (s *search) raise(distance float64) {
	for _, node := range s.touched {
		switch i := int(node) - len(s.columns); {
		case i < 0:
			s.prices[node] += max(0, distance-s.columns[node].distance)
		case i < len(s.rows):
			s.rows[i].value += max(0, distance-s.rows[i].distance)
		default:
			h := s.hubAt(node)
			h.price += max(0, distance-h.distance)
		}
	}
}

// forget clears what a search touched after its first so many nodes.
func (s *search) forget(kept int) {
	for _, node := range s.touched[kept:] {
		*s.distanceOf(node) = infinity
		if int(node) < len(s.columns) {
			s.open[node] = s.prices[node]
		}
	}
	s.work += nodeWork * int64(len(s.touched)-kept)
	s.touched = s.touched[:kept]
}

// augment sends a unit from the source to the search's target.
func (s *search) augment(source int32) {
	p := &s.pace
	p.work, p.units = p.work+s.work-p.began, p.units+1
	for node := s.target; node != source; {
		switch i := int32(int(node) - len(s.columns)); {
		case i < 0:
			node = s.enterColumn(node)
		case int(i) < len(s.rows):
			node = s.enterRow(i)
		default:
			node = s.hubAt(node).via
			s.fromHub(node, -1)
		}
	}
}

// Each of these sends a unit into a node by the way that the search came, and returns from where.

func (s *search) enterColumn(j int32) int32 {
	c := &s.columns[j]
	if c.viaRow == none {
		return s.fromHub(j, 1).node
	}
	s.take(c.viaRow, c.via)
	return s.rowNode(c.viaRow)
}

func (s *search) enterRow(i int32) int32 {
	r := &s.rows[i]
	if r.via == none {
		return s.fromHub(s.rowNode(i), 1).node
	}
	j := s.cache(r)[r.via].Column
	c := &s.columns[j]
	s.release(c, slices.IndexFunc(s.holdersOf(c), func(h holder) bool { return h.row == i && h.slot == r.via }))
	return j
}
