package cycles

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/query/lawler"
)

// Pair is an entry of a table, with the caller's index for it.
type Pair struct {
	Lines [2]int32
	Cost  float64
	Index int64
}

// Matching is a best one, with prices for maximising minus the cost that nearly prove it.
type Matching struct {
	Table   pairs.Table
	Meter   *matroid.Meter
	IndexOf func(row, column, id int32) int64
	Find    func(index int64) Pair
	Loads   [2]pairs.Loads
	Prices  pairs.Prices
	IsSized bool
	// The chosen pairs, and the ones that are pinned either way.
	Chosen []Pair
	Pinned map[int64]bool
}

// Flows is the [lawler.Explorer] of a matching. A row leads to a column by a pair that is added, and back
// by one that is dropped. Each side has a hub, through which loads change. Nodes are the rows, the columns
// and the two hubs. Of the pairs that could be added it keeps only those within the horizon.
type Flows struct {
	Matching
	search
	counts  [2]int
	arcs    [][]arc // by node, with lengths for distances
	chosen  map[int64]bool
	hasRoom []bool
	err     float64
	// Pairs up to the first length have arcs, and no other is shorter than the second.
	kept, beyond float64
}

// NewFlows keeps the matching's map, and changes it.
func NewFlows(m Matching) *Flows {
	f := &Flows{Matching: m, chosen: make(map[int64]bool, len(m.Chosen)), kept: math.Inf(-1)}
	f.counts[0], f.counts[1] = m.Table.Shape()
	nodes := f.counts[0] + f.counts[1] + 2
	f.arcs, f.search, f.hasRoom = make([][]arc, nodes), newSearch(nodes), make([]bool, nodes)
	loads, free := make([]int64, nodes), make([]int64, nodes)
	for _, pair := range m.Chosen {
		row, column := f.node(0, pair.Lines[0]), f.node(1, pair.Lines[1])
		f.chosen[pair.Index], loads[row], loads[column] = true, loads[row]+1, loads[column]+1
		if !m.Pinned[pair.Index] {
			free[row], free[column] = free[row]+1, free[column]+1
			f.link(column, row, -f.length(pair), pair.Index)
			f.err += lengthNoise * (math.Abs(pair.Cost) + math.Abs(m.Prices.Size))
		}
	}
	for side, count := range f.counts {
		for line := range int32(count) {
			node, price := f.node(side, line), m.Prices.Lines[side][line]
			more := [2][2]int32{{f.hub(0), node}, {node, f.hub(1)}}[side]
			f.hasRoom[node] = loads[node] < m.Loads[side].Most(int(line))
			if f.hasRoom[node] {
				f.link(more[0], more[1], -price, none)
			}
			if free[node] > 0 && loads[node] > m.Loads[side].Least(int(line)) {
				f.link(more[1], more[0], price, none)
			}
			f.err += lengthNoise * math.Abs(price) * float64(1+free[node])
		}
	}
	if !m.IsSized {
		f.link(f.hub(1), f.hub(0), -m.Prices.Size, none)
		f.link(f.hub(0), f.hub(1), m.Prices.Size, none)
	}
	m.Meter.Spend(nodes + len(m.Chosen))
	return f
}

func (f *Flows) node(side int, line int32) int32 { return line + int32(side*f.counts[0]) }
func (f *Flows) hub(side int) int32              { return int32(f.counts[0] + f.counts[1] + side) }
func (f *Flows) Error() float64                  { return f.err }
func (f *Flows) Lock(index int64)                { f.Pinned[index] = true }

// length is that of adding a pair.
func (f *Flows) length(pair Pair) float64 {
	return finite(pair.Cost + (f.Prices.Lines[0][pair.Lines[0]] + f.Prices.Size) + f.Prices.Lines[1][pair.Lines[1]])
}

// link counts a length below zero as an error of the prices.
func (f *Flows) link(from, to int32, length float64, index int64) {
	f.arcs[from], f.err = append(f.arcs[from], arc{distance: max(0, finite(length)), to: to, element: index}), f.err+max(0, -length)
}

