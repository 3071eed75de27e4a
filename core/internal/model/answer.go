// Package model has the problems and the answers that pass between the queries, the solvers and the checkers.
// Package core documents their fields.
package model

import (
	"math"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Status is core.Status.
type Status int

const (
	Optimal Status = iota
	Approximate
	Limit
	Infeasible
)

// StatusOf is for a feasible problem.
func StatusOf(isOptimal, isInterrupted bool) Status {
	switch {
	case isOptimal:
		return Optimal
	case isInterrupted:
		return Limit
	}
	return Approximate
}

// Answer is a set, in the problem's own sign, and a proof of type P for its bound.
type Answer[P any] struct {
	Set          []int64
	Value, Bound Amount
	Status       Status
	Proof        P
	Cover        Cover
	Clashes      bool // the required elements alone do not fit, which needs no proof
	Worst        Amount
	WorstCover   Cover
}

// Prices is the proof for a matching, with the places of its pairs. Each list has its layers one after another.
type Prices struct {
	Places   [2][]int64
	Lines    [2][]float64
	Size     []float64
	Complete bool
}

// Rounded adds up the layers in floats, and lists the prices of the rows, of the columns and of the size.
func (p Prices) Rounded() (rounded []float64) {
	for _, list := range [][]float64{p.Lines[0], p.Lines[1], p.Size} {
		if width := len(list) / max(1, len(p.Size)); len(p.Size) > 0 && width > 0 {
			rounded = append(rounded, Split[float64]{list[:width], list[width:]}.Rounded()...)
		}
	}
	return rounded
}

// CheckPrices aborts unless there are so many of them to start from, or none.
func CheckPrices(prices []float64, count int) {
	if prices != nil && len(prices) != count {
		fault.Abort(fault.Invalid("prices", "there are %d prices to start from, not %d", fault.Value(len(prices)), fault.Limit(count)))
	}
}

// MostLayers is enough for a share or a price that spans every float.
const MostLayers = 64

// Cover bounds the size of a set: by some elements for two matroids, and by some lines for a matching.
type Cover struct {
	Elements []int64
	Lines    [2][]bool
	Shortage pairs.Shortage
}

// Amount is a weight of either kind. Among integers, Whole has it exactly.
type Amount struct {
	Real  float64
	Whole int64
}

func AmountOf[T wide.Number](weight T) Amount {
	if wide.IsInteger[T]() {
		return Amount{float64(weight), int64(weight)}
	}
	return Amount{Real: float64(weight)}
}

func WeightOf[W wide.Weight](amount Amount) W {
	if wide.IsInteger[W]() {
		return W(amount.Whole)
	}
	return W(amount.Real)
}

func (a Amount) AddTo(sum *wide.Real, integers bool) {
	if integers {
		sum.AddInteger(a.Whole)
	} else {
		sum.Add(a.Real)
	}
}

func (a Amount) Exact(integers bool) *wide.Real {
	sum := new(wide.Real)
	a.AddTo(sum, integers)
	return sum
}

// Gap is the distance from a value to a bound, relative to the larger of them.
func Gap(value, bound Amount) float64 {
	gap := bound.Real - value.Real
	if value.Whole != bound.Whole {
		gap = float64(bound.Whole - value.Whole)
	}
	if gap == 0 {
		return 0
	}
	return math.Abs(gap) / max(math.Abs(value.Real), math.Abs(bound.Real))
}

// ErrLooseBound is for a bound that is too large to be given, beside a value that is not.
var ErrLooseBound = fault.PastLimit("weights", "the bound is too large")

// Round gives a sum as an amount, if it fits one.
func Round(sum *wide.Real, integers bool, name string) (amount Amount, err error) {
	amount.Real = sum.Float()
	if !wide.IsFinite(amount.Real) {
		return amount, fault.PastLimit("weights", "the %s is past the largest float, about 1.8e308", name)
	}
	if !integers {
		return amount, nil
	}
	whole, fits := sum.Integer()
	if !fits {
		return amount, fault.TooLarge(name, amount.Real)
	}
	return Amount{amount.Real, whole}, nil
}

// Settle gives the answer its value and its bound, and aborts if either is too large.
func (a *Answer[P]) Settle(value, bound *wide.Real, integers bool) {
	var err error
	a.Value = fault.Must(Round(value, integers, "total weight"))
	a.Bound, err = Round(bound, integers, "bound")
	if err != nil {
		fault.Abort(fault.New(ErrLooseBound, "", "%v", err))
	}
}
