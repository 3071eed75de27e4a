package matroid

import "slices"

// Extend returns a base that contains a base of set, with key 1 on that part and 0 elsewhere,
// and a test for its members.
func Extend(m Matroid, meter *Meter, set []Element) (Base, []bool) {
	n := m.Len()
	members := m.Greedy(meter, Ahead(n, set))
	inSet, keys := Flags(n, set), make([]Key, n)
	for _, e := range members {
		if inSet[e] {
			keys[e] = 1
		}
	}
	return NewBase(m, meter, keys, members), Flags(n, members)
}

// Holding is a base that stands for an independent set, with fillers of key zero for its unused room.
type Holding struct {
	Base
	Member []bool
}

// PlaceFor names the member whose place e could have under a key: itself, a cheaper one, or none.
func (h Holding) PlaceFor(e Element, key Key) Element {
	if h.Member[e] {
		return e
	}
	rival, _ := h.Rival(e, key)
	return rival
}

// Place puts e under a key in the place that was found for it. A member that leaves gets key zero.
func (h Holding) Place(e Element, key Key, instead Element) {
	if instead == e {
		h.Rekey(e, key)
		return
	}
	h.Swap(e, key, instead)
	h.Rekey(instead, 0)
	h.Member[e], h.Member[instead] = true, false
}

// BaseAround returns a base that holds some elements, which are heaviest first under their positive keys, or a
// heaviest independent part of them. The others must have key zero.
func BaseAround(m Matroid, meter *Meter, order []Element, keys []Key) Holding {
	members := m.Greedy(meter, Ahead(m.Len(), order))
	return Holding{NewBase(m, meter, keys, members), Flags(m.Len(), members)}
}

// Closure lists, in increasing order, the elements that set spans.
func Closure(m Matroid, meter *Meter, set []Element) []Element {
	if m.Costs().Stepwise { // whose rivals are far cheaper all together
		order, rivals, isSpanned := Ahead(m.Len(), set), make([]int32, m.Len()), make([]bool, m.Len())
		NewSweep(m, meter)(order, rivals)
		for place, e := range order {
			isSpanned[e] = place < len(set) || int(rivals[place]) < len(set)
		}
		return Flagged(isSpanned)
	}
	base, member := Extend(m, meter, set)
	var closure []Element
	for e, inSet := range Flags(m.Len(), set) {
		if inSet || (Holding{base, member}).PlaceFor(Element(e), 1) == None {
			closure = append(closure, Element(e))
		}
		meter.Spend(1)
	}
	return closure
}

// Circuit returns a circuit within set, or nothing if set is independent.
func Circuit(m Matroid, meter *Meter, set []Element) []Element {
	base, member := Extend(m, meter, set)
	for _, e := range set {
		if member[e] {
			continue
		}
		circuit := []Element{e}
		for next, _ := base.Rival(e, Top); next != None; next, _ = base.Rival(e, Top) {
			circuit = append(circuit, next)
			base.Rekey(next, Top)
			meter.Spend(1)
		}
		return circuit
	}
	return nil
}

// UnitBlocks reads a matroid as a partition in which every capacity is one, if it is such.
func UnitBlocks(m Matroid) (block []int32, count int, ok bool) {
	partition, ok := m.(Partitioned)
	if !ok {
		return nil, 0, false
	}
	block, capacities := partition.Blocks()
	return block, len(capacities), !slices.ContainsFunc(capacities, func(capacity int32) bool { return capacity != 1 })
}
