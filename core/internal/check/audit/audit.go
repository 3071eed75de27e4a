// Package audit checks the answer for a stream against its rows. It imports no solver.
package audit

import (
	"math"
	"slices"

	"matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
)

// auditor adds up what a proof's layers leave of the weights, and gathers the chosen rows.
type auditor[W wide.Weight] struct {
	feed.Gatherer[W]
	feed.Summary[W]
	layers       []feed.Layer[W]
	sieves       []feed.Charge[W]
	premium      W
	hasCover     bool
	rows, others feed.Sieved[W]
}

func newAuditor[W wide.Weight](sides [2]feed.Side, layers []feed.Layer[W], premium W, wanted []int64, hasCover bool) *auditor[W] {
	a := &auditor[W]{Gatherer: feed.Gatherer[W]{Wanted: wanted}, layers: layers, premium: premium, hasCover: hasCover}
	for _, counts := range []bool{false, true} { // empty ones, for the loops
		a.layers = append(a.layers, feed.Layer[W]{Side: 0, Counts: counts}, feed.Layer[W]{Side: 1, Counts: counts})
	}
	for _, own := range a.layers {
		if s := sides[own.Side]; len(own.Sides[own.Side].Capacities) > 0 { // which the proof could misstate
			a.sieves = append(a.sieves, feed.GeneralSieve(s, own.Take(feed.Descending(s.Meter, own.All(), own.Values))))
		} else {
			a.sieves = append(a.sieves, feed.NewSieve(s, own.Table).Charge)
		}
	}
	return a
}

func (a *auditor[W]) Observe(block *feed.Table[W], hold func([]int32)) {
	a.Gatherer.Observe(block, hold)
	a.Slack = feed.Plus(a.Slack, a.uncovered(block, false))
	if a.hasCover {
		a.Count = feed.Plus(a.Count, a.uncovered(block, true))
	}
}

func (a *auditor[W]) uncovered(block *feed.Table[W], counting bool) W {
	if counting {
		a.rows.Clear()
		for i := range int32(block.Len()) {
			a.rows.Push(i, 1)
		}
	} else {
		a.rows.Start(block, nil, a.premium)
	}
	for i, own := range a.layers {
		if own.Counts == counting {
			compare(&own, block)
			a.charge(block, &own, a.sieves[i])
		}
	}
	return feed.Total(a.rows.Rest)
}

// compare refuses a layer's rows that are not those of the stream.
func compare[W wide.Weight](l *feed.Layer[W], block *feed.Table[W]) {
	streamed, claimed := &block.Sides[l.Side], &l.Sides[l.Side]
	for _, i := range block.Find(l.Rows) {
		own, _ := slices.BinarySearch(l.Rows, block.Rows[i])
		if !feed.SameKey(&streamed.Keys[0], i, &claimed.Keys[0], int32(own)) || !feed.SameKey(&streamed.Keys[1], i, &claimed.Keys[1], int32(own)) {
			fault.Abort(fault.Refuted("row %d of the proof is not that row of the stream", fault.Row(block.Rows[i])))
		}
	}
}

// charge applies one layer. Its own rows pay their keys.
func (a *auditor[W]) charge(block *feed.Table[W], own *feed.Layer[W], others feed.Charge[W]) {
	var members feed.Sieved[W]
	a.others.Clear()
	next, _ := slices.BinarySearch(own.Rows, block.Rows[0])
	for place, i := range a.rows.At {
		for next < own.Len() && own.Rows[next] < block.Rows[i] {
			next++
		}
		if next == own.Len() || own.Rows[next] != block.Rows[i] {
			a.others.Push(i, a.rows.Rest[place])
			continue
		}
		if rest := a.rows.Rest[place] - own.Values[next]; rest > 0 {
			members.Push(i, rest)
		}
	}
	others(&block.Records, &a.others)
	a.rows.Clear()
	for len(members.At)+len(a.others.At) > 0 {
		from := &a.others
		if len(from.At) == 0 || len(members.At) > 0 && members.At[0] < from.At[0] {
			from = &members
		}
		a.rows.Push(from.At[0], from.Rest[0])
		from.At, from.Rest = from.At[1:], from.Rest[1:]
	}
}

// Claim is what a result says. It is for maximising, and for a size as in package matroid.
type Claim[W wide.Weight] struct {
	Rows                         []int64
	Value, Bound                 W
	Proof                        feed.Proof[W]
	Size                         int64
	Optimal, Limited, Infeasible bool
}

