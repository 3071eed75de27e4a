package sparse

import (
	"slices"
	"sync"
)

type standing struct{ weight, bound float64 }

func (a standing) plus(b standing) standing { return standing{a.weight + b.weight, a.bound + b.bound} }

// tally adds up the standings of parts that are solved at the same time.
type tally struct {
	sync.Mutex
	watch func(weight, bound float64)
	parts [followedParts + 1]standing // the last is for all the others
}

// newTally takes the parts from the largest down, and is nil if no one watches.
func (m *Matching) newTally(d *division, order []int32) *tally {
	if m.Watch == nil {
		return nil
	}
	t, first := &tally{watch: m.Watch}, m.firstStandings(d)
	for at, p := range order {
		own := &t.parts[min(at, followedParts)]
		*own = own.plus(first[p])
	}
	t.tell()
	m.Meter.Announce()
	return t
}

// firstStandings lets each line that must be matched count its heaviest edge for the bound.
func (m *Matching) firstStandings(d *division) []standing {
	g, parts := m.Graph, make([]standing, len(d.kinds))
	heaviest := slices.Repeat([]float64{-infinity}, g.Others)
	for row, p := range d.partOf[0] {
		weights := m.Weights[g.Starts[row]:g.Starts[row+1]]
		if m.Entries[row] != none {
			parts[p].weight += m.Weights[m.Entries[row]]
		}
		if d.kinds[p] != spareRows {
			parts[p].bound += slices.Max(weights)
		} else {
			for at, column := range g.Row(int32(row)) {
				heaviest[column] = max(heaviest[column], weights[at])
			}
		}
		m.Meter.Spend(1 + len(weights)/entriesPerAccess)
	}
	for column, p := range d.partOf[1] {
		if d.kinds[p] == spareRows {
			parts[p].bound += heaviest[column]
		}
	}
	return parts
}

func (t *tally) tell() {
	var sum standing
	for _, own := range t.parts {
		sum = sum.plus(own)
	}
	t.watch(sum.weight, sum.bound)
}

// watcherOf gives what the part at a place in the order tells its standing to, or nil.
func (t *tally) watcherOf(at int) func(weight, bound float64) {
	if t == nil || at >= followedParts {
		return nil
	}
	return func(weight, bound float64) {
		t.Lock()
		defer t.Unlock()
		t.parts[at] = standing{weight, bound}
		t.tell()
	}
}
