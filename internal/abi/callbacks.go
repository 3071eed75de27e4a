package abi

import (
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/ebitengine/purego"
)

// purego never frees a callback slot, so there is one callback of each type, and the user pointer
// says which Go function it stands for.
var (
	users    sync.Map
	lastUser atomic.Uintptr

	// QueryCallback is an mi_query_fn for a user that is a [Query].
	QueryCallback = purego.NewCallback(func(user uintptr, set *int64, count int64, answer *int64) int32 {
		return lookUp[Query](user)(unsafe.Slice(set, count), answer)
	})
	// ProgressCallback is an mi_progress_fn for a user that is a [Progress].
	ProgressCallback = purego.NewCallback(func(user uintptr, value, bound, seconds float64) int32 {
		return lookUp[Progress](user)(value, bound, seconds)
	})
	// RewindCallback, NextCallback and KeepCallback are those of an mi_stream whose user is a [Source].
	RewindCallback = purego.NewCallback(func(user uintptr, prices *Result) int32 { return lookUp[Source](user).Rewind(prices) })
	NextCallback   = purego.NewCallback(func(user uintptr, batch *Batch) int32 { return lookUp[Source](user).Next(batch) })
	KeepCallback   = purego.NewCallback(func(user uintptr, rows *int64, count, only int64) int32 {
		return lookUp[Source](user).Keep(unsafe.Slice(rows, count), only != 0)
	})
)

// Source is the callbacks of a stream.
type Source struct {
	Rewind func(prices *Result) int32
	Next   func(batch *Batch) int32
	Keep   func(rows []int64, only bool) int32
}

type (
	Query    func(set []int64, answer *int64) int32
	Progress func(value, bound, seconds float64) int32
)

// User returns the user pointer that stands for a Go value.
func User(value any) uintptr {
	user := lastUser.Add(1)
	users.Store(user, value)
	return user
}

// Forget releases a user pointer.
func Forget(user uintptr) { users.Delete(user) }

func lookUp[T any](user uintptr) T {
	value, _ := users.Load(user)
	return value.(T)
}
