package kinds

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matroid"
)

// Laminar limits how many elements come from each of a family of nested or disjoint sets.
//
// The family is a tree. Its nodes are the n elements, then a root that limits nothing, then the
// sets, each after its parent.
type Laminar struct {
	n        int
	parent   []int32 // by node, as an index of capacity
	capacity []int32 // of the root and the sets
}

const laminarRoot = 0

// NewLaminar takes set i as members[starts[i]:starts[i+1]], with capacities[i].
func NewLaminar(n int64, starts, members, capacities []int64) (*Laminar, error) {
	if err := cmp.Or(matroid.CheckLen(n), matroid.CheckLen(int64(len(capacities))), matroid.CheckStarts("sets", starts, len(members))); err != nil {
		return nil, err
	}
	if len(capacities) != len(starts)-1 {
		return nil, invalid("there are %d capacities for %d sets", len(capacities), len(starts)-1)
	}
	largestFirst := matroid.All(len(capacities))
	slices.SortStableFunc(largestFirst, func(a, b int32) int { return cmp.Compare(starts[b+1]-starts[b], starts[a+1]-starts[a]) })
	m := &Laminar{int(n), make([]int32, n+1), []int32{matroid.MaxElements + 1}}
	for _, given := range largestFirst {
		if capacities[given] < 0 {
			return nil, invalid("the capacity of set %d is negative: %d", given, capacities[given])
		}
		set, parent := int32(len(m.capacity)), int32(laminarRoot)
		for i, e := range members[starts[given]:starts[given+1]] {
			switch {
			case e < 0 || e >= n:
				return nil, invalid("set %d has element %d, outside the ground set of %d elements", given, e, n)
			case m.parent[e] == set:
				return nil, invalid("set %d has element %d twice", given, e)
			case i > 0 && m.parent[e] != parent: // the later of the two holds only one of these elements
				other := largestFirst[max(m.parent[e], parent)-1]
				return nil, invalid("sets %d and %d cross: they overlap, and neither contains the other", min(given, other), max(given, other))
			}
			parent, m.parent[e] = m.parent[e], set
		}
		m.parent, m.capacity = append(m.parent, parent), append(m.capacity, int32(min(capacities[given], n)))
	}
	return m, nil
}

func (m *Laminar) Len() int             { return m.n }
func (m *Laminar) Costs() matroid.Costs { return matroid.Costs{Circuit: 3, Replacement: 3} }

func (m *Laminar) above(set int32) int32 { return m.parent[m.n+int(set)] }

// fullSet returns the smallest set around e that has no room, or the root.
func (m *Laminar) fullSet(meter *matroid.Meter, room []int32, e element) int32 {
	set := m.parent[e]
	for ; set != laminarRoot && room[set] > 0; set = m.above(set) {
		meter.Spend(1)
	}
	meter.Spend(1)
	return set
}

func (m *Laminar) take(room []int32, e element, amount int32) {
	for set := m.parent[e]; set != laminarRoot; set = m.above(set) {
		room[set] -= amount
	}
}

func (m *Laminar) Greedy(meter *matroid.Meter, order []element) []element {
	var chosen []element
	room := slices.Clone(m.capacity)
	for _, e := range order {
		if m.fullSet(meter, room, e) == laminarRoot {
			m.take(room, e, 1)
			chosen = append(chosen, e)
		}
	}
	return chosen
}

func (m *Laminar) Restrict(kept []element) matroid.Matroid {
	return &Laminar{len(kept), slices.Concat(matroid.Gather(m.parent, kept), m.parent[m.n:]), m.capacity}
}

// laminarBase gives each set two heaps of its children: by the cheapest member in each, and by
// the best other element in each that no full set within it blocks. An update climbs the tree.
type laminarBase struct {
	*Laminar
	meter          *matroid.Meter
	keys           []key
	member         []bool
	room, start    []int32
	cheapest, best childHeaps
}

type childHeaps struct {
	entries  []entry
	position []int32 // by node
}

func (m *Laminar) NewBase(meter *matroid.Meter, keys []key, members []element) matroid.Base {
	b := &laminarBase{Laminar: m, meter: meter, keys: slices.Clone(keys), member: matroid.Flags(m.n, members),
		room: slices.Clone(m.capacity), start: starts(m.parent, len(m.capacity))}
	position, entries, next := make([]int32, len(m.parent)), make([]entry, len(m.parent)), slices.Clone(b.start)
	for node, set := range m.parent {
		position[node], entries[next[set]] = next[set], entryOf(matroid.Top, int32(node))
		next[set]++
	}
	b.cheapest, b.best = childHeaps{entries, position}, childHeaps{slices.Clone(entries), slices.Clone(position)}
	for _, e := range members {
		m.take(b.room, e, 1)
	}
	for e := range element(m.n) {
		b.refile(e)
	}
	return b
}

// top is the first of a set's children, or an entry under Top if it has none.
func (b *laminarBase) top(heaps *childHeaps, set int32) entry {
	if b.start[set] == b.start[set+1] {
		return entryOf(matroid.Top, none)
	}
	return heaps.entries[b.start[set]]
}

func (b *laminarBase) file(heaps *childHeaps, node int32, key key) {
	start, end := b.start[b.parent[node]], b.start[b.parent[node]+1]
	settle(heaps.entries[start:end], int(heaps.position[node]-start), entryOf(key, node), heaps.position, start)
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
		node, cheapest, best = int32(b.n)+set, b.top(&b.cheapest, set).key(), matroid.Top
		if b.room[set] > 0 {
			best = b.top(&b.best, set).key()
		}
		b.meter.Spend(2)
	}
}

// leaf follows the tops of heaps down to an element.
func (b *laminarBase) leaf(heaps *childHeaps, node int32) element {
	for int(node) >= b.n {
		node = b.top(heaps, node-int32(b.n)).element
	}
	return node
}

func (b *laminarBase) Rival(e element, limit key) (element, key) {
	if !b.member[e] {
		if top := b.top(&b.cheapest, b.fullSet(b.meter, b.room, e)); top.key() < limit {
			return b.leaf(&b.cheapest, top.element), top.key()
		}
		return none, limit
	}
	best := entryOf(-limit, none)
	for set := b.parent[e]; set != laminarRoot; set = b.above(set) { // each has room once e has left
		if top := b.top(&b.best, set); top.key() < best.key() {
			best = top
		}
	}
	return b.leaf(&b.best, best.element), -best.key()
}

func (b *laminarBase) Rekey(e element, key key) {
	b.keys[e] = key
	b.refile(e)
}

func (b *laminarBase) Swap(e element, key key, other element) {
	b.keys[e] = key
	for _, moved := range [2]element{e, other} {
		if b.member[moved] = !b.member[moved]; b.member[moved] {
			b.take(b.room, moved, 1)
		} else {
			b.take(b.room, moved, -1)
		}
		b.refile(moved)
	}
}
