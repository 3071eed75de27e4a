package pairs

import "slices"

// The two sides, as indices.
const (
	Rows = iota
	Columns
)

// Problem is what to solve.
type Problem struct {
	Table Table
	Loads [2]Loads // from [Clipped]; no minimum is above 2^30
	Size  int64
}

// Pair is an entry of the table.
type Pair struct{ Row, Column, ID int32 }

// Limits are one side's loads, line by line.
type Limits struct{ Least, Most []int32 }

func NewLimits(lines int) Limits { return Limits{make([]int32, lines), make([]int32, lines)} }

func Total(loads []int32) (sum int64) {
	for _, load := range loads {
		sum += int64(load)
	}
	return sum
}

func (p *Problem) Graph() *Graph { return GraphOf(p.Table) }
func (p *Problem) IsUnit() bool  { return p.Loads[Rows].IsUnit() && p.Loads[Columns].IsUnit() }
func (p *Problem) HasMinimums() bool {
	return p.Loads[Rows].HasMinimums() || p.Loads[Columns].HasMinimums()
}

// Lines counts those of one side.
func (p *Problem) Lines(side int) int {
	rows, columns := p.Table.Shape()
	return [2]int{rows, columns}[side]
}

// Limits gives a row with no entries no capacity, so that a size can be seen to fill the others.
func (p *Problem) Limits() (both [2]Limits) {
	for side := range both {
		own := NewLimits(p.Lines(side))
		for i := range own.Most {
			own.Least[i], own.Most[i] = int32(p.Loads[side].Least(i)), int32(p.Loads[side].Most(i))
			if side == Rows && len(p.Table.Columns(i)) == 0 {
				own.Most[i] = 0
			}
		}
		both[side] = own
	}
	return both
}

// SmallerSide returns the cover that is one whole side, and how many pairs it allows.
func (p *Problem) SmallerSide() (cover *[2][]bool, allowed int64) {
	rows, columns := p.Table.Shape()
	covered, allowed := slices.Repeat([]bool{true}, rows), p.Loads[Rows].Room(rows)
	if graph := p.Graph(); graph != nil {
		for i, end := range graph.Starts[1:] {
			if graph.Starts[i] == end {
				covered[i], allowed = false, allowed-p.Loads[Rows].Most(i)
			}
		}
	}
	if room := p.Loads[Columns].Room(columns); room <= allowed {
		return &[2][]bool{make([]bool, rows), slices.Repeat([]bool{true}, columns)}, room
	}
	return &[2][]bool{covered, make([]bool, columns)}, allowed
}

// Shortage says why a problem has no answer. Each is proved by a cover: some rows and columns. Under
// given limits, no set has more pairs than the limits of the cover's lines, plus the pairs that are
// in none of them.
type Shortage int

const (
	NoShortage Shortage = iota
	// TooLarge: under the capacities, the cover allows less than the size.
	TooLarge
	// RowMinimums: under the rows' minimums and the columns' capacities, the cover allows less than
	// the rows' minimums in all. ColumnMinimums is the same for the other side.
	RowMinimums
	ColumnMinimums
	// TooSmall: under the minimums, the cover allows so few pairs to count toward two of them that
	// meeting them all takes more than the size.
	TooSmall
)
