// Package partitions hands two matroids to the matching solvers.
//
// Problem: two partition matroids, or a transversal matroid and a partition of capacity one.
//
// Method: a block of one partition is a row, a block of the other a column, and an element a pair. The price
// of its first block is an element's share.
//
// Cost: that of the matching, and a few passes over the elements.
//
// Reference: see package matching.
package partitions

import (
	"slices"

	"matroidint/core/internal/call"
	"matroidint/core/internal/general"
	"matroidint/core/internal/matching"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
)

// sides has the first matroid's blocks on one side of a table, and the second's on the other.
type sides struct {
	blocks [2][]int32
	counts [2]int
	loads  [2]pairs.Loads
	first  int // the first matroid's side
}

func sidesOf(matroids [2]matroid.Matroid) (p sides) {
	for side, m := range matroids {
		blocks, capacities := m.(matroid.Partitioned).Blocks()
		p.blocks[side], p.counts[side] = blocks, len(capacities)
		if _, _, isUnit := matroid.UnitBlocks(m); !isUnit {
			p.loads[side].Capacities = wide.Convert[int64](capacities)
		}
	}
	if pairs.PrefersTransposed(p.counts, p.loads) {
		slices.Reverse(p.blocks[:])
		slices.Reverse(p.counts[:])
		slices.Reverse(p.loads[:])
		p.first = matching.Columns
	}
	return p
}

func approximates[W wide.Weight](job *model.Job[W]) bool {
	return !job.IsSized() && model.Approximates(job.Options, model.Tolerance)
}

// Suits leaves the job to the paper's auction if that is asked for.
func Suits[W wide.Weight](job *model.Job[W]) bool {
	_, first := job.Matroids[0].(matroid.Partitioned)
	_, second := job.Matroids[1].(matroid.Partitioned)
	return first && second && !(approximates(job) && job.Method == call.Auction)
}

// Solve has not settled the job if its split falls short of what was asked for.
func Solve[W wide.Weight](job *model.Job[W]) (settled bool) {
	p, entries := sidesOf(job.Matroids), job.Weights
	if !slices.ContainsFunc(entries, func(weight W) bool { return weight != 1 }) {
		entries = nil
	}
	table := pairs.FromList(job.Meters[0], p.counts[0], p.counts[1], p.blocks[0], p.blocks[1], entries, pairs.NewReading(job.Minimize, nil))
	m := &matching.Job{Problem: matching.Problem{Table: table, Loads: pairs.Clipped(table, p.loads), Size: job.Size},
		Team: job.Team(), Meter: job.Meters[0], Attempt: job.Attempt, Initial: p.locate(table, job.Start)}
	if job.Prices != nil && entries != nil {
		m.Prices = linePrices(p, job)
	}
	job.Used = call.Exact
	if approximates(job) {
		job.Used = call.Auction
		if p.loads[0].IsUnit() && p.loads[1].IsUnit() && !general.IsOversized(job.Intersection) { // only then is the split's own bound cheap
			m.Epsilon = job.Epsilon
		}
	}
	job.Show(m.Standing)
	m.Solve(func(m *matching.Job) { job.Plan.Follow(m) })
	job.Show(call.Unknown)
	answer, settled := translate(p, m, job)
	if settled {
		job.Answer = answer
	}
	return settled
}

func (p sides) locate(table pairs.Table, set []matroid.Element) []matching.Pair {
	finder, located := pairs.NewFinder(table), make([]matching.Pair, len(set))
	for at, e := range set {
		id, _ := finder.ID(int(p.blocks[0][e]), int64(e))
		located[at] = matching.Pair{Row: p.blocks[0][e], Column: p.blocks[1][e], ID: id}
	}
	return located
}

// epsilonMargin keeps a claim of epsilon true under a checker's own rounding.
const epsilonMargin = 1e-9

func translate[W wide.Weight](p sides, m *matching.Job, job *model.Job[W]) (answer model.Answer[model.Split[W]], settled bool) {
	chosen := matroid.NewBits(job.Len())
	for _, pair := range m.Pairs {
		chosen.Add(int32(m.Table.Position(int(pair.Row), pair.ID)))
	}
	answer.Set, answer.Status = make([]int64, 0, len(m.Pairs)), model.StatusOf(m.Optimal, m.Interrupted)
	for e := range chosen.All() {
		answer.Set = append(answer.Set, int64(e))
	}
	if m.Cover != nil && (job.IsSized() || job.Counts()) {
		answer.Cover.Elements = []int64{}
		for e, block := range p.blocks[p.first] {
			if m.Cover[p.first][block] {
				answer.Cover.Elements = append(answer.Cover.Elements, int64(e))
			}
		}
	}
	sign, bound := model.Sign(job.Minimize), &m.Value
	if m.Shortage != pairs.NoShortage {
		answer.Status = model.Infeasible
	} else {
		shares := blockShares[W](p, m, sign)
		answer.Proof = shares.Gather(p.blocks[p.first])
		if answer.Status == model.Limit {
			bound = &m.Bound
		}
		if answer.Status == model.Approximate {
			if m.Epsilon == 0 || shares.Finer != nil {
				return answer, false
			}
			bound = unitBound(p, shares.Shares, job.AllWeights(), W(sign))
		}
	}
	answer.Settle(m.Value.Signed(sign), bound.Signed(sign), wide.IsInteger[W]())
	return answer, answer.Status != model.Approximate || model.Gap(answer.Value, answer.Bound) <= m.Epsilon*(1-epsilonMargin)
}

// blockShares gives the prices of the first matroid's blocks, as one layer if that can hold them.
// Where pairs are counted, a cover is the proof.
func blockShares[W wide.Weight](p sides, m *matching.Job, sign float64) model.Split[W] {
	shares := make([]W, p.counts[p.first])
	if len(m.Layers) == 0 {
		for block := range shares {
			if m.Size == matroid.AnySize && m.Cover[p.first][block] {
				shares[block] = 1
			}
		}
		return model.Split[W]{Shares: shares}
	}
	var layers []float64
	for _, layer := range m.Layers {
		for _, price := range layer.Lines[p.first] {
			layers = append(layers, sign*price+0)
		}
	}
	if !wide.IsInteger[W]() {
		return model.Split[W]{Shares: any(layers[:len(shares)]).([]W), Finer: append([]float64(nil), layers[len(shares):]...)}
	}
	var sum wide.Real
	for block := range shares {
		sum.Reset()
		for at := block; at < len(layers); at += len(shares) {
			sum.Add(layers[at])
		}
		share, fits := sum.Integer()
		if !fits {
			return model.Split[W]{Shares: make([]W, len(shares)), Finer: layers}
		}
		shares[block] = W(share)
	}
	return model.Split[W]{Shares: shares}
}

// unitBound is the bound of a split for maximising at any size, where every capacity is one.
func unitBound[W wide.Weight](p sides, shares, weights []W, sign W) *wide.Real {
	best := [2][]W{make([]W, p.counts[0]), make([]W, p.counts[1])}
	for e, weight := range weights {
		own, other := p.blocks[p.first][e], p.blocks[1-p.first][e]
		best[p.first][own] = max(sign*shares[own], 0)
		best[1-p.first][other] = max(best[1-p.first][other], sign*(weight-shares[own]))
	}
	return wide.Total(slices.Concat(best[:]...), matroid.All(p.counts[0]+p.counts[1]))
}
