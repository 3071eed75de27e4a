package sparse

// This file divides the search for a heaviest largest matching, after Dulmage and Mendelsohn. Take
// any largest matching, and let a row point to the mate of each of its other columns. What can reach
// a free column has columns to spare, and what a free row can reach has rows to spare. The rest
// falls into strong components. No largest matching has an edge between two of all these, so each is
// a problem of its own, which often fits the cache, and in which one side is matched in full.

import (
	"slices"

	"matroidint/core/internal/kinds/forest"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

// The kinds of part, by the side that has vertices to spare.
const (
	balanced = iota
	spareColumns
	spareRows
)

type division struct {
	// partOf has the part of each row and of each column. Every edge goes from a row to a column of
	// the same part, or of one with a lower number.
	partOf [2][]int32
	kinds  []uint8
	// grouped has each side's lines in the order of their parts, and places where each column is in that.
	starts, grouped [2][]int32
	places          []int32
}

// lines lists the rows or the columns of a part.
func (d *division) lines(side int, p int32) []int32 {
	return d.grouped[side][d.starts[side][p]:d.starts[side][p+1]]
}

// divide takes a largest matching.
func divide(meter *matroid.Meter, g *pairs.Graph, chosen []pairs.Pair) *division {
	mates, owners := slices.Repeat([]int32{none}, len(g.Starts)-1), slices.Repeat([]int32{none}, g.Others)
	for _, pair := range chosen {
		mates[pair.Row], owners[pair.Column] = pair.Column, pair.Row
	}
	component, count := strongComponents(meter, g, owners)
	kinds := kindsOf(meter, g, mates, owners, component, count)

	// Lines with some to spare are joined by their edges, and numbered first and last.
	rows := len(mates)
	joined := forest.NewComponents(rows + g.Others)
	kindOf := func(line int32) uint8 {
		if int(line) >= rows {
			line = owners[int(line)-rows]
			if line == none {
				return spareColumns
			}
		}
		return kinds[component[line]]
	}
	for row := range int32(rows) {
		if kind := kindOf(row); kind != balanced {
			for _, column := range g.Row(row) {
				if line := int32(rows) + column; kindOf(line) == kind {
					joined.Join(line, row)
				}
			}
			meter.Spend(1 + len(g.Row(row)))
		}
	}
	d := &division{places: make([]int32, g.Others)}
	parts := make([]int32, len(joined))
	number := func(kind uint8) {
		for line := range int32(len(joined)) {
			if joined.Find(line) == line && kindOf(line) == kind {
				parts[line], d.kinds = int32(len(d.kinds)), append(d.kinds, kind)
			}
		}
	}
	number(spareRows)
	ofComponent := make([]int32, count)
	for c, kind := range kinds {
		if kind == balanced {
			ofComponent[c], d.kinds = int32(len(d.kinds)), append(d.kinds, balanced)
		}
	}
	number(spareColumns)
	for line := range int32(len(joined)) {
		switch {
		case kindOf(line) != balanced:
			parts[line] = parts[joined.Find(line)]
		case int(line) < rows:
			parts[line] = ofComponent[component[line]]
		default:
			parts[line] = ofComponent[component[owners[int(line)-rows]]]
		}
	}
	meter.Spend(len(parts))
	d.partOf = [2][]int32{parts[:rows], parts[rows:]}
	for side, partOf := range d.partOf {
		d.starts[side], d.grouped[side] = pairs.Grouped(meter, partOf, len(d.kinds))
	}
	for at, column := range d.grouped[1] {
		d.places[column] = int32(at)
	}
	return d
}

// kindsOf gives each strong component its kind.
func kindsOf(meter *matroid.Meter, g *pairs.Graph, mates, owners, component []int32, count int) []uint8 {
	kinds := make([]uint8, count)
	if count == 1 && len(mates) == len(owners) && mates[0] != none {
		return kinds
	}
	_, inOrder := pairs.Grouped(meter, component, count)
	for _, row := range inOrder {
		for _, column := range g.Row(row) {
			if owner := owners[column]; owner == none || kinds[component[owner]] == spareColumns {
				kinds[component[row]] = spareColumns
				break
			}
		}
		meter.Spend(1 + len(g.Row(row)))
	}
	for _, row := range slices.Backward(inOrder) {
		if mates[row] == none {
			kinds[component[row]] = spareRows
		}
		if kinds[component[row]] == spareRows {
			for _, column := range g.Row(row) {
				kinds[component[owners[column]]] = spareRows
			}
			meter.Spend(1 + len(g.Row(row)))
		}
	}
	return kinds
}

// strongComponents numbers those of the rows so that none points to a higher one. It is Tarjan's
// search, with one number for each row as Pearce has it.
func strongComponents(meter *matroid.Meter, g *pairs.Graph, owners []int32) (component []int32, count int) {
	type visit struct{ row, next, own int32 }
	const done = 1 << 30 // and above: a component, counted down from the top
	rows := int32(len(g.Starts) - 1)
	low, clock := make([]int32, rows), int32(0)
	var path []visit
	var waiting []int32
	enter := func(row int32) {
		clock++
		low[row], path = clock, append(path, visit{row, g.Starts[row], clock})
		meter.Spend(2 + len(g.Row(row)))
	}
	for root := range rows {
		if low[root] == 0 {
			enter(root)
		}
	search:
		for len(path) > 0 {
			top := &path[len(path)-1]
			least := low[top.row]
			for end := g.Starts[top.row+1]; top.next < end; top.next++ {
				owner := owners[g.Ends[top.next]]
				if owner == none {
					continue
				}
				if low[owner] == 0 {
					low[top.row] = least
					enter(owner)
					continue search
				}
				least = min(least, low[owner])
			}
			path = path[:len(path)-1]
			if least < top.own {
				low[top.row], waiting = least, append(waiting, top.row)
				continue
			}
			for ; len(waiting) > 0 && low[waiting[len(waiting)-1]] >= top.own; waiting = waiting[:len(waiting)-1] {
				low[waiting[len(waiting)-1]] = done + int32(count)
			}
			low[top.row] = done + int32(count)
			count++
		}
	}
	for row := range low {
		low[row] -= done
	}
	return low, count
}
