package stream

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"matroidint/core/internal/certificate"
	"matroidint/core/internal/matroid"
)

func refuse(format string, args ...any) {
	matroid.Abort(matroid.Errorf(matroid.ErrCertificate, format, args...))
}

// layer is one of a proof's, sorted by row.
type layer[W Weight] struct {
	table[W]
	side int
}

// gatherer holds on to given rows as they go by.
type gatherer[W Weight] struct {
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
		refuse("the proof has %d rows, %d layers and %d keys", len(proof.Rows), len(proof.Layers), len(proof.Keys))
	}
	known := gatherer[W]{wanted: sorted(proof.Rows)}
	if last := int64(-1); given.Len != 0 {
		r.checkShape(given)
		block := r.block(given, 0, given.Len, &last)
		known.observe(&block, func([]int32) {})
	} else if len(proof.Rows) > 0 {
		r.pass(Proof[W]{}, &known)
	}
	byLayer := map[int64][]int32{}
	for _, i := range slices.SortedFunc(slices.Values(matroid.All(len(proof.Rows))), func(a, b int32) int {
		return cmp.Compare(proof.Rows[a], proof.Rows[b])
	}) {
		byLayer[proof.Layers[i]] = append(byLayer[proof.Layers[i]], i)
	}
	for _, number := range slices.Sorted(maps.Keys(byLayer)) {
		own := layer[W]{side: int(number & 1)}
		for _, i := range byLayer[number] {
			at, present := slices.BinarySearch(known.found.rows, proof.Rows[i])
			if key := proof.Keys[i]; !present || !(key > 0 && key-key == 0) || own.len() > 0 && own.rows[own.len()-1] == proof.Rows[i] {
				refuse("row %d of the proof is unknown or repeated, or its key %v is not positive", proof.Rows[i], key)
			}
			own.add(&known.found.records, []int32{int32(at)})
			own.values = append(own.values, proof.Keys[i])
		}
		layers = append(layers, own)
	}
	return layers
}

// auditor adds up what a proof's layers leave of the weights, and gathers the chosen rows.
type auditor[W Weight] struct {
	gatherer[W]
	layers       []layer[W]
	sieves       []charge[W]
	uncovered    W
	rows, others sieved[W]
}

func (a *auditor[W]) observe(block *table[W], hold func([]int32)) {
	a.gatherer.observe(block, hold)
	a.rows.start(block, nil)
	for i, own := range a.layers {
		own.compareWith(block)
		a.charge(block, &own, a.sieves[i])
	}
	a.uncovered = plus(a.uncovered, total(a.rows.rest))
}

// compareWith refuses a layer's rows that are not those of the stream.
func (l *layer[W]) compareWith(block *table[W]) {
	streamed, claimed := &block.sides[l.side], &l.sides[l.side]
	for _, i := range block.find(l.rows) {
		own, _ := slices.BinarySearch(l.rows, block.rows[i])
		if !sameKey(&streamed.Keys[0], i, &claimed.Keys[0], int32(own)) || !sameKey(&streamed.Keys[1], i, &claimed.Keys[1], int32(own)) {
			refuse("row %d of the proof is not that row of the stream", block.rows[i])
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

// Verify aborts unless the claim's rows are independent and weigh its value, and its proof gives
// its bound. It makes one pass, and another first if it is not given the proof's records.
func Verify[W Weight](problem Problem[W], claim Answer[W], optimal bool, records Batch[W]) {
	for _, claimed := range []W{claim.Value, claim.Bound} {
		if claimed-claimed != 0 || any(claimed) == any(int64(math.MaxInt64)) { // where sums stop
			refuse("the value %v and the bound %v must be finite and below the largest integer", claim.Value, claim.Bound)
		}
	}
	r, sides := newReader(problem), problem.sides()
	a := &auditor[W]{gatherer: gatherer[W]{wanted: sorted(claim.Rows)}, layers: r.layers(claim.Proof, records)}
	a.layers = append(a.layers, layer[W]{side: 0}, layer[W]{side: 1}) // empty ones, for the loops
	for _, own := range a.layers {
		s := sides[own.side]
		if len(own.sides[own.side].Capacities) > 0 { // which the proof could misstate
			a.sieves = append(a.sieves, generalSieve(s, own.take(descending(s.meter, own.all(), own.values))))
		} else {
			a.sieves = append(a.sieves, newSieve(s, own.table).charge)
		}
	}
	r.pass(Proof[W]{}, a)

	if a.found.len() != len(claim.Rows) {
		refuse("the set has a row twice, or one that the stream does not have")
	}
	check(certificate.CheckSet([2]matroid.Matroid{sides[0].matroid(&a.found.records), sides[1].matroid(&a.found.records)}, problem.Meters, a.found.all()))
	differ := func(a, b W) bool {
		_, isReal := any(a).(float64)
		return a != b && !(isReal && math.Abs(float64(a-b)) <= certificate.Tolerance*math.Abs(float64(min(a, b))))
	}
	if slices.ContainsFunc(a.found.values, func(weight W) bool { return weight < 0 }) || differ(total(a.found.values), claim.Value) {
		refuse("the set does not weigh %v", claim.Value)
	}
	if bound := plus(total(claim.Proof.Keys), a.uncovered); differ(bound, claim.Bound) {
		refuse("the proof gives the bound %v, not %v", bound, claim.Bound)
	}
	if optimal && differ(claim.Value, claim.Bound) {
		refuse("the status is optimal, but the value is %v and the bound %v", claim.Value, claim.Bound)
	}
}
