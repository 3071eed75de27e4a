package core

import (
	"context"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// MaxElements is the largest ground set.
const MaxElements = matroid.MaxElements

// Matroid is an immutable matroid on the elements 0 to Len()-1. It is safe for concurrent use if
// its callbacks are. Sets are lists of distinct elements.
type Matroid struct {
	inner        matroid.Matroid
	depth, parts int // of the tree of operations that built it
}

// Len returns the number of elements.
func (m *Matroid) Len() int {
	if m.check() != nil {
		return 0
	}
	return m.inner.Len()
}

func (m *Matroid) check() error {
	if m == nil || m.inner == nil {
		return fault.Invalid("matroid", "the matroid is nil or did not come from a constructor")
	}
	return nil
}

// ask checks a set and puts a question about it.
func ask[T any](ctx context.Context, m *Matroid, set []int64, question func(matroid.Matroid, *matroid.Meter, []matroid.Element) T) (answer T, err error) {
	if err := m.check(); err != nil {
		return answer, err
	}
	c := call.New(ctx, 0)
	err = c.Run(m.Len(), queryBytesPerElement, func() {
		answer = question(m.inner, c.Meters[0], fault.Must(matroid.CheckSet("set", "the set", m.Len(), set)))
	})
	return answer, err
}

// Rank returns the size of a largest independent subset of set.
func (m *Matroid) Rank(ctx context.Context, set []int64) (int, error) {
	return ask(ctx, m, set, matroid.Rank)
}

// IsIndependent reports whether set is independent.
func (m *Matroid) IsIndependent(ctx context.Context, set []int64) (bool, error) {
	return ask(ctx, m, set, matroid.Independent)
}

// Greedy returns, in order, the elements that the ones before them do not span. On elements
// sorted by decreasing positive weight, that is a heaviest independent set.
func (m *Matroid) Greedy(ctx context.Context, order []int64) ([]int64, error) {
	chosen, err := ask(ctx, m, order, matroid.Matroid.Greedy)
	return model.Widen(chosen), err
}

// Closure returns, in increasing order, the elements that set spans.
func (m *Matroid) Closure(ctx context.Context, set []int64) ([]int64, error) {
	closure, err := ask(ctx, m, set, matroid.Closure)
	return model.Widen(closure), err
}

// Circuit returns, in increasing order, a minimal dependent subset of set. It is empty if set is
// independent.
func (m *Matroid) Circuit(ctx context.Context, set []int64) ([]int64, error) {
	circuit, err := ask(ctx, m, set, matroid.Circuit)
	slices.Sort(circuit)
	return model.Widen(circuit), err
}
