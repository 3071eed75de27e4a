// Package vector holds the inner loops of the bipartite solver, in portable Go and in AVX2 and
// AVX-512 assembly. Every version does the same arithmetic in the same order, so all give the same
// bits, and the choice among them changes only the time.
package vector

import (
	"math"

	"matroidint/core/internal/numeric/wide"
)

// Lanes is the number of entries in a block. Entry j of a row belongs to lane j mod Lanes.
const Lanes = 32

// Number is a type that a matrix may be stored in.
type Number = wide.Number

// Level is an instruction set.
type Level int

const (
	Portable Level = iota
	AVX2
	AVX512
)

// level is the one in use. Only tests change it.
var level = supported()

// EachLevel calls test once under every level that this processor has, the portable one first.
func EachLevel(test func(Level)) {
	defer func(before Level) { level = before }(level)
	for level = Portable; level <= supported(); level++ {
		test(level)
	}
}

var infinity = math.Inf(1)
