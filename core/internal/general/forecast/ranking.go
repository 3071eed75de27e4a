package forecast

import (
	"math"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// ranking puts the elements in the order of their values, near enough.
type ranking struct {
	elements     []matroid.Element
	values       []float64 // in that order
	words, spare []order.Word
}

func newRanking(n int) ranking {
	return ranking{make([]matroid.Element, n), make([]float64, n), make([]order.Word, n), make([]order.Word, n)}
}

// sort values each element at its weight less what is asked. What matters most are differences of a small
// part of scale near the centre. Values that all lie within a few scales take one pass less.
func (r *ranking) sort(meter *matroid.Meter, weights, asked []float64, centre, scale float64) {
	const evenBits, evenScales = 22, 64
	highest, lowest := math.Inf(-1), math.Inf(1)
	for e, weight := range weights {
		if value := weight - asked[e]; value > highest {
			highest = value
		}
		if value := weight - asked[e]; value < lowest {
			lowest = value
		}
	}
	if unit := (highest - lowest) / (1<<evenBits - 1); unit > 0 && highest-lowest <= evenScales*scale {
		perUnit := 1 / unit
		for e, weight := range weights {
			r.words[e] = order.Pack(uint64(int64((highest-(weight-asked[e]))*perUnit)), int32(e))
		}
		r.words, r.spare = order.Sort(meter, r.words, r.spare, evenBits)
		for place, word := range r.words {
			r.elements[place], r.values[place] = word.Element(), highest-unit*float64(int64(word.Key()))
		}
		return
	}
	for e, weight := range weights {
		bits := math.Float32bits(float32(centre - (weight - asked[e])))
		r.words[e] = order.Pack(uint64(bits^(uint32(int32(bits)>>31)|1<<31)), int32(e))
	}
	r.words, r.spare = order.Sort(meter, r.words, r.spare, 32)
	for place, word := range r.words {
		r.elements[place], r.values[place] = word.Element(), weights[word.Element()]-asked[word.Element()]
	}
}
