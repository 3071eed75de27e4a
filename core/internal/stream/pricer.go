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
	"matroidint/core/internal/stream/feed"
)

// terms are what a pass needs besides the prices.
type terms struct {
	pass, known int64
	noise       float64 // the most by which a slack is raised, as a fraction
	margin      float64 // rows that are within so much of having slack may fill the sample
	weighing    weighing
	uncut       bool // there is no sample, and no set is cut
}

type pricer[W wide.Weight] struct {
	terms
	feed.Summary[W]
	sides   [2]feed.Side
	premium W
	prices  [2]feed.Sieve[W]
	covered []int64               // sorted; the prices are known to cover these rows
	kept    []*collector[float64] // each matroid's, and then the sample
	// The room is judged again after so many rows with slack, so it does not depend on the batches.
	offered, judgedAt int
	all, rest         feed.Sieved[W]
	weights           []W
	keyed             feed.Sieved[float64]
}

func newPricer[W wide.Weight](sides [2]feed.Side, under prices[W], covered []int64, t terms) *pricer[W] {
	p := &pricer[W]{terms: t, Summary: feed.NewSummary[W](), sides: sides, premium: under.premium, covered: feed.Sorted(covered), judgedAt: math.MaxInt}
	for i, s := range sides {
		p.prices[i], p.kept = feed.NewSieve(s, under.layers[i]), append(p.kept, newCollector(s, feed.Table[float64]{}, math.MaxInt))
	}
	if !t.uncut {
		p.kept = append(p.kept, newCollector(feed.Side{Meter: sides[0].Meter}, feed.Table[float64]{}, 0))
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

func (p *pricer[W]) Observe(block *feed.Table[W], hold func([]int32)) {
	if p.weighing == counted {
		p.Heaviest = max(p.Heaviest, greatest(block.Values))
	}
	records, margin := block.Carrying(), W(p.margin)
	p.all.Start(weighed(block, p.weighing, &p.weights), p.covered, p.premium+margin)
	rest := feed.Sift(records, &p.all, &p.rest, p.prices[:]...)
	if margin > 0 {
		p.sampleNear(records, rest, hold)
		rest.Lower(func(int) W { return margin })
	}
	p.Slack = feed.Plus(p.Slack, feed.Total(rest.Rest))
	for from := 0; from < len(rest.At); {
		to := from + min(len(rest.At)-from, p.judgedAt-p.offered)
		p.offer(records, feed.Sieved[W]{At: rest.At[from:to], Rest: rest.Rest[from:to]}, hold)
		p.offered, from = p.offered+to-from, to
		if p.offered == p.judgedAt {
			p.judgeRoom()
		}
	}
}

func (p *pricer[W]) offer(block *feed.Records, rows feed.Sieved[W], hold func([]int32)) {
	floor := math.Inf(1)
	if !p.uncut {
		floor = p.kept[2].floor * underFloor
	}
	p.keyed = feed.Sieved[float64]{At: rows.At, Rest: feed.Resized(p.keyed.Rest, len(rows.At))}
	for place, slack := range rows.Rest {
		p.keyed.Rest[place] = float64(slack)
	}
	sampled := p.terms.scatter(block.Rows, &p.keyed, floor)
	hold(p.kept[0].offer(block, &p.keyed))
	hold(p.kept[1].offer(block, &p.keyed))
	if len(sampled.At) > 0 {
		hold(p.kept[2].offer(block, &sampled))
	}
}

// scatter adds the noise to some slacks, and returns the rows whose keys for the sample reach a floor.
func (t terms) scatter(numbers []int64, rows *feed.Sieved[float64], floor float64) (sampled feed.Sieved[float64]) {
	slacks := rows.Rest[:len(rows.At)]
	for place, i := range rows.At {
		h, slack := hashOf(numbers[i], t.pass), slacks[place]
		slacks[place] = slack + float64(slack*t.noise*h.noise())
		if slack >= floor*h.chance() {
			sampled.Push(i, min(slack/h.chance(), math.MaxFloat64))
		}
	}
	return sampled
}

// sampleNear offers the sample the rows that have only a part of the margin left, behind all others.
func (p *pricer[W]) sampleNear(block *feed.Records, rows *feed.Sieved[W], hold func([]int32)) {
	var sampled feed.Sieved[float64]
	for place, i := range rows.At {
		if rest := float64(rows.Rest[place]); rest <= p.margin {
			if key := rest * leastChance / hashOf(block.Rows[i], p.pass).chance(); key > p.kept[2].floor {
				sampled.Push(i, key)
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
		if int64(c.best.Len()) <= known {
			continue
		}
		set := c.best.All()
		for own, s := range p.sides {
			if own != i {
				set = s.Matroid(&c.best.Records).Greedy(s.Meter, set)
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

func (p *pricer[W]) Held() (held [][]int64) {
	for _, c := range p.kept {
		held = append(held, c.best.Rows)
	}
	return held
}

// finish follows a reader's pass.
func (p *pricer[W]) finish(r *feed.Reader[W]) {
	p.prices, p.Summary = [2]feed.Sieve[W]{}, r.Summed(p.Summary)
	for _, c := range p.kept {
		c.finish()
	}
	p.IsCut = [2]bool{p.IsCut[0] || p.kept[0].isCut, p.IsCut[1] || p.kept[1].isCut}
}

// addKept appends the rows of the three sets that a table lacks, and counts them.
func (p *pricer[W]) addKept(to *feed.Table[W]) int {
	var kept feed.Table[W]
	for _, c := range p.kept {
		kept.Append(new(feed.Carried[W](c.best.Records)), c.best.All())
	}
	// In the order of the stream, so that among equal answers the earlier rows tend to be chosen.
	known, fresh := feed.Sorted(to.Rows), feed.Descending(p.sides[0].Meter, kept.All(), kept.Rows)
	slices.Reverse(fresh)
	fresh = slices.CompactFunc(fresh, func(a, b int32) bool { return kept.Rows[a] == kept.Rows[b] })
	fresh = slices.DeleteFunc(fresh, func(i int32) bool { return feed.Has(known, kept.Rows[i]) })
	to.Append(&kept, fresh)
	return len(fresh)
}

// certify offers the bound of the prices together with the lighter of the two sets, or with all the slack.
func (p *pricer[W]) certify(under feed.Proof[W], over feed.Sizes, answer *Answer[W]) {
	answer.improveBound(under, p.Slack, over)
	for side, isCut := range p.IsCut {
		if set := &p.kept[side].best; !isCut {
			answer.improveBound(under.Add(side, set.Rows, p.keysOf(set.Values)), 0, over)
		}
	}
}

// keysOf turns raised slacks back into the weights' type. None falls below its slack.
func (p *pricer[W]) keysOf(raised []float64) []W {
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
			keys[i] = feed.Largest[W]()
		}
	}
	return keys
}

// weighing says what rows weigh in a pass.
type weighing int64

const (
	given weighing = iota
	counted
	// Prices for counting are all or nothing, and say little about which rows would lengthen a set. With
	// weights that are nearly equal they come out graded along each long path, and lead to the rows that it lacks.
	jittered
)

// weighed returns some rows with the weights that they have in a pass, which may lie in a buffer.
func weighed[W wide.Weight](rows *feed.Table[W], by weighing, buffer *[]W) *feed.Table[W] {
	if by == given {
		return rows
	}
	*buffer = feed.Resized(*buffer, rows.Len())
	for i, row := range rows.Rows {
		(*buffer)[i] = 1
		if by == jittered {
			(*buffer)[i] = W(jitterBase + hashOf(row, 0)&1)
		}
	}
	return &feed.Table[W]{Records: rows.Records, Values: *buffer}
}

// hash has two independent fractions for a row in a pass.
type hash uint64

const leastChance = 0x1p-32

func hashOf(row, pass int64) hash {
	x := uint64(row) + uint64(pass)*0x9e3779b97f4a7c15
	x = (x ^ x>>31) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return hash(x ^ x>>32)
}

func (h hash) chance() float64 { return float64(int64(h>>32)+1) * leastChance }
func (h hash) noise() float64  { return float64(int64(uint32(h))) * leastChance }

// greatest is slices.Max without its care for NaN, which is slow.
func greatest[W wide.Weight](values []W) W {
	most := values[0]
	for _, value := range values {
		if value > most {
			most = value
		}
	}
	return most
}
