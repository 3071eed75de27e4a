package main

// #include "bridge.h"
import "C"

import (
	"context"
	"errors"
	"unsafe"

	"matroidint/core"
)

//export availableMemory
func availableMemory(bytes uintptr) C.mi_status {
	return guard(func() { *at[int64]("bytes", bytes) = core.AvailableMemory() })
}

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
		*answer = int64(flagOf(must(matroidAt("matroid", matroid).IsIndependent(contextAt(options), array[int64]("set", set, count)))))
	})
}

type listing func(*core.Matroid, context.Context, []int64) ([]int64, error)

func list(question listing, matroid, set uintptr, count int64, options, out, outCount uintptr) C.mi_status {
	return guard(func() {
		length := at[int64]("out_count", outCount)
		answer := must(question(matroidAt("matroid", matroid), contextAt(options), array[int64]("set", set, count)))
		*length = deliver("out", out, answer)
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

//export matroidCheck
func matroidCheck(matroid uintptr, seed uint64, trials int64, options, violation uintptr) C.mi_status {
	return guard(func() {
		var out *C.mi_violation
		if violation != 0 {
			structBytes("violation", violation, unsafe.Offsetof(out.axiom)+8)
			out = at[C.mi_violation]("violation", violation)
			out.axiom, out.first_count, out.second_count = 0, 0, 0
		}
		err := matroidAt("matroid", matroid).Check(contextAt(options), seed, int(trials))
		if found := (*core.Violation)(nil); errors.As(err, &found) && out != nil {
			out.first_count = C.int64_t(deliver("violation.first", word(&out.first), found.First))
			out.second_count = C.int64_t(deliver("violation.second", word(&out.second), found.Second))
			out.axiom = C.int64_t(found.Axiom)
		}
		check(err)
	})
}

//export stableSet
func stableSet(first, second, firstScores, secondScores uintptr, n int64, options, out, outCount uintptr) C.mi_status {
	return guard(func() {
		length := at[int64]("out_count", outCount)
		*length = deliver("out", out, must(core.StableSet(contextAt(options),
			matroidAt("first", first), matroidAt("second", second),
			array[float64]("first_scores", firstScores, n), array[float64]("second_scores", secondScores, n))))
	})
}

// deliver copies a list to the caller's array, and returns its length.
func deliver(name string, out uintptr, list []int64) int64 {
	return int64(copy(array[int64](name, out, int64(len(list))), list))
}
