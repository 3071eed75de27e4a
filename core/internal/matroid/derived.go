package matroid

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

// BaseAround returns a base that holds some elements, which are heaviest first under their positive keys, or a
// heaviest independent part of them, and a test for its members. The others must have key zero.
func BaseAround(m Matroid, meter *Meter, order []Element, keys []Key) (Base, []bool) {
	members := m.Greedy(meter, Ahead(m.Len(), order))
	return NewBase(m, meter, keys, members), Flags(m.Len(), members)
}

// Closure lists, in increasing order, the elements that set spans.
func Closure(m Matroid, meter *Meter, set []Element) []Element {
	base, member := Extend(m, meter, set)
	var closure []Element
	for e, spanned := range Flags(m.Len(), set) {
		if !spanned && !member[e] {
			filler, _ := base.Rival(Element(e), 1)
			spanned = filler == None
		}
		if spanned {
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
