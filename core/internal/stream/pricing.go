package stream

// This file is the pricing method. A pool of rows is solved in memory, which gives prices. A pass under
// those (pricer.go) gives a bound, and the rows that join the pool. When the pool is large it sheds the
// rows that are furthest from being of use.
//
// That takes few passes in practice, and no bound on them is known. So if it has not finished after a
// number of passes that depends only on epsilon, the paper's methods take over, with their bounds.

import (
	"math"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
)

type pricing[W wide.Weight] struct {
	*feed.Reader[W]
	pool        pool[W]
	prices      prices[W]
	counting    bool
	terms       terms
	size        int64         // or matroid.AnySize
	set         feed.Table[W] // the latest from the pool
	heaviest    W             // of all the weights, once rows have been counted
	firstWasCut bool
}

func newPricing[W wide.Weight](problem feed.Problem[W], counting bool) *pricing[W] {
	p := &pricing[W]{Reader: feed.NewReader(problem), counting: counting, size: matroid.AnySize, pool: pool[W]{sides: problem.Sides(), inMemory: problem.InMemory}}
	p.terms.uncut = problem.Source.Screened && !problem.Source.Noted
	return p
}

// step makes a pass and, unless that settles it, solves the pool. It reports whether another could do better.
func (p *pricing[W]) step(answer *Answer[W], epsilon float64, others ...[]int64) bool {
	// The bound under no prices is often the best, but the first pass may have had too little room to find it.
	covered := p.pool.Rows
	if p.Passes == secondTry && p.firstWasCut && p.size == matroid.AnySize {
		p.prices, covered = prices[W]{}, nil
	}
	p.terms.pass, p.terms.noise = int64(p.Passes+1), laterNoise
	if covered == nil && !p.counting {
		p.terms.noise = max(epsilon*firstNoiseShare, leastNoise)
	}
	proof := p.prices.proof()
	p.terms.weighing, p.terms.margin = p.weighing(), p.margin(proof)
	pass := newPricer(p.pool.sides, p.prices, covered, p.terms)
	p.prices = prices[W]{} // the sieves have what they need of these
	p.AlsoHeld = append(append(answer.named(), p.pool.Rows), others...)
	p.ScreenedPass(proof, p.terms.notes(p.Minimize), pass)
	pass.finish(p.Reader)
	answer.record(p.Reader)
	if p.Passes == 1 {
		p.heaviest, p.firstWasCut = pass.Heaviest, pass.IsCut != [2]bool{}
	}
	if p.terms.weighing != jittered {
		pass.certify(proof, feed.Sizes{Least: max(0, p.size), Most: max(0, p.size)}, answer)
	}
	if answer.Within(epsilon) {
		return false
	}
	isLast := p.terms.weighing != jittered && (covered != nil || p.Passes == 1)
	added := pass.addKept(&p.pool.Table)
	if added == 0 && isLast {
		return false
	}
	p.solve(answer, epsilon)
	return !answer.Within(epsilon)
}

// weighing is that of the next pass. Where counting takes many, most of them only look for rows.
func (p *pricing[W]) weighing() weighing {
	switch {
	case !p.counting:
		return given
	case p.Passes > secondTry && p.Passes%countingPeriod != 0 && !p.terms.uncut:
		return jittered
	}
	return counted
}

// margin is a small part of a typical price. Rows that are nearly tight soon have slack under other prices, so
// after the first passes they are worth the room that the pool has to spare. A long path needs all of them.
func (p *pricing[W]) margin(under feed.Proof[W]) float64 {
	if p.Passes < earlyPasses || p.terms.uncut || len(under.Keys) == 0 || p.pool.Len() > largestPool*int(p.terms.known) {
		return 0
	}
	margin := float64(feed.Total(under.Keys)) / float64(len(under.Keys)) * marginShare
	if wide.IsInteger[W]() || p.counting {
		margin = math.Ceil(margin)
	}
	if math.Abs(float64(under.Premium))+margin > exactBelow/2 && wide.IsInteger[W]() || math.IsInf(margin, 0) {
		return 0
	}
	return margin
}

