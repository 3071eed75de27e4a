package kinds

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

// Laminar limits how many elements come from each of a family of nested or disjoint sets.
//
// A set may also have a minimum. Room for it is then reserved in the sets around it, so that the
// bases are the largest sets that meet every quota.
//
// The family is a tree. Its nodes are the n elements, then a root that limits nothing, then the
// sets, each after its parent.
type Laminar struct {
	n        int
	parent   []int32 // by node, as an index of capacity
	capacity []int32 // of the root and the sets
	minimum  []int32
	claimed  []int32 // by the minimums of the sets within
}

const laminarRoot = 0

// NewLaminar takes set i as members[starts[i]:starts[i+1]], with capacities[i] and, unless
// there are none, minimums[i].
func NewLaminar(n int64, starts, members, capacities, minimums []int64) (matroid.Matroid, error) {
	if err := cmp.Or(matroid.CheckLen(n), matroid.CheckLen(int64(len(capacities))), matroid.CheckStarts("sets", starts, len(members))); err != nil {
		return nil, err
	}
	if len(capacities) != len(starts)-1 || len(minimums) > 0 && len(minimums) != len(capacities) {
		return nil, fault.Invalid("set_count", "there are %d capacities and %d minimums for %d sets", len(capacities), len(minimums), fault.Limit(len(starts)-1))
	}
	largestFirst := matroid.All(len(capacities))
	slices.SortStableFunc(largestFirst, func(a, b int32) int { return cmp.Compare(starts[b+1]-starts[b], starts[a+1]-starts[a]) })
	m := &Laminar{n: int(n), parent: make([]int32, n+1), capacity: []int32{matroid.MaxElements + 1}}
	for _, given := range largestFirst {
		if capacities[given] < 0 {
			return nil, fault.Invalid("capacities", "the capacity of set %d is negative: %d", fault.Item(given), fault.Value(capacities[given]))
		}
		set, parent := int32(len(m.capacity)), int32(laminarRoot)
		for i, e := range members[starts[given]:starts[given+1]] {
			switch {
			case e < 0 || e >= n:
				return nil, fault.Invalid("members", "set %d has element %d, outside the ground set of %d elements", fault.Item(given), fault.Element(e), fault.Limit(n))
			case m.parent[e] == set:
				return nil, fault.Invalid("members", "set %d has element %d twice", fault.Item(given), fault.Element(e))
			case i > 0 && m.parent[e] != parent: // the later of the two holds only one of these elements
				other := largestFirst[max(m.parent[e], parent)-1]
				return nil, fault.Invalid("members", "sets %d and %d cross: they overlap, and neither contains the other", fault.Item(min(given, other)), fault.Value(max(given, other)))
			}
			parent, m.parent[e] = m.parent[e], set
		}
		m.parent, m.capacity = append(m.parent, parent), append(m.capacity, int32(min(capacities[given], n)))
	}
	m.minimum, m.claimed = make([]int32, len(m.capacity)), make([]int32, len(m.capacity))
	if !slices.ContainsFunc(minimums, func(minimum int64) bool { return minimum != 0 }) {
		return plainLaminar{m}, nil
	}
	return m, m.reserve(largestFirst, minimums)
}

// reserve sets the minimums, from the smallest set up, unless no set could meet them.
func (m *Laminar) reserve(given []int32, minimums []int64) error {
	attainable := make([]int32, len(m.capacity))
	for _, set := range m.parent[:m.n] {
		attainable[set]++
	}
	for set := int32(len(given)); set > laminarRoot; set-- {
		minimum, most := minimums[given[set-1]], min(attainable[set], m.capacity[set])
		if minimum < 0 {
			return fault.Invalid("minimums", "the minimum of set %d is negative: %d", fault.Item(given[set-1]), fault.Value(minimum))
		}
		if needed := max(minimum, int64(m.claimed[set])); needed > int64(most) {
			return fault.Invalid("minimums", "set %d needs at least %d elements and can have at most %d",
				fault.Item(given[set-1]), fault.Value(needed), fault.Limit(most))
		}
		m.minimum[set] = int32(minimum)
		attainable[m.above(set)] += most
		m.claimed[m.above(set)] += max(m.minimum[set], m.claimed[set])
	}
	return nil
}

func (m *Laminar) Len() int             { return m.n }
func (m *Laminar) Costs() matroid.Costs { return matroid.Costs{Circuit: 3, Replacement: 3} }

func (m *Laminar) above(set int32) int32 { return m.parent[m.n+int(set)] }

