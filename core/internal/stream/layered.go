package stream

// This file is the matroids of an unfolded stream. Each is a sum of layers, and each layer is like the
// original matroid. Copies are rows of their own, numbered after their originals.

import (
	"maps"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
)

type layered struct {
	side     side
	copyBits int // a copy's number is its original's, and then so many bits
	layers   int64
}

func (l layered) keyColumns() int { return l.side.keyColumns() }

func (l layered) on(rows []int64, columns *Columns) matroid.Matroid {
	if l.keyColumns() > 0 {
		flat, _ := l.flattened(len(rows), columns)
		return l.side.on(rows, &flat)
	}
	byLayer := map[int32][]int32{}
	for i, layer := range columns.layers {
		byLayer[layer] = append(byLayer[layer], int32(i))
	}
	var parts []matroid.Matroid
	position, next := make([]matroid.Element, len(rows)), matroid.Element(0)
	for _, layer := range slices.Sorted(maps.Keys(byLayer)) {
		var originals []int64
		for _, copy := range byLayer[layer] {
			originals, position[copy] = append(originals, rows[copy]>>l.copyBits), next
			next++
		}
		parts = append(parts, l.side.on(originals, &Columns{}))
	}
	return kinds.NewMinor(kinds.NewSum(parts), position, nil)
}

// flattened gives each key a new name in each layer, which makes one partition or one graph of all layers.
func (l layered) flattened(count int, columns *Columns) (flat Columns, names *lookup[int32]) {
	used := []*Keys{&columns.Keys[0], &columns.Keys[1]}[:l.keyColumns()]
	numbers, names := number(count, used...)
	for end := range used {
		flat.Keys[end].Ints = make([]int64, count)
		for i, layer := range columns.layers {
			flat.Keys[end].Ints[i] = numbers[i*len(used)+end]*l.layers + int64(layer)
		}
	}
	flat.Capacities = columns.Capacities
	return flat, names
}

// layeredSieve is the sieve of the flattened keys.
func layeredSieve[W wide.Weight](s side, l layered, set table[W]) sieve[W] {
	flat, names := l.flattened(set.len(), &set.sides[s.index])
	set.sides[s.index] = flat
	inner := newSieve(l.side, set)
	var renamed records
	var numbers []int32
	return sieve[W]{charge: func(block *records, rows *sieved[W]) {
		given, own := &block.sides[s.index], &renamed.sides[s.index]
		for end := range l.keyColumns() {
			numbers, own.Keys[end].Ints = names.getAll(&given.Keys[end], rows.at, numbers), resized(own.Keys[end].Ints, block.len())
			for place, i := range rows.at {
				own.Keys[end].Ints[i] = int64(numbers[place])*l.layers + int64(given.layers[i])
				if end == 1 && numbers[place] == 0 && !sameKey(&given.Keys[0], i, &given.Keys[1], i) {
					own.Keys[end].Ints[i] = -1 // two vertices that have no name are still not a loop
				}
			}
		}
		renamed.rows, own.Capacities = block.rows, given.Capacities
		inner.charge(&renamed, rows)
	}}
}
