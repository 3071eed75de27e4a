package pairs

import (
	"math"
	"math/bits"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/system/fault"
)

// Scanner reads rows for one thread. An arc's value is its cost plus its column's price, and one
// whose value is infinite is never listed. What a method returns lasts until the next call.
type Scanner struct {
	table Table
	tree  *tree // nil unless the table is of points in few dimensions
	// Work totals the entries that were read. It depends on the questions alone.
	Work int64
	// Gaps becomes true once a row has shown an entry that is no pair.
	Gaps bool
	// Finest has the scale of the least cost of each row that was read whole.
	Finest scales.Seen

	scan                    vector.Scan
	values, sample, numbers []float64
	zeros                   []float64
	marks                   []uint32
	arcs                    []Arc
	columns, ids            []int32
	_                       [cacheLine]byte // keeps the scanners of two threads off one cache line
}

// NewScanner returns a scanner, whose buffers grow to the widest row.
func NewScanner(table Table) *Scanner {
	reading := table.Reading()
	s := &Scanner{table: table, scan: vector.Scan{Sign: reading.Sign, Limit: reading.Limit}}
	if points, ok := table.(*Points); ok {
		s.tree, s.Gaps = points.tree, reading.Limited()
	}
	return s
}

// Resized keeps the memory of a buffer, and not its contents.
func Resized[T any](buffer []T, n int) []T { return slices.Grow(buffer[:0], n)[:n] }

func (s *Scanner) spare(n int) []float64 {
	s.numbers = Resized(s.numbers, n)
	return s.numbers
}

// gather puts the prices of columns among the values, from an ID on.
func (s *Scanner) gather(columns []int32, from int, prices []float64) []float64 {
	gathered := s.values[from:][:len(columns)]
	for i, column := range columns {
		gathered[i] = prices[column]
	}
	return gathered
}

// read prices a whole row, in parts, and samples the least value in each lane of each part.
func (s *Scanner) read(row int, prices []float64, parts int) {
	width := len(s.table.Columns(row))
	blocks := vector.Blocks(width)
	s.values, s.marks, s.sample = Resized(s.values, blocks*vector.Lanes), Resized(s.marks, blocks), s.sample[:0]
	s.scan.Present, s.scan.NaN, s.scan.Finest = 0, 0, math.MaxUint64
	parts = min(parts, blocks)
	for part := range parts {
		from, to := blocks*part/parts*vector.Lanes, blocks*(part+1)/parts*vector.Lanes
		s.table.price(s, row, from, min(to, width), prices)
		s.sample = append(s.sample, s.scan.Minima[:]...)
	}
	for id := width; id < len(s.values); id++ {
		s.values[id] = infinity
	}
	s.Work += int64(width)
	s.Finest.AddKey(s.scan.Finest)
	s.Gaps = s.Gaps || s.scan.Present < width
	if s.scan.NaN != 0 {
		fault.Abort(ErrBadEntry)
	}
}

// bound reads a row, and returns a value that more than count arcs are at most, and not many more.
func (s *Scanner) bound(row int, prices []float64, count int) float64 {
	s.read(row, prices, 1+count/(vector.Lanes/2))
	switch {
	case count >= len(s.sample):
		return math.MaxFloat64
	case len(s.sample) == vector.Lanes:
		return min(vector.NthLane(&s.scan.Minima, count), math.MaxFloat64)
	}
	return min(vector.Nth(s.sample, count), math.MaxFloat64)
}

// mark marks the values up to bound, counts them, and returns the least of the rest.
func (s *Scanner) mark(bound float64) (count int, rest float64) {
	rest = vector.Mark(s.values, bound, s.marks)
	for _, word := range s.marks {
		count += bits.OnesCount32(word)
	}
	return count, rest
}

// collect adds arcs for the marks of some blocks, until there are room of them.
func (s *Scanner) collect(from, to, room int) {
	arcs := s.arcs
	for block := from; block < to && len(arcs) < room; block++ {
		for word := s.marks[block]; word != 0 && len(arcs) < room; word &= word - 1 {
			arcs = append(arcs, Arc{ID: int32(block*vector.Lanes + bits.TrailingZeros32(word))})
		}
	}
	s.arcs = arcs
}

