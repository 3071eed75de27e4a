package main

// This file is the only one that reads or writes the caller's memory by address.

// #include "bridge.h"
import "C"

import (
	"slices"
	"unsafe"

	"matroidint/core"
)

const (
	// No array holds more than a few numbers for each of the most elements.
	maxCount       = 4 * core.MaxElements
	maxMatrixCount = 1 << 40
	maxStructSize  = 4096
)

// at returns the caller's object at an address that must not be NULL.
func at[T any](name string, address uintptr) *T {
	if address == 0 {
		check(invalid(name, "%s is NULL", name))
	}
	var object T
	if address%unsafe.Alignof(object) != 0 {
		check(invalid(name, "%s is not aligned to %d bytes", name, unsafe.Alignof(object)))
	}
	return *(**T)(unsafe.Pointer(&address))
}

// array views the caller's array. The view is not nil, and must not outlive the call.
func array[T any](name string, address uintptr, count int64) []T {
	return arrayUpTo[T](maxCount, name, address, count)
}

// matrix is [array] for one that may be as large as memory.
func matrix[T any](name string, address uintptr, count int64) []T {
	return arrayUpTo[T](maxMatrixCount, name, address, count)
}

// flags views bytes that must each be 0 or 1.
func flags(name string, address uintptr, count int64) []bool {
	var used uint8
	for _, flag := range matrix[uint8](name, address, count) {
		used |= flag
	}
	if used > 1 {
		check(invalid(name, "each byte of %s must be 0 or 1", name))
	}
	return matrix[bool](name, address, count)
}

func arrayUpTo[T any](most int64, name string, address uintptr, count int64) []T {
	switch {
	case count < 0:
		check(invalid(name, "the length of %s is negative: %d", name, count))
	case count > most:
		check(faultf(C.MI_ERROR_LIMIT, name, "the length of %s is %d, past the limit of %d", name, count, most))
	case count == 0:
		return []T{}
	}
	return unsafe.Slice(at[T](name, address), count)
}

// optionalArray is nil where the address is NULL.
func optionalArray[T any](name string, address uintptr, count int64) []T {
	if address == 0 {
		return nil
	}
	return array[T](name, address, count)
}

// elementCount checks a number of elements before anything is read by it.
func elementCount(n int64) int64 {
	must(core.Uniform(n, 0))
	return n
}

// word reads a pointer field as an integer, since it need not be a valid address.
func word[P any](field *P) uintptr { return *(*uintptr)(unsafe.Pointer(field)) }

// isInteger tells which of two fields, the int_ one or the real_ one, goes with a type of weight.
func isInteger[W core.Weight]() bool { return W(1)/2 == 0 }

// weightsAt is the address in that field.
func weightsAt[W core.Weight](ints **C.int64_t, reals **C.double) uintptr {
	if isInteger[W]() {
		return word(ints)
	}
	return word(reals)
}

func flagOf(condition bool) C.int64_t {
	if condition {
		return 1
	}
	return 0
}

// structBytes views a struct that starts with its size, which must be at least least.
func structBytes(name string, address, least uintptr) []byte {
	size := *at[uint64](name, address)
	if size < uint64(least) || size > maxStructSize || size%8 != 0 {
		check(invalid(name, "%s.struct_size is %d; initialise the struct with its MI_*_INIT macro", name, size))
	}
	return array[byte](name, address, int64(size))
}

// blankStruct is memory for a struct that the caller's pointers will fill. It is plain words, which
// the collector does not scan.
func blankStruct[T any]() *T {
	var layout T
	return (*T)(unsafe.Pointer(&make([]uint64, unsafe.Sizeof(layout)/8)[0]))
}

func bytesOf[T any](object *T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(object)), unsafe.Sizeof(*object))
}

// readStruct copies a struct of any version; fields that it lacks are zero.
func readStruct[T any](name string, address uintptr) *T {
	given, copied := structBytes(name, address, 8), blankStruct[T]()
	known := copy(bytesOf(copied), given)
	if slices.ContainsFunc(given[known:], func(b byte) bool { return b != 0 }) {
		check(invalid(name, "%s sets a field that this version of the library does not know", name))
	}
	return copied
}
