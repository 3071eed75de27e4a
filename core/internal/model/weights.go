package model

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Weights reads the weights of elements or of a table's entries, whatever their type.
type Weights interface {
	Count() int64
	AreIntegers() bool
	Of(e int64) Amount
	// Merit orders the elements from the worst weight to the best.
	Merit(e int64) int64
	// Sample sorts every so many of the merits above one number and up to another.
	Sample(meter *matroid.Meter, above, most int64) []int64
}

// Numbers is the [Weights] in a slice.
type Numbers[T wide.Number] struct {
	Values   []T // nil for all ones
	Len      int64
	Minimize bool
	Place    func(e int64) int64 // among the values; nil where that is e
}

func (n Numbers[T]) Count() int64        { return n.Len }
func (n Numbers[T]) AreIntegers() bool   { return wide.IsInteger[T]() }
func (n Numbers[T]) Of(e int64) Amount   { return AmountOf(n.At(n.PlaceOf(e))) }
func (n Numbers[T]) Merit(e int64) int64 { return Merit(n.At(n.PlaceOf(e)), n.Minimize) }

func (n Numbers[T]) PlaceOf(e int64) int64 {
	if n.Place == nil {
		return e
	}
	return n.Place(e)
}

func (n Numbers[T]) At(place int64) T {
	if n.Values == nil {
		return 1
	}
	return n.Values[place]
}

// Merit is a weight's place in the order from the worst to the best.
func Merit[T wide.Number](weight T, minimize bool) int64 {
	own := int64(weight)
	if !wide.IsInteger[T]() {
		own = int64(math.Float64bits(float64(weight) + 0))
		own ^= own >> 63 & math.MaxInt64
	}
	if minimize {
		return ^own
	}
	return own
}

// sampleSize is enough for the sample's median to halve the merits almost exactly.
const sampleSize = 256

func (n Numbers[T]) Sample(meter *matroid.Meter, above, most int64) (sample []int64) {
	seen, stride := 0, 1
	for _, value := range n.Values {
		meter.Spend(1)
		own := Merit(value, n.Minimize)
		if own <= above || own > most {
			continue
		}
		if seen&(stride-1) == 0 {
			sample = append(sample, own)
		}
		seen++
		if len(sample) == 2*sampleSize {
			for i := range sampleSize {
				sample[i] = sample[2*i]
			}
			sample, stride = sample[:sampleSize], 2*stride
		}
	}
	slices.Sort(sample)
	return sample
}

// Total is the exact weight of a set.
func Total(weights Weights, set []int64) *wide.Real {
	sum := new(wide.Real)
	for _, e := range set {
		weights.Of(e).AddTo(sum, weights.AreIntegers())
	}
	return sum
}
