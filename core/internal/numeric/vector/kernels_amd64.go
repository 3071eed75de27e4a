package vector

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"matroidint/core/internal/numeric/wide"
)

func supported() Level {
	switch x86 := &cpu.X86; {
	case !x86.HasAVX2 || !x86.HasPOPCNT:
		return Portable
	case x86.HasAVX512F && x86.HasAVX512DQ:
		return AVX512
	}
	return AVX2
}

// The sum of these flags tells the assembly the type of the entries.
const isShort, isInteger = 1, 2

// priceBlocks does the whole blocks of [Price], and returns how many entries that was.
func priceBlocks[T Number](scan *Scan, entries []T, prices, values []float64) (done int) {
	blocks := len(entries) / Lanes
	if level == Portable || blocks == 0 {
		return 0
	}
	format := isInteger*Bit(wide.IsInteger[T]()) + isShort*Bit(unsafe.Sizeof(entries[0]) == unsafe.Sizeof(int32(0)))
	if level == AVX512 {
		pricex8(scan, unsafe.Pointer(&entries[0]), &prices[0], &values[0], blocks, format)
	} else {
		pricex4(scan, unsafe.Pointer(&entries[0]), &prices[0], &values[0], blocks, format)
	}
	return blocks * Lanes
}

// The names end in the number of values to a register: x4 is AVX2, and x8 is AVX-512.

//go:noescape
func pricex4(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks, format int)

//go:noescape
func markx4(values *float64, bound float64, marks *uint32, blocks int) (rest float64)

//go:noescape
func nthLanex4(lanes *[Lanes]float64, n int) (value float64)

//go:noescape
func distancesx4(norm Norm, point *float64, axes int, others, distances *float64, blocks int)

//go:noescape
func relaxx4(f *Frontier, costs *float64, base float64, row int64) (least float64, column int)

//go:noescape
func pricex8(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks, format int)

//go:noescape
func markx8(values *float64, bound float64, marks *uint32, blocks int) (rest float64)

//go:noescape
func nthLanex8(lanes *[Lanes]float64, n int) (value float64)

//go:noescape
func distancesx8(norm Norm, point *float64, axes int, others, distances *float64, blocks int)

//go:noescape
func relaxx8(f *Frontier, costs *float64, base float64, row int64) (least float64, column int)

// leastTwoBlocks serves both levels: its rows are too short to gain from AVX-512.
//
//go:noescape
func leastTwoBlocks(costs, prices *float64, n int) (least, second float64, column int)
