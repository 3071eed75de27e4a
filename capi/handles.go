package main

// #include "bridge.h"
import "C"

import (
	"cmp"
	"sync"

	"matroidint/core"
)

// Handles are serial numbers, never addresses and never reused, so a stale one is always caught.
// They start far above the small integers that a mistaken call might pass.
var registry = struct {
	sync.RWMutex
	last    uintptr
	objects map[uintptr]any
}{last: 0x4d49 << 48, objects: map[uintptr]any{}}

func register(object any) uintptr {
	registry.Lock()
	defer registry.Unlock()
	registry.last += 8
	registry.objects[registry.last] = object
	return registry.last
}

// spelledOut has the handles whose names alone would not make a sentence.
var spelledOut = map[string]string{"first": "the first matroid", "second": "the second matroid", "parts": "a part"}

func find[T any](name string, handle uintptr) T {
	object, found := registry.objects[handle].(T)
	if handle == 0 {
		check(faultf(C.MI_ERROR_HANDLE, name, "%s is NULL", cmp.Or(spelledOut[name], name)))
	} else if !found {
		check(faultf(C.MI_ERROR_HANDLE, name, "%s is not a live handle of its kind: it may have been freed", cmp.Or(spelledOut[name], name)))
	}
	return object
}

func objectAt[T any](name string, handle uintptr) T {
	registry.RLock()
	defer registry.RUnlock()
	return find[T](name, handle)
}

func matroidAt(name string, handle uintptr) *core.Matroid {
	return objectAt[*core.Matroid](name, handle)
}

// construct writes the handle of a new object to out, or NULL if building it fails.
func construct[T any](out uintptr, build func() (T, error)) C.mi_status {
	return guard(func() {
		handle := at[uintptr]("out", out)
		*handle = 0
		*handle = register(must(build()))
	})
}

// destroy ends a handle's life, and ignores NULL.
func destroy[T any](name string, handle uintptr) C.mi_status {
	return guard(func() {
		if handle != 0 {
			unregister[T](name, handle)
		}
	})
}

func unregister[T any](name string, handle uintptr) T {
	registry.Lock()
	defer registry.Unlock()
	object := find[T](name, handle)
	delete(registry.objects, handle)
	return object
}
