// Package plan chooses the solver of every job. A job goes to the first row of the table that takes its type and
// applies to it. If that does not settle it, the search goes on from the row's fallback.
package plan

import (
	"matroidint/core/internal/call"
	"matroidint/core/internal/general"
	"matroidint/core/internal/matching"
	"matroidint/core/internal/model"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/special/partitions"
	"matroidint/core/internal/stream"
)

func table[W wide.Weight]() []row {
	return []row{
		// Two matroids.
		reduction("confirmed", general.NeedsConfirming[W], general.SolveAndConfirm[W], none),
		solver("rounds", stream.SuitsRoundsInMemory[W], stream.RoundsInMemory[W], none),
		reduction("partitions", partitions.Suits[W], partitions.Solve[W], "general"),
		solver("slots", partitions.SuitsSlots[W], partitions.SolveSlots[W], "general"),
		reduction("general", always[*model.Job[W]], general.Solve[W], none),

		// The tasks that "general" makes of them: whole weights, and any size.
		direct("branching", general.IsBranching, general.SolveBranching),
		direct("packing", general.IsPacking, general.SolvePacking),
		solver("sketch", general.SuitsSketch, general.Sketch, "resume"),
		solver("resume", general.HasPrices, general.Resume, "auction"),
		solver("auction", general.AsksForAuction, general.HoldAuction, "cardinality"),
		solver("cardinality", general.IsUnweighted, general.Count, none),
		solver("scaling", general.SuitsScaling, general.Scale, "forecast"),
		solver("forecast", general.SuitsForecast, general.Forecast, none),

		// Matchings, and what "partitions" and "slots" make of two matroids.
		solver("largest-matching", matching.IsCounting, matching.Count, none),
		solver("sparse-auction", matching.SuitsSparse, matching.SolveSparse, "network"),
		solver("small-assignment", matching.SuitsSmall, matching.SolveSmall, "network"),
		solver("network", always[*matching.Job], matching.SolveNetwork, none),

		// Streams.
		solver("stream-rounds", asks[W](call.Rounds), stream.Rounds[W], none),
		solver("stream-unfold", asks[W](call.Unfold), stream.Unfold[W], none),
		solver("stream-pricing", always[*stream.Job[W]], stream.Price[W], none),
	}
}

var integerRows, realRows = table[int64](), table[float64]()

const none = ""

type row struct {
	name, fallback       string
	applies, run         func(job any) bool
	reduces, needsPrices bool
}

// solver is a row for the jobs of type J. Its run reports whether it has settled one.
func solver[J any](name string, applies, run func(J) bool, fallback string) row {
	return row{name: name, fallback: fallback, needsPrices: true,
		applies: func(job any) bool { own, ok := job.(J); return ok && applies(own) },
		run:     func(job any) bool { return run(job.(J)) }}
}

// reduction is a row that makes other jobs of one, and leaves the credit to their solver.
func reduction[J any](name string, applies, run func(J) bool, fallback string) row {
	own := solver(name, applies, run, fallback)
	own.reduces = true
	return own
}

// direct is a row that is always exact, and gains nothing from a guess of the prices.
func direct[J any](name string, applies, run func(J) bool) row {
	own := solver(name, applies, run, none)
	own.needsPrices = false
	return own
}

func always[J any](J) bool { return true }

// plan is the table for one call, whose route it notes.
type plan struct {
	rows []row
	call *call.Call
}

func planOf[W wide.Weight](c *call.Call) plan {
	if wide.IsInteger[W]() {
		return plan{integerRows, c}
	}
	return plan{realRows, c}
}

// next is the first row that applies from a named one on, or nil.
func (p plan) next(job any, from string) *row {
	isReached := from == none
	for at := range p.rows {
		isReached = isReached || p.rows[at].name == from
		if isReached && p.rows[at].applies(job) {
			return &p.rows[at]
		}
	}
	return nil
}

func (p plan) IsDirect(job any) bool { return !p.next(job, none).needsPrices }

func (p plan) Follow(job any) (settled bool) {
	for own := p.next(job, none); own != nil; own = p.next(job, own.fallback) {
		p.call.Solver = own.name // in case time runs out
		settled = own.run(job)
		if !own.reduces {
			p.call.Solver = own.name
		}
		if settled || own.fallback == none {
			break
		}
	}
	return settled
}
