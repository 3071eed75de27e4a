package main

// #include "bridge.h"
import "C"

import "matroidint/core"

func construct(out uintptr, build func() (*core.Matroid, error)) C.mi_status {
	return guard(func() {
		handle := at[uintptr]("out", out)
		*handle = 0
		*handle = register(must(build()))
	})
}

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

//export matroidFree
func matroidFree(matroid uintptr) C.mi_status {
	return guard(func() {
		if matroid != 0 {
			unregister[*core.Matroid]("matroid", matroid)
		}
	})
}
