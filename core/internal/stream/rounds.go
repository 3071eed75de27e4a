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
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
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
	buyer, seller feed.Side
	epsilon       float64
	stage         stage
	top           int64
	most          int // twice the greedy size

	// The rows in play, then the ones that wait. Their values are their prices at the round's start.
	kept   feed.Table[int64]
	active int
	// By row in play. Traded rows are offered, and offered ones are in the base.
	offered, traded []bool
	skip            []int64 // sorted
	prices, welcome feed.Sieve[int64]
	base            *collector[int64, int64]
	rows            feed.Sieved[int64]

	// The best bound: the buyer spans with one set of rows whatever the seller does not with the other.
	cover [2][]int64
}

func newRounds(sides [2]feed.Side, epsilon float64, initial feed.Records) *rounds {
	r := &rounds{buyer: sides[0], seller: sides[1], epsilon: epsilon}
	r.kept = feed.Table[int64]{Records: initial, Values: feed.Ones[int64](initial.Len())}
	r.skip = feed.Sorted(initial.Rows)
	r.extend()
	return r
}

func (r *rounds) tradedRows() feed.Table[int64] { return r.kept.Take(matroid.Flagged(r.traded)) }

func (r *rounds) Held() [][]int64 {
	held := [][]int64{r.kept.Rows, r.cover[0], r.cover[1]}
	if r.stage == findBase {
		held = append(held, r.base.best.Rows)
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

// Observe takes a block whose values are all one.
func (r *rounds) Observe(block *feed.Table[int64], hold func([]int32)) {
	if r.stage == finished {
		return
	}
	r.rows.Start(block, r.skip, 0)
	if r.stage != takeGreedily {
		for place := range r.rows.Rest {
			r.rows.Rest[place] = r.top
		}
	}
	r.prices.Charge(&block.Records, &r.rows) // leaves top + 1 - price
	if r.stage == findBase {
		for place := range r.rows.Rest {
			r.rows.Rest[place] *= 2
		}
		hold(r.base.offer(block, &r.rows))
		return
	}
	r.wait(block)
	hold(r.rows.At)
	if r.kept.Len()-r.active > max(r.active, feed.LeastBuffer) {
		r.flush()
	}
}

// wait keeps the rows for which the buyer had a place when its sieve was made.
func (r *rounds) wait(block *feed.Table[int64]) {
	priced := feed.Sieved[int64]{At: slices.Clone(r.rows.At), Rest: slices.Clone(r.rows.Rest)}
	if r.stage == trade {
		for place := range r.rows.Rest {
			r.rows.Rest[place] = 2*r.rows.Rest[place] + 1
		}
	}
	r.welcome.Charge(&block.Records, &r.rows)
	r.kept.Hold(&block.Records, r.rows.At)
	r.rows.Restore(&priced)
	for _, left := range r.rows.Rest {
		r.kept.Values = append(r.kept.Values, r.top+1-left)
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
	n := r.kept.Len()
	chosen := matroid.All(r.active)
	var buyer, seller matroid.Holding
	buyer.Base, buyer.Member = matroid.Extend(r.buyer.Matroid(&r.kept.Records), r.buyer.Meter, chosen)
	seller.Base, seller.Member = matroid.Extend(r.seller.Matroid(&r.kept.Records), r.seller.Meter, chosen)
	for e := matroid.Element(r.active); int(e) < n; e++ {
		r.buyer.Meter.Spend(4)
		buyersFiller := buyer.PlaceFor(e, 1)
		if buyersFiller == matroid.None {
			continue
		}
		if sellersFiller := seller.PlaceFor(e, 1); sellersFiller != matroid.None {
			buyer.Place(e, 1, buyersFiller)
			seller.Place(e, 1, sellersFiller)
			chosen = append(chosen, e)
		}
	}
	r.kept, r.active = r.kept.Take(chosen), len(chosen)
	r.kept.Values, r.traded = feed.Ones[int64](r.active), slices.Repeat([]bool{true}, r.active)
	r.prices, r.welcome = feed.NewSieve(r.seller, r.kept), feed.NewSieve(r.buyer, r.kept)
}

// exchange considers, in turn, the rows from first on that have not been offered.
func (r *rounds) exchange(first int) {
	n, price := r.kept.Len(), r.kept.Values
	r.offered, r.traded = append(r.offered, make([]bool, n-r.active)...), append(r.traded, make([]bool, n-r.active)...)
	utilities, asked := make([]matroid.Key, n), make([]matroid.Key, n)
	for e := range r.active {
		utilities[e] = r.utility(price[e], r.offered[e])
		if r.traded[e] {
			asked[e] = price[e]
		}
	}
	buyer := matroid.BaseAround(kinds.NewTruncation(r.buyer.Matroid(&r.kept.Records), r.most), r.buyer.Meter,
		feed.Descending(r.buyer.Meter, matroid.All(r.active), utilities), utilities)
	seller := matroid.BaseAround(r.seller.Matroid(&r.kept.Records), r.seller.Meter,
		feed.Descending(r.seller.Meter, matroid.Flagged(r.traded), asked), asked)

	for e := matroid.Element(first); int(e) < n; e++ {
		r.buyer.Meter.Spend(4)
		if r.offered[e] {
			continue
		}
		utility := r.utility(price[e], true)
		replaced := buyer.PlaceFor(e, utility)
		if replaced == matroid.None {
			continue
		}
		evicted := seller.PlaceFor(e, price[e])
		if evicted == matroid.None {
			continue // its price has risen
		}
		buyer.Place(e, utility, replaced)
		seller.Place(e, price[e], evicted)
		r.traded[evicted] = false
		r.offered[e], r.traded[e] = true, true
	}

	stay := matroid.Flagged(buyer.Member)
	r.kept, r.active = r.kept.Take(stay), len(stay)
	r.offered, r.traded = matroid.Gather(r.offered, stay), matroid.Gather(r.traded, stay)
	base := feed.Table[int64]{Records: r.kept.Records, Values: make([]int64, r.active)}
	for e, own := range r.kept.Values {
		base.Values[e] = r.utility(own, r.offered[e])
	}
	r.welcome = feed.NewSieve(r.buyer, base)
}

// endPass moves on to the next stage.
func (r *rounds) endPass() {
	switch r.stage {
	case finished:
		return
	case takeGreedily:
		r.extend()
		r.most, r.cover = 2*r.active, [2][]int64{r.kept.Rows, r.kept.Rows}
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
	r.stage, r.active, r.skip, r.prices = findBase, r.kept.Len(), feed.Sorted(r.kept.Rows), feed.NewSieve(r.seller, r.kept)
	r.traded = slices.Repeat([]bool{true}, r.active)
	start := r.kept.Take(r.kept.All())
	for e, price := range start.Values {
		start.Values[e] = r.utility(price, true)
	}
	r.base = newCollector[int64, int64](r.buyer, start, r.most)
}

func (r *rounds) startTrading() {
	r.base.finish()
	traded, base := r.kept, r.base.best
	r.offered = make([]bool, base.Len())
	for e, utility := range base.Values {
		r.offered[e], base.Values[e] = utility%2 == 1, r.top+1-utility/2
	}
	if len(matroid.Flagged(r.offered)) != traded.Len() || traded.Len() == 0 { // between matroids, a trade never shrinks the set
		fault.Abort(fault.ErrInconsistent)
	}
	r.tightenCover(base, traded)
	r.stage, r.kept, r.active, r.skip, r.traded = trade, base, base.Len(), feed.Sorted(base.Rows), slices.Clone(r.offered)
	if base.Len() == traded.Len() {
		r.stage = finished // the buyer wants nothing more, and then the cover is within 1/top
		return
	}
	r.exchange(0)
}

// tightenCover tries every level. The base's rows up to it span, for the buyer, all that costs no
// more; the traded rows from it on span, for the seller, all that costs more.
func (r *rounds) tightenCover(base, traded feed.Table[int64]) {
	highest := min(r.top, slices.Max(traded.Values)+1)
	change := make([]int, highest+2)
	for _, price := range base.Values {
		change[min(price, highest+1)]++
	}
	for _, price := range traded.Values {
		change[price+1]--
	}
	best, size, least := int64(0), traded.Len(), len(r.cover[0])+len(r.cover[1])
	for level := int64(1); level <= highest; level++ {
		size += change[level]
		if size < least {
			best, least = level, size
		}
	}
	if best > 0 {
		r.cover[0] = matroid.Gather(base.Rows, slices.DeleteFunc(base.All(), func(e int32) bool { return base.Values[e] > best }))
		r.cover[1] = matroid.Gather(traded.Rows, slices.DeleteFunc(traded.All(), func(e int32) bool { return traded.Values[e] < best }))
	}
}

// Rounds runs Algorithm 4 on an unweighted stream.
func Rounds[W wide.Weight](job *Job[W]) (settled bool) {
	runRounds(any(job).(*Job[int64]), feed.Records{})
	return true
}

// runRounds starts from a common independent set.
func runRounds(job *Job[int64], initial feed.Records) {
	r := newRounds(job.Sides(), job.Epsilon, initial)
	for r.stage != finished && job.isOpen() {
		job.AlsoHeld = job.Answer.named()
		job.Pass(r)
		r.endPass()
		traded := r.tradedRows()
		job.Answer.improveSet(traded.Rows, feed.Ones[int64](traded.Len()))
		var proof feed.Proof[int64]
		for side, rows := range r.cover {
			proof = proof.Add(side, rows, feed.Ones[int64](len(rows)))
		}
		job.Answer.improveBound(proof, 0, feed.Sizes{})
	}
}
