package network

// This file turns a network, in any state, into a layer of prices and the bound that they prove.
// Each row gets a price at which none of its open arcs has a negative reduced cost, so the bound is
// the weight of the held arcs, plus what they and the loads fall short of the prices.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
)

// Prove returns prices, and how far their bound is above the weight of the held arcs. Where the
// table is of integers, so are they. Unless safe, they make no allowance for rounding: they prove
// nothing, but cancel more in a second solve.
func (n *Network) Prove(loads *[2]pairs.Loads, safe bool) (layer pairs.Prices, gap float64) {
	p := prover{Network: n, loads: loads, safe: safe, integers: n.table.Reading().Integers}
	p.priceColumns()
	p.priceRows()
	p.priceClosedColumns()
	held := int64(0)
	for j := range n.columns {
		c, price := &n.columns[j], p.Lines[pairs.Columns][j]
		for _, h := range n.holdersOf(c) {
			own := p.Lines[pairs.Rows][h.row]
			gap += max(0, h.cost+price+own+p.Size+p.blur(math.Abs(h.cost)+math.Abs(price)+math.Abs(own)+math.Abs(p.Size)))
		}
		gap += p.shortfall(pairs.Columns, j)
		held += int64(c.held)
	}
	for i := range n.rows {
		gap += p.shortfall(pairs.Rows, i)
	}
	if n.size != matroid.AnySize {
		gap += p.Size * float64(n.size-held)
	}
	n.spend(int(n.proofWork()))
	return p.Prices, gap
}

func (n *Network) proofWork() int64 {
	return int64(rowProofWork*len(n.rows) + lineWork*len(n.columns) + slotWork*len(n.slots))
}

type prover struct {
	*Network
	pairs.Prices
	loads     *[2]pairs.Loads
	integers  bool
	safe      bool
	anyClosed bool
	base      float64 // what is taken off every column's price
	largest   float64 // of the columns' prices, in magnitude
}

func (p *prover) blur(mass float64) float64 {
	if !p.safe {
		return 0
	}
	return pairs.Blur(p.integers, mass)
}

func (p *prover) whole(x float64, round func(float64) float64) float64 {
	if p.integers {
		return round(x)
	}
	return x
}

// hubPrice returns a hub's own price or, where fixed loads took it out of the network, one that
// suits its lines. A line that could shrink gives one limit on it, and a line that could grow the
// other. The sign is that of the first: -1 if the price must be below it.
func (p *prover) hubPrice(side, count int, sign float64, limits func(i int) (shrinking, growing float64)) float64 {
	first, second := -infinity, infinity
	for i := range count {
		own := p.line(side, i)
		if own.least < own.most || p.size == matroid.AnySize {
			return p.hubs[side].price
		}
		shrinking, growing := limits(i)
		if int64(own.most) > p.loads[side].Least(i) {
			first = max(first, sign*shrinking)
		}
		if int64(own.most) < p.loads[side].Most(i) {
			second = min(second, sign*growing)
		}
	}
	for _, price := range []float64{first, second} {
		if !math.IsInf(price, 0) {
			return sign * price
		}
	}
	return 0
}

func (p *prover) priceColumns() {
	p.base = p.hubPrice(pairs.Columns, len(p.columns), -1, func(j int) (float64, float64) {
		price := p.prices[j] + p.offset(pairs.Columns, j)
		return price, price
	})
	prices := make([]float64, len(p.columns))
	for j := range prices {
		c, loads, offset := &p.columns[j], &p.loads[pairs.Columns], p.offset(pairs.Columns, j)
		if c.most == 0 {
			p.anyClosed = true
			continue
		}
		prices[j] = p.prices[j] - p.base
		if least := loads.Least(j); int64(c.held) > least || least == 0 { // a lower price would serve nothing
			prices[j] = max(prices[j], -offset)
		}
		prices[j] = p.whole(prices[j], math.Round)
		p.largest = max(p.largest, math.Abs(prices[j]))
	}
	p.Lines[pairs.Columns] = prices
}

