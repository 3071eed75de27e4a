package feed

import (
	"cmp"
	"maps"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Proof bounds a stream by layers. A layer is a set of rows with keys in one matroid: the first if
// its number is even. It charges every row a threshold, as a sieve does, and its own rows their
// keys. The bound is the total of the keys, plus what all the layers leave of each row's weight.
//
// With a size, each weight is first raised by the premium, and the bound lowered by that much for each
// row of the set. Layers with negative numbers are then a second proof, in which every row weighs one.
type Proof[W wide.Weight] struct {
	Rows, Layers []int64
	Keys         []W
	Premium      W
}

// Add appends a layer for a side, and returns the new proof. The old one stays valid.
func (p Proof[W]) Add(side int, rows []int64, keys []W) Proof[W] {
	layer := int64(side)
	if len(p.Layers) > 0 {
		layer += slices.Max(p.Layers)/2*2 + 2
	}
	return p.Join(Proof[W]{rows, slices.Repeat([]int64{layer}, len(rows)), keys, 0})
}

func (p *Proof[W]) Push(row, layer int64, key W) {
	p.Rows, p.Layers, p.Keys = append(p.Rows, row), append(p.Layers, layer), append(p.Keys, key)
}

func (p Proof[W]) Join(other Proof[W]) Proof[W] {
	return Proof[W]{slices.Concat(p.Rows, other.Rows), slices.Concat(p.Layers, other.Layers), slices.Concat(p.Keys, other.Keys), p.Premium}
}

// AsCover gives the layers of a proof on counts their negative numbers.
func (p Proof[W]) AsCover() Proof[W] {
	p.Layers = slices.Clone(p.Layers)
	for i, layer := range p.Layers {
		p.Layers[i] = layer&1 - layer&^1 - 2
	}
	return p
}

// Sizes is the numbers of rows that a bound has to hold for.
type Sizes struct{ Least, Most int64 }

// BoundOf adds up a proof's keys and what they leave. A bound that is too large to be given is [Largest].
func BoundOf[W wide.Weight](keys []W, uncovered, premium W, over Sizes) W {
	var sum wide.Real
	for _, key := range keys {
		wide.AddTo(&sum, key)
	}
	wide.AddTo(&sum, uncovered)
	count := over.Least
	if premium < 0 {
		count = over.Most
	}
	var paid wide.Real
	for wide.AddTo(&paid, premium); count > 0 && premium != 0; count >>= 1 {
		if count&1 == 1 {
			sum.Subtract(&paid)
		}
		paid.Subtract(paid.Negated())
	}
	if bound, fits := wide.Rounded[W](&sum); fits && uncovered != Largest[W]() {
		return bound
	}
	return Largest[W]()
}

// Layer is one of a proof's, sorted by row.
type Layer[W wide.Weight] struct {
	Table[W]
	Side   int
	Counts bool // it is part of a cover, in which every row weighs one
}

// Gatherer holds on to given rows as they go by.
type Gatherer[W wide.Weight] struct {
	Wanted []int64 // sorted
	Found  Table[W]
}

func (g *Gatherer[W]) Held() [][]int64 { return nil }

func (g *Gatherer[W]) Observe(block *Table[W], hold func([]int32)) {
	at := block.Find(g.Wanted)
	g.Found.Hold(&block.Records, at)
	g.Found.Values = Pick(g.Found.Values, block.Values, at)
	hold(at)
}

// Layers pairs a proof with its rows' records, which are fetched in a pass if there are none.
func (r *Reader[W]) Layers(proof Proof[W], given Batch[W]) (layers []Layer[W]) {
	if len(proof.Layers) != len(proof.Rows) || len(proof.Keys) != len(proof.Rows) {
		fault.Abort(fault.Refuted("the proof has %d rows, %d layers and %d keys", len(proof.Rows), len(proof.Layers), len(proof.Keys)))
	}
	known := Gatherer[W]{Wanted: Sorted(proof.Rows)}
	if last := int64(-1); given.Len != 0 {
		r.checkShape(given)
		block := r.block(given, 0, given.Len, &last)
		known.Observe(&block, func([]int32) {})
	} else if len(proof.Rows) > 0 {
		r.Pass(&known)
	}
	byLayer := map[int64][]int32{}
	for _, i := range slices.SortedFunc(slices.Values(matroid.All(len(proof.Rows))), func(a, b int32) int {
		return cmp.Compare(proof.Rows[a], proof.Rows[b])
	}) {
		byLayer[proof.Layers[i]] = append(byLayer[proof.Layers[i]], i)
	}
	for _, number := range slices.Sorted(maps.Keys(byLayer)) {
		own := Layer[W]{Side: int(number & 1), Counts: number < 0}
		for _, i := range byLayer[number] {
			at, present := slices.BinarySearch(known.Found.Rows, proof.Rows[i])
			if key := proof.Keys[i]; !present || !(key > 0 && wide.IsFinite(key)) || own.Len() > 0 && own.Rows[own.Len()-1] == proof.Rows[i] {
				fault.Abort(fault.Refuted("row %d of the proof is unknown or repeated, or its key %v is not positive", fault.Row(proof.Rows[i]), key))
			}
			own.Add(&known.Found.Records, []int32{int32(at)})
			own.Values = append(own.Values, proof.Keys[i])
		}
		layers = append(layers, own)
	}
	return layers
}
