package largest

// This file finds a largest set under capacities, whatever the costs, by Dinic's method: a search
// from all rows with room gives every line a level, and then paths that go up a level at each step
// are used until none is left. No load ever falls, so minimums can be met by raising the capacities
// in stages.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

const unreached = math.MaxInt32

// link is a held arc, in its column's list.
type link struct{ row, id, next int32 }

type flow struct {
	// neighbours lists a row's columns and, unless they count from zero, their IDs.
	neighbours func(row int32) (columns, ids []int32)
	table      pairs.Table
	meter      *matroid.Meter
	most, load [2][]int32
	level      [2][]int32
	// next is how far a phase has got: in a row's neighbours, and in a column's list.
	next  [2][]int32
	first []int32 // by column
	links []link
	// held is nil unless both sides have a capacity above one: levels then keep out a held arc.
	held     map[[2]int32]bool
	complete bool // every row has every column
}

func (s *Search) newFlow(limits [2]pairs.Limits) *flow {
	f := &flow{table: s.Table, meter: s.Meter, complete: !s.Gaps && s.Graph() == nil}
	f.neighbours = func(row int32) ([]int32, []int32) { return s.Table.Columns(int(row)), nil }
	if s.Gaps {
		scanner := pairs.NewScanner(s.Table)
		f.neighbours = func(row int32) ([]int32, []int32) {
			columns, ids := scanner.Neighbours(int(row))
			scanner.SpendOn(s.Meter)
			return columns, ids
		}
	}
	for side, own := range limits {
		f.load[side] = make([]int32, len(own.Most))
	}
	f.first = slices.Repeat([]int32{none}, len(limits[pairs.Columns].Most))
	if allowMany(limits[pairs.Rows]) && allowMany(limits[pairs.Columns]) {
		f.held = map[[2]int32]bool{}
	}
	return f
}

func idAt(ids []int32, at int32) int32 {
	if ids == nil {
		return at
	}
	return ids[at]
}

func (f *flow) hasRoom(side int, i int32) bool { return f.load[side][i] < f.most[side][i] }
func (f *flow) isHeld(row, id int32) bool      { return f.held != nil && f.held[[2]int32{row, id}] }

func (f *flow) note(row, id int32) {
	if f.held != nil {
		f.held[[2]int32{row, id}] = true
	}
}

func (f *flow) add(pair pairs.Pair) {
	f.links = append(f.links, link{pair.Row, pair.ID, f.first[pair.Column]})
	f.first[pair.Column] = int32(len(f.links) - 1)
	f.load[pairs.Rows][pair.Row]++
	f.load[pairs.Columns][pair.Column]++
	f.note(pair.Row, pair.ID)
}

// grow adds pairs under capacities until there are target of them. If no more can be added before
// that, it returns the cover that proves it.
func (f *flow) grow(most [2][]int32, target int64) *[2][]bool {
	f.most = most
	f.takeGreedily(target)
	for int64(len(f.links)) < target {
		found := f.findLevels()
		if !found {
			return f.cover()
		}
		for row := range int32(len(most[pairs.Rows])) {
			for f.level[pairs.Rows][row] == 0 && f.hasRoom(pairs.Rows, row) && int64(len(f.links)) < target {
				f.augmentFrom(row)
			}
		}
	}
	return nil
}

// takeGreedily deals a complete table's columns out in turn, so that it need not pass the full ones.
func (f *flow) takeGreedily(target int64) {
	at := int32(0)
	for row := range int32(len(f.load[pairs.Rows])) {
		if !f.hasRoom(pairs.Rows, row) || int64(len(f.links)) >= target {
			continue
		}
		columns, ids := f.neighbours(row)
		if !f.complete {
			at = 0
		}
		tried := 0
		for ; tried < len(columns) && f.hasRoom(pairs.Rows, row) && int64(len(f.links)) < target; tried++ {
			if column, id := columns[at], idAt(ids, at); f.hasRoom(pairs.Columns, column) && !f.isHeld(row, id) {
				f.add(pairs.Pair{Row: row, Column: column, ID: id})
			}
			at++
			if int(at) == len(columns) {
				at = 0
			}
		}
		f.meter.Spend(1 + tried/entriesPerAccess)
	}
}

