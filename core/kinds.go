package core

import (
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/memory"
)

// build makes a matroid from so many numbers of input, if there is memory for it.
func build[M matroid.Matroid](numbers int, construct func() (M, error)) (*Matroid, error) {
	if err := memory.Check("the matroid", 40*float64(numbers)); err != nil {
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
