package abi

import (
	"fmt"
	"slices"
)

// Witness stands between the library and the sets of a backtracking matroid on N elements, and holds the
// library to the header's promises. It goes by what the sets answer, so they are free to lie. A
// state that is used or closed after it is closed ends the program, in [lookUp].
type Witness struct {
	N       int64
	NoClose bool  // the library was given no close to call
	Calls   int64 // of try_add
	open    int
	breach  error
}

// Err is the first promise that was broken. No call of the library may be running.
func (w *Witness) Err() error {
	if w.breach == nil && w.open != 0 && !w.NoClose {
		return fmt.Errorf("%d sets were left open", w.open)
	}
	return w.breach
}

// Watch returns an opener of the same sets, whose Close it sets.
func (w *Witness) Watch(open StackOpener) StackOpener {
	return func() (Stack, int32) {
		stack, status := open()
		if status != 0 {
			return Stack{}, status
		}
		w.open++
		var members []int64
		return Stack{
			TryAdd: func(e int64, added *int64) int32 {
				w.Calls++
				if e < 0 || e >= w.N || slices.Contains(members, e) {
					return w.object("try_add was given %d, with %v of %d elements in the set", e, members, w.N)
				}
				status := stack.TryAdd(e, added)
				if status == 0 && *added != 0 {
					members = append(members, e)
				}
				return status
			},
			Undo: func() int32 {
				if len(members) == 0 {
					return w.object("undo was given an empty set")
				}
				members = members[:len(members)-1]
				return stack.Undo()
			},
			Close: func() { w.open-- },
		}, 0
	}
}

func (w *Witness) object(format string, details ...any) (failure int32) {
	if w.breach == nil {
		w.breach = fmt.Errorf(format, details...)
	}
	return 1
}
