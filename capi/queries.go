package main

// #include "bridge.h"
import "C"

import (
	"context"

	"matroidint/core"
)

//export matroidSize
func matroidSize(matroid, n uintptr) C.mi_status {
	return guard(func() { *at[int64]("n", n) = int64(matroidAt("matroid", matroid).Len()) })
}

//export matroidRank
func matroidRank(matroid, set uintptr, count int64, options, rank uintptr) C.mi_status {
	return guard(func() {
		answer := at[int64]("rank", rank)
		*answer = int64(must(matroidAt("matroid", matroid).Rank(contextAt(options), array[int64]("set", set, count))))
	})
}

//export matroidIndependent
func matroidIndependent(matroid, set uintptr, count int64, options, independent uintptr) C.mi_status {
	return guard(func() {
		answer := at[int64]("independent", independent)
		if must(matroidAt("matroid", matroid).IsIndependent(contextAt(options), array[int64]("set", set, count))) {
			*answer = 1
		} else {
			*answer = 0
		}
	})
}

type listing func(*core.Matroid, context.Context, []int64) ([]int64, error)

func list(question listing, matroid, set uintptr, count int64, options, out, outCount uintptr) C.mi_status {
	return guard(func() {
		length := at[int64]("out_count", outCount)
		answer := must(question(matroidAt("matroid", matroid), contextAt(options), array[int64]("set", set, count)))
		*length = int64(copy(array[int64]("out", out, int64(len(answer))), answer))
	})
}

//export matroidGreedy
func matroidGreedy(matroid, set uintptr, count int64, options, out, outCount uintptr) C.mi_status {
	return list((*core.Matroid).Greedy, matroid, set, count, options, out, outCount)
}

//export matroidClosure
func matroidClosure(matroid, set uintptr, count int64, options, out, outCount uintptr) C.mi_status {
	return list((*core.Matroid).Closure, matroid, set, count, options, out, outCount)
}

//export matroidCircuit
func matroidCircuit(matroid, set uintptr, count int64, options, out, outCount uintptr) C.mi_status {
	return list((*core.Matroid).Circuit, matroid, set, count, options, out, outCount)
}
