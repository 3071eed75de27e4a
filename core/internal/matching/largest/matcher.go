package largest

// This file finds a largest matching in a sparse table. Most that people have need only a greedy
// pass that looks one move ahead. The rest go on with the auction for equal weights, which is the
// push-relabel method. A column's level is at most the number of evictions between it and a free
// column. A row takes its lowest column, and raises it above its second lowest. A search back from
// the free columns makes the levels exact from time to time, and so takes the columns that lead
// nowhere out of the race.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/prefetch"
)

const hopeless = math.MaxInt32 - 1

// seat is a column. Its mate is one more than the row, so that new memory is a free column.
type seat struct{ level, mate int32 }

type matcher struct {
	graph    *pairs.Graph
	reversed pairs.Graph
	meter    *matroid.Meter
	seats    []seat
	entry    []int32 // by row: the entry that it holds, or none
	size     int64
	bidders  prefetch.Queue
}

func (m *matcher) seat(row, entry int32) {
	m.entry[row], m.seats[m.graph.Ends[entry]].mate = entry, row+1
}

// grow is [flow.grow] for capacities of one.
func (m *matcher) grow(target int64) *[2][]bool {
	m.takeGreedily(target)
	if m.size < target {
		m.lookAhead(target)
	}
	for m.size < target {
		for work := readsPerRelabel*len(m.graph.Ends) + len(m.seats); work >= 0 && m.bidders.Len() > 0 && m.size < target; {
			work -= m.bid()
		}
		if m.size < target {
			reaching := m.relabel()
			if m.bidders.Len() == 0 {
				return m.cover(reaching)
			}
		}
	}
	return nil
}

// takeGreedily needs only a bit for each column, and is all that many tables need.
func (m *matcher) takeGreedily(target int64) {
	starts, ends, entries, taken := m.graph.Starts, m.graph.Ends, m.entry, matroid.NewBits(m.graph.Others)
	for row := 0; m.size > 0 && row < len(entries); row++ {
		if entries[row] != none {
			taken.Add(ends[entries[row]])
		}
	}
	for from := 0; from < len(entries) && m.size < target; from += rowsPerLook {
		to, size := min(from+rowsPerLook, len(entries)), m.size
		for row := from; row < to && size < target; row++ {
			for entry, end := starts[row], starts[row+1]; entry < end && entries[row] == none; entry++ {
				if column := ends[entry]; !taken.Has(column) {
					taken.Add(column)
					entries[row], size = entry, size+1
				}
			}
		}
		m.size = size
		m.meter.Spend(int(starts[to]-starts[from])/entriesPerAccess + to - from)
	}
}

// lookAhead seats the rows for which one other can move to a free column. A column whose mate cannot
// is at level 2 at least, and is not asked again, so this is one more read at most.
func (m *matcher) lookAhead(target int64) {
	g := m.graph
	m.seats = make([]seat, g.Others)
	for row, entry := range m.entry {
		if entry != none {
			m.seat(int32(row), entry)
		} else if g.Starts[row] < g.Starts[row+1] {
			m.bidders.Push(int32(row))
		}
	}
	for range m.bidders.Len() {
		row := m.bidders.Pop()
		for entry := g.Starts[row]; entry < g.Starts[row+1] && m.entry[row] == none && m.size < target; entry++ {
			column := &m.seats[g.Ends[entry]]
			if column.level > 0 {
				continue
			}
			mate := column.mate - 1
			own := g.Row(mate)
			if free := slices.IndexFunc(own, func(other int32) bool { return m.seats[other].mate == 0 }); free >= 0 {
				m.seat(mate, g.Starts[mate]+int32(free))
				m.seat(row, entry)
				m.size++
			}
			column.level = 2
			m.meter.Spend(2 + len(own)/entriesPerAccess)
		}
		if m.entry[row] == none {
			m.bidders.Push(row)
		}
	}
	for c := range m.seats {
		m.seats[c].level = max(m.seats[c].level, min(m.seats[c].mate, 1))
	}
}

func (m *matcher) bid() (work int) {
	g := m.graph
	if m.bidders.Len() > 2*ahead {
		prefetch.At(&g.Ends[g.Starts[m.bidders.Peek(2*ahead)]])
		next := g.Row(m.bidders.Peek(ahead))
		for _, c := range next[:min(len(next), seatsAhead)] {
			prefetch.At(&m.seats[c])
		}
	}
	row := m.bidders.Pop()
	columns := g.Row(row)
	best, second, chosen := int32(hopeless), int32(hopeless), 0
	for at, c := range columns {
		level := m.seats[c].level
		second = min(second, max(level, best))
		if level < best {
			chosen = at
		}
		best = min(best, level)
	}
	if best < hopeless {
		column := &m.seats[columns[chosen]]
		if column.mate == 0 {
			m.size++
		} else {
			m.entry[column.mate-1] = none
			m.bidders.Push(column.mate - 1)
		}
		m.entry[row], *column = g.Starts[row]+int32(chosen), seat{min(second+1, hopeless), row + 1}
	}
	m.meter.Spend(2 + len(columns)/entriesPerAccess)
	return 2 + len(columns)
}

// relabel returns the rows that can still reach a free column, and lets only those go on bidding.
func (m *matcher) relabel() (reaching matroid.Bits) {
	if m.reversed.Starts == nil {
		m.reversed, _ = m.graph.Reversed(m.meter, nil)
	}
	reached, back := make([]int32, 0, len(m.seats)), &m.reversed
	for c := range m.seats {
		m.seats[c].level = hopeless
		if m.seats[c].mate == 0 {
			m.seats[c].level, reached = 0, append(reached, int32(c))
		}
	}
	held := make([]int32, len(m.entry)) // by row: one more than its column
	for c, column := range m.seats {
		if column.mate != 0 {
			held[column.mate-1] = int32(c) + 1
		}
	}
	reaching = matroid.NewBits(len(m.entry))
	for i := 0; i < len(reached); i++ {
		if i+2*ahead < len(reached) {
			prefetch.At(&back.Starts[reached[i+2*ahead]])
			if start := back.Starts[reached[i+ahead]]; int(start) < len(back.Ends) {
				prefetch.At(&back.Ends[start])
			}
		}
		rows, level := back.Row(reached[i]), m.seats[reached[i]].level+1
		for _, row := range rows {
			if !reaching.Has(row) {
				reaching.Add(row)
				if held[row] != 0 {
					m.seats[held[row]-1].level, reached = level, append(reached, held[row]-1)
				}
			}
		}
		m.meter.Spend(1 + len(rows))
	}
	for range m.bidders.Len() {
		row := m.bidders.Pop()
		if reaching.Has(row) {
			m.bidders.Push(row)
		}
	}
	return reaching
}

// cover has the hopeless columns, and the rows next to the others. All those are matched.
func (m *matcher) cover(reaching matroid.Bits) *[2][]bool {
	cover := [2][]bool{make([]bool, len(m.entry)), make([]bool, len(m.seats))}
	for row := range reaching.All() {
		cover[pairs.Rows][row] = true
	}
	for c, column := range m.seats {
		cover[pairs.Columns][c] = column.level == hopeless
	}
	return &cover
}
