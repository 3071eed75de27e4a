package tables

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Index is the caller's for an entry of the table.
func (o *Opened) Index(row, column, id int32) int64 {
	if o.rowOf != nil {
		return o.Table.Position(int(row), id)
	}
	lines := Turn(o, [2]int32{row, column})
	return int64(lines[0])*int64(o.Counts[1]) + int64(lines[1])
}

// position finds in the table an index that is in range.
func (o *Opened) position(index int64) (row int64, position int64) {
	if o.rowOf != nil {
		return int64(o.rowOf(index)), index
	}
	lines := Turn(o, [2]int64{index / int64(o.Counts[1]), index % int64(o.Counts[1])})
	return lines[0], lines[0]*int64(o.Counts[o.Side(1)]) + lines[1]
}

// SortedBy orders positions by one key, and then by another.
func SortedBy(meter *matroid.Meter, first, second []int64) []int32 {
	order := matroid.All(len(first))
	slices.SortFunc(order, func(a, b int32) int {
		meter.Spend(1)
		return cmp.Or(cmp.Compare(first[a], first[b]), cmp.Compare(second[a], second[b]))
	})
	return order
}

// Set is some pairs of the table, in the order of its rows and their IDs.
type Set struct {
	Order []int32 // the place of each in the caller's list
	Rows  []int32
	Arcs  []pairs.Arc
	Loads [2][]int64
}

// Locate refutes indices that are not those of different pairs within the capacities.
func (o *Opened) Locate(indices []int64) (set Set, err error) {
	rows, positions := make([]int64, len(indices)), make([]int64, len(indices))
	for at, index := range indices {
		if index < 0 || index >= o.count {
			return set, fault.Refuted("the set has the index %d, outside the %d entries", fault.Element(index), fault.Limit(o.count))
		}
		rows[at], positions[at] = o.position(index)
	}
	set = Set{SortedBy(o.Meter, rows, positions), make([]int32, len(indices)), make([]pairs.Arc, len(indices)),
		Turn(o, [2][]int64{make([]int64, o.Counts[0]), make([]int64, o.Counts[1])})}
	finder := pairs.NewFinder(o.Table)
	for at, from := range set.Order {
		id, found := finder.ID(int(rows[from]), positions[from])
		if found {
			set.Rows[at], set.Arcs[at].ID = int32(rows[from]), id
			o.Table.Describe(int(rows[from]), set.Arcs[at:at+1])
		}
		if !found || set.Arcs[at].Cost > o.reading.Limit || pairs.IsForbidden(o.Table, int(rows[from]), id) {
			return set, fault.Refuted("a chosen entry is no pair: %d", fault.Element(indices[from]))
		}
		if at > 0 && indices[from] == indices[set.Order[at-1]] {
			return set, fault.Refuted("an entry is chosen twice: %d", fault.Element(indices[from]))
		}
		set.Loads[0][rows[from]]++
		set.Loads[1][set.Arcs[at].Column]++
		o.Meter.Spend(4)
	}
	return set, o.CheckLoads(set, false)
}

// CheckLoads refutes a set that is past a capacity or, if that is asked, short of a minimum.
func (o *Opened) CheckLoads(set Set, withMinimums bool) error {
	for side, loads := range set.Loads {
		noun, place := nouns[o.Side(side)], places[o.Side(side)]
		for line, load := range loads {
			if most := o.Loads[side].Most(line); load > most {
				return fault.Refuted("%s %d is in %d pairs, and its capacity is %d", noun, place(line), fault.Value(load), fault.Limit(most))
			}
			if least := o.Loads[side].Least(line); load < least && withMinimums {
				return fault.Refuted("%s %d is in %d pairs, and its minimum is %d", noun, place(line), fault.Value(load), fault.Limit(least))
			}
		}
	}
	return nil
}

// LocateInitial aborts where [Opened.Locate] would refute.
func (o *Opened) LocateInitial(indices []int64) Set {
	if len(indices) == 0 {
		return Set{}
	}
	set, err := o.Locate(indices)
	if err != nil {
		fault.Abort(fault.Invalid("initial", "initial: %v", err))
	}
	return set
}

// Layers gives a caller's prices as the table's, for maximising minus the cost. It may share their memory.
func (o *Opened) Layers(prices model.Prices) []pairs.Prices {
	if o.Given.Minimize {
		prices.Size = wide.Negate(slices.Clone(prices.Size))
		prices.Lines = [2][]float64{wide.Negate(slices.Clone(prices.Lines[0])), wide.Negate(slices.Clone(prices.Lines[1]))}
	}
	layers := make([]pairs.Prices, len(prices.Size))
	for at := range layers {
		layers[at].Size = prices.Size[at]
		for side, lines := range o.Counts {
			layers[at].Lines[o.Side(side)] = prices.Lines[side][at*lines:][:lines]
		}
	}
	return layers
}

// Prices is the reverse, and uses up the layers.
func (o *Opened) Prices(layers []pairs.Prices) (prices model.Prices) {
	for at, layer := range layers {
		lines := Turn(o, layer.Lines)
		if at > 0 {
			lines = [2][]float64{append(prices.Lines[0], lines[0]...), append(prices.Lines[1], lines[1]...)}
		}
		prices.Lines, prices.Size = lines, append(prices.Size, layer.Size)
	}
	if o.Given.Minimize {
		wide.Negate(prices.Lines[0])
		wide.Negate(prices.Lines[1])
		wide.Negate(prices.Size)
	}
	return prices
}
