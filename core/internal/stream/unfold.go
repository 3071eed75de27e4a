package stream

// This file is Corollary 1.4 of the paper. A survey (survey.go) cuts the weights into classes, and gives
// each a unit. A row of k units unfolds into k copies: copy i lies in layer i of the first matroid and
// layer k-1-i of the second (layered.go). The largest common independent set of copies is as large as the
// best weight in units. Algorithm 4 finds one for every class in the same passes. The chosen copies fold
// back into their rows, and the classes merge by solving the weighted problem on those rows in memory.

import (
	"math/bits"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
)

// Unfold runs the method of Corollary 1.4.
func Unfold[W wide.Weight](job *Job[W]) (settled bool) {
	s := newSurvey[W](job.Sides())
	job.Pass(s, job.Answer.Rows, job.Answer.Proof.Rows)
	s.finish(job)
	for try := 0; try < len(shares) && job.isOpen(); try++ {
		share := shares[try] * job.Epsilon
		p := s.plan(share)
		mayRefuse := try == 0 && job.Method == call.Unfold // and not where pricing has handed over
		if mayRefuse && p.held > mostCopiesForEach*float64(s.overall.active) && s.plan(job.Epsilon*shares[len(shares)-1]).held > mostCopies {
			fault.Abort(fault.PastLimit("epsilon", "unfolding to this epsilon needs space for about %.3g copies of rows, which is "+
				"%.3g for each row of the answer, where the limit is %d; use the pricing method, or a larger epsilon",
				p.held, fault.Value(p.held/float64(s.overall.active)), fault.Limit(mostCopiesForEach)))
		}
		u := newUnfolding(s, p, share)
		for running := true; running && job.isOpen(); running = u.endPass(job) {
			job.Pass(u, append(s.Held(), job.Answer.Rows, job.Answer.Proof.Rows)...)
		}
	}
	return true
}

// improve offers the answer the best set among rows that carry their weights, and a proof that leaves nothing uncovered.
func (job *Job[W]) improve(rows feed.Records, proof feed.Proof[W]) {
	set, _ := job.solvePool(new(feed.Carried[W](rows)), given, matroid.AnySize, 0)
	job.Answer.improveSet(set.Rows, set.Values)
	job.Answer.improveBound(proof, 0, feed.Sizes{})
}

// unfolding shows every class the copies of its rows.
type unfolding[W wide.Weight] struct {
	plan[W]
	sides    [2]feed.Side
	copyBits int
	copies   feed.Table[int64]
	origins  []int32
}

func newUnfolding[W wide.Weight](s *survey[W], p plan[W], share float64) *unfolding[W] {
	memory.Require("unfolding", bytesPerCopy*p.held)
	u := &unfolding[W]{plan: p, sides: s.sides, copyBits: bits.Len64(uint64(min(p.widest, 1<<mostCopyBits)))}
	if u.copyBits > mostCopyBits || s.lastRow >= 1<<(feed.RowBits-u.copyBits) {
		fault.Abort(fault.PastLimit("epsilon", "unfolding to this epsilon needs %.3g copies of the heaviest row, "+
			"which is too many to number; use the pricing method, or a larger epsilon", fault.Value(p.widest)))
	}
	for _, c := range p.classes {
		var sides [2]feed.Side
		for i, own := range s.sides {
			sides[i] = feed.Side{Constraint: feed.Layered{Side: own, CopyBits: u.copyBits, Layers: c.units(c.heaviest)}, Index: i, Meter: own.Meter}
		}
		c.rounds = newRounds(sides, share, feed.Records{})
	}
	return u
}

func (u *unfolding[W]) Observe(block *feed.Table[W], hold func([]int32)) {
	holdOrigins := func(copies []int32) { hold(slices.Compact(matroid.Gather(u.origins, copies))) }
	for _, c := range u.classes {
		for next := 0; next < block.Len() && c.stage != finished; {
			next = u.unfoldSome(c, block, next)
			if u.copies.Len() > 0 {
				c.Observe(&u.copies, holdOrigins)
				u.sides[0].Meter.Spend(u.copies.Len())
			}
		}
	}
}

// unfoldSome makes the copies of a class's next few rows, and returns where it has stopped.
func (u *unfolding[W]) unfoldSome(c *class[W], block *feed.Table[W], next int) int {
	numbers, first, second := u.copies.Rows[:0], u.copies.Sides[0].Layers[:0], u.copies.Sides[1].Layers[:0]
	for u.origins = u.origins[:0]; next < block.Len() && len(numbers) < copiesAtOnce; next++ {
		if weight := block.Values[next]; weight >= c.lightest && weight <= c.heaviest {
			for units, layer := int32(c.units(weight)), int32(0); layer < units; layer++ {
				u.origins, numbers = append(u.origins, int32(next)), append(numbers, block.Rows[next]<<u.copyBits|int64(layer))
				first, second = append(first, layer), append(second, units-1-layer)
			}
		}
	}
	unnumbered := block.Carrying()
	unnumbered.Rows = nil
	u.copies.Clear()
	u.copies.Add(unnumbered, u.origins)
	u.copies.Rows, u.copies.Sides[0].Layers, u.copies.Sides[1].Layers = numbers, first, second
	if len(u.copies.Values) != len(numbers) {
		u.copies.Values = feed.Ones[int64](len(numbers))
	}
	return next
}

func (u *unfolding[W]) Held() [][]int64 {
	var originals []int64
	for _, c := range u.classes {
		for _, copies := range c.Held() {
			for _, copy := range copies {
				originals = append(originals, copy>>u.copyBits)
			}
		}
	}
	return [][]int64{originals}
}

// endPass merges the classes' sets, and turns their covers into a proof: a layer of a cover charges one
// unit, and each of a row's copies is spanned in a different layer. It reports whether a class goes on.
func (u *unfolding[W]) endPass(job *Job[W]) (running bool) {
	chosen, proof := feed.Records{}, proofOf(u.leftOut)
	seen, first := map[int64]bool{}, int64(2*len(u.leftOut))
	for _, c := range u.classes {
		c.endPass()
		running = running || c.stage != finished
		traded := c.tradedRows()
		for i := range traded.Rows {
			traded.Rows[i] >>= u.copyBits
		}
		chosen.Add(&traded.Records, slices.DeleteFunc(traded.All(), func(i int32) bool {
			isRepeated := seen[traded.Rows[i]]
			seen[traded.Rows[i]] = true
			return isRepeated
		}))
		for side, cover := range c.cover {
			for i, layer := range cover.Sides[side].Layers {
				proof.Push(cover.Rows[i]>>u.copyBits, first+2*int64(layer)+int64(side), c.unit)
			}
		}
		first += 2 * c.units(c.heaviest)
	}
	job.improve(chosen, proof)
	return running
}
