package pairs

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
)

// Prices is one layer of a proof. A pair's reduced cost is its cost plus, over all layers, the
// prices of its row, of its column and of the size.
type Prices struct {
	Lines [2][]float64 // of the rows and of the columns
	Size  float64
}

// All lists the prices of the rows, of the columns and of the size.
func (p Prices) All() []float64 {
	return slices.Concat(p.Lines[Rows], p.Lines[Columns], []float64{p.Size})
}

// PricesOf is the reverse, for so many rows. It shares the list's memory.
func PricesOf(all []float64, rows int) Prices {
	last := len(all) - 1
	return Prices{Lines: [2][]float64{all[:rows:rows], all[rows:last:last]}, Size: all[last]}
}

// ExactBelow bounds the whole numbers whose sums and differences a float holds exactly.
const ExactBelow = 0x1p50

// roundedFrom is where floats begin to skip whole numbers.
const roundedFrom = 0x1p53

// Blur bounds the rounding of a few sums of numbers whose magnitudes add up to mass.
func Blur(integers bool, mass float64) float64 {
	if integers && mass < ExactBelow {
		return 0
	}
	return min(mass, math.MaxFloat64) / ExactBelow
}

// Reduced is a table of reduced costs, each good to its last few places. It is the same problem with the
// large numbers cancelled, so that a second solve sees what the first was too coarse for.
type Reduced struct {
	Table
	layers []Prices
	scale  float64
	zeros  []float64
	exact  float64 // costs of a smaller magnitude have not been rounded
}

// NewReduced keeps the layers. The scale, a power of two, multiplies every reduced cost.
func NewReduced(table Table, layers []Prices, scale float64) *Reduced {
	_, columns := table.Shape()
	r := &Reduced{table, layers, scale, make([]float64, columns), infinity}
	if table.Reading().Integers {
		r.exact = roundedFrom
	}
	return r
}

func (r *Reduced) graph() *Graph { return GraphOf(r.Table) }

// reduceRow is for the usual single layer. It turns costs into reduced ones where two floats are
// enough for that, and into NaN elsewhere.
func (r *Reduced) reduceRow(row int, columns []int32, costs, reduced []float64) {
	only, scale, exact := &r.layers[0], r.scale, r.exact
	others, othersLost := wide.TwoSum(only.Lines[0][row], only.Size)
	prices, doubt := only.Lines[1], math.Abs(othersLost)
	for i, cost := range costs {
		own, lost := wide.TwoSum(cost, prices[columns[i]])
		sum := (own + others) + (lost + othersLost)
		if !(mostCancelled*math.Abs(sum) >= math.Abs(lost)+doubt && math.Abs(cost) < exact) || !wide.IsFinite(sum) {
			sum = math.NaN()
		}
		reduced[i] = scale * sum
	}
}

func (r *Reduced) reduce(sum *wide.Real, row int, arc Arc) float64 {
	if len(r.layers) == 1 {
		var reduced [1]float64
		r.reduceRow(row, []int32{arc.Column}, []float64{arc.Cost}, reduced[:])
		if !math.IsNaN(reduced[0]) {
			return reduced[0]
		}
	}
	return r.reduceByLayers(sum, row, arc)
}

func (r *Reduced) reduceByLayers(sum *wide.Real, row int, arc Arc) float64 {
	// Where little cancels, plain sums are good to the last few places.
	rounded, mass := arc.Cost, math.Abs(arc.Cost)
	for _, layer := range r.layers {
		rounded += layer.Lines[0][row] + layer.Lines[1][arc.Column] + layer.Size
		mass += math.Abs(layer.Lines[0][row]) + math.Abs(layer.Lines[1][arc.Column]) + math.Abs(layer.Size)
	}
	if math.Abs(rounded) > mass/mostCancelled && mass < infinity {
		return r.scale * rounded
	}
	return r.scale * ReducedCost(sum, r.Table, r.layers, row, arc)
}

// AddCost adds an arc's exact cost, times a sign.
func AddCost(sum *wide.Real, table Table, reading Reading, row int, arc Arc, sign float64) {
	if !reading.Integers || math.Abs(arc.Cost) < roundedFrom {
		sum.Add(sign * arc.Cost)
		return
	}
	const low = math.MaxUint32 // either half of the bits fits a float
	whole := table.Integer(row, arc.ID)
	sum.Add(sign * reading.Sign * float64(whole&^low))
	sum.Add(sign * reading.Sign * float64(whole&low))
}

// ReducedCost is that of one arc, with its exact sign. It uses sum as its scratch.
func ReducedCost(sum *wide.Real, table Table, layers []Prices, row int, arc Arc) float64 {
	sum.Reset()
	AddCost(sum, table, table.Reading(), row, arc, 1)
	for _, layer := range layers {
		sum.Add(layer.Size)
		sum.Add(layer.Lines[0][row])
		sum.Add(layer.Lines[1][arc.Column])
	}
	return sum.Clamped()
}

func (r *Reduced) Describe(row int, arcs []Arc) {
	var sum wide.Real
	r.Table.Describe(row, arcs)
	for i, arc := range arcs {
		arcs[i].Cost = r.reduce(&sum, row, arc)
	}
}

func (r *Reduced) price(s *Scanner, row, from, to int, prices []float64) {
	r.Table.price(s, row, from, to, r.zeros)
	var sum wide.Real
	columns, costs := r.Columns(row)[from:to], s.spare(to-from)
	isSingle := len(r.layers) == 1
	if isSingle {
		r.reduceRow(row, columns, s.values[from:to], costs)
	}
	for i, cost := range s.values[from:to] {
		if isSingle && !math.IsNaN(costs[i]) {
			continue
		}
		costs[i] = cost
		if cost < infinity {
			costs[i] = r.reduceByLayers(&sum, row, Arc{cost, columns[i], int32(from + i)})
		}
	}
	plain, gathered := vector.Scan{Sign: 1, Limit: math.MaxFloat64}, s.gather(columns, from, prices)
	vector.Price(&plain, costs, gathered, gathered)
	s.scan.Minima = plain.Minima
	s.Work += reducedWork * int64(to-from)
}
