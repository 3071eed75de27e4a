package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"time"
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

// releaseAfter returns a long solve's working memory to the system at once. After a short one,
// fetching it again for the next would cost more than the solve.
func releaseAfter(elapsed time.Duration) {
	if elapsed > time.Second {
		debug.FreeOSMemory()
	}
}
