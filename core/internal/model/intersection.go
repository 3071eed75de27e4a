package model

import (
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

// Intersection is core.Problem. Its size may also be [matroid.AnySize] or [matroid.MaxSize].
type Intersection[W wide.Weight] struct {
	Matroids [2]matroid.Matroid
	Weights  []W // nil for all ones
	Size     int64
	Minimize bool
}

func (p Intersection[W]) Len() int { return p.Matroids[0].Len() }
func (p Intersection[W]) Costs() matroid.Costs {
	return p.Matroids[0].Costs().Max(p.Matroids[1].Costs())
}
func (p Intersection[W]) IsSized() bool { return p.Size != matroid.AnySize }

// Counts reports whether the objective is the size itself.
func (p Intersection[W]) Counts() bool { return p.Weights == nil && !p.Minimize && !p.IsSized() }

// AllWeights is never nil.
func (p Intersection[W]) AllWeights() []W {
	if p.Weights == nil {
		return slices.Repeat([]W{1}, p.Len())
	}
	return p.Weights
}

// Sign makes weights to be maximised of the problem's own.
func Sign(minimize bool) float64 {
	if minimize {
		return -1
	}
	return 1
}
