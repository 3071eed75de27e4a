package stream

// This file is the pool: the rows that are solved in memory, and the prices that they give.

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/memory"
)

// prices are a layer for each matroid, and a premium.
type prices[W wide.Weight] struct {
	layers  [2]feed.Table[W]
	premium W
}

func (p prices[W]) proof() feed.Proof[W] {
	proof := feed.Proof[W]{Premium: p.premium}
	for side, layer := range p.layers {
		proof = proof.Add(side, layer.Rows, layer.Values)
	}
	return proof
}

type pool[W wide.Weight] struct {
	feed.Table[W]
	sides    [2]feed.Side
	inMemory feed.InMemory[W]
}

// solve returns the best set of the pool, and prices under which none of its rows has slack.
func (p *pool[W]) solve(by weighing, size int64, epsilon float64) (set feed.Table[W], found prices[W]) {
	memory.Require("the rows that the stream keeps", bytesPerPoolRow*float64(p.Len()))
	matroids := [2]matroid.Matroid{p.sides[0].Matroid(&p.Records), p.sides[1].Matroid(&p.Records)}
	weights := weighed(&p.Table, by, new([]W)).Values
	asked := weights
	if by == counted {
		asked = nil
	}
	chosen, split := p.inMemory(matroids, asked, size, epsilon)
	for side, m := range matroids {
		order, floor := p.All(), W(0)
		if size == matroid.AnySize {
			order = slices.DeleteFunc(order, func(e int32) bool { return split[e] <= 0 })
		}
		best := m.Greedy(p.sides[side].Meter, feed.Descending(p.sides[side].Meter, order, split))
		if size != matroid.AnySize { // only differences matter then, and the last row of the set needs no key
			floor = split[best[size-1]]
			best = slices.DeleteFunc(best, func(e int32) bool { return split[e] <= floor })
		}
		found.layers[side] = (&feed.Table[W]{Records: p.Records, Values: split}).Take(best)
		for i, share := range found.layers[side].Values {
			found.layers[side].Values[i] = feed.Difference(share, floor)
		}
		found.premium = feed.Difference(found.premium, floor)
		for e := range split {
			split[e] = feed.Difference(weights[e], split[e])
		}
	}
	return p.Take(chosen), found
}

// shed keeps some rows that are needed, and of the others those that are nearest to having slack.
func (p *pool[W]) shed(room int, needed []int64, under prices[W], by weighing) {
	// With a head start no row drops out of the sieves, so what is left of each can be compared.
	layers, headStart := [2]feed.Table[float64]{}, math.Abs(float64(under.premium))
	for side, layer := range under.layers {
		layers[side] = feed.Table[float64]{Records: layer.Records, Values: wide.Convert[float64](layer.Values)}
		headStart += 2 * float64(slices.Max(append([]W{0}, layer.Values...)))
	}
	var rows feed.Sieved[float64]
	nearness, weights := make([]float64, p.Len()), weighed(&p.Table, by, new([]W)).Values
	for e := range int32(p.Len()) {
		if feed.Has(needed, p.Rows[e]) {
			nearness[e] = math.MaxFloat64
		} else {
			rows.Push(e, max(0, headStart+float64(weights[e])+float64(under.premium)))
		}
	}
	for side, layer := range layers {
		feed.NewSieve(p.sides[side], layer).Charge(&p.Records, &rows)
	}
	for place, e := range rows.At {
		nearness[e] = rows.Rest[place]
	}
	order := p.All()
	slices.Reverse(order) // among equals, the newest stay
	kept := feed.Descending(p.sides[0].Meter, order, nearness)[:min(p.Len(), max(room, len(needed)))]
	slices.Sort(kept)
	p.Table = p.Take(kept)
}
