// Package kinds implements the matroids, one to a file, behind the contracts of package matroid.
package kinds

import (
	"time"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

type (
	element = matroid.Element
	key     = matroid.Key
)

const none = matroid.None

// The tuning. What a query costs is in each kind's Costs.
const (
	callWork  = 16  // of a callback, besides the elements that it is passed
	heapArity = 4   // halves a heap's depth, and the children still lie within a cache line or two
	denseSpan = 2   // ids within this many times their number index an array, which is no larger than a hash table
	mostIdle  = 256 // changes for which an unused list is kept in order, before sorting it anew is the better bet
	// An oracle's next run is half its streak, so a run that fails cuts the streak by more than that.
	streakCut = 3
	// With fewer elements, an incremental set's own circuits take less time than sweeps, however it finds them.
	sweptFrom = 4096
	// A loop of calls that is quicker than this grows, up to a length at which its own cost no longer shows.
	batchTime, longestBatch = 500 * time.Microsecond, 4096
	// About one in so many circuit queries of a truncation needs a replacement, to keep the spare elements the best ones.
	circuitsPerSpare = 4
	// A union's query is a search that asks its parts about so often. The limit keeps nested unions' costs finite.
	queriesPerSearch, highestCost = 300, 1e12
	unionBytes                    = 80 // for each element and part
)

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
	meter.Work += int64(elements) + callWork
	meter.Pulse()
}
