package vector

import "unsafe"

// The names end in the number of values to a register: x4 is AVX2, and x8 is AVX-512.

//go:noescape
func priceFloat64x4(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceFloat32x4(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceInt64x4(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceInt32x4(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func markx4(values *float64, bound float64, marks *uint32, blocks int) (rest float64)

//go:noescape
func nthLanex4(lanes *[Lanes]float64, n int) (value float64)

//go:noescape
func distancesx4(norm Norm, point *float64, axes int, others, distances *float64, blocks int)

//go:noescape
func relaxx4(f *Frontier, costs *float64, base float64, row int64) (least float64, column int)

//go:noescape
func priceFloat64x8(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceFloat32x8(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceInt64x8(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

//go:noescape
func priceInt32x8(scan *Scan, entries unsafe.Pointer, prices, values *float64, blocks int)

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
