package network

// This file decides between shortest paths and auctions. Paths are exact, and on most tables they are
// short; so they go first, with a budget. If it runs out, rows are competing for the same columns,
// and auctions with shrinking steps find the prices. After each, the paths get another try.

import (
	"cmp"
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
)

type schedule struct {
	*Network
	paths        search
	coarsestStep float64
	enough       func() bool // may be nil
	asked        int64       // the work at which it was last called
}

// Balance leaves the network balanced and optimal, unless enough, which may be nil, ends it sooner.
// gap is how far an earlier solve was from the optimum, or infinity. It bounds the first step, since
// the prices have no further to go.
func (n *Network) Balance(gap float64, enough func() bool) {
	s := schedule{Network: n, paths: search{Network: n}, coarsestStep: infinity, enough: enough}
	if gap < infinity {
		s.coarsestStep = gap / float64(1+len(n.rows))
	}
	balanced := s.tryWithoutAuctions()
	if !balanced {
		ended := s.runAuctions()
		if ended {
			return
		}
	}
	if n.table.Reading().Integers && !n.isWhole() {
		n.roundPrices(0)
		n.tighten(0)
	}
	s.paths.complete(math.MaxInt64)
	n.confirmValues()
}

// Resume takes the place of [Network.OpenHubs] in a network with prices to start from, and balances it
// from the earlier pairs by paths alone, each share of which may cost as much as the first read. If
// they stall, it gives up: undoing wrong prices can take an auction far longer than a start from none.
func (n *Network) Resume(start *pairs.Prices, chosen []pairs.Pair) (balanced bool) {
	s := schedule{Network: n, paths: search{Network: n, order: matroid.All(len(n.rows))}}
	n.hubs[pairs.Rows].price = 0 - start.Size
	n.Hold(chosen)
	n.tighten(0)
	balanced = s.tryPaths(n.work + s.allowance() + searchWorkPerUnit*int64(len(chosen)))
	if balanced {
		n.confirmValues()
	}
	return balanced
}

// askIfEnough follows an auction. The answer takes a proof, so it asks only once that is little beside
// the work since the last time.
func (s *schedule) askIfEnough() bool {
	if s.enough == nil || s.work-s.asked < workPerProof*s.proofWork() {
		return false
	}
	s.asked = s.work
	return s.enough()
}

func (s *schedule) columnRoom() int64 { return pairs.Total(s.limits[pairs.Columns].Most) }

// units is about how many pairs there are still to be found.
func (s *schedule) units() int64 { return min(s.missing(), s.columnRoom()) + spareUnits }

// allowance is what those may take where paths are short.
func (s *schedule) allowance() int64 {
	return workForEachUnit * min(s.units(), int64(len(s.rows)+len(s.columns)))
}

// orderRows lets rows with far fewer pairs than others go first, and reports whether there are any.
// Where each row's choices lie within the next one's, as with deadlines, no path then has to undo much.
func (s *schedule) orderRows() (uneven bool) {
	s.paths.order = matroid.All(len(s.rows))
	if !s.canReadAll() || len(s.rows) == 0 {
		return false
	}
	fewer := func(a, b row) int { return cmp.Compare(a.pairs, b.pairs) }
	if most := slices.MaxFunc(s.rows, fewer).pairs; most < unevenness*cacheSlots || unevenness*int64(slices.MinFunc(s.rows, fewer).pairs) > int64(most) {
		return false
	}
	slices.SortStableFunc(s.paths.order, func(a, b int32) int { return fewer(s.rows[a], s.rows[b]) })
	return true
}

