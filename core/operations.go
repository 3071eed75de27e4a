package core

import (
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/memory"
)

// MaxDepth bounds how deeply operations on matroids may nest.
const MaxDepth = 1000

// derive builds a matroid from parts, which it shares.
func derive(construct func(parts []matroid.Matroid) matroid.Matroid, parts ...*Matroid) (*Matroid, error) {
	derived, inner, elements := &Matroid{}, make([]matroid.Matroid, len(parts)), 0.0
	for i, part := range parts {
		if err := part.check(); err != nil {
			return nil, err
		}
		inner[i], derived.depth, elements = part.inner, max(derived.depth, part.depth+1), elements+float64(part.Len())
	}
	if derived.depth > MaxDepth {
		return nil, matroid.Errorf(ErrLimit, "operations on matroids may nest at most %d deep", MaxDepth)
	}
	if err := memory.Check("the matroid", 24*elements); err != nil {
		return nil, err
	}
	if err := matroid.Catch(func() { derived.inner = construct(inner) }); err != nil {
		return nil, err
	}
	return derived, nil
}

// Restrict returns the matroid whose element i is kept[i]. It deletes the rest, and may reorder.
func (m *Matroid) Restrict(kept []int64) (*Matroid, error) {
	return derive(func(parts []matroid.Matroid) matroid.Matroid {
		return kinds.NewMinor(parts[0], must(matroid.CheckSet("the kept set", m.Len(), kept)), nil)
	}, m)
}
