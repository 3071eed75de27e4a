package forecast

import (
	"math"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// sorter puts the elements in the order of their values, near enough.
type sorter struct {
	elements     []matroid.Element
	values       []float64 // in that order
	words, spare []order.Word
}

func newSorter(n int) sorter {
	return sorter{make([]matroid.Element, n), make([]float64, n), make([]order.Word, n), make([]order.Word, n)}
}

// sort values each element at its weight less what is asked. What matters most are differences of a small
// part of scale near the centre. Values that all lie within a few scales take one pass less.
func (s *sorter) sort(meter *matroid.Meter, weights, asked []float64, centre, scale float64) {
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
			s.words[e] = order.Pack(uint64(int64((highest-(weight-asked[e]))*perUnit)), int32(e))
		}
		s.words, s.spare = order.Sort(meter, s.words, s.spare, evenBits)
		for place, word := range s.words {
			s.elements[place], s.values[place] = word.Element(), highest-unit*float64(int64(word.Key()))
		}
		return
	}
	for e, weight := range weights {
		bits := math.Float32bits(float32(centre - (weight - asked[e])))
		s.words[e] = order.Pack(uint64(bits^(uint32(int32(bits)>>(floatBits-1))|1<<(floatBits-1))), int32(e))
	}
	s.words, s.spare = order.Sort(meter, s.words, s.spare, floatBits)
	for place, word := range s.words {
		s.elements[place], s.values[place] = word.Element(), weights[word.Element()]-asked[word.Element()]
	}
}
