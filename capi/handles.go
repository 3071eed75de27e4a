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

func matroidAt(name string, handle uintptr) *core.Matroid {
	registry.RLock()
	defer registry.RUnlock()
	return find[*core.Matroid](name, handle)
}

func unregister[T any](name string, handle uintptr) T {
	registry.Lock()
	defer registry.Unlock()
	object := find[T](name, handle)
	delete(registry.objects, handle)
	return object
}