// scan calls visit for each pair that could be added and is at most so long, and returns the next length.
func (f *Flows) scan(rows func(row int) bool, most float64, visit func(pair Pair, length float64)) (beyond float64) {
	scanner, prices := pairs.NewScanner(f.Table), f.Prices.Lines[1]
	beyond = math.Inf(1)
	for row := range f.counts[0] {
		if !rows(row) {
			continue
		}
		columns, own := f.Table.Columns(row), f.Prices.Lines[0][row]+f.Prices.Size
		for id, cost := range scanner.Costs(row) {
			length := cost + own + prices[columns[id]]
			if length >= beyond && beyond <= math.MaxFloat64 || cost > math.MaxFloat64 {
				continue
			}
			length = finite(length)
			if length > most {
				beyond = length
			} else if index := f.IndexOf(int32(row), columns[id], int32(id)); !f.chosen[index] && !f.Pinned[index] {
				visit(Pair{[2]int32{int32(row), columns[id]}, cost, index}, length)
			}
		}
		f.Meter.Spend(1 + len(columns)/8)
	}
	return beyond
}

func (f *Flows) Candidates() (members, others []int64) {
	for _, pair := range f.Chosen {
		if !f.Pinned[pair.Index] {
			members = append(members, pair.Index)
		}
	}
	if !f.IsSized {
		f.scan(func(row int) bool { return f.hasRoom[row] }, math.Inf(1), func(pair Pair, _ float64) {
			if f.hasRoom[f.node(1, pair.Lines[1])] {
				others = append(others, pair.Index)
			}
		})
	}
	return members, others
}

func (f *Flows) widen(horizon float64) {
	if horizon <= f.kept || f.kept >= 0 && horizon < f.beyond {
		return
	}
	f.beyond = f.scan(func(int) bool { return true }, horizon, func(pair Pair, length float64) {
		if length > f.kept {
			f.link(pair.Lines[0], f.node(1, pair.Lines[1]), length, pair.Index)
		}
	})
	f.kept = horizon
}

func (f *Flows) Flip(index int64, horizon float64) (move *lawler.Move, bound float64) {
	pair := f.Find(index)
	if pair.Cost > math.MaxFloat64 {
		return nil, math.Inf(1)
	}
	first, goal := arc{max(0, f.length(pair)), none, f.node(1, pair.Lines[1]), index}, pair.Lines[0]
	if f.chosen[index] {
		first, goal = arc{max(0, -f.length(pair)), none, goal, index}, first.to
	}
	if first.distance > horizon {
		return nil, first.distance
	}
	f.widen(horizon - first.distance)
	defer f.forget()
	bound = math.Inf(1)
	for f.frontier.Push(first); len(f.frontier.Items) > 0; {
		by := f.frontier.Pop()
		switch {
		case by.distance > horizon:
			return nil, min(bound, by.distance)
		case by.to == goal:
			return f.move(by, f.err), 0
		case f.reached[by.to]:
			continue
		case int(by.to) < f.counts[0] && f.beyond <= math.MaxFloat64:
			bound = min(bound, max(finite(by.distance+f.beyond), math.Nextafter(horizon, math.MaxFloat64)))
		}
		visit := f.enter(by)
		for _, next := range f.arcs[by.to] {
			next.from, next.distance = visit, finite(by.distance+next.distance)
			if f.reached[next.to] || next.distance >= bound || next.element == index || next.element != none && f.Pinned[next.element] {
				continue
			}
			if next.distance <= horizon {
				f.frontier.Push(next)
			} else {
				bound = next.distance
			}
		}
		f.Meter.Spend(2 + len(f.arcs[by.to]))
	}
	return nil, bound
}

// Repriced gives the prices after a move.
func Repriced(prices pairs.Prices, move *lawler.Move) pairs.Prices {
	rows, columns := len(prices.Lines[0]), len(prices.Lines[1])
	shifts := make([]float64, rows+columns+2)
	for _, shift := range move.Shifts {
		shifts[shift.Node] = shift.Amount
	}
	source, sink := shifts[rows+columns], shifts[rows+columns+1]
	for row, price := range prices.Lines[0] {
		shifts[row] = price + (shifts[row] - source)
	}
	for column, price := range prices.Lines[1] {
		shifts[rows+column] = price + (sink - shifts[rows+column])
	}
	return pairs.Prices{Lines: [2][]float64{shifts[:rows:rows], shifts[rows : rows+columns]}, Size: prices.Size + (source - sink)}
}
