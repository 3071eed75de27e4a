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
	*Job[W]
	pool        feed.Table[W]
	prices      prices[W]
	counting    bool
	terms       terms
	size        int64         // that the pool is solved for, or matroid.AnySize
	set         feed.Table[W] // the latest from the pool
	heaviest    W             // of all the weights, once rows have been counted
	firstWasCut bool
}

func newPricing[W wide.Weight](job *Job[W], counting bool) *pricing[W] {
	return &pricing[W]{Job: job, counting: counting, size: matroid.AnySize, terms: terms{uncut: job.Source.Screened && !job.Source.Noted}}
}

// step makes a pass and, unless that settles it, solves the pool. It reports whether another could do better.
// The source also keeps the rows of a cover.
func (p *pricing[W]) step(answer *Answer[W], epsilon float64, cover []int64) bool {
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
	pass := newPricer(p.Sides(), p.prices, covered, p.terms)
	p.prices = prices[W]{} // the sieves have what they need of these
	p.ScreenedPass(proof, p.terms.notes(p.Minimize), pass, answer.Rows, answer.Proof.Rows, p.pool.Rows, cover)
	pass.finish(p.Reader)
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
	added := pass.addKept(&p.pool)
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
	p.set, p.prices = p.solvePool(&p.pool, by, p.size, epsilon*poolShare)
	if by == jittered {
		p.set, _ = p.solvePool(&p.pool, counted, p.size, epsilon*poolShare)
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
		p.shed(by)
	}
}

// Price runs the pricing method.
func Price[W wide.Weight](job *Job[W]) (settled bool) {
	switch {
	case job.Size != matroid.AnySize:
		priceSized(job)
	case job.Weighted:
		price(job, leastPatience+math.Ceil(1/(job.Epsilon*job.Epsilon)))
	default:
		price(job, leastPatience+math.Ceil(1/job.Epsilon))
	}
	return true
}

// price is for any size. It hands over once it has made as many passes as it has patience.
func price[W wide.Weight](job *Job[W], patience float64) {
	p := newPricing(job, !job.Weighted && !job.Minimize)
	for float64(job.Passes) < patience || p.terms.uncut {
		goesOn := p.step(&job.Answer, job.Epsilon, nil)
		if !goesOn || !job.allowsPass() {
			return
		}
	}
	if whole, isWhole := any(job).(*Job[int64]); isWhole && p.counting {
		runRounds(whole, p.set.Records)
	} else {
		Unfold(job)
	}
}

// priceSized finds the heaviest set of a size, or of the largest. It first counts rows, until it has a set
// of that size or a proof that there is none.
func priceSized[W wide.Weight](job *Job[W]) {
	p, answer, count := newPricing(job, true), &job.Answer, Answer[W]{}
	size, wanted := job.Size, job.Size
	if size == matroid.MaxSize {
		wanted = math.MaxInt64
	}
	goesOn := p.step(&count, 0, nil)
	for goesOn && int64(p.set.Len()) < wanted && job.allowsPass() {
		goesOn = p.step(&count, 0, nil)
	}
	found, most := min(int64(p.set.Len()), wanted), min(int64(count.Bound), wanted)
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
	if answer.Within(job.Epsilon) || answer.Short || found == 0 {
		return
	}
	p.counting, p.size = false, found
	p.solve(answer, job.Epsilon)
	for goesOn = true; goesOn && job.isOpen(); {
		goesOn = p.step(answer, job.Epsilon, cover.Rows)
	}
}
