package stream

// This file is the pool: the rows that are solved in memory, and the prices that they give.

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/memory"
)

// InMemory solves a problem on kept rows, for a size of package matching. Without weights it counts.
type InMemory[W wide.Weight] func(matroids [2]matroid.Matroid, weights []W, size int64, epsilon float64) (set []matroid.Element, split []W)

// prices are a layer for each matroid, and a premium.
type prices[W wide.Weight] struct {
	layers  [2]table[W]
	premium W
}

func (p prices[W]) proof() Proof[W] {
	proof := Proof[W]{Premium: p.premium}
	for side, layer := range p.layers {
		proof = proof.add(side, layer.rows, layer.values)
	}
	return proof
}

type pool[W wide.Weight] struct {
	table[W]
	sides    [2]side
	inMemory InMemory[W]
}

// solve returns the best set of the pool, and prices under which none of its rows has slack.
func (p *pool[W]) solve(by weighing, size int64, epsilon float64) (set table[W], found prices[W]) {
	memory.Require("the rows that the stream keeps", bytesPerPoolRow*float64(p.len()))
	matroids := [2]matroid.Matroid{p.sides[0].matroid(&p.records), p.sides[1].matroid(&p.records)}
	weights := weighed(&p.table, by, new([]W)).values
	asked := weights
	if by == counted {
		asked = nil
	}
	chosen, split := p.inMemory(matroids, asked, size, epsilon)
	for side, m := range matroids {
		order, floor := p.all(), W(0)
		if size == matroid.AnySize {
			order = slices.DeleteFunc(order, func(e int32) bool { return split[e] <= 0 })
		}
		best := m.Greedy(p.sides[side].meter, descending(p.sides[side].meter, order, split))
		if size != matroid.AnySize { // only differences matter then, and the last row of the set needs no key
			floor = split[best[size-1]]
			best = slices.DeleteFunc(best, func(e int32) bool { return split[e] <= floor })
		}
		found.layers[side] = (&table[W]{p.records, split}).take(best)
		for i, share := range found.layers[side].values {
			found.layers[side].values[i] = difference(share, floor)
		}
		found.premium = difference(found.premium, floor)
		for e := range split {
			split[e] = difference(weights[e], split[e])
		}
	}
	return p.take(chosen), found
}

// shed keeps some rows that are needed, and of the others those that are nearest to having slack.
func (p *pool[W]) shed(room int, needed []int64, under prices[W], by weighing) {
	// With a head start no row drops out of the sieves, so what is left of each can be compared.
	layers, headStart := [2]table[float64]{}, math.Abs(float64(under.premium))
	for side, layer := range under.layers {
		layers[side] = table[float64]{layer.records, wide.Convert[float64](layer.values)}
		headStart += 2 * float64(slices.Max(append([]W{0}, layer.values...)))
	}
	var rows sieved[float64]
	nearness, weights := make([]float64, p.len()), weighed(&p.table, by, new([]W)).values
	for e := range int32(p.len()) {
		if has(needed, p.rows[e]) {
			nearness[e] = math.MaxFloat64
		} else {
			rows.push(e, max(0, headStart+float64(weights[e])+float64(under.premium)))
		}
	}
	for side, layer := range layers {
		newSieve(p.sides[side], layer).charge(&p.records, &rows)
	}
	for place, e := range rows.at {
		nearness[e] = rows.rest[place]
	}
	order := p.all()
	slices.Reverse(order) // among equals, the newest stay
	kept := descending(p.sides[0].meter, order, nearness)[:min(p.len(), max(room, len(needed)))]
	slices.Sort(kept)
	p.table = p.take(kept)
}
