// Package stable finds a common independent set that no element blocks, where each of two matroids ranks the
// elements. It is Fleiner's deferred acceptance ("A Fixed-Point Approach to Stable Matchings and Some
// Applications"), of which the auction is the case with prices. An element costs at most one rival query a side.
//
// The proposer holds its best base among the elements not yet rejected, and offers them. The
// receiver holds its best independent set among those offered, and rejects the rest. An element
// left out was either rejected for better ones or never wanted, so it does not block.
package stable

import (
	"cmp"
	"slices"

	"matroidint/core/internal/matroid"
)

// Find returns, in increasing order, a stable set that the first matroid proposes. Higher scores
// are preferred, and ties go to the earlier element.
func Find(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, scores [2][]float64) []matroid.Element {
	n := len(scores[0])
	order, proposerKeys := ranks(meters[0], scores[0])
	_, receiverKeys := ranks(meters[1], scores[1])
	pending, fillers := matroids[0].Greedy(meters[0], order), matroids[1].Greedy(meters[1], order)
	proposer := matroid.NewBase(matroids[0], meters[0], proposerKeys, pending)
	receiver := matroid.NewBase(matroids[1], meters[1], make([]matroid.Key, n), fillers)
	isFiller, accepted := matroid.Flags(n, fillers), make([]bool, n)

	for len(pending) > 0 {
		meters[0].Spend(8)
		e := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		rejected := e
		accepted[e] = true
		if isFiller[e] {
			receiver.Rekey(e, receiverKeys[e])
		} else if worse, _ := receiver.Rival(e, receiverKeys[e]); worse != matroid.None {
			receiver.Swap(e, receiverKeys[e], worse)
			rejected = worse
		}
		if isFiller[rejected] { // it only stood for room
			isFiller[rejected] = false
			continue
		}
		accepted[rejected] = false
		if next, _ := proposer.Rival(rejected, 0); next == matroid.None {
			proposer.Rekey(rejected, 0)
		} else {
			proposer.Swap(rejected, 0, next)
			pending = append(pending, next)
		}
	}
	return matroid.Flagged(accepted)
}

// ranks lists the elements best first, and gives them distinct positive keys in that order.
func ranks(meter *matroid.Meter, scores []float64) ([]matroid.Element, []matroid.Key) {
	order, keys := matroid.All(len(scores)), make([]matroid.Key, len(scores))
	slices.SortFunc(order, func(a, b matroid.Element) int {
		meter.Spend(1)
		return cmp.Or(cmp.Compare(scores[b], scores[a]), cmp.Compare(a, b))
	})
	for i, e := range order {
		keys[e] = matroid.Key(len(order) - i)
	}
	return order, keys
}
