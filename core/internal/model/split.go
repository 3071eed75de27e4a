package model

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Split is the proof for two matroids.
type Split[W wide.Weight] struct {
	Shares []W
	Finer  []float64 // further layers of the shares, one after another
}

// AddShare adds all layers of an element's share.
func (s Split[W]) AddShare(sum *wide.Real, e int) {
	wide.AddTo(sum, s.Shares[e])
	for at := e; at < len(s.Finer); at += len(s.Shares) {
		sum.Add(s.Finer[at])
	}
}

// Gather gives element i the share of from[i].
func (s Split[W]) Gather(from []matroid.Element) Split[W] {
	gathered := Split[W]{Shares: Gather(s.Shares, from)}
	for at := 0; at < len(s.Finer); at += len(s.Shares) {
		gathered.Finer = append(gathered.Finer, Gather(s.Finer[at:], from)...)
	}
	return gathered
}

// Rounded adds up the layers in floats.
func (s Split[W]) Rounded() []float64 {
	rounded := Convert[float64](s.Shares)
	for at, share := range s.Finer {
		rounded[at%len(rounded)] += share
	}
	return rounded
}

// Gather is [matroid.Gather] for a list that may be nil, and then stays so.
func Gather[T any](values []T, indices []matroid.Element) []T {
	if values == nil {
		return nil
	}
	return matroid.Gather(values, indices)
}

// Convert copies numbers into another type. It keeps nil.
func Convert[To, From wide.Number](values []From) []To {
	if values == nil {
		return nil
	}
	converted := make([]To, len(values))
	for i, value := range values {
		converted[i] = To(value)
	}
	return converted
}

// Widen lists elements as a caller gets them, and never as nil.
func Widen(set []matroid.Element) []int64 {
	if set == nil {
		return []int64{}
	}
	return Convert[int64](set)
}
