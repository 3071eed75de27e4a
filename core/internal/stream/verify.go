package stream

import (
	"cmp"
	"maps"
	"math"
	"slices"

	certificate "matroidint/core/internal/check"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// layer is one of a proof's, sorted by row.
type layer[W wide.Weight] struct {
	table[W]
	side   int
	counts bool // it is part of a cover, in which every row weighs one
}

// gatherer holds on to given rows as they go by.
type gatherer[W wide.Weight] struct {
	wanted []int64 // sorted
	found  table[W]
}

func (g *gatherer[W]) held() [][]int64 { return nil }

func (g *gatherer[W]) observe(block *table[W], hold func([]int32)) {
	at := block.find(g.wanted)
	g.found.hold(&block.records, at)
	g.found.values = pick(g.found.values, block.values, at)
	hold(at)
}

// layers pairs a proof with its rows' records, which are fetched in a pass if there are none.
func (r *reader[W]) layers(proof Proof[W], given Batch[W]) (layers []layer[W]) {
	if len(proof.Layers) != len(proof.Rows) || len(proof.Keys) != len(proof.Rows) {
		fault.Abort(fault.Refuted("the proof has %d rows, %d layers and %d keys", len(proof.Rows), len(proof.Layers), len(proof.Keys)))
	}
	known := gatherer[W]{wanted: sorted(proof.Rows)}
	if last := int64(-1); given.Len != 0 {
		r.checkShape(given)
		block := r.block(given, 0, given.Len, &last)
		known.observe(&block, func([]int32) {})
	} else if len(proof.Rows) > 0 {
		r.pass(&known)
	}
	byLayer := map[int64][]int32{}
	for _, i := range slices.SortedFunc(slices.Values(matroid.All(len(proof.Rows))), func(a, b int32) int {
		return cmp.Compare(proof.Rows[a], proof.Rows[b])
	}) {
		byLayer[proof.Layers[i]] = append(byLayer[proof.Layers[i]], i)
	}
	for _, number := range slices.Sorted(maps.Keys(byLayer)) {
		own := layer[W]{side: int(number & 1), counts: number < 0}
		for _, i := range byLayer[number] {
			at, present := slices.BinarySearch(known.found.rows, proof.Rows[i])
			if key := proof.Keys[i]; !present || !(key > 0 && wide.IsFinite(key)) || own.len() > 0 && own.rows[own.len()-1] == proof.Rows[i] {
				fault.Abort(fault.Refuted("row %d of the proof is unknown or repeated, or its key %v is not positive", fault.Row(proof.Rows[i]), key))
			}
			own.add(&known.found.records, []int32{int32(at)})
			own.values = append(own.values, proof.Keys[i])
		}
		layers = append(layers, own)
	}
	return layers
}

// auditor adds up what a proof's layers leave of the weights, and gathers the chosen rows.
type auditor[W wide.Weight] struct {
	gatherer[W]
	summary[W]
	layers       []layer[W]
	sieves       []charge[W]
	premium      W
	ones         []W
	hasCover     bool
	rows, others sieved[W]
}

func newAuditor[W wide.Weight](sides [2]side, layers []layer[W], premium W, wanted []int64) *auditor[W] {
	a := &auditor[W]{gatherer: gatherer[W]{wanted: wanted}, layers: layers, premium: premium}
	for _, counts := range []bool{false, true} { // empty ones, for the loops
		a.layers = append(a.layers, layer[W]{side: 0, counts: counts}, layer[W]{side: 1, counts: counts})
	}
	for _, own := range a.layers {
		if s := sides[own.side]; len(own.sides[own.side].Capacities) > 0 { // which the proof could misstate
			a.sieves = append(a.sieves, generalSieve(s, own.take(descending(s.meter, own.all(), own.values))))
		} else {
			a.sieves = append(a.sieves, newSieve(s, own.table).charge)
		}
	}
	return a
}

func (a *auditor[W]) observe(block *table[W], hold func([]int32)) {
	a.gatherer.observe(block, hold)
	a.slack = plus(a.slack, a.uncovered(block, false))
	if a.hasCover {
		a.count = plus(a.count, a.uncovered(block, true))
	}
}

func (a *auditor[W]) uncovered(block *table[W], counting bool) W {
	if counting {
		a.rows.start(weighed(block, counted, &a.ones), nil, 0)
	} else {
		a.rows.start(block, nil, a.premium)
	}
	for i, own := range a.layers {
		if own.counts == counting {
			own.compareWith(block)
			a.charge(block, &own, a.sieves[i])
		}
	}
	return total(a.rows.rest)
}

// compareWith refuses a layer's rows that are not those of the stream.
func (l *layer[W]) compareWith(block *table[W]) {
	streamed, claimed := &block.sides[l.side], &l.sides[l.side]
	for _, i := range block.find(l.rows) {
		own, _ := slices.BinarySearch(l.rows, block.rows[i])
		if !sameKey(&streamed.Keys[0], i, &claimed.Keys[0], int32(own)) || !sameKey(&streamed.Keys[1], i, &claimed.Keys[1], int32(own)) {
			fault.Abort(fault.Refuted("row %d of the proof is not that row of the stream", fault.Row(block.rows[i])))
		}
	}
}

// charge applies one layer. Its own rows pay their keys.
func (a *auditor[W]) charge(block *table[W], own *layer[W], others charge[W]) {
	var members sieved[W]
	a.others.clear()
	next, _ := slices.BinarySearch(own.rows, block.rows[0])
	for place, i := range a.rows.at {
		for next < own.len() && own.rows[next] < block.rows[i] {
			next++
		}
		if next == own.len() || own.rows[next] != block.rows[i] {
			a.others.push(i, a.rows.rest[place])
			continue
		}
		if rest := a.rows.rest[place] - own.values[next]; rest > 0 {
			members.push(i, rest)
		}
	}
	others(&block.records, &a.others)
	a.rows.clear()
	for len(members.at)+len(a.others.at) > 0 {
		from := &a.others
		if len(from.at) == 0 || len(members.at) > 0 && members.at[0] < from.at[0] {
			from = &members
		}
		a.rows.push(from.at[0], from.rest[0])
		from.at, from.rest = from.at[1:], from.rest[1:]
	}
}

// Claim is what a result says. It is for maximising, and for a size of package matching.
type Claim[W wide.Weight] struct {
	Answer[W]
	Size             int64
	Optimal, Limited bool
}

// Verify aborts unless the claim's rows are independent and weigh its value, and its proof gives
// its bound. It makes one pass, and another first if it is not given the proof's records.
func Verify[W wide.Weight](problem Problem[W], claim Claim[W], records Batch[W]) {
	for _, claimed := range []W{claim.Value, claim.Bound, claim.Proof.Premium} {
		if !wide.IsFinite(claimed) || claim.Bound == largest[W]() {
			fault.Abort(fault.Refuted("the value %v, the bound %v and the premium must be finite and below the largest integer", claim.Value, claim.Bound))
		}
	}
	r, sides := newReader(problem), problem.sides()
	a := newAuditor(sides, r.layers(claim.Proof, records), claim.Proof.Premium, sorted(claim.Rows))
	a.hasCover = claim.Size != matroid.AnySize
	left := orOwn(r.screenedPass(claim.Proof, append([]int64{auditNotes, flag(problem.Minimize)}, a.wanted...), a), a.summary)

	if a.found.len() != len(claim.Rows) {
		fault.Abort(fault.Refuted("the set has a row twice, or one that the stream does not have"))
	}
	fault.Check(certificate.CheckSet([2]matroid.Matroid{sides[0].matroid(&a.found.records), sides[1].matroid(&a.found.records)}, problem.Meters, a.found.all()))
	value, mass := weigh(a.found.values)
	differ := func(a, b W) bool {
		return a != b && (wide.IsInteger[W]() || !(math.Abs(float64(a-b)) <= certificate.Tolerance*max(mass, math.Abs(float64(min(a, b))))))
	}
	if differ(value, claim.Value) || claim.Size == matroid.AnySize && slices.ContainsFunc(a.found.values, func(weight W) bool { return weight < 0 }) {
		fault.Abort(fault.Refuted("the set does not weigh what the result says"))
	}
	var keys [2][]W // of the proof, and of the cover
	for i, key := range claim.Proof.Keys {
		own := flag(claim.Proof.Layers[i] < 0)
		keys[own] = append(keys[own], key)
	}
	over := claim.sizes(boundOf(keys[1], left.count, 0, sizes{}))
	if claim.Infeasible { // then any bound is true
		return
	}
	if bound := boundOf(keys[0], left.slack, claim.Proof.Premium, over); differ(bound, claim.Bound) {
		fault.Abort(fault.Refuted("the proof gives the bound %v, not %v", problem.signed(bound), problem.signed(claim.Bound)))
	}
	if claim.Optimal && differ(claim.Value, claim.Bound) {
		fault.Abort(fault.Refuted("the status is optimal, but the value is %v and the bound %v", problem.signed(claim.Value), problem.signed(claim.Bound)))
	}
}

func (p Problem[W]) signed(number W) W {
	if p.Minimize {
		return 0 - number
	}
	return number
}

// sizes checks the set's size, given how many rows the cover allows, and says which the bound is for.
func (c Claim[W]) sizes(allowed W) sizes {
	found, most := int64(len(c.Rows)), int64(min(float64(allowed), 1<<rowBits))
	switch isExact := c.Size >= 0; {
	case c.Size == matroid.AnySize && (c.Proof.Premium != 0 || c.Infeasible):
		fault.Abort(fault.Refuted("a problem of any size has no premium, and is never infeasible"))
	case c.Size == matroid.AnySize:
		return sizes{}
	case c.Infeasible && (!isExact || found >= c.Size):
		fault.Abort(fault.Refuted("the status is infeasible, but the set is feasible"))
	case isExact && (found > c.Size || found < c.Size && !c.Limited && !c.Infeasible):
		fault.Abort(fault.Refuted("the set has %d rows, not %d", found, c.Size))
	case (c.Infeasible || !isExact && !c.Limited) && most != found:
		fault.Abort(fault.Refuted("the cover allows %d rows, and the set has %d", most, found))
	case isExact:
		most = min(most, c.Size)
	}
	return sizes{found, most}
}