// Cheapest lists at most room arcs of least value, and at least five eighths as many if the row
// has them. No arc that is left out has a value below rest.
func (s *Scanner) Cheapest(row int, prices []float64, room int) (arcs []Arc, rest float64) {
	if s.tree != nil {
		return s.tree.search(s, row, prices, room, math.MaxFloat64)
	}
	bound := math.MaxFloat64
	if len(s.table.Columns(row)) > room {
		bound = s.bound(row, prices, min(room-1, int(leastFilled*float64(room))))
	} else {
		s.read(row, prices, 1)
	}
	s.arcs = s.arcs[:0]
	count, rest := s.mark(bound)
	if count <= room {
		s.collect(0, len(s.marks), room)
	} else {
		rest = s.collectAmongMany(row, bound, room)
	}
	s.table.Describe(row, s.arcs)
	return s.arcs, rest
}

// collectAmongMany takes the room least of more than room values up to bound. Each row starts on
// the ties at a place of its own, or rows that are alike would all want the same few columns.
func (s *Scanner) collectAmongMany(row int, bound float64, room int) (rest float64) {
	below, _ := s.mark(math.Nextafter(bound, -infinity))
	if below > room {
		s.collect(0, len(s.marks), below)
		s.sample = s.sample[:0]
		for _, arc := range s.arcs {
			s.sample = append(s.sample, s.values[arc.ID])
		}
		bound, s.arcs = vector.Nth(s.sample, room), s.arcs[:0]
		s.mark(math.Nextafter(bound, -infinity))
	}
	s.collect(0, len(s.marks), room)
	for _, arc := range s.arcs {
		s.values[arc.ID] = infinity
	}
	vector.Mark(s.values, bound, s.marks)
	start := row % len(s.table.Columns(row))
	block, before := start/vector.Lanes, uint32(1)<<(start%vector.Lanes)-1
	word := s.marks[block]
	s.marks[block] = word &^ before
	s.collect(block, len(s.marks), room)
	s.marks[block] = word & before
	s.collect(0, block+1, room)
	return bound
}

// Within lists every arc whose value is at most horizon, and the next few. No arc that is left out
// has a value below rest, which is above horizon.
func (s *Scanner) Within(row int, prices []float64, horizon float64) (arcs []Arc, rest float64) {
	horizon = min(horizon, math.MaxFloat64)
	if s.tree != nil {
		return s.tree.search(s, row, prices, math.MaxInt, horizon)
	}
	horizon = max(horizon, s.bound(row, prices, pastHorizon))
	rest, s.arcs = vector.Mark(s.values, horizon, s.marks), s.arcs[:0]
	s.collect(0, len(s.marks), math.MaxInt)
	s.table.Describe(row, s.arcs)
	return s.arcs, rest
}

// Spread is how far apart a row's cheapest few costs are, at most count of them.
func (s *Scanner) Spread(row, count int) float64 {
	arcs, _ := s.Cheapest(row, s.noPrices(), count)
	least, most := infinity, -infinity
	for _, arc := range arcs {
		least, most = min(least, arc.Cost), max(most, arc.Cost)
	}
	return max(0, most-least)
}

// SpendOn passes the work so far on to a meter.
func (s *Scanner) SpendOn(meter *matroid.Meter) {
	meter.Spend(int(s.Work) / workPerAccess)
	s.Work = 0
}

// Present is the number of pairs in the last row that was read whole.
func (s *Scanner) Present() int { return s.scan.Present }

func (s *Scanner) noPrices() []float64 {
	if _, columns := s.table.Shape(); len(s.zeros) < columns {
		s.zeros = make([]float64, columns)
	}
	return s.zeros
}

// Costs gives the cost of each of a row's entries, or infinity where it is no pair. Infinities past
// its end fill up the last block.
func (s *Scanner) Costs(row int) []float64 {
	s.read(row, s.noPrices(), 1)
	if slices.Contains(s.sample, -infinity) {
		fault.Abort(ErrBadEntry)
	}
	return s.values[:len(s.table.Columns(row))]
}

// Neighbours lists the column and the ID of each of a row's pairs.
func (s *Scanner) Neighbours(row int) (columns, ids []int32) {
	s.columns, s.ids = s.columns[:0], s.ids[:0]
	if s.tree != nil {
		arcs, _ := s.Within(row, s.noPrices(), infinity)
		for _, arc := range arcs {
			s.columns, s.ids = append(s.columns, arc.Column), append(s.ids, arc.ID)
		}
		return s.columns, s.ids
	}
	s.read(row, s.noPrices(), 1)
	count, _ := s.mark(math.MaxFloat64)
	columns, ids = Resized(s.columns, count), Resized(s.ids, count)
	all, next := s.table.Columns(row), 0
	for block, word := range s.marks {
		for ; word != 0; word &= word - 1 {
			id := block*vector.Lanes + bits.TrailingZeros32(word)
			columns[next], ids[next] = all[id], int32(id)
			next++
		}
	}
	s.columns, s.ids = columns, ids
	return columns, ids
}
