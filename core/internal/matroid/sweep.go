package matroid

// Sweep is a greedy run that also finds every element's rival. It takes all the elements, best first,
// and names them by their places in that order. So a member's rival comes after it, or is len(order) if
// it has none, and any other's comes before it, or is -1 for a loop.
type Sweep func(order []Element, rivals []int32)

// Sweeper is a kind that finds all rivals at once far faster than one by one.
type Sweeper interface {
	NewSweep(meter *Meter) Sweep
}

// NewSweep asks a base about each element in turn, unless the kind has a better way.
func NewSweep(m Matroid, meter *Meter) Sweep {
	if own, ok := m.(Sweeper); ok {
		return own.NewSweep(meter)
	}
	keys := make([]Key, m.Len())
	return func(order []Element, rivals []int32) {
		for place, e := range order {
			keys[e] = -Key(place)
		}
		members := m.Greedy(meter, order)
		base, isMember := m.NewBase(meter, keys, members), Flags(len(order), members)
		for e, member := range isMember {
			limit := Key(1)
			if member {
				limit = -Key(len(order))
			}
			if rival, key := base.Rival(Element(e), limit); rival != None {
				limit = key
			}
			rivals[-keys[e]] = int32(-limit)
			meter.Spend(1)
		}
	}
}

// Stack is an independent set. It is never given an element that it holds.
type Stack interface {
	// Push adds elements that are known to fit together.
	Push(list []Element)
	// Extend adds each element that fits, in turn, until so many have gone in. It appends those to taken.
	Extend(list []Element, most int, taken []Element) []Element
	// Probe says of each element whether it fits, and adds none.
	Probe(list []Element, fits []bool)
	// Pop takes back the latest additions.
	Pop(count int)
}

// Stacker is a kind whose questions are callbacks, of which a [Stack] makes the most. One lasts until the call ends.
type Stacker interface {
	Matroid
	NewStack(meter *Meter) Stack
}
