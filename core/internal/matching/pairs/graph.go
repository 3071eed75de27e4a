package pairs

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/prefetch"
)

// Graph lists each row's columns in turn: those of row i are Ends[Starts[i]:Starts[i+1]].
type Graph struct {
	Starts, Ends []int32
	Others       int     // the number of columns
	origin       []int32 // the caller's position for each entry; nil where that is its own
}

// Row returns one row's columns.
func (g *Graph) Row(row int32) []int32 { return g.Ends[g.Starts[row]:g.Starts[row+1]] }

// Position is the caller's number for an entry.
func (g *Graph) Position(row int, id int32) int64 {
	if g.origin == nil {
		return int64(g.Starts[row] + id)
	}
	return int64(g.origin[g.Starts[row]+id])
}

// EntriesOf gives each row's entry in a matching, or -1.
func (g *Graph) EntriesOf(matching []Pair) []int32 {
	entries := slices.Repeat([]int32{-1}, len(g.Starts)-1)
	for _, pair := range matching {
		entries[pair.Row] = g.Starts[pair.Row] + pair.ID
	}
	return entries
}

// PairsOf is the reverse.
func (g *Graph) PairsOf(entries []int32) []Pair {
	matching := make([]Pair, 0, min(len(entries), g.Others))
	for row, entry := range entries {
		if entry >= 0 {
			matching = append(matching, Pair{Row: int32(row), Column: g.Ends[entry], ID: entry - g.Starts[row]})
		}
	}
	return matching
}

// Reversed lists each column's rows. It carries over a number for each entry, unless there are none.
func (g *Graph) Reversed(meter *matroid.Meter, numbers []float64) (Graph, []float64) {
	next, ends, moved := startsOf(g.Ends, g.Others), memory.Make[int32](len(g.Ends)), memory.Make[float64](len(numbers))
	for row := range int32(len(g.Starts) - 1) {
		for entry := g.Starts[row]; entry < g.Starts[row+1]; entry++ {
			if int(entry)+ahead < len(g.Ends) {
				coming := next[g.Ends[entry+ahead]+1]
				prefetch.At(&ends[coming])
				if numbers != nil {
					prefetch.At(&moved[coming])
				}
			}
			at := &next[g.Ends[entry]+1]
			ends[*at] = row
			if numbers != nil {
				moved[*at] = numbers[entry]
			}
			*at++
		}
		meter.Spend(1 + len(g.Row(row)))
	}
	return Graph{Starts: next[:g.Others+1], Ends: ends, Others: len(g.Starts) - 1}, moved
}

// Grouped sorts the positions of keys, which are below count, by their key. It returns where each
// key's positions start, and then their number.
func Grouped[I Index](meter *matroid.Meter, keys []I, count int) (starts, positions []int32) {
	next, positions := startsOf(keys, count), memory.Make[int32](len(keys))
	for position, key := range keys {
		if position+ahead < len(keys) {
			prefetch.At(&positions[next[keys[position+ahead]+1]])
		}
		positions[next[key+1]] = int32(position)
		next[key+1]++
		meter.Spend(1)
	}
	return next[:count+1], positions
}

// startsOf has, one place late, where each key's run would start. Counting a run's items there leaves
// the next one's start.
func startsOf[I Index](keys []I, count int) []int32 {
	next := make([]int32, count+2)
	for _, key := range keys {
		next[key+2]++
	}
	for key := range count {
		next[key+2] += next[key+1]
	}
	return next
}
