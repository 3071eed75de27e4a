package stream

// This file is one pass under fixed prices. A row's slack is its weight, plus the premium, less its two
// thresholds. Of the rows with slack, three sets are kept: the heaviest independent set of each matroid,
// and a sample in proportion to slack. The lighter of the first two, with the prices, bounds the stream.
//
// On sorted rows with many ties, the heaviest sets alone would be stars on the same few keys, pass after
// pass. So each slack is raised by a small fraction, which like the sample comes from a hash of the row's
// number and the pass. The three sets of the whole follow from those of its parts.

import (
	"math"
	"slices"

	"matroidint/core/internal/numeric/wide"
)

// terms are what a pass needs besides the prices.
type terms struct {
	pass, known int64
	noise       float64 // the most by which a slack is raised, as a fraction
	margin      float64 // rows that are within so much of having slack may fill the sample
	weighing    weighing
	uncut       bool // there is no sample, and no set is cut
}

// summary is what the kept rows of a pass do not show. Those of parts add up.
type summary[W wide.Weight] struct {
	isCut           [2]bool
	slack, heaviest W
	count           W // the slack of a cover, in an audit
}

func newSummary[W wide.Weight]() summary[W] { return summary[W]{heaviest: -largest[W]()} }

func (s *summary[W]) add(other summary[W]) {
	s.isCut = [2]bool{s.isCut[0] || other.isCut[0], s.isCut[1] || other.isCut[1]}
	s.slack, s.count, s.heaviest = plus(s.slack, other.slack), plus(s.count, other.count), max(s.heaviest, other.heaviest)
}

type pricer[W wide.Weight] struct {
	terms
	summary[W]
	sides   [2]side
	premium W
	prices  [2]sieve[W]
	covered []int64                  // sorted; the prices are known to cover these rows
	kept    []*collector[float64, W] // each matroid's, and then the sample
	// The room is judged again after so many rows with slack, so it does not depend on the batches.
	offered, judgedAt int
	all, rest         sieved[W]
	weights           []W
	keyed             sieved[float64]
}

func newPricer[W wide.Weight](sides [2]side, under prices[W], covered []int64, t terms) *pricer[W] {
	p := &pricer[W]{terms: t, summary: newSummary[W](), sides: sides, premium: under.premium, covered: sorted(covered), judgedAt: math.MaxInt}
	for i, s := range sides {
		p.prices[i], p.kept = newSieve(s, under.layers[i]), append(p.kept, newCollector[float64, W](s, table[float64]{}, math.MaxInt))
	}
	if !t.uncut {
		p.kept = append(p.kept, newCollector[float64, W](side{meter: sides[0].meter}, table[float64]{}, 0))
		p.makeRoom(max(t.known, leastKnown))
		p.judgedAt = p.kept[2].room
	}
	return p
}

func (p *pricer[W]) makeRoom(known int64) {
	p.known = known
	p.kept[0].room, p.kept[1].room, p.kept[2].room = roomForBest*int(known), roomForBest*int(known), roomForSample*int(known)
	if p.pass <= earlyPasses {
		p.kept[2].room = min(p.kept[2].room, smallSample+int(known)/knownPerSampled)
	}
}

func (p *pricer[W]) observe(block *table[W], hold func([]int32)) {
	if p.weighing == counted {
		p.heaviest = max(p.heaviest, greatest(block.values))
	}
	margin := W(p.margin)
	p.all.start(weighed(block, p.weighing, &p.weights), p.covered, p.premium+margin)
	rest := sift(&block.records, &p.all, &p.rest, p.prices[:]...)
	if margin > 0 {
		p.sampleNear(block, rest, hold)
		rest.lower(func(int) W { return margin })
	}
	p.slack = plus(p.slack, total(rest.rest))
	for from := 0; from < len(rest.at); {
		to := from + min(len(rest.at)-from, p.judgedAt-p.offered)
		p.offer(block, sieved[W]{rest.at[from:to], rest.rest[from:to]}, hold)
		p.offered, from = p.offered+to-from, to
		if p.offered == p.judgedAt {
			p.judgeRoom()
		}
	}
}

func (p *pricer[W]) offer(block *table[W], rows sieved[W], hold func([]int32)) {
	floor := math.Inf(1)
	if !p.uncut {
		floor = p.kept[2].floor * underFloor
	}
	p.keyed = sieved[float64]{rows.at, resized(p.keyed.rest, len(rows.at))}
	for place, slack := range rows.rest {
		p.keyed.rest[place] = float64(slack)
	}
	sampled := p.terms.scatter(block.rows, &p.keyed, floor)
	hold(p.kept[0].offer(block, &p.keyed))
	hold(p.kept[1].offer(block, &p.keyed))
	if len(sampled.at) > 0 {
		hold(p.kept[2].offer(block, &sampled))
	}
}

