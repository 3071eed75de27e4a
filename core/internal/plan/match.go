package plan

import (
	"cmp"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matching"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matching/tables"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
)

// Match checks the initial set, which is of indices.
func Match(c *call.Call, o *tables.Opened, options call.Options) *model.Answer[model.Prices] {
	job := solveMatching(c, o, options)
	answer := &model.Answer[model.Prices]{Status: model.StatusOf(job.Optimal, job.Interrupted), Proof: o.Prices(job.Layers)}
	if job.Shortage != pairs.NoShortage {
		answer.Status, answer.Cover.Shortage = model.Infeasible, o.Shortage(job.Shortage)
	}
	if job.Cover != nil {
		answer.Cover.Lines = tables.Turn(o, *job.Cover)
	}
	answer.Set, answer.Proof.Places = listPairs(o, job.Pairs)
	answer.Proof.Complete = !job.HasGaps
	sign := model.Sign(o.Given.Minimize)
	answer.Settle(job.Value.Signed(sign), job.Bound.Signed(sign), o.Table.Reading().Integers)
	return answer
}

func solveMatching(c *call.Call, o *tables.Opened, options call.Options) *matching.Job {
	o.RequireRoom()
	job := &matching.Job{Problem: matching.Problem{Table: o.Table, Loads: o.Loads, Size: o.Given.Size}, Team: o.Team, Meter: o.Meter, Attempt: c.Attempt}
	initial := o.LocateInitial(options.Initial)
	for at, arc := range initial.Arcs {
		job.Initial = append(job.Initial, matching.Pair{Row: initial.Rows[at], Column: arc.Column, ID: arc.ID})
	}
	model.CheckPrices(options.Prices, o.Counts[0]+o.Counts[1]+1)
	if given, rows := options.Prices, o.Counts[0]; given != nil {
		job.Prices = &o.Layers(model.Prices{Lines: [2][]float64{given[:rows], given[rows : len(given)-1]}, Size: given[len(given)-1:]})[0]
	}
	c.Watch(options, o.Given.Minimize, job.Standing, func() {
		job.Solve(func(job *matching.Job) { planOf[float64](c).Follow(job) })
	})
	return job
}

// pairTime is the nanoseconds that listing a pair takes.
const pairTime = 4

// listPairs gives the caller's indices, rows and columns, in the order of those rows and then of the indices.
func listPairs(o *tables.Opened, chosen []matching.Pair) (indices []int64, places [2][]int64) {
	n := len(chosen)
	all := make([]int64, 3*n)
	lines, graph := [2][]int64{all[:n:n], all[n : 2*n : 2*n]}, pairs.GraphOf(o.Table)
	indices, places = all[2*n:], tables.Turn(o, lines)
	o.Team.For(n, pairTime, func(_, from, to int) {
		for at, pair := range chosen[from:to] {
			lines[0][from+at], lines[1][from+at] = int64(pair.Row), int64(pair.Column)
			if graph != nil { // for speed alone
				indices[from+at] = graph.Position(int(pair.Row), pair.ID)
			} else {
				indices[from+at] = o.Index(pair.Row, pair.Column, pair.ID)
			}
		}
	})
	isSorted := true
	for at := 1; at < n && isSorted && (o.Side(0) != 0 || !o.Loads[0].IsUnit()); at++ {
		isSorted = cmp.Or(cmp.Compare(places[0][at-1], places[0][at]), cmp.Compare(indices[at-1], indices[at])) < 0
	}
	if isSorted {
		return indices, places
	}
	order := tables.SortedBy(o.Meter, places[0], indices)
	return matroid.Gather(indices, order), [2][]int64{matroid.Gather(places[0], order), matroid.Gather(places[1], order)}
}
