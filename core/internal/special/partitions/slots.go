package partitions

// A transversal matroid against a partition of capacity one is a matching of blocks to slots, with a
// copy of each element for each of its slots. The copies share a block, so at most one is chosen.

import (
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
)

// bytesPerCopy is an upper estimate of the matching's memory.
const bytesPerCopy = 120

func transversalSide(matroids [2]matroid.Matroid) int {
	return slices.IndexFunc(matroids[:], func(m matroid.Matroid) bool { _, is := m.(*kinds.Transversal); return is })
}

func SuitsSlots[W wide.Weight](job *model.Job[W]) bool {
	side := transversalSide(job.Matroids)
	if side < 0 || job.Method == call.Auction {
		return false
	}
	_, restricts := job.Matroids[1-side].(matroid.Restrictor)
	_, _, isUnit := matroid.UnitBlocks(job.Matroids[1-side])
	return isUnit && restricts && job.Matroids[side].(*kinds.Transversal).CopyCount() <= matroid.MaxElements
}

// SolveSlots is exact whatever the epsilon.
func SolveSlots[W wide.Weight](job *model.Job[W]) (settled bool) {
	side := transversalSide(job.Matroids)
	transversal := job.Matroids[side].(*kinds.Transversal)
	memory.Require("a matching of slots", bytesPerCopy*float64(transversal.CopyCount()))
	bySlot, origin, seated := transversal.Copies(job.Meters[side], job.Start)
	own := *job
	own.Matroids[side], own.Matroids[1-side] = bySlot, job.Matroids[1-side].(matroid.Restrictor).Restrict(origin)
	own.Start, own.Epsilon, own.Weights = seated, 0, matroid.Gather(job.Weights, origin)
	own.Prices = matroid.Gather(job.Prices, origin)
	settled = Solve(&own)
	if !settled {
		return false
	}
	job.Answer = own.Answer
	merge(&job.Answer, origin, job.Len(), job.Minimize)
	return true
}

// merge turns an answer on copies, which lie in the order of their elements, into one on the elements.
// An element takes the worst first share of its copies, and so the best second one. Neither side's
// bound grows: the slots get no more than before, and the blocks had that copy to choose already.
func merge[W wide.Weight](answer *model.Answer[model.Split[W]], origin []matroid.Element, n int, minimize bool) {
	for at, own := range answer.Set {
		answer.Set[at] = int64(origin[own])
	}
	if cover := answer.Cover.Elements; cover != nil {
		isCovered, isOpen := matroid.Flags(len(origin), wide.Convert[matroid.Element](cover)), make([]bool, n)
		for own, e := range origin {
			isOpen[e] = isOpen[e] || !isCovered[own]
		}
		answer.Cover.Elements = model.Widen(matroid.Complement(n, matroid.Flagged(isOpen)))
	}
	if answer.Proof.Shares == nil {
		return
	}
	worst := make([]matroid.Element, n)
	for own, e := range origin {
		lower, higher := own, int(worst[e])
		if minimize {
			lower, higher = higher, lower
		}
		if own == 0 || origin[own-1] != e || hasLowerShare(answer.Proof, lower, higher) {
			worst[e] = matroid.Element(own)
		}
	}
	answer.Proof = answer.Proof.Gather(worst)
}

// hasLowerShare compares the exact sums of all layers.
func hasLowerShare[W wide.Weight](split model.Split[W], a, b int) bool {
	if len(split.Finer) == 0 {
		return split.Shares[a] < split.Shares[b]
	}
	var own, other wide.Real
	split.AddShare(&own, a)
	split.AddShare(&other, b)
	own.Subtract(&other)
	return own.Float() < 0
}
