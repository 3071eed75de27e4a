package main

// #include "bridge.h"
import "C"

import (
	"math/big"
	"regexp"
	"unsafe"

	"matroidint/core"
)

//export uniformNew
func uniformNew(n, rank int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return core.Uniform(n, rank) })
}

//export partitionNew
func partitionNew(blocks uintptr, n int64, capacities uintptr, capacityCount int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return core.Partition(array[int64]("blocks", blocks, elementCount(n)), array[int64]("capacities", capacities, capacityCount))
	})
}

//export graphicNew
func graphicNew(ends uintptr, n int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return core.Graphic(array[int64]("ends", ends, 2*elementCount(n))) })
}

// packed views the starts of so many lists, and their entries.
func packed(name string, starts uintptr, lists int64, entries uintptr) ([]int64, []int64) {
	bounds := array[int64]("starts", starts, elementCount(lists)+1)
	return bounds, array[int64](name, entries, bounds[lists])
}

//export laminarNew
func laminarNew(n int64, starts, members, capacities, minimums uintptr, sets int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		bounds, entries := packed("members", starts, sets, members)
		return core.Laminar(n, bounds, entries, array[int64]("capacities", capacities, sets), optionalArray[int64]("minimums", minimums, sets))
	})
}

//export transversalNew
func transversalNew(starts, slots uintptr, n int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return core.Transversal(packed("slots", starts, n, slots)) })
}

//export linearNew
func linearNew(matrix uintptr, field int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		given := readStruct[C.mi_matrix]("matrix", matrix)
		var m core.Matrix
		m.Starts, m.Rows = packed("rows", word(&given.starts), int64(given.columns), word(&given.rows))
		count := int64(len(m.Rows))
		m.Ints = optionalArray[int64]("int_values", word(&given.int_values), count)
		m.Floats = optionalArray[float64]("real_values", word(&given.real_values), count)
		for _, text := range optionalArray[uintptr]("text_values", word(&given.text_values), count) {
			m.Fractions = append(m.Fractions, fractionAt(text))
		}
		return core.Linear(m, core.Field(field))
	})
}

// fractionSyntax has no exponent, with which a few characters could ask for any amount of memory.
var fractionSyntax = regexp.MustCompile(`^([-+]?[0-9]+)(?:/([0-9]*[1-9][0-9]*))?$`)

func fractionAt(address uintptr) *big.Rat {
	text := C.GoString((*C.char)(unsafe.Pointer(at[byte]("text_values", address))))
	parts := fractionSyntax.FindStringSubmatch(text)
	if parts == nil {
		check(invalid("text_values", "the matrix entry %.40q is not an integer or a fraction", text))
	}
	numerator, _ := new(big.Int).SetString(parts[1], 10)
	denominator, isFraction := new(big.Int).SetString(parts[2], 10)
	if !isFraction {
		return new(big.Rat).SetInt(numerator)
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

//export incrementalNew
func incrementalNew(n int64, callbacks, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return core.Incremental(n, incrementalOf(readStruct[C.mi_incremental]("callbacks", callbacks)))
	})
}

//export backtrackingNew
func backtrackingNew(n int64, callbacks, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return core.Backtracking(n, backtrackingOf(readStruct[C.mi_backtracking]("callbacks", callbacks)))
	})
}

//export oracleNew
func oracleNew(n int64, oracle, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return core.Oracle(n, callbacksOf(readStruct[C.mi_oracle]("oracle", oracle)))
	})
}

//export restrictionNew
func restrictionNew(matroid, kept uintptr, count int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return matroidAt("matroid", matroid).Restrict(array[int64]("kept", kept, count))
	})
}

//export contractionNew
func contractionNew(matroid, contracted uintptr, count int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) {
		return matroidAt("matroid", matroid).Contract(array[int64]("contracted", contracted, count))
	})
}

//export truncationNew
func truncationNew(matroid uintptr, rank int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return matroidAt("matroid", matroid).Truncate(rank) })
}

//export dualNew
func dualNew(matroid, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return matroidAt("matroid", matroid).Dual() })
}

func partsAt(parts uintptr, count int64) (matroids []*core.Matroid) {
	for _, handle := range array[uintptr]("parts", parts, count) {
		matroids = append(matroids, matroidAt("parts", handle))
	}
	return matroids
}

//export directSumNew
func directSumNew(parts uintptr, count int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return core.DirectSum(partsAt(parts, count)...) })
}

//export unionNew
func unionNew(parts uintptr, count int64, out uintptr) C.mi_status {
	return construct(out, func() (*core.Matroid, error) { return core.Union(partsAt(parts, count)...) })
}

//export matroidFree
func matroidFree(matroid uintptr) C.mi_status { return destroy[*core.Matroid]("matroid", matroid) }
