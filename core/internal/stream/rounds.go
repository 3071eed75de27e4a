package stream

// This file is Algorithm 4 of the paper. Prices are whole levels from 1 to top, and only the traded
// rows have one. Any other row's price is implicit: one above the cheapest of its circuit in the
// seller's matroid, or 1 if it has none. A loop has no price and never takes part.
//
// The traded set always lies in a cheapest base of the buyer (Lemma 5.4). A round makes two passes.
// The first finds such a base under the round's prices. In the second, a row is traded if its price
// has not risen and it can replace a base row of the same price that has not been offered yet.
//
// A greedy pass comes first. Its set is a valid start, and twice its size bounds the optimum, so the
// buyer is truncated to that and the space is O(r). With top = 2/epsilon there are O(1/epsilon^2) rounds.

import (
	"math"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

type stage int

const (
	takeGreedily stage = iota
	findBase
	trade
	finished
)

// rounds is driven pass by pass, so that several can share the passes of one stream.
type rounds struct {
	buyer, seller side
	epsilon       float64
	stage         stage
	top           int64
	most          int // twice the greedy size

	// The rows in play, then the ones that wait. Their values are their prices at the round's start.
	kept   table[int64]
	active int
	// By row in play. Traded rows are offered, and offered ones are in the base.
	offered, traded []bool
	skip            []int64 // sorted
	prices, welcome sieve[int64]
	base            *collector[int64, int64]
	rows            sieved[int64]

	// The best bound: the buyer spans with one set of rows whatever the seller does not with the other.
	cover [2][]int64
}

func newRounds(sides [2]side, epsilon float64, initial records) *rounds {
	r := &rounds{buyer: sides[0], seller: sides[1], epsilon: epsilon}
	r.kept = table[int64]{initial, ones[int64](initial.len())}
	r.skip = sorted(initial.rows)
	r.extend()
	return r
}

func (r *rounds) tradedRows() table[int64] { return r.kept.take(matroid.Flagged(r.traded)) }

func (r *rounds) held() [][]int64 {
	held := [][]int64{r.kept.rows, r.cover[0], r.cover[1]}
	if r.stage == findBase {
		held = append(held, r.base.best.rows)
	}
	return held
}

// utility is the buyer's key for a price: twice what is left of top + 1, and odd once offered.
func (r *rounds) utility(price int64, offered bool) int64 {
	if offered {
		return 2*(r.top+1-price) + 1
	}
	return 2 * (r.top + 1 - price)
}

// observe takes a block whose values are all one.
func (r *rounds) observe(block *table[int64], hold func([]int32)) {
	if r.stage == finished {
		return
	}
	r.rows.start(block, r.skip, 0)
	if r.stage != takeGreedily {
		for place := range r.rows.rest {
			r.rows.rest[place] = r.top
		}
	}
	r.prices.charge(&block.records, &r.rows) // leaves top + 1 - price
	if r.stage == findBase {
		for place := range r.rows.rest {
			r.rows.rest[place] *= 2
		}
		hold(r.base.offer(block, &r.rows))
		return
	}
	r.wait(block)
	hold(r.rows.at)
	if r.kept.len()-r.active > max(r.active, leastBuffer) {
		r.flush()
	}
}

// wait keeps the rows for which the buyer had a place when its sieve was made.
func (r *rounds) wait(block *table[int64]) {
	priced := sieved[int64]{slices.Clone(r.rows.at), slices.Clone(r.rows.rest)}
	if r.stage == trade {
		for place := range r.rows.rest {
			r.rows.rest[place] = 2*r.rows.rest[place] + 1
		}
	}
	r.welcome.charge(&block.records, &r.rows)
	r.kept.hold(&block.records, r.rows.at)
	r.rows.restore(&priced)
	for _, left := range r.rows.rest {
		r.kept.values = append(r.kept.values, r.top+1-left)
	}
}

func (r *rounds) flush() {
	if r.stage == takeGreedily {
		r.extend()
	} else {
		r.exchange(r.active)
	}
}

// extend takes each waiting row that both matroids have room for.
func (r *rounds) extend() {
	n := r.kept.len()
	chosen := matroid.All(r.active)
	var buyer, seller holding
	buyer.Base, buyer.member = matroid.Extend(r.buyer.matroid(&r.kept.records), r.buyer.meter, chosen)
	seller.Base, seller.member = matroid.Extend(r.seller.matroid(&r.kept.records), r.seller.meter, chosen)
	for e := matroid.Element(r.active); int(e) < n; e++ {
		r.buyer.meter.Spend(4)
		buyersFiller := buyer.placeFor(e, 1)
		if buyersFiller == matroid.None {
			continue
		}
		if sellersFiller := seller.placeFor(e, 1); sellersFiller != matroid.None {
			buyer.place(e, 1, buyersFiller)
			seller.place(e, 1, sellersFiller)
			chosen = append(chosen, e)
		}
	}
	r.kept, r.active = r.kept.take(chosen), len(chosen)
	r.kept.values, r.traded = ones[int64](r.active), slices.Repeat([]bool{true}, r.active)
	r.prices, r.welcome = newSieve(r.seller, r.kept), newSieve(r.buyer, r.kept)
}

// exchange considers, in turn, the rows from first on that have not been offered.
func (r *rounds) exchange(first int) {
	n, price := r.kept.len(), r.kept.values
	r.offered, r.traded = append(r.offered, make([]bool, n-r.active)...), append(r.traded, make([]bool, n-r.active)...)
	utilities, asked := make([]matroid.Key, n), make([]matroid.Key, n)
	for e := range r.active {
		utilities[e] = r.utility(price[e], r.offered[e])
		if r.traded[e] {
			asked[e] = price[e]
		}
	}
	buyer := baseAround(kinds.NewTruncation(r.buyer.matroid(&r.kept.records), r.most), r.buyer.meter,
		descending(r.buyer.meter, matroid.All(r.active), utilities), utilities)
	seller := baseAround(r.seller.matroid(&r.kept.records), r.seller.meter,
		descending(r.seller.meter, matroid.Flagged(r.traded), asked), asked)

	for e := matroid.Element(first); int(e) < n; e++ {
		r.buyer.meter.Spend(4)
		if r.offered[e] {
			continue
		}
		utility := r.utility(price[e], true)
		replaced := buyer.placeFor(e, utility)
		if replaced == matroid.None {
			continue
		}
		evicted := seller.placeFor(e, price[e])
		if evicted == matroid.None {
			continue // its price has risen
		}
		buyer.place(e, utility, replaced)
		seller.place(e, price[e], evicted)
		r.traded[evicted] = false
		r.offered[e], r.traded[e] = true, true
	}

	stay := matroid.Flagged(buyer.member)
	r.kept, r.active = r.kept.take(stay), len(stay)
	r.offered, r.traded = matroid.Gather(r.offered, stay), matroid.Gather(r.traded, stay)
	base := table[int64]{r.kept.records, make([]int64, r.active)}
	for e, own := range r.kept.values {
		base.values[e] = r.utility(own, r.offered[e])
	}
	r.welcome = newSieve(r.buyer, base)
}

// endPass moves on to the next stage.
func (r *rounds) endPass() {
	switch r.stage {
	case finished:
		return
	case takeGreedily:
		r.extend()
		r.most, r.cover = 2*r.active, [2][]int64{r.kept.rows, r.kept.rows}
		r.top = int64(math.Ceil(min(2/r.epsilon, float64(2*r.most+2)))) // any finer would ask for no more than the optimum
		r.startRound()
	case findBase:
		r.startTrading()
	case trade:
		r.exchange(r.active)
		r.startRound()
	}
	size, bound := len(matroid.Flagged(r.traded)), len(r.cover[0])+len(r.cover[1])
	if float64(bound-size) <= r.epsilon*underEpsilon*float64(bound) {
		r.stage = finished
	}
}

func (r *rounds) startRound() {
	r.kept = r.tradedRows()
	r.stage, r.active, r.skip, r.prices = findBase, r.kept.len(), sorted(r.kept.rows), newSieve(r.seller, r.kept)
	r.traded = slices.Repeat([]bool{true}, r.active)
	start := r.kept.take(r.kept.all())
	for e, price := range start.values {
		start.values[e] = r.utility(price, true)
	}
	r.base = newCollector[int64, int64](r.buyer, start, r.most)
}

func (r *rounds) startTrading() {
	r.base.finish()
	traded, base := r.kept, r.base.best
	r.offered = make([]bool, base.len())
	for e, utility := range base.values {
		r.offered[e], base.values[e] = utility%2 == 1, r.top+1-utility/2
	}
	if len(matroid.Flagged(r.offered)) != traded.len() || traded.len() == 0 { // between matroids, a trade never shrinks the set
		fault.Abort(fault.ErrInconsistent)
	}
	r.tightenCover(base, traded)
	r.stage, r.kept, r.active, r.skip, r.traded = trade, base, base.len(), sorted(base.rows), slices.Clone(r.offered)
	if base.len() == traded.len() {
		r.stage = finished // the buyer wants nothing more, and then the cover is within 1/top
		return
	}
	r.exchange(0)
}

// tightenCover tries every level. The base's rows up to it span, for the buyer, all that costs no
// more; the traded rows from it on span, for the seller, all that costs more.
func (r *rounds) tightenCover(base, traded table[int64]) {
	highest := min(r.top, slices.Max(traded.values)+1)
	change := make([]int, highest+2)
	for _, price := range base.values {
		change[min(price, highest+1)]++
	}
	for _, price := range traded.values {
		change[price+1]--
	}
	best, size, least := int64(0), traded.len(), len(r.cover[0])+len(r.cover[1])
	for level := int64(1); level <= highest; level++ {
		size += change[level]
		if size < least {
			best, least = level, size
		}
	}
	if best > 0 {
		r.cover[0] = matroid.Gather(base.rows, slices.DeleteFunc(base.all(), func(e int32) bool { return base.values[e] > best }))
		r.cover[1] = matroid.Gather(traded.rows, slices.DeleteFunc(traded.all(), func(e int32) bool { return traded.values[e] < best }))
	}
}
