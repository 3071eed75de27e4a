package memory

import (
	"sync"
	"unsafe"
)

// Make is make for a large array that is read in no order. In huge pages such reads seldom wait for
// an address to be translated, and new memory arrives in few faults.
func Make[T any](n int) []T {
	values := make([]T, n)
	if n > 0 {
		preferHugePages(unsafe.Pointer(&values[0]), uintptr(n)*unsafe.Sizeof(values[0]))
	}
	return values
}

var borrowed = sync.Pool{New: func() any { return new([]uint64) }}

// Borrow lends room for n plain numbers, with any content. Memory that the last call used is still in
// the cache, and need not be cleared.
func Borrow[T float32 | float64 | int32 | int64 | bool](n int) (values []T, giveBack func()) {
	words, needed := borrowed.Get().(*[]uint64), n*int(unsafe.Sizeof(values[0]))/8+1
	if len(*words) < needed {
		*words = Make[uint64](needed)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&(*words)[0])), n), func() { borrowed.Put(words) }
}
