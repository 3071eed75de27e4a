package pairs

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
	"matroidint/core/internal/system/prefetch"
)

// Index is a type that row and column numbers may be stored in.
type Index interface{ int32 | int64 }

// Sparse is a table in which every entry is a pair. Two may join the same row and column.
type Sparse[T vector.Number] struct {
	Graph
	numbers []T // by entry; nil for all ones
	reading Reading
}

func (t *Sparse[T]) Shape() (rows, columns int) { return len(t.Starts) - 1, t.Others }
func (t *Sparse[T]) Columns(row int) []int32    { return t.Row(int32(row)) }
func (t *Sparse[T]) Entries() int64             { return int64(len(t.Ends)) }
func (t *Sparse[T]) Reading() Reading           { return t.reading }
func (t *Sparse[T]) graph() *Graph              { return &t.Graph }

// GraphOf returns the structure of a sparse table, and nil for any other.
func GraphOf(table Table) *Graph {
	if sparse, ok := table.(interface{ graph() *Graph }); ok {
		return sparse.graph()
	}
	return nil
}

// Weights lists minus the cost of every entry of a sparse table, and gives their largest magnitude.
func Weights(table Table) (weights []float64, largest float64) {
	return table.(interface{ weights() ([]float64, float64) }).weights()
}

func (t *Sparse[T]) weights() (weights []float64, largest float64) {
	weights = memory.Make[float64](len(t.Ends))
	var magnitude uint64 // as bits, which puts NaN above all else
	for entry := range weights {
		weights[entry] = 0 - t.reading.Sign*float64(t.number(int32(entry)))
		magnitude = max(magnitude, math.Float64bits(math.Abs(weights[entry])))
	}
	return weights, math.Float64frombits(magnitude)
}

func (t *Sparse[T]) number(entry int32) T {
	if t.numbers == nil {
		return 1
	}
	return t.numbers[entry]
}

func (t *Sparse[T]) Integer(row int, id int32) int64 { return int64(t.number(t.Starts[row] + id)) }

func (t *Sparse[T]) Describe(row int, arcs []Arc) {
	for i := range arcs {
		entry := t.Starts[row] + arcs[i].ID
		arcs[i].Cost, arcs[i].Column = t.reading.Sign*float64(t.number(entry)), t.Ends[entry]
	}
}

func (t *Sparse[T]) price(s *Scanner, row, from, to int, prices []float64) {
	start := int(t.Starts[row])
	gathered := s.gather(t.Ends[start+from:start+to], from, prices)
	if t.numbers != nil {
		vector.Price(&s.scan, t.numbers[start+from:start+to], gathered, gathered)
		return
	}
	ones := s.spare(to - from)
	for i := range ones {
		ones[i] = 1
	}
	vector.Price(&s.scan, ones, gathered, gathered)
}

// NewCompressed reads compressed sparse rows, whose columns must increase within each row. It keeps
// the numbers, and indices of 32 bits.
func NewCompressed[T vector.Number, I Index](team parallel.Team, columns int, starts, ends []I, numbers []T, reading Reading) (*Sparse[T], error) {
	rows := len(starts) - 1
	if starts[0] != 0 || int64(starts[rows]) != int64(len(ends)) {
		return nil, fault.Invalid("row_starts", "the rows' starts must run from 0 to the %d entries, not from %d to %d", fault.Limit(len(ends)), starts[0], fault.Value(starts[rows]))
	}
	firstBad := slices.Repeat([]int{rows}, team.Threads())
	team.For(rows, 2+len(ends)/max(1, rows), func(worker, from, to int) {
		if !wellFormed(starts[from:to+1], ends, columns) {
			for ; from < to-1 && wellFormed(starts[from:from+2], ends, columns); from++ {
			}
			firstBad[worker] = min(firstBad[worker], from)
		}
	})
	if row := slices.Min(firstBad); row < rows {
		return nil, fault.Invalid("column_of", "row %d must start no later than the next, and list increasing columns from 0 to %d", fault.Row(row), fault.Limit(columns-1))
	}
	t := &Sparse[T]{Graph: Graph{Starts: narrow(starts), Ends: narrow(ends), Others: columns}, numbers: numbers, reading: readingOf(reading, numbers)}
	t.dropAbsent()
	return t, nil
}

// wellFormed checks some rows. Short ones would defeat branch prediction, so it counts the places
// where columns fail to increase, and then those of them that are between rows.
func wellFormed[I Index](starts, ends []I, columns int) bool {
	first, last := starts[0], starts[len(starts)-1]
	if first < 0 || first > last || int64(last) > int64(len(ends)) {
		return false
	}
	drops, previous := 0, I(-1)
	for _, end := range ends[first:last] {
		drops += vector.Bit(end <= previous)
		previous = end
	}
	for i, start := range starts[:len(starts)-1] {
		next := starts[i+1]
		if next < start || next > last {
			return false
		}
		if next > start {
			if ends[start] < 0 || int64(ends[next-1]) >= int64(columns) {
				return false
			}
			drops -= vector.Bit(start > first && ends[start] <= ends[start-1])
		}
	}
	return drops == 0
}

func narrow[I Index](indices []I) []int32 {
	if same, ok := any(indices).([]int32); ok {
		return same
	}
	return wide.Convert[int32](indices)
}

// NewListed takes pair e between rowOf[e] and columnOf[e], and keeps no slice.
func NewListed[T vector.Number, I Index](meter *matroid.Meter, rows, columns int, rowOf, columnOf []I, numbers []T, reading Reading) *Sparse[T] {
	t := &Sparse[T]{reading: readingOf(reading, numbers)}
	t.Starts, t.origin = Grouped(meter, rowOf, rows)
	t.Ends, t.Others = memory.Make[int32](len(rowOf)), columns
	if numbers != nil {
		t.numbers = memory.Make[T](len(numbers))
	}
	for entry, e := range t.origin {
		if entry+ahead < len(t.origin) && numbers != nil {
			prefetch.Two(&columnOf[t.origin[entry+ahead]], &numbers[t.origin[entry+ahead]])
		}
		t.Ends[entry] = int32(columnOf[e])
		if numbers != nil {
			t.numbers[entry] = numbers[e]
		}
		meter.Spend(1)
	}
	t.dropAbsent()
	return t
}

// dropAbsent copies the table without the entries that are no pair, if it has any. NaN stays, for
// a scan to report.
func (t *Sparse[T]) dropAbsent() {
	isAbsent := func(number T) bool { return t.reading.Sign*float64(number) > t.reading.Limit }
	if t.reading.Integers && !t.reading.Limited() || !slices.ContainsFunc(t.numbers, isAbsent) {
		return
	}
	kept := Sparse[T]{Graph: Graph{Starts: make([]int32, len(t.Starts)), Others: t.Others}, numbers: []T{}, reading: t.reading}
	for row := range len(t.Starts) - 1 {
		for id, column := range t.Columns(row) {
			if number := t.numbers[int(t.Starts[row])+id]; !isAbsent(number) {
				kept.Ends, kept.numbers = append(kept.Ends, column), append(kept.numbers, number)
				kept.origin = append(kept.origin, int32(t.Position(row, int32(id))))
			}
		}
		kept.Starts[row+1] = int32(len(kept.Ends))
	}
	*t = kept
}