// scatter adds the noise to some slacks, and returns the rows whose keys for the sample reach a floor.
func (t terms) scatter(numbers []int64, rows *sieved[float64], floor float64) (sampled sieved[float64]) {
	slacks := rows.rest[:len(rows.at)]
	for place, i := range rows.at {
		h, slack := hashOf(numbers[i], t.pass), slacks[place]
		slacks[place] = slack + float64(slack*t.noise*h.noise())
		if slack >= floor*h.chance() {
			sampled.push(i, min(slack/h.chance(), math.MaxFloat64))
		}
	}
	return sampled
}

// sampleNear offers the sample the rows that have only a part of the margin left, behind all others.
func (p *pricer[W]) sampleNear(block *table[W], rows *sieved[W], hold func([]int32)) {
	var sampled sieved[float64]
	for place, i := range rows.at {
		if rest := float64(rows.rest[place]); rest <= p.margin {
			if key := rest * leastChance / hashOf(block.rows[i], p.pass).chance(); key > p.kept[2].floor {
				sampled.push(i, key)
			}
		}
	}
	hold(p.kept[2].offer(block, &sampled))
}

// judgeRoom looks for a larger common independent set among the rows that are kept.
func (p *pricer[W]) judgeRoom() {
	known := p.known
	for i, c := range p.kept {
		c.merge()
		if int64(c.best.len()) <= known {
			continue
		}
		set := c.best.all()
		for own, s := range p.sides {
			if own != i {
				set = s.matroid(&c.best.records).Greedy(s.meter, set)
			}
		}
		known = max(known, int64(len(set)))
	}
	p.judgedAt *= 2
	if float64(known) < fastGrowth*float64(p.known) {
		p.judgedAt *= 2
	}
	p.makeRoom(known)
}

func (p *pricer[W]) held() (held [][]int64) {
	for _, c := range p.kept {
		held = append(held, c.best.rows)
	}
	return held
}

// finish takes the summaries of the parts, if the rows that it saw were only their picks.
func (p *pricer[W]) finish(parts *summary[W]) {
	p.prices, p.summary = [2]sieve[W]{}, orOwn(parts, p.summary)
	for _, c := range p.kept {
		c.finish()
	}
	p.isCut = [2]bool{p.isCut[0] || p.kept[0].isCut, p.isCut[1] || p.kept[1].isCut}
}

// addKept appends the rows of the three sets that a table lacks, and counts them.
func (p *pricer[W]) addKept(to *table[W]) int {
	var kept table[W]
	for _, c := range p.kept {
		kept.append(&table[W]{c.best.records, c.weights}, c.best.all())
	}
	// In the order of the stream, so that among equal answers the earlier rows tend to be chosen.
	known, fresh := sorted(to.rows), descending(p.sides[0].meter, kept.all(), kept.rows)
	slices.Reverse(fresh)
	fresh = slices.CompactFunc(fresh, func(a, b int32) bool { return kept.rows[a] == kept.rows[b] })
	fresh = slices.DeleteFunc(fresh, func(i int32) bool { return has(known, kept.rows[i]) })
	to.append(&kept, fresh)
	return len(fresh)
}

// certify offers the bound of the prices together with the lighter of the two sets, or with all the slack.
func (p *pricer[W]) certify(under Proof[W], over sizes, answer *Answer[W]) {
	answer.improveBound(under, p.slack, over)
	for side, isCut := range p.isCut {
		if set := &p.kept[side].best; !isCut {
			answer.improveBound(under.add(side, set.rows, p.keysOf(set.values)), 0, over)
		}
	}
}

// keysOf turns raised slacks back into the weights' type. None falls below its slack.
func (p *pricer[W]) keysOf(raised []float64) []W {
	const exactBelow, raisableBelow = 0x1p53, 0x1p63 - 0x1p11 // where floats hold every integer, and the next float is one
	keys := make([]W, len(raised))
	for i, key := range raised {
		switch {
		case p.weighing == counted:
			keys[i] = 1
		case !wide.IsInteger[W]() || key < exactBelow:
			keys[i] = W(key)
		case key < raisableBelow:
			keys[i] = W(math.Nextafter(key, math.MaxFloat64))
		default:
			keys[i] = largest[W]()
		}
	}
	return keys
}
