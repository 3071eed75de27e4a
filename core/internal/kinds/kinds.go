// Package kinds implements the matroids, one to a file, behind the contracts of package matroid.
package kinds

import (
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

type (
	element = matroid.Element
	key     = matroid.Key
)

const none = matroid.None

// greedily tries to add each element in turn, and lists those that went in.
func greedily(order []element, tryAdd func(e element) bool) (chosen []element) {
	for _, e := range order {
		added := tryAdd(e)
		if added {
			chosen = append(chosen, e)
		}
	}
	return chosen
}

// afterCallback aborts on a callback's error, and counts the work of passing it so many elements.
func afterCallback(meter *matroid.Meter, elements int, err error) {
	fault.Check(err)
	meter.Work += int64(elements) + 16
	meter.Pulse()
}
