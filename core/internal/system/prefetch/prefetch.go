// Package prefetch asks the processor for memory ahead of its use. At a million elements the
// solvers wait on memory far more than they compute, and their queues say what comes next.
package prefetch

import "unsafe"

// At starts loading the cache line that holds *p.
func At[T any](p *T) { line(unsafe.Pointer(p)) }

// Two is [At] for two places, in one call.
func Two[A, B any](a *A, b *B) { twoLines(unsafe.Pointer(a), unsafe.Pointer(b)) }

// Span starts loading all of a slice that is not empty.
func Span[T any](values []T) {
	lines(unsafe.Pointer(&values[0]), uintptr(len(values))*unsafe.Sizeof(values[0]))
}

// Each starts loading values[i] for each of the indices, which are not checked and need not be.
func Each[T any](values []T, indices []int32) {
	if len(values) > 0 && len(indices) > 0 {
		scattered(unsafe.Pointer(&values[0]), unsafe.Sizeof(values[0]), &indices[0], len(indices))
	}
}
