package core

import (
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

const (
	// Each level is a frame of the stack.
	maxDepth = 1000
	// A matroid may be used twice in one operation, so its parts can double with each level.
	maxParts = 10_000_000
)

// derive builds a matroid from parts, which it shares.
func derive(construct func(parts []matroid.Matroid) matroid.Matroid, parts ...*Matroid) (*Matroid, error) {
	derived, inner, elements := &Matroid{}, make([]matroid.Matroid, len(parts)), 0.0
	for i, part := range parts {
		if err := part.check(); err != nil {
			return nil, err
		}
		inner[i], derived.depth, elements = part.inner, max(derived.depth, part.depth+1), elements+float64(part.Len())
		derived.parts += part.parts + 1
	}
	if derived.depth > maxDepth || derived.parts > maxParts {
		return nil, fault.PastLimit("parts", "operations on matroids may nest at most %d deep and combine at most %d parts", maxDepth, maxParts)
	}
	if err := memory.Check("the matroid", bytesPerPart*elements); err != nil {
		return nil, err
	}
	if err := fault.Catch(func() { derived.inner = construct(inner) }); err != nil {
		return nil, err
	}
	return derived, nil
}

// Restrict returns the matroid whose element i is kept[i]. It deletes the rest, and may reorder.
func (m *Matroid) Restrict(kept []int64) (*Matroid, error) {
	return derive(func(parts []matroid.Matroid) matroid.Matroid {
		return kinds.NewMinor(parts[0], fault.Must(matroid.CheckSet("kept", "the kept set", m.Len(), kept)), nil)
	}, m)
}

// Contract returns the matroid on the other elements, in order, in which a set is independent if
// it still is together with a base of contracted.
func (m *Matroid) Contract(contracted []int64) (*Matroid, error) {
	return derive(func(parts []matroid.Matroid) matroid.Matroid {
		set := fault.Must(matroid.CheckSet("contracted", "the contracted set", m.Len(), contracted))
		return kinds.NewMinor(parts[0], matroid.Complement(m.Len(), set), set)
	}, m)
}

// Truncate returns the matroid of the independent sets of at most rank elements.
func (m *Matroid) Truncate(rank int64) (*Matroid, error) {
	if rank < 0 {
		return nil, fault.Invalid("rank", "the rank is negative: %d", fault.Value(rank))
	}
	return derive(func(parts []matroid.Matroid) matroid.Matroid {
		return kinds.NewTruncation(parts[0], int(min(rank, MaxElements)))
	}, m)
}

// Dual returns the matroid whose bases are the complements of this one's.
func (m *Matroid) Dual() (*Matroid, error) {
	return derive(func(parts []matroid.Matroid) matroid.Matroid { return kinds.NewDual(parts[0]) }, m)
}

// DirectSum sets matroids side by side: the elements of each follow those of the one before.
func DirectSum(parts ...*Matroid) (*Matroid, error) {
	n := int64(0)
	for _, part := range parts {
		n += int64(part.Len())
	}
	if err := matroid.CheckLen(n); err != nil {
		return nil, err
	}
	return derive(func(parts []matroid.Matroid) matroid.Matroid { return kinds.NewSum(parts) }, parts...)
}

// Union allows the sets that can be divided into one independent set of each part. The parts
// share one ground set.
func Union(parts ...*Matroid) (*Matroid, error) {
	if len(parts) == 0 {
		return nil, fault.Invalid("parts", "a union needs at least one matroid")
	}
	return derive(func(parts []matroid.Matroid) matroid.Matroid {
		for i, part := range parts {
			if part.Len() != parts[0].Len() {
				fault.Abort(fault.Invalid("parts", "the ground sets differ: matroid 0 has %d elements and matroid %d has %d",
					fault.Limit(parts[0].Len()), fault.Item(i), fault.Value(part.Len())))
			}
		}
		return kinds.NewUnion(parts)
	}, parts...)
}
