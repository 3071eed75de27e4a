package vector

import "math"

// Norm says how differences of coordinates make a distance. The assembly knows the values.
type Norm int

const (
	Squares Norm = iota
	RootOfSquares
	HalfOfSquares
	Magnitudes
)

// Distances writes the distance from a point to each of others, which come in whole blocks: the
// first coordinates of a block's points, then their second coordinates, and so on.
func Distances(norm Norm, point, others, distances []float64) {
	others = others[:len(point)*len(distances)]
	switch {
	case level == AVX512 && len(others) > 0:
		distancesx8(norm, &point[0], len(point), &others[0], &distances[0], len(distances)/Lanes)
	case level == AVX2 && len(others) > 0:
		distancesx4(norm, &point[0], len(point), &others[0], &distances[0], len(distances)/Lanes)
	default:
		for j := range distances {
			distances[j] = Distance(norm, point, others, j)
		}
	}
}

// Distance is one entry of [Distances].
func Distance(norm Norm, point, others []float64, j int) (sum float64) {
	first := j/Lanes*Lanes*len(point) + j%Lanes
	for axis, own := range point {
		difference := others[first+axis*Lanes] - own
		sum += norm.Term(difference)
	}
	return norm.Finish(sum)
}

// Term is what one coordinate adds to the sum.
func (norm Norm) Term(difference float64) float64 {
	if norm == Magnitudes {
		return math.Abs(difference)
	}
	return float64(difference * difference) // the conversion forbids a fused multiply-add
}

// Finish turns the sum into a distance.
func (norm Norm) Finish(sum float64) float64 {
	switch norm {
	case RootOfSquares:
		return math.Sqrt(sum)
	case HalfOfSquares:
		return float64(sum * 0.5)
	}
	return sum
}