// Verify aborts unless the claim's rows are independent and weigh its value, and its proof gives
// its bound. It makes one pass, and another first if it is not given the proof's records.
func Verify[W wide.Weight](problem feed.Problem[W], claim Claim[W], records feed.Batch[W]) {
	for _, claimed := range []W{claim.Value, claim.Bound, claim.Proof.Premium} {
		if !wide.IsFinite(claimed) || claim.Bound == feed.Largest[W]() {
			fault.Abort(fault.Refuted("the value %v, the bound %v and the premium must be finite and below the largest integer", claim.Value, claim.Bound))
		}
	}
	r := feed.NewReader(problem)
	a := newAuditor(r.Sides(), r.Layers(claim.Proof, records), claim.Proof.Premium, feed.Sorted(claim.Rows), claim.Size != matroid.AnySize)
	r.ScreenedPass(claim.Proof, append([]int64{feed.AuditNotes, feed.Flag(problem.Minimize)}, a.Wanted...), a)
	left := r.Summed(a.Summary)

	if a.Found.Len() != len(claim.Rows) {
		fault.Abort(fault.Refuted("the set has a row twice, or one that the stream does not have"))
	}
	fault.Check(check.CheckSet(r.Matroids(&a.Found.Records), problem.Meters, a.Found.All()))
	value, mass := feed.Weigh(a.Found.Values)
	differ := func(a, b W) bool {
		return a != b && (wide.IsInteger[W]() || !(math.Abs(float64(a-b)) <= check.Tolerance*max(mass, math.Abs(float64(min(a, b))))))
	}
	if differ(value, claim.Value) || claim.Size == matroid.AnySize && slices.ContainsFunc(a.Found.Values, func(weight W) bool { return weight < 0 }) {
		fault.Abort(fault.Refuted("the set does not weigh what the result says"))
	}
	var keys [2][]W // of the proof, and of the cover
	for i, key := range claim.Proof.Keys {
		own := feed.Flag(claim.Proof.Layers[i] < 0)
		keys[own] = append(keys[own], key)
	}
	over := claim.sizes(feed.BoundOf(keys[1], left.Count, 0, feed.Sizes{}))
	if claim.Infeasible { // then any bound is true
		return
	}
	signed := func(number W) W { return number*W(1-2*feed.Flag(problem.Minimize)) + 0 } // and no minus zero
	if bound := feed.BoundOf(keys[0], left.Slack, claim.Proof.Premium, over); differ(bound, claim.Bound) {
		fault.Abort(fault.Refuted("the proof gives the bound %v, not %v", signed(bound), signed(claim.Bound)))
	}
	if claim.Optimal && differ(claim.Value, claim.Bound) {
		fault.Abort(fault.Refuted("the status is optimal, but the value is %v and the bound %v", signed(claim.Value), signed(claim.Bound)))
	}
}

// Part is the pass of [Verify] over one part of a stream, or over the picks of several, under the layers of a
// request. It returns the rows that the whole needs to see, their notes, and a digest.
func Part[W wide.Weight](r *feed.Reader[W], layers []feed.Layer[W], request feed.Request[W]) (rows, notes []int64, digest uint64) {
	a := newAuditor(r.Sides(), layers, request.Prices.Premium, feed.Sorted(request.Notes[2:], request.Prices.Rows), true)
	digest = r.Pass(a)
	return a.Found.Rows, r.Summed(a.Summary).Notes(), digest
}

// sizes checks the set's size, given how many rows the cover allows, and says which the bound is for.
func (c Claim[W]) sizes(allowed W) feed.Sizes {
	found, most := int64(len(c.Rows)), int64(min(float64(allowed), 1<<feed.RowBits))
	switch isExact := c.Size >= 0; {
	case c.Size == matroid.AnySize && (c.Proof.Premium != 0 || c.Infeasible):
		fault.Abort(fault.Refuted("a problem of any size has no premium, and is never infeasible"))
	case c.Size == matroid.AnySize:
		return feed.Sizes{}
	case c.Infeasible && (!isExact || found >= c.Size):
		fault.Abort(fault.Refuted("the status is infeasible, but the set is feasible"))
	case isExact && (found > c.Size || found < c.Size && !c.Limited && !c.Infeasible):
		fault.Abort(fault.Refuted("the set has %d rows, not %d", found, c.Size))
	case (c.Infeasible || !isExact && !c.Limited) && most != found:
		fault.Abort(fault.Refuted("the cover allows %d rows, and the set has %d", most, found))
	case isExact:
		most = min(most, c.Size)
	}
	return feed.Sizes{Least: found, Most: most}
}
