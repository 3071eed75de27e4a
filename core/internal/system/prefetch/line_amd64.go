package prefetch

import "unsafe"

//go:noescape
func line(p unsafe.Pointer)

//go:noescape
func twoLines(a, b unsafe.Pointer)

//go:noescape
func lines(start unsafe.Pointer, bytes uintptr)

//go:noescape
func scattered(start unsafe.Pointer, size uintptr, indices *int32, count int)
