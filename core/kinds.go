package core

import (
	"math/big"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/kinds/linear"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Upper estimates of a matroid's memory: for each number of its input, and for each element of an operation's parts.
// A laminar matroid needs far less for an element than for a number.
const bytesPerNumber, bytesPerPart, elementsPerNumber = 40, 24, 8

// build makes a matroid from so many numbers of input, if there is memory for it.
func build[M matroid.Matroid](numbers int, construct func() (M, error)) (*Matroid, error) {
	if err := memory.Check("the matroid", bytesPerNumber*float64(numbers)); err != nil {
		return nil, err
	}
	inner, err := construct()
	if err != nil {
		return nil, err
	}
	return &Matroid{inner: inner}, nil
}

// Uniform allows any set of at most rank of its n elements.
func Uniform(n, rank int64) (*Matroid, error) {
	return build(0, func() (kinds.Uniform, error) { return kinds.NewUniform(n, rank) })
}

// Partition puts element e in block blocks[e] and limits how many a set takes from each block.
// Given one capacity, every block has it and ids may be any numbers. Otherwise ids index capacities.
func Partition(blocks, capacities []int64) (*Matroid, error) {
	return build(len(blocks), func() (*kinds.Partition, error) { return kinds.NewPartition(blocks, capacities) })
}

// Graphic allows the forests of the multigraph in which edge e joins ends[2e] and ends[2e+1].
// Vertex ids may be any numbers.
func Graphic(ends []int64) (*Matroid, error) {
	return build(len(ends), func() (*kinds.Graphic, error) { return kinds.NewGraphic(ends) })
}

// Laminar takes at most capacities[i] elements from set i, which is members[starts[i]:starts[i+1]].
// Any two sets must be nested or disjoint. With minimums, which may be nil, a set is independent if
// it can be extended to one that also has at least minimums[i] from each set i.
func Laminar(n int64, starts, members, capacities, minimums []int64) (*Matroid, error) {
	return build(int(min(n, MaxElements))/elementsPerNumber+len(starts), func() (matroid.Matroid, error) {
		return kinds.NewLaminar(n, starts, members, capacities, minimums)
	})
}

// Transversal allows the sets whose elements can each take a different slot. Those of element e
// are slots[starts[e]:starts[e+1]], and may be any numbers.
func Transversal(starts, slots []int64) (*Matroid, error) {
	return build(len(starts)+len(slots), func() (*kinds.Transversal, error) { return kinds.NewTransversal(starts, slots) })
}

// Field is a prime below 2^31, [Rational] or [Real].
type Field int64

const (
	// Rational takes entries exactly. It works modulo a 62-bit prime drawn from a hash of the
	// matrix: a set called independent always is, and one called dependent is wrongly so with a
	// probability below 1e-18 for each bit of the set's determinant.
	Rational Field = linear.Rational
	// Real scales each column to length 1. A set within 1e-13 of dependent is dependent, one
	// beyond 1e-11 is independent, and one between is an [ErrNumerical] if it matters.
	Real Field = linear.Real
)

// Matrix holds column j as the entries Starts[j] to Starts[j+1]-1 of Rows and of one of the three
// lists of values. Row ids may be any numbers. Entries in the same place add up.
type Matrix struct {
	Starts, Rows []int64
	Ints         []int64
	Floats       []float64
	Fractions    []*big.Rat
}

// Linear allows the linearly independent sets of columns. Work on a basis of r columns with m
// rows takes r * m numbers, or bits over GF(2). Sparse columns over an odd prime or the rationals take
// only their fill.
func Linear(matrix Matrix, field Field) (*Matroid, error) {
	return build(len(matrix.Starts)+len(matrix.Rows), func() (*kinds.Linear, error) {
		return kinds.NewLinear(linear.Matrix(matrix), int64(field))
	})
}

// Callbacks define a matroid; at least one must be set. They run on the calling goroutine, and may
// change but not keep their argument. An error from one ends the call that asked.
type Callbacks struct {
	Independent func(set []int64) (bool, error)
	Rank        func(set []int64) (int64, error)
}

// Oracle is the matroid on n elements that callbacks define.
func Oracle(n int64, callbacks Callbacks) (*Matroid, error) {
	return build(0, func() (*kinds.Oracle, error) { return kinds.NewOracle(n, callbacks.Independent, callbacks.Rank) })
}

// State is an independent set that a user maintains, so that no whole set is ever passed. It
// starts empty. An error ends the call that asked.
type State interface {
	// CanAdd reports whether the set stays independent with e, which is not in it.
	CanAdd(e int64) (bool, error)
	// Add is given only an element that can be added, and Remove only a member.
	Add(e int64) error
	Remove(e int64) error
	// Circuit is given an element that cannot be added. It lists the members whose removal would
	// let it in, and may list e too.
	Circuit(e int64) ([]int64, error)
	// Close is the last call, and is made however the work ends.
	Close()
}

// Backtracker is an independent set that a user maintains, and that only grows or takes back its latest
// addition. It starts empty. An error ends the call that asked.
type Backtracker interface {
	// TryAdd adds e, which is not in the set, if the set stays independent. It reports whether it did.
	TryAdd(e int64) (added bool, err error)
	// Undo takes back the latest addition that still stands. There always is one.
	Undo() error
	// Close is the last call, and is made however the work ends. The set need not be empty by then.
	Close()
}

// Backtracking is the matroid on n elements whose sets open makes. One call may open several.
func Backtracking(n int64, open func() (Backtracker, error)) (*Matroid, error) {
	if open == nil {
		return nil, fault.Invalid("open", "a backtracking matroid needs a function that opens its state")
	}
	return build(0, func() (*kinds.Backtracking, error) {
		return kinds.NewBacktracking(n, func() (kinds.Backtracker, error) { return open() })
	})
}

// Incremental is the matroid on n elements whose sets open makes. One call may open several.
func Incremental(n int64, open func() (State, error)) (*Matroid, error) {
	if open == nil {
		return nil, fault.Invalid("open", "an incremental matroid needs a function that opens its state")
	}
	return build(0, func() (*kinds.Incremental, error) {
		return kinds.NewIncremental(n, func() (kinds.State, error) { return open() })
	})
}
