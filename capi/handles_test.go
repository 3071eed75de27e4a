package main

import (
	"sync"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func addressOf[T any](pointer *T) uintptr { return uintptr(unsafe.Pointer(pointer)) }

// The race detector and the registry cannot be seen from outside the built library.
func TestConcurrentCallsLeaveNoHandles(t *testing.T) {
	shared := abi.New[abi.Problem]()
	require.Zero(t, uniformNew(6, 3, addressOf(&shared.First)))
	var group sync.WaitGroup
	var solved [8]int
	for thread := range solved {
		group.Go(func() {
			problem, result := abi.New[abi.Problem](), abi.New[abi.Result]()
			for i := range int64(12_500) {
				problem.First = shared.First
				uniformNew(6+i%2, 2, addressOf(&problem.Second)) // every other solve fails
				if intersect(addressOf(problem), 0, addressOf(result)) == 0 && result.Size == 2 {
					solved[thread]++
				}
				resultFree(addressOf(result))
				matroidFree(uintptr(problem.Second))
			}
		})
	}
	group.Wait()
	require.Zero(t, matroidFree(uintptr(shared.First)))
	require.Equal(t, [8]int{6250, 6250, 6250, 6250, 6250, 6250, 6250, 6250}, solved)
	require.Empty(t, registry.objects)
}
