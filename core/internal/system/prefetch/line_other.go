//go:build !amd64

package prefetch

import "unsafe"

func line(unsafe.Pointer)                            {}
func twoLines(_, _ unsafe.Pointer)                   {}
func lines(unsafe.Pointer, uintptr)                  {}
func scattered(unsafe.Pointer, uintptr, *int32, int) {}
