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
	gathered := Split[W]{Shares: matroid.Gather(s.Shares, from)}
	for at := 0; at < len(s.Finer); at += len(s.Shares) {
		gathered.Finer = append(gathered.Finer, matroid.Gather(s.Finer[at:], from)...)
	}
	return gathered
}

// Rounded adds up the layers in floats.
func (s Split[W]) Rounded() []float64 {
	rounded := wide.Convert[float64](s.Shares)
	for at, share := range s.Finer {
		rounded[at%len(rounded)] += share
	}
	return rounded
}

// Widen lists elements as a caller gets them, and never as nil.
func Widen(set []matroid.Element) []int64 {
	if set == nil {
		return []int64{}
	}
	return wide.Convert[int64](set)
}