func (p *pricing[W]) solve(answer *Answer[W], epsilon float64) {
	by := p.weighing()
	p.set, p.prices = p.pool.solve(by, p.size, epsilon*poolShare)
	if by == jittered {
		p.set, _ = p.pool.solve(counted, p.size, epsilon*poolShare)
	}
	weights := p.set.Values
	if p.counting {
		weights = feed.Ones[W](p.set.Len())
	}
	improved := answer.improveSet(p.set.Rows, weights)
	p.terms.known = max(p.terms.known, int64(p.set.Len()), leastKnown)
	// Without progress the pool may grow further, and without end where no other method can take over.
	limit := float64(largestPool)
	if !improved {
		limit += 1 / epsilon
	}
	if !improved && (p.size != matroid.AnySize || p.terms.uncut) {
		return
	}
	if float64(p.pool.Len()) > limit*float64(p.terms.known) {
		needed := feed.Sorted(p.set.Rows, p.prices.layers[0].Rows, p.prices.layers[1].Rows)
		p.pool.shed(shedPool*int(p.terms.known), needed, p.prices, by)
	}
}

// patienceFor is the number of passes after which pricing hands over.
func patienceFor(epsilon float64, weighted bool) float64 {
	if weighted {
		return leastPatience + math.Ceil(1/(epsilon*epsilon))
	}
	return leastPatience + math.Ceil(1/epsilon)
}

// Price runs the pricing method, for any size.
func Price[W wide.Weight](problem feed.Problem[W], goal Goal, answer *Answer[W]) {
	price(problem, goal, patienceFor(goal.Epsilon, problem.Weighted), answer)
}

func price[W wide.Weight](problem feed.Problem[W], goal Goal, patience float64, answer *Answer[W]) {
	p := newPricing(problem, !problem.Weighted && !problem.Minimize)
	for isPatient := true; isPatient; isPatient = float64(p.Passes) < patience || p.terms.uncut {
		goesOn := p.step(answer, goal.Epsilon)
		if !goesOn || !goal.allowsPass(p.Passes) {
			return
		}
	}
	if counting, isCounting := any(p.Reader).(*feed.Reader[int64]); isCounting && p.counting {
		runRounds(counting, newRounds(p.pool.sides, goal.Epsilon, p.set.Records), goal, any(answer).(*Answer[int64]))
	} else {
		unfold(p.Reader, goal, false, answer)
	}
}

// PriceSized finds the heaviest set of a size, or of the largest. It first counts rows, until it has a set
// of that size or a proof that there is none.
func PriceSized[W wide.Weight](problem feed.Problem[W], size int64, goal Goal, answer *Answer[W]) {
	p, count, wanted := newPricing(problem, true), Answer[W]{}, size
	if size == matroid.MaxSize {
		wanted = math.MaxInt64
	}
	goesOn := p.step(&count, 0)
	for goesOn && int64(p.set.Len()) < wanted && goal.allowsPass(p.Passes) {
		goesOn = p.step(&count, 0)
	}
	found, most := min(int64(p.set.Len()), wanted), min(int64(count.Bound), wanted)
	answer.record(p.Reader)
	answer.setTo(p.set.Rows[:found], p.set.Values[:found])
	var cover feed.Proof[W]
	if found < wanted {
		cover = count.Proof.AsCover()
		answer.Infeasible = size != matroid.MaxSize && found == most
		answer.Short = size != matroid.MaxSize || found < most
	}
	defer func() { answer.Proof = answer.Proof.Join(cover) }()
	if answer.Infeasible {
		answer.Bound = answer.Value
		return
	}
	if p.heaviest == -feed.Largest[W]() { // there are no rows
		p.heaviest = 0
	}
	answer.improveBound(feed.Proof[W]{Premium: 0 - p.heaviest}, 0, feed.Sizes{Least: found, Most: most})
	if answer.Within(goal.Epsilon) || answer.Short || found == 0 {
		return
	}
	p.counting, p.size = false, found
	p.solve(answer, goal.Epsilon)
	for goesOn = true; goesOn && answer.isOpen(goal, p.Passes); {
		goesOn = p.step(answer, goal.Epsilon, cover.Rows)
	}
}