// findLevels reports whether a column with room can be reached.
func (f *flow) findLevels() (found bool) {
	for side, load := range f.load {
		f.level[side] = slices.Repeat([]int32{unreached}, len(load))
	}
	f.next = [2][]int32{make([]int32, len(f.load[pairs.Rows])), slices.Clone(f.first)}
	var reached []int32
	for row := range int32(len(f.load[pairs.Rows])) {
		if f.hasRoom(pairs.Rows, row) {
			f.level[pairs.Rows][row], reached = 0, append(reached, row)
		}
	}
	for turn, left := 0, len(f.first); turn < len(reached) && left > 0; turn++ {
		row := reached[turn]
		columns, ids := f.neighbours(row)
		for at, column := range columns {
			if f.level[pairs.Columns][column] != unreached || f.isHeld(row, idAt(ids, int32(at))) {
				continue
			}
			f.level[pairs.Columns][column], found, left = f.level[pairs.Rows][row], found || f.hasRoom(pairs.Columns, column), left-1
			for l := f.first[column]; l != none; l = f.links[l].next {
				if holder := f.links[l].row; f.level[pairs.Rows][holder] == unreached {
					f.level[pairs.Rows][holder], reached = f.level[pairs.Rows][row]+1, append(reached, holder)
				}
			}
		}
		f.meter.Spend(1 + len(columns)/entriesPerAccess)
	}
	return found
}

// augmentFrom adds one pair by a path from a row, or else takes the row out of the levels.
func (f *flow) augmentFrom(root int32) {
	for path := []pairs.Pair{{Row: root}}; len(path) > 0; {
		last := &path[len(path)-1]
		holder, ends := f.advance(last)
		switch {
		case ends:
			f.shift(path)
			return
		case holder == none:
			f.level[pairs.Rows][last.Row], path = unreached, path[:len(path)-1]
		default:
			path = append(path, pairs.Pair{Row: holder})
		}
	}
}

// advance finds a row's next arc, and either that its column has room or a holder to go on from.
func (f *flow) advance(step *pairs.Pair) (holder int32, ends bool) {
	columns, ids := f.neighbours(step.Row)
	level, at := f.level[pairs.Rows][step.Row], &f.next[pairs.Rows][step.Row]
	defer func(from int32) { f.meter.Spend(2 + int(*at-from)/entriesPerAccess) }(*at)
	for ; int(*at) < len(columns); *at++ {
		column := columns[*at]
		if f.level[pairs.Columns][column] != level || f.isHeld(step.Row, idAt(ids, *at)) {
			continue
		}
		step.Column, step.ID = column, idAt(ids, *at)
		if f.hasRoom(pairs.Columns, column) {
			return none, true
		}
		for l := &f.next[pairs.Columns][column]; *l != none; *l = f.links[*l].next {
			if holder := f.links[*l].row; f.level[pairs.Rows][holder] == level+1 {
				return holder, false
			}
		}
		f.level[pairs.Columns][column] = unreached
	}
	return none, false
}

// shift gives each row of a path the place of the next one, and the last a new place.
func (f *flow) shift(path []pairs.Pair) {
	last := path[len(path)-1]
	for _, step := range path[:len(path)-1] {
		l := &f.links[f.next[pairs.Columns][step.Column]]
		delete(f.held, [2]int32{l.row, l.id})
		l.row, l.id = step.Row, step.ID
		f.note(step.Row, step.ID)
	}
	f.add(last)
	f.load[pairs.Rows][last.Row]--
	f.load[pairs.Rows][path[0].Row]++
}

// cover has the rows that no search reaches, and the columns that one does. All those are full.
func (f *flow) cover() *[2][]bool {
	cover := [2][]bool{make([]bool, len(f.level[pairs.Rows])), make([]bool, len(f.level[pairs.Columns]))}
	for row, level := range f.level[pairs.Rows] {
		cover[pairs.Rows][row] = level == unreached && len(f.table.Columns(row)) > 0
	}
	for column, level := range f.level[pairs.Columns] {
		cover[pairs.Columns][column] = level != unreached
	}
	return &cover
}

// chosen lists the pairs in the order of their rows.
func (f *flow) chosen() []pairs.Pair {
	next, chosen := make([]int32, len(f.load[pairs.Rows])), make([]pairs.Pair, len(f.links))
	for row := 1; row < len(next); row++ {
		next[row] = next[row-1] + f.load[pairs.Rows][row-1]
	}
	for column, l := range f.first {
		for ; l != none; l = f.links[l].next {
			row := f.links[l].row
			chosen[next[row]] = pairs.Pair{Row: row, Column: int32(column), ID: f.links[l].id}
			next[row]++
		}
	}
	return chosen
}

func allowMany(l pairs.Limits) bool {
	isMany := func(load int32) bool { return load > 1 }
	return slices.ContainsFunc(l.Most, isMany) || slices.ContainsFunc(l.Least, isMany)
}
