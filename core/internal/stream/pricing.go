package stream

// This file is the pricing method. A pool of rows is solved in memory, and the two best sets under
// its split are the prices. In a pass, a row's slack is its weight less its two thresholds. The
// heaviest independent set of each matroid under slack joins the pool, and the lighter of the two,
// with the prices, bounds the whole stream. The pool only grows, so the method ends, but no bound on
// its passes is proved.

import (
	"math"
	"slices"

	"matroidint/core/internal/matroid"
)

// pricer is one pass under fixed prices.
type pricer[W Weight] struct {
	prices     [2]sieve[W]
	pooled     []int64 // sorted; the prices cover these rows already
	candidates [2]*collector[W]
	all, slack sieved[W]
	allSlack   W
}

// leastRoom is how many candidates are kept however small the answer seems.
const leastRoom = 1 << 14

func newPricer[W Weight](sides [2]side, prices [2]table[W], pooled []int64, truncate bool, known int) *pricer[W] {
	p := &pricer[W]{pooled: sorted(pooled)}
	for i, s := range sides {
		// One matroid's rank may dwarf the answer, so room follows a common independent set.
		room := func(best *records) int {
			if !truncate || best.len() <= max(leastRoom, 4*known) {
				return math.MaxInt
			}
			known = max(known, matroid.Rank(sides[1-i].matroid(best), sides[1-i].meter, best.all()))
			return max(leastRoom, 4*known)
		}
		p.prices[i], p.candidates[i] = newSieve(s, prices[i]), newCollector(s, table[W]{}, room)
	}
	return p
}

func (p *pricer[W]) observe(block *table[W], hold func([]int32)) {
	p.all.start(block, p.pooled)
	sift(&block.records, &p.all, &p.slack, p.prices[:]...)
	p.allSlack = plus(p.allSlack, total(p.slack.rest))
	for _, c := range p.candidates {
		hold(c.offer(block, &p.slack))
	}
}

func (p *pricer[W]) held() [][]int64 {
	return [][]int64{p.pooled, p.candidates[0].best.rows, p.candidates[1].best.rows}
}

func (p *pricer[W]) finish() {
	p.prices = [2]sieve[W]{}
	for _, c := range p.candidates {
		c.sieve = sieve[W]{}
		c.finish()
	}
}

// addCandidates appends both sides' candidates, each row once, with their weights, and counts them.
func (p *pricer[W]) addCandidates(pool *table[W]) int {
	var seen []int64
	before := pool.len()
	for _, c := range p.candidates {
		pool.append(&table[W]{c.best.records, c.weights}, slices.DeleteFunc(c.best.all(), func(i int32) bool {
			_, repeated := slices.BinarySearch(seen, c.best.rows[i])
			return repeated
		}))
		seen = sorted(c.best.rows)
	}
	return pool.len() - before
}

// certify offers the bound of the prices together with the lighter side's candidates, or where both
// were truncated, with all the slack.
func (p *pricer[W]) certify(prices Proof[W], answer *Answer[W]) {
	lighter, least := -1, p.allSlack
	for i, c := range p.candidates {
		if slack := total(c.best.values); !c.truncated && slack < least {
			lighter, least = i, slack
		}
	}
	if lighter < 0 {
		answer.improveBound(prices, least)
	} else {
		answer.improveBound(prices.add(lighter, p.candidates[lighter].best.rows, p.candidates[lighter].best.values), 0)
	}
}

// Price runs the pricing method.
func Price[W Weight](problem Problem[W], goal Goal, answer *Answer[W]) {
	r, sides := newReader(problem), problem.sides()
	var pool table[W]
	var prices [2]table[W]
	var proof Proof[W]
	for !answer.Within(goal.Epsilon) && goal.allowsPass(r.passes) {
		p := newPricer(sides, prices, pool.rows, !problem.Source.Screened, len(answer.Rows))
		prices = [2]table[W]{} // the sieves have what they need of these
		r.pass(proof, p)
		p.finish()
		answer.Passes = r.passes
		p.certify(proof, answer)
		if answer.Within(goal.Epsilon) || p.addCandidates(&pool) == 0 {
			return
		}
		matroids, split := solveKept(sides, &pool, goal.Epsilon/4, answer)
		proof = Proof[W]{}
		for i, m := range matroids {
			shares := table[W]{pool.records, split}
			best := m.Greedy(sides[i].meter, descending(sides[i].meter, slices.DeleteFunc(pool.all(), func(e int32) bool { return split[e] <= 0 }), split))
			prices[i] = shares.take(best)
			proof = proof.add(i, prices[i].rows, prices[i].values)
			for e, weight := range pool.values {
				split[e] = weight - split[e]
			}
		}
	}
}

// Screen makes one pass over a part of a stream, under the prices that a screened source was given
// and their records. It returns the rows that the whole needs to see, and a digest of the part.
func Screen[W Weight](problem Problem[W], proof Proof[W], records Batch[W]) (rows []int64, digest uint64) {
	r := newReader(problem)
	var prices [2]table[W]
	for _, own := range r.layers(proof, records) {
		if prices[own.side].len() > 0 {
			matroid.Abort(invalid("prices have at most one layer for each matroid"))
		}
		prices[own.side] = own.table
	}
	p := newPricer(problem.sides(), prices, proof.Rows, false, 0)
	seen := r.pass(Proof[W]{}, p)
	p.finish()
	return sorted(p.candidates[0].best.rows, p.candidates[1].best.rows), seen.digest + uint64(seen.rows)
}
