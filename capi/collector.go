package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// The heap is a few large arrays without pointers, so a collection costs little, while Go's default
// would let garbage double the host's peak memory. The ballast keeps collections rare in loops of
// small calls; it is never touched, so it takes no real memory.
var ballast = make([]byte, 32<<20)

func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(10)
	}
	runtime.KeepAlive(ballast)
}
