// Package prefetch asks the processor for memory ahead of its use. At a million elements the
// solvers wait on memory far more than they compute, and their queues say what comes next.
package prefetch

import "unsafe"

// At starts loading the cache line that holds *p.
func At[T any](p *T) { line(unsafe.Pointer(p)) }
