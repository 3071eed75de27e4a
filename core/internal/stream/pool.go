package stream

// This file is the pool: the rows that are solved in memory, and the prices that they give.

import (
	"math"
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
	"matroidint/core/internal/system/fault"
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

// solvePool returns the best set of some rows, and prices under which none of them has slack.
func (job *Job[W]) solvePool(pool *feed.Table[W], by weighing, size int64, epsilon float64) (set feed.Table[W], found prices[W]) {
	memory.Require("the rows that the stream keeps", bytesPerPoolRow*float64(pool.Len()))
	matroids, weights := job.Matroids(&pool.Records), weighed(pool, by, new([]W)).Values
	problem := model.Intersection[W]{Matroids: matroids, Size: size}
	if by != counted {
		problem.Weights = weights
	}
	answer := job.InMemory(problem, call.Options{Epsilon: epsilon})
	split := answer.Proof.Shares
	if len(answer.Proof.Finer) > 0 {
		if wide.IsInteger[W]() {
			fault.Abort(feed.ErrLongPrice)
		}
		split = wide.Convert[W](answer.Proof.Rounded())
	}
	for side, m := range matroids {
		order, floor := pool.All(), W(0)
		if size == matroid.AnySize {
			order = slices.DeleteFunc(order, func(e int32) bool { return split[e] <= 0 })
		}
		best := m.Greedy(job.Meters[side], feed.Descending(job.Meters[side], order, split))
		if size != matroid.AnySize { // only differences matter then, and the last row of the set needs no key
			floor = split[best[size-1]]
			best = slices.DeleteFunc(best, func(e int32) bool { return split[e] <= floor })
		}
		found.layers[side] = (&feed.Table[W]{Records: pool.Records, Values: split}).Take(best)
		for i, share := range found.layers[side].Values {
			found.layers[side].Values[i] = feed.Difference(share, floor)
		}
		found.premium = feed.Difference(found.premium, floor)
		for e := range split {
			split[e] = feed.Difference(weights[e], split[e])
		}
	}
	return pool.Take(wide.Convert[matroid.Element](answer.Set)), found
}

// shed keeps in the pool the rows of the set and of the prices, and of the others those that are nearest to having slack.
func (p *pricing[W]) shed(by weighing) {
	pool, under := &p.pool, p.prices
	needed := feed.Sorted(p.set.Rows, under.layers[0].Rows, under.layers[1].Rows)
	// With a head start no row drops out of the sieves, so what is left of each can be compared.
	layers, headStart := [2]feed.Table[float64]{}, math.Abs(float64(under.premium))
	for side, layer := range under.layers {
		layers[side] = feed.Table[float64]{Records: layer.Records, Values: wide.Convert[float64](layer.Values)}
		headStart += 2 * float64(slices.Max(append([]W{0}, layer.Values...)))
	}
	var rows feed.Sieved[float64]
	nearness, weights := make([]float64, pool.Len()), weighed(pool, by, new([]W)).Values
	for e, row := range pool.Rows {
		if feed.Has(needed, row) {
			nearness[e] = math.MaxFloat64
		} else {
			rows.Push(int32(e), max(0, headStart+float64(weights[e])+float64(under.premium)))
		}
	}
	for side, s := range p.Sides() {
		feed.NewSieve(s, layers[side]).Charge(&pool.Records, &rows)
	}
	for place, e := range rows.At {
		nearness[e] = rows.Rest[place]
	}
	order, room := pool.All(), max(shedPool*int(p.terms.known), len(needed))
	slices.Reverse(order) // among equals, the newest stay
	kept := feed.Descending(p.Meters[0], order, nearness)[:min(pool.Len(), room)]
	slices.Sort(kept)
	p.pool = pool.Take(kept)
}
