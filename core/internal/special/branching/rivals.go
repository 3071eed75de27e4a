package branching

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/priority"
)

// rivals holds, for each vertex of a cycle, its best arc that is not yet known to start inside.
// The arc's gain is its key plus the offset.
type rivals struct {
	heap   maxHeap
	offset int64
}

// absorb empties other into r, moving the smaller heap.
func (r *rivals) absorb(meter *matroid.Meter, other *rivals) {
	if len(other.heap) > len(r.heap) {
		*r, *other = *other, *r
	}
	for _, moved := range other.heap {
		r.heap.Push(candidate{Key: moved.Key + other.offset - r.offset, Item: moved.Item})
		meter.Spend(2)
	}
	other.heap = nil
}

// inArcs lists arcs by head. Most vertices lie on no cycle and are never asked about.
type inArcs struct {
	start, arcs []int32
	// The arcs still in the running, for a vertex that has been asked about again and again.
	asked map[int32]int
	heaps map[int32]*maxHeap
	end   []int32
}

func (s *search) indexed() *inArcs {
	in := &s.inArcs
	if in.start != nil {
		return in
	}
	in.start, in.arcs = make([]int32, s.Vertices+1), make([]int32, len(s.weights))
	in.asked, in.heaps = map[int32]int{}, map[int32]*maxHeap{}
	for e := range matroid.Element(len(s.weights)) {
		in.start[s.head(e)+1]++
	}
	for v := range s.Vertices {
		in.start[v+1] += in.start[v]
	}
	in.end = append(in.end, in.start[:s.Vertices]...)
	for e := range matroid.Element(len(s.weights)) {
		in.arcs[in.end[s.head(e)]] = e
		in.end[s.head(e)]++
		s.meter.Spend(1)
	}
	return in
}

// offer files v's best arc from outside its cycle, to gain its weight plus change.
func (s *search) offer(r *rivals, v int32, change int64) {
	if arc := s.bestInto(v); arc != matroid.None && s.weights[arc]+change > 0 {
		r.heap.Push(candidate{Key: s.weights[arc] + change - r.offset, Item: arc})
	}
}

func (s *search) bestInto(v int32) matroid.Element {
	in := s.indexed()
	inside := s.outermost.Find(v)
	if heap := in.heaps[v]; heap != nil {
		for ; len(*heap) > 0; heap.Pop() {
			s.meter.Spend(4)
			if s.outermost.Find(s.tail((*heap)[0].Item)) != inside {
				return (*heap)[0].Item
			}
		}
		return matroid.None
	}
	arcs, best := in.arcs[in.start[v]:in.end[v]], candidate{Key: 0, Item: matroid.None}
	kept := arcs[:0]
	for _, arc := range arcs {
		if s.outermost.Find(s.tail(arc)) != inside {
			kept = append(kept, arc)
			if s.weights[arc] > best.Key {
				best = candidate{Key: s.weights[arc], Item: arc}
			}
		}
	}
	s.meter.Spend(1 + len(arcs))
	in.end[v] = in.start[v] + int32(len(kept))
	if len(kept) > scansBeforeHeap {
		in.asked[v]++
		if in.asked[v] == scansBeforeHeap {
			in.heaps[v] = new(maxHeap)
			for _, arc := range kept {
				in.heaps[v].Push(candidate{Key: s.weights[arc], Item: arc})
			}
		}
	}
	return best.Item
}

// collectSparse gives a new cycle the arcs into its children, and returns the best from outside if
// it gains anything.
func (s *search) collectSparse(made *cycle, id int32, children []int32) (gain int64, arc matroid.Element) {
	r := &made.rivals
	for _, child := range children {
		if int(child) < s.Vertices {
			s.offer(r, child, s.change(made, child))
			continue
		}
		inner := &s.cycles[int(child)-s.Vertices].rivals
		inner.offset += s.change(made, child)
		r.absorb(s.meter, inner)
	}
	for len(r.heap) > 0 && r.heap[0].Key+r.offset > 0 {
		gain, arc = r.heap[0].Key+r.offset, r.heap[0].Item
		if s.outermost.Find(s.tail(arc)) != id {
			return gain, arc
		}
		r.heap.Pop()
		s.offer(r, s.head(arc), gain-s.weights[arc])
	}
	return 0, matroid.None
}

// collectDense does the same by keeping only the best arc from each vertex. That takes a step for
// each vertex and child, which in a dense graph is less than sifting through the arcs.
func (s *search) collectDense(made *cycle, id int32, children []int32) (gain int64, arc matroid.Element) {
	table := make([]candidate, s.Vertices)
	for _, child := range children {
		change := s.change(made, child)
		s.meter.Spend(s.Vertices)
		if int(child) < s.Vertices {
			in := s.indexed()
			for _, arc := range in.arcs[in.start[child]:in.end[child]] {
				if best := &table[s.tail(arc)]; s.weights[arc] > best.Key-change {
					*best = candidate{Key: s.weights[arc] + change, Item: arc}
				}
			}
			continue
		}
		inner := &s.cycles[int(child)-s.Vertices]
		for tail, best := range inner.byTail {
			if best.Key+change > table[tail].Key {
				table[tail] = candidate{Key: best.Key + change, Item: best.Item}
			}
		}
		inner.byTail = nil
	}
	arc, made.byTail = matroid.None, table
	for tail, best := range table {
		if best.Key > gain && s.outermost.Find(int32(tail)) != id {
			gain, arc = best.Key, best.Item
		}
	}
	return gain, arc
}

// candidate is an arc under a key.
type candidate = priority.Entry[matroid.Element]

type maxHeap = priority.Max[matroid.Element]