func (m *Laminar) Greedy(meter *matroid.Meter, order []element) []element {
	var chosen []element
	claimed := slices.Clone(m.claimed)
	for _, e := range order {
		// The claim rises through the sets until one has a reserve for it, or no room.
		last := m.parent[e]
		for meter.Spend(1); last != laminarRoot && claimed[last] >= m.minimum[last] && claimed[last] < m.capacity[last]; meter.Spend(1) {
			last = m.above(last)
		}
		if claimed[last] < m.capacity[last] {
			for set := m.parent[e]; set != last; set = m.above(set) {
				claimed[set]++
			}
			claimed[last]++
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// plainLaminar has no minimums, which a restriction could leave unmet.
type plainLaminar struct{ *Laminar }

func (m plainLaminar) Restrict(kept []element) matroid.Matroid {
	return plainLaminar{&Laminar{len(kept), slices.Concat(matroid.Gather(m.parent, kept), m.parent[m.n:]), m.capacity, m.minimum, m.claimed}}
}

// NewSweep notes when each set fills. An element's circuit is the members of the first full set around it.
func (m plainLaminar) NewSweep(meter *matroid.Meter) matroid.Sweep {
	type cutoff struct{ above, room, lastIn, firstOut int32 }
	cutoffs := make([]cutoff, len(m.capacity))
	return func(order []element, rivals []int32) {
		n := int32(len(order))
		for set, capacity := range m.capacity {
			cutoffs[set] = cutoff{m.above(int32(set)), capacity, -1, n}
		}
		for place, e := range order {
			full := m.parent[e]
			for meter.Spend(1); full != laminarRoot && cutoffs[full].room > 0; meter.Spend(1) {
				full = cutoffs[full].above
			}
			if full != laminarRoot {
				c := &cutoffs[full]
				rivals[place], c.firstOut = c.lastIn, min(c.firstOut, int32(place))
				continue
			}
			for set := m.parent[e]; set != laminarRoot; set = cutoffs[set].above {
				cutoffs[set].room, cutoffs[set].lastIn = cutoffs[set].room-1, int32(place)
			}
			rivals[place] = n
		}
		for set := 1; set < len(cutoffs); set++ {
			cutoffs[set].firstOut = min(cutoffs[set].firstOut, cutoffs[cutoffs[set].above].firstOut)
		}
		for place, e := range order {
			if rivals[place] == n {
				rivals[place] = cutoffs[m.parent[e]].firstOut
			}
		}
	}
}

// laminarBase gives each set two heaps of its children: by the cheapest member in each that no
// minimum within it holds, and by the best other element in each that no full set within it blocks.
// An update climbs the tree.
type laminarBase struct {
	*Laminar
	meter          *matroid.Meter
	keys           []key
	member         []bool
	taken, start   []int32
	cheapest, best heaps
}

func (m *Laminar) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &laminarBase{Laminar: m, meter: meter, keys: slices.Clone(keys), member: matroid.Flags(m.n, members),
		taken: make([]int32, len(m.capacity)), start: matroid.Starts(m.parent, len(m.capacity))}
	position, entries, next := make([]int32, len(m.parent)), make([]entry, len(m.parent)), slices.Clone(b.start)
	for node, set := range m.parent {
		position[node], entries[next[set]] = next[set], entryOf(matroid.Top, int32(node))
		next[set]++
	}
	b.cheapest, b.best = heaps{entries, position}, heaps{slices.Clone(entries), slices.Clone(position)}
	for _, e := range members {
		b.count(e)
	}
	for e := range element(m.n) {
		b.refile(e)
	}
	return b
}

// count tells the sets around e that it has entered or left.
func (b *laminarBase) count(e element) {
	change := int32(2*vector.Bit(b.member[e]) - 1)
	for set := b.parent[e]; set != laminarRoot; set = b.above(set) {
		b.taken[set] += change
	}
}

// top is the first of a set's children, or an entry under Top if it has none.
func (b *laminarBase) top(h *heaps, set int32) entry {
	if b.start[set] == b.start[set+1] {
		return entryOf(matroid.Top, none)
	}
	return h.entries[b.start[set]]
}

func (b *laminarBase) file(h *heaps, node int32, key key) {
	start, end := b.start[b.parent[node]], b.start[b.parent[node]+1]
	settle(h.entries[start:end], int(h.position[node]-start), entryOf(key, node), h.position, start)
}

// refile brings the heaps above e up to date.
func (b *laminarBase) refile(e element) {
	cheapest, best := matroid.Top, -b.keys[e]
	if b.member[e] {
		cheapest, best = b.keys[e], matroid.Top
	}
	for node := e; b.parent[node] != laminarRoot; {
		b.file(&b.cheapest, node, cheapest)
		b.file(&b.best, node, best)
		set := b.parent[node]
		node, cheapest, best = int32(b.n)+set, matroid.Top, matroid.Top
		if b.taken[set] > b.minimum[set] {
			cheapest = b.top(&b.cheapest, set).key()
		}
		if b.taken[set] < b.capacity[set] {
			best = b.top(&b.best, set).key()
		}
		b.meter.Spend(2)
	}
}

// leaf follows the tops of heaps down to an element.
func (b *laminarBase) leaf(h *heaps, node int32) element {
	for int(node) >= b.n {
		node = b.top(h, node-int32(b.n)).element
	}
	return node
}

// Rival looks in ever larger sets around e, up to the first that e may not enter or leave alone.
func (b *laminarBase) Rival(e element, limit key) (element, key) {
	h, quota, sign := &b.cheapest, b.capacity, key(1)
	if b.member[e] {
		h, quota, sign = &b.best, b.minimum, -1
	}
	rival := entryOf(sign*limit, none)
	for set := b.parent[e]; set != laminarRoot; set = b.above(set) {
		if top := b.top(h, set); top.key() < rival.key() {
			rival = top
		}
		b.meter.Spend(1)
		if b.taken[set] == quota[set] {
			break
		}
	}
	return b.leaf(h, rival.element), sign * rival.key()
}

func (b *laminarBase) Rekey(e element, key key) {
	b.keys[e] = key
	b.refile(e)
}

func (b *laminarBase) Swap(e element, key key, other element) {
	b.keys[e] = key
	for _, moved := range [2]element{e, other} {
		b.member[moved] = !b.member[moved]
		b.count(moved)
		b.refile(moved)
	}
}
