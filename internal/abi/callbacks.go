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
		if user == 0 { // a short struct ends between the callback and its user
			return 0
		}
		return lookUp[Progress](user)(value, bound, seconds)
	})
	// RewindCallback, NextCallback and KeepCallback are those of an mi_stream whose user is a [Source].
	RewindCallback = purego.NewCallback(func(user uintptr, prices *Result) int32 { return lookUp[Source](user).Rewind(prices) })
	NextCallback   = purego.NewCallback(func(user uintptr, batch *Batch) int32 { return lookUp[Source](user).Next(batch) })
	KeepCallback   = purego.NewCallback(func(user uintptr, rows *int64, count, only int64) int32 {
		return lookUp[Source](user).Keep(unsafe.Slice(rows, count), only != 0)
	})
)

// StreamQueryCallback is an mi_query_fn for a user that is a [Source].
var StreamQueryCallback = purego.NewCallback(func(user uintptr, set *int64, count int64, answer *int64) int32 {
	return lookUp[Source](user).Independent(unsafe.Slice(set, count), answer)
})

// Opener makes the sets of an mi_incremental.
type Opener func() (Set, int32)

// Set is the callbacks of one such set.
type Set struct {
	CanAdd      func(e int64, answer *int64) int32
	Add, Remove func(e int64) int32
	Circuit     func(e int64, out []int64, count *int64) int32
}

var incremental = Incremental{
	Open: purego.NewCallback(func(user uintptr, state *uintptr) int32 {
		set, status := lookUp[Opener](user)()
		if status == 0 {
			*state = User(set)
		}
		return status
	}),
	CanAdd: purego.NewCallback(func(state uintptr, e int64, answer *int64) int32 { return lookUp[Set](state).CanAdd(e, answer) }),
	Add:    purego.NewCallback(func(state uintptr, e int64) int32 { return lookUp[Set](state).Add(e) }),
	Remove: purego.NewCallback(func(state uintptr, e int64) int32 { return lookUp[Set](state).Remove(e) }),
	Circuit: purego.NewCallback(func(state uintptr, e int64, out *int64, room int64, count *int64) int32 {
		return lookUp[Set](state).Circuit(e, unsafe.Slice(out, room), count)
	}),
	Close: purego.NewCallback(Forget),
}

// Bind sets the callbacks for a user that is an [Opener].
func (i *Incremental) Bind(user uintptr) {
	size := i.StructSize
	*i = incremental
	i.StructSize, i.User = size, user
}

// StackOpener makes the sets of an mi_backtracking.
type StackOpener func() (Stack, int32)

// Stack is the callbacks of one such set.
type Stack struct {
	TryAdd func(e int64, added *int64) int32
	Undo   func() int32
	Close  func()
}

var backtracking = Backtracking{
	Open: purego.NewCallback(func(user uintptr, state *uintptr) int32 {
		stack, status := lookUp[StackOpener](user)()
		if status == 0 {
			*state = User(stack)
		}
		return status
	}),
	TryAdd: purego.NewCallback(func(state uintptr, e int64, added *int64) int32 { return lookUp[Stack](state).TryAdd(e, added) }),
	Undo:   purego.NewCallback(func(state uintptr) int32 { return lookUp[Stack](state).Undo() }),
	Close: purego.NewCallback(func(state uintptr) {
		lookUp[Stack](state).Close()
		Forget(state)
	}),
}

// Bind sets the callbacks for a user that is a [StackOpener].
func (b *Backtracking) Bind(user uintptr) {
	size := b.StructSize
	*b = backtracking
	b.StructSize, b.User = size, user
}

// Source is the callbacks of a stream.
type Source struct {
	Rewind      func(prices *Result) int32
	Next        func(batch *Batch) int32
	Keep        func(rows []int64, only bool) int32
	Independent Query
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
	value, known := users.Load(user)
	if !known {
		panic("a callback was given a user or a state that is closed, or was never made")
	}
	return value.(T)
}
