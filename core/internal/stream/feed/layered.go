package feed

// This file is the matroids of an unfolded stream. Each is a sum of layers, and each layer is like the
// original matroid. Copies are rows of their own, numbered after their originals.

import (
	"maps"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

type Layered struct {
	Side     Side
	CopyBits int // a copy's number is its original's, and then so many bits
	Layers   int64
}

func (l Layered) keyColumns() int { return l.Side.keyColumns() }

func (l Layered) on(rows []int64, columns *Columns) matroid.Matroid {
	if l.keyColumns() > 0 {
		flat, _ := l.flattened(len(rows), columns)
		return l.Side.on(rows, &flat)
	}
	byLayer := map[int32][]int32{}
	for i, layer := range columns.Layers {
		byLayer[layer] = append(byLayer[layer], int32(i))
	}
	var parts []matroid.Matroid
	position, next := make([]matroid.Element, len(rows)), matroid.Element(0)
	for _, layer := range slices.Sorted(maps.Keys(byLayer)) {
		var originals []int64
		for _, copy := range byLayer[layer] {
			originals, position[copy] = append(originals, rows[copy]>>l.CopyBits), next
			next++
		}
		parts = append(parts, l.Side.on(originals, &Columns{}))
	}
	return kinds.NewMinor(kinds.NewSum(parts), position, nil)
}

// flattened gives each key a new name in each layer, which makes one partition or one graph of all layers.
func (l Layered) flattened(count int, columns *Columns) (flat Columns, names *lookup[int32]) {
	used := []*Keys{&columns.Keys[0], &columns.Keys[1]}[:l.keyColumns()]
	numbers, names := number(count, used...)
	for end := range used {
		flat.Keys[end].Ints = make([]int64, count)
		for i, layer := range columns.Layers {
			flat.Keys[end].Ints[i] = numbers[i*len(used)+end]*l.Layers + int64(layer)
		}
	}
	flat.Capacities = columns.Capacities
	return flat, names
}

// layeredSieve is the sieve of the flattened keys.
func layeredSieve[W wide.Weight](s Side, l Layered, set Table[W]) Sieve[W] {
	flat, names := l.flattened(set.Len(), &set.Sides[s.Index])
	set.Sides[s.Index] = flat
	inner := NewSieve(l.Side, set)
	var renamed Records
	var numbers []int32
	return Sieve[W]{Charge: func(block *Records, rows *Sieved[W]) {
		given, own := &block.Sides[s.Index], &renamed.Sides[s.Index]
		for end := range l.keyColumns() {
			numbers, own.Keys[end].Ints = names.getAll(&given.Keys[end], rows.At, numbers), Resized(own.Keys[end].Ints, block.Len())
			for place, i := range rows.At {
				own.Keys[end].Ints[i] = int64(numbers[place])*l.Layers + int64(given.Layers[i])
				if end == 1 && numbers[place] == 0 && !SameKey(&given.Keys[0], i, &given.Keys[1], i) {
					own.Keys[end].Ints[i] = -1 // two vertices that have no name are still not a loop
				}
			}
		}
		renamed.Rows, own.Capacities = block.Rows, given.Capacities
		inner.Charge(&renamed, rows)
	}}
}
