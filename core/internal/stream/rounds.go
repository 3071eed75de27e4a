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
	top           int64 // one in the greedy pass
	most          int   // twice the greedy size

	// The rows in play, then the ones that wait. Their values are their prices at the round's start.
	kept   feed.Table[int64]
	active int
	// By row in play. Traded rows are offered, and offered ones are in the base.
	offered, traded []bool
	skip            []int64 // sorted
	prices, welcome feed.Sieve[int64]
	base            *collector[int64]
	rows, welcomed  feed.Sieved[int64]

	// The best bound: the buyer spans with one set of rows whatever the seller does not with the other.
	cover [2]feed.Records
}

func newRounds(sides [2]feed.Side, epsilon float64, initial feed.Records) *rounds {
	r := &rounds{buyer: sides[0], seller: sides[1], epsilon: epsilon, top: 1, skip: feed.Sorted(initial.Rows),
		kept: feed.Table[int64]{Records: initial, Values: feed.Ones[int64](initial.Len())}}
	r.extend()
	return r
}

func (r *rounds) tradedRows() feed.Table[int64] { return r.kept.Take(matroid.Flagged(r.traded)) }

func (r *rounds) bound() int { return r.cover[0].Len() + r.cover[1].Len() }

func (r *rounds) Held() [][]int64 {
	held := [][]int64{r.kept.Rows, r.cover[0].Rows, r.cover[1].Rows}
	if r.stage == findBase {
		held = append(held, r.base.best.Rows)
	}
	return held
}

// utility is the buyer's key for a price: twice what is left of top + 1, and odd once offered.
func (r *rounds) utility(price int64, offered bool) int64 {
	return 2*(r.top+1-price) + feed.Flag(offered)
}

func (r *rounds) priceOf(utility int64) int64 { return r.top + 1 - utility/2 }

// utilities gives the kept rows with the buyer's keys. Those that wait have none.
func (r *rounds) utilities() feed.Table[int64] {
	keyed := feed.Table[int64]{Records: r.kept.Records, Values: make([]int64, r.kept.Len())}
	for e, price := range r.kept.Values[:r.active] {
		keyed.Values[e] = r.utility(price, r.offered[e])
	}
	return keyed
}

// Observe takes a block whose values are all one. Outside the search for a base, the rows wait for
// which the buyer had a place when its sieve was made.
func (r *rounds) Observe(block *feed.Table[int64], hold func([]int32)) {
	if r.stage == finished {
		return
	}
	r.rows.Start(block, r.skip, r.top-1)
	r.prices.Charge(&block.Records, &r.rows) // leaves top + 1 - price
	offered := feed.Flag(r.stage != findBase)
	for place, left := range r.rows.Rest {
		r.rows.Rest[place] = 2*left + offered
	}
	if r.stage == findBase {
		hold(r.base.offer(&block.Records, &r.rows))
		return
	}
	waiting := r.welcome.Admitted(&block.Records, &r.rows, &r.welcomed)
	r.kept.Hold(&block.Records, waiting.At)
	for _, utility := range waiting.Rest {
		r.kept.Values = append(r.kept.Values, r.priceOf(utility))
	}
	hold(waiting.At)
	switch isFull := r.kept.Len()-r.active > max(r.active, feed.LeastBuffer); {
	case isFull && r.stage == takeGreedily:
		r.extend()
	case isFull:
		r.exchange(r.active)
	}
}

// keepTraded leaves only some rows in play, which are the traded ones.
func (r *rounds) keepTraded(at []int32) {
	r.kept, r.active = r.kept.Take(at), len(at)
	r.offered, r.traded = slices.Repeat([]bool{true}, r.active), slices.Repeat([]bool{true}, r.active)
	r.prices = feed.NewSieve(r.seller, r.kept)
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
	r.keepTraded(chosen)
	r.welcome = feed.NewSieve(r.buyer, r.utilities())
}

// exchange considers, in turn, the rows from first on that have not been offered.
func (r *rounds) exchange(first int) {
	n, price := r.kept.Len(), r.kept.Values
	r.offered, r.traded = append(r.offered, make([]bool, n-r.active)...), append(r.traded, make([]bool, n-r.active)...)
	utilities, asked := r.utilities().Values, make([]matroid.Key, n)
	for e := range r.active {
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
	r.welcome = feed.NewSieve(r.buyer, r.utilities())
}

// endPass moves on to the next stage.
func (r *rounds) endPass() {
	switch r.stage {
	case finished:
		return
	case takeGreedily:
		r.extend()
		r.most, r.cover = 2*r.active, [2]feed.Records{r.kept.Records, r.kept.Records}
		r.top = int64(math.Ceil(min(2/r.epsilon, float64(2*r.most+2)))) // any finer would ask for no more than the optimum
		r.startRound()
	case findBase:
		r.startTrading()
	case trade:
		r.exchange(r.active)
		r.startRound()
	}
	if gap := r.bound() - len(matroid.Flagged(r.traded)); float64(gap) <= r.epsilon*underEpsilon*float64(r.bound()) {
		r.stage = finished
	}
}

func (r *rounds) startRound() {
	r.keepTraded(matroid.Flagged(r.traded))
	r.stage, r.skip, r.base = findBase, feed.Sorted(r.kept.Rows), newCollector(r.buyer, r.utilities(), r.most)
}

func (r *rounds) startTrading() {
	r.base.finish()
	traded, base := r.kept, r.base.best
	r.offered = make([]bool, base.Len())
	for e, utility := range base.Values {
		r.offered[e], base.Values[e] = utility%2 == 1, r.priceOf(utility)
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
	best, size, least := int64(0), traded.Len(), r.bound()
	for level := int64(1); level <= highest; level++ {
		size += change[level]
		if size < least {
			best, least = level, size
		}
	}
	if best > 0 {
		r.cover[0] = base.Take(slices.DeleteFunc(base.All(), func(e int32) bool { return base.Values[e] > best })).Records
		r.cover[1] = traded.Take(slices.DeleteFunc(traded.All(), func(e int32) bool { return traded.Values[e] < best })).Records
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
		job.Pass(r, job.Answer.Rows, job.Answer.Proof.Rows)
		r.endPass()
		traded := r.tradedRows()
		job.Answer.improveSet(traded.Rows, feed.Ones[int64](traded.Len()))
		var proof feed.Proof[int64]
		for side, cover := range r.cover {
			proof = proof.Add(side, cover.Rows, feed.Ones[int64](cover.Len()))
		}
		job.Answer.improveBound(proof, 0, feed.Sizes{})
	}
}
