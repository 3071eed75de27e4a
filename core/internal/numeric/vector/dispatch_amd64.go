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

// priceBlocks does the whole blocks of [Price], and returns how many entries that was.
func priceBlocks[T Number](scan *Scan, entries []T, prices, values []float64) (done int) {
	blocks := len(entries) / Lanes
	if level == Portable || blocks == 0 {
		return 0
	}
	start, isWidest := unsafe.Pointer(&entries[0]), level == AVX512
	isInteger, isShort := wide.IsInteger[T](), unsafe.Sizeof(entries[0]) == unsafe.Sizeof(int32(0))
	switch {
	case isInteger && isShort && isWidest:
		priceInt32x8(scan, start, &prices[0], &values[0], blocks)
	case isInteger && isShort:
		priceInt32x4(scan, start, &prices[0], &values[0], blocks)
	case isInteger && isWidest:
		priceInt64x8(scan, start, &prices[0], &values[0], blocks)
	case isInteger:
		priceInt64x4(scan, start, &prices[0], &values[0], blocks)
	case isShort && isWidest:
		priceFloat32x8(scan, start, &prices[0], &values[0], blocks)
	case isShort:
		priceFloat32x4(scan, start, &prices[0], &values[0], blocks)
	case isWidest:
		priceFloat64x8(scan, start, &prices[0], &values[0], blocks)
	default:
		priceFloat64x4(scan, start, &prices[0], &values[0], blocks)
	}
	return blocks * Lanes
}

func markBlocks(values []float64, bound float64, marks []uint32) float64 {
	if level == AVX512 {
		return markx8(&values[0], bound, &marks[0], len(marks))
	}
	return markx4(&values[0], bound, &marks[0], len(marks))
}

func nthLane(lanes *[Lanes]float64, n int) float64 {
	if level == AVX512 {
		return nthLanex8(lanes, n)
	}
	return nthLanex4(lanes, n)
}

func distanceBlocks(norm Norm, point, others, distances []float64) {
	if level == AVX512 {
		distancesx8(norm, &point[0], len(point), &others[0], &distances[0], len(distances)/Lanes)
	} else {
		distancesx4(norm, &point[0], len(point), &others[0], &distances[0], len(distances)/Lanes)
	}
}

func relaxBlocks(f *Frontier, costs []float64, base float64, row int64) (float64, int) {
	if level == AVX512 {
		return relaxx8(f, &costs[0], base, row)
	}
	return relaxx4(f, &costs[0], base, row)
}