// tryWithoutAuctions reports whether it has balanced the network.
func (s *schedule) tryWithoutAuctions() bool {
	uneven, short := s.orderRows(), shortcuts{s.Network}
	s.tighten(0)
	if s.hubs[pairs.Rows].excess > 0 && short.fewColumnsAreWanted() {
		lowered := short.lowerColumns()
		if lowered {
			s.tighten(0)
		}
	}
	// A path through a column that many hold is dear, and bids that must be exact gain little there.
	crowding := 1 + s.units()/int64(holdersPerCrowd*len(s.columns)+1)
	allowance := s.allowance() / crowding
	share := s.work/sharesOfFirstRead + allowance
	if !uneven {
		for i := range int32(len(s.rows)) {
			if r := &s.rows[i]; r.held < r.load {
				s.takeFree(i)
			}
		}
		if a := (auction{Network: s.Network, step: s.firstStep()}); crowding < tooCrowdedToSkim && a.step > 0 && s.missing() > 0 {
			a.skim(s.work + allowance)
			s.tighten(0)
		}
	}
	balanced := s.tryPaths(share)
	if balanced {
		return true
	}
	sampled := short.sampleRows()
	if sampled {
		return false
	}
	for _, shortcut := range []func() bool{short.mergeRows, short.lowerColumns} {
		applied := shortcut()
		if applied {
			s.tighten(0)
			balanced = s.tryPaths(share)
		}
		if balanced {
			return true
		}
	}
	return false
}

// runAuctions reports whether enough has ended them. Otherwise the conditions hold exactly.
func (s *schedule) runAuctions() (ended bool) {
	a, whole, units := auction{Network: s.Network, step: s.firstStep()}, s.looksWhole(), int64(spareUnits)
	for i := range s.rows {
		units += int64(s.rows[i].load)
	}
	units = min(units+max(0, s.hubs[pairs.Rows].excess), s.columnRoom()+spareUnits)
	if a.step == 0 && !s.unitColumns { // each row's best arcs tie, but the rows may still differ
		a.measureSpread()
		a.step = s.stepNear(a.spread / shrinking)
	}
	for turn := 0; turn < mostAuctions && a.step > 0; turn, a.step = turn+1, a.step/shrinking {
		before, patience := s.work, bidsPerUnit*units
		if turn == 0 { // whose step is a guess
			patience = firstBidsPerUnit * units
		}
		s.tighten(a.step)
		// An auction has no useful bound of its own, so it gets what the paths might need at worst.
		balanced := a.run(patience, s.work+s.units()*min(s.table.Entries()+searchWorkPerUnit*units, math.MaxInt32))
		if !balanced {
			break
		}
		spent := s.work - before
		ended = s.askIfEnough()
		if ended {
			return true
		}
		if whole && a.step < roundableStep {
			rounded := s.roundPrices((1 + staleSteps) * a.step)
			if rounded {
				break
			}
		}
		if turn >= auctionsBeforePaths {
			s.tighten(0)
			balanced = s.tryPaths(int64(pathsShare * float64(spent)))
			if balanced {
				return false
			}
		}
	}
	s.tighten(0)
	return false
}

// tryPaths goes on for as long as each share of work halves what is missing. Where paths do well they
// grow in inverse proportion to that, so every halving costs about the same.
func (s *schedule) tryPaths(share int64) (balanced bool) {
	for before := s.missing(); ; {
		balanced = s.paths.complete(s.work + share)
		if balanced {
			return true
		}
		missing := s.missing()
		if float64(missing) > mostLeft*float64(before) && missing > fewMissing || missing == before {
			return false
		}
		before = missing
	}
}

// firstStep is a power of two, so that with whole costs the auction does not round. It is about what
// a row loses by taking its next best arc, or what a path costs. A price war will raise it. Low
// quantiles keep the huge costs that stand for "forbidden" out of it.
func (s *schedule) firstStep() float64 {
	var losses []float64
	for i := 0; i < len(s.rows); i += 1 + len(s.rows)/rowsForStep {
		least, next := s.cheapest(&s.rows[i]), infinity
		for _, arc := range s.cache(&s.rows[i]) {
			if value := s.valueOf(arc); value > least+near(least)+near(arc.Cost) {
				next = min(next, value)
			}
		}
		if next < infinity {
			losses = append(losses, lossesPerStep*(next-least))
		}
	}
	lengths := slices.DeleteFunc(slices.Clone(s.paths.lengths[:]), func(length float64) bool { return length == 0 })
	step := 0.0
	for _, sample := range [][]float64{losses, lengths} {
		if len(sample) > 0 {
			step = max(step, vector.Nth(sample, len(sample)/lowQuantile))
		}
	}
	return s.stepNear(step)
}

func (s *schedule) stepNear(step float64) float64 {
	step = min(step, s.coarsestStep)
	if !(step > 0 && step < largestSafe) {
		return 0
	}
	return math.Ldexp(1, math.Ilogb(step))
}