// priceRows gives each row the price nearest to none at all that its arcs allow.
func (p *prover) priceRows() {
	columnPrices, open, held := p.Lines[pairs.Columns], make([]float64, len(p.rows)), slices.Repeat([]float64{-infinity}, len(p.rows))
	for j := range p.columns {
		for _, h := range p.holdersOf(&p.columns[j]) {
			held[h.row] = max(held[h.row], h.cost+columnPrices[j])
		}
	}
	p.team.For(len(p.rows), lineWork+slotWork*len(p.slots)/max(1, len(p.rows)), func(_, from, to int) {
		for i := from; i < to; i++ {
			open[i] = p.leastOpen(&p.rows[i])
		}
	})
	ceiling := p.hubPrice(pairs.Rows, len(p.rows), 1, func(i int) (float64, float64) {
		return held[i] + p.base - p.offset(pairs.Rows, i), open[i] + p.base - p.offset(pairs.Rows, i)
	})
	p.Size = p.whole(p.base-ceiling, math.Round)
	for i := range open {
		price, load := -p.offset(pairs.Rows, i), int64(p.rows[i].held)
		if price < 0 && load == p.loads[pairs.Rows].Most(i) || price > 0 && load == p.loads[pairs.Rows].Least(i) {
			price = 0 // the earlier price suits its load
		}
		price = min(price, -held[i]-p.Size)
		if least := -open[i] - p.Size; least > -infinity {
			price = max(price, p.whole(least+p.blur(math.Abs(open[i])+math.Abs(p.Size)), math.Ceil))
		}
		open[i] = price + 0 // never minus zero
	}
	p.Lines[pairs.Rows] = open
}

// priceClosedColumns outbids every pair of a column that can take none, which costs the bound nothing.
func (p *prover) priceClosedColumns() {
	if !p.anyClosed || len(p.rows) == 0 || !p.safe {
		return
	}
	least := slices.Min(p.Lines[pairs.Rows])
	price := -p.lowestCost - least - p.Size + p.blur(math.Abs(p.lowestCost)+math.Abs(least)+math.Abs(p.Size))
	for j := range p.columns {
		if p.columns[j].most == 0 {
			p.Lines[pairs.Columns][j] = p.whole(max(0, min(price, math.MaxFloat64)), math.Ceil)
		}
	}
}

// leastOpen bounds the values of a row's open arcs under the columns' new prices.
func (p *prover) leastOpen(r *row) float64 {
	least := infinity
	for _, arc := range p.cache(r) {
		if !p.anyClosed || p.columns[arc.Column].most > 0 {
			least = min(least, arc.Cost+p.Lines[pairs.Columns][arc.Column])
		}
	}
	blur := 0.0
	isRounded := p.integers || p.offsets[pairs.Rows] != nil // as huge integers and reduced costs are
	if p.base != 0 || isRounded {
		blur = p.blur(math.Abs(p.base) + p.largest)
	}
	if isRounded {
		least -= blur
	}
	rest := r.rest - p.base - blur
	if p.integers {
		const half = 0.5 // the most that rounding has moved a price
		rest = math.Ceil(rest - half - min(half/2, near(rest)))
	}
	return min(least, rest)
}

// shortfall is what a line's price claims for a load that the line does not have.
func (p *prover) shortfall(side, i int) float64 {
	offset, own := p.offset(side, i), p.Lines[side][i]
	price, blur, held := offset+own, 0.0, int64(p.line(side, i).held)
	if offset != 0 {
		blur = p.blur(math.Abs(offset))
	}
	loads := &p.loads[side]
	times := func(pairs int64, blur float64) float64 { return price*float64(pairs) + blur*float64(pairs) } // their sum may overflow
	return max(times(loads.Most(i)-held, blur), times(loads.Least(i)-held, -blur))
}
