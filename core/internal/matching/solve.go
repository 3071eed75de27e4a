package matching

// This file runs a problem from its first read to its answer, and keeps the best set and the best bound.

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/largest"
	"matroidint/core/internal/matching/network"
	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
)

// Solve fills in the answer, by the solvers that a plan chooses.
func (s *Job) Solve(plan func(*Job)) {
	plan(s)
	if value := s.weigh(s.Initial); s.Optimal && s.isInitialFeasible(int64(len(s.Pairs))) && !isBelow(&value, &s.Value) {
		s.Pairs = s.Initial
		if s.Size == matroid.AnySize { // among equals, the caller's own
			s.Pairs = s.withoutIdle(s.Pairs)
		}
	}
}

// Choose stands for the plan.
func Choose(s *Job) {
	for _, own := range []struct {
		name         string
		suits, solve func(*Job) bool
	}{{"largest-matching", IsCounting, Count}, {"sparse-auction", SuitsSparse, SolveSparse}, {"small-assignment", SuitsSmall, SolveSmall}} {
		s.Meter.Solver = own.name
		if !own.suits(s) {
			continue
		}
		settled := own.solve(s)
		if settled {
			return
		}
	}
	s.Meter.Solver = "network"
	SolveNetwork(s)
}

// IsCounting reports whether all sets of a size are as good.
func IsCounting(s *Job) bool {
	reading := s.Table.Reading()
	return reading.Unweighted && (s.Size != matroid.AnySize || reading.Sign < 0)
}

// SolveNetwork settles any job.
func SolveNetwork(s *Job) (settled bool) {
	n := network.New(s.Team, s.Meter, s.Table)
	s.readAll(n)
	s.start()
	if s.Shortage != pairs.NoShortage {
		return true
	}
	s.offerRowBound(n)
	s.Meter.Announce()
	if !s.Interrupted {
		layers := layering{Job: s, limits: s.Limits(), gap: infinity}
		layers.solve(n)
	}
	s.dropIdle()
	return true
}

// start finds a first feasible set, or the shortage, once.
func (s *Job) start() {
	if !s.started {
		s.started, s.target = true, s.findFeasible(s.Size)
		s.Value = s.weigh(s.Pairs)
		if s.Size == matroid.AnySize {
			s.target = matroid.AnySize
		}
		if s.Shortage != pairs.NoShortage {
			s.Bound = s.Value.Clone()
		} else if s.isInitialFeasible(s.target) {
			s.offerSet(s.Initial, s.weigh(s.Initial))
		}
	}
}

// findFeasible finds a set that meets the minimums and has a size. It returns the largest size that
// it has not ruled out.
func (s *Job) findFeasible(size int64) (most int64) {
	if size == matroid.AnySize && !s.HasMinimums() {
		s.feasible = true
		return math.MaxInt64
	}
	search := largest.Search{Problem: Problem{Table: s.Table, Loads: s.Loads, Size: size}, Meter: s.Meter, Gaps: s.gaps, Initial: s.Initial}
	most = search.Run(s.attempt)
	s.Pairs, s.Cover, s.Shortage = search.Pairs, search.Cover, search.Shortage
	s.feasible = s.Shortage == pairs.NoShortage && !s.Interrupted
	return most
}

func (s *Job) dropIdle() {
	if !s.Optimal && s.Size == matroid.AnySize {
		s.Pairs = s.withoutIdle(s.Pairs)
		s.Value = s.weigh(s.Pairs)
	}
}

func (s *Job) attempt(work func()) (finished bool) {
	if !s.Interrupted {
		s.Interrupted = !s.Attempt(work)
	}
	return !s.Interrupted
}

// HasGaps reports, after the solve, whether an entry may be no pair.
func (s *Job) HasGaps() bool { return s.gaps }

// Count settles a job that [IsCounting].
func Count(s *Job) (settled bool) {
	s.gaps = s.Graph() == nil
	size, sign := s.Size, -int64(s.Table.Reading().Sign)
	if size == matroid.AnySize {
		size = matroid.MaxSize
	}
	most := s.findFeasible(size)
	found := int64(len(s.Pairs))
	if s.Shortage != pairs.NoShortage {
		most = found
	}
	s.Value.AddInteger(sign * found)
	s.Bound.AddInteger(max(sign*found, sign*most))
	s.Optimal = s.Shortage == pairs.NoShortage && found == most
	return true
}

// readAll fills the caches. No bound is known until a stored table has been read, so a deadline waits.
func (s *Job) readAll(n *network.Network) {
	floor, known := pairs.Floor(s.Table)
	if known {
		s.attempt(n.Fill)
	} else {
		n.Fill()
	}
	if known && s.Interrupted {
		n.Assume(floor)
	}
	n.EachScanner(s.noteFirstRead)
}

func (s *Job) weigh(chosen []Pair) (sum wide.Real) {
	reading := s.Table.Reading()
	for _, pair := range chosen {
		pairs.AddCost(&sum, s.Table, reading, int(pair.Row), pairs.Arc{Cost: s.costOf(pair), ID: pair.ID}, -1)
	}
	return sum
}

func isBelow(a, b *wide.Real) bool {
	difference := a.Clone()
	difference.Subtract(b)
	return difference.Float() < 0
}

func (s *Job) offerSet(chosen []Pair, value wide.Real) {
	if isBelow(&s.Value, &value) {
		s.Pairs, s.Value = chosen, value
	}
}

func (s *Job) offerBound(layers []pairs.Prices, bound wide.Real) {
	if !s.hasBound || math.IsNaN(s.Bound.Float()) || isBelow(&bound, &s.Bound) {
		s.Layers, s.Bound, s.hasBound = layers, bound, true
	}
}

func (s *Job) loadsOf(chosen []Pair) [2][]int64 {
	loads := [2][]int64{make([]int64, s.Lines(Rows)), make([]int64, s.Lines(Columns))}
	for _, pair := range chosen {
		loads[Rows][pair.Row]++
		loads[Columns][pair.Column]++
	}
	return loads
}

func (s *Job) isInitialFeasible(size int64) bool {
	if len(s.Initial) == 0 || s.Size != matroid.AnySize && int64(len(s.Initial)) != size {
		return false
	}
	for side, loads := range s.loadsOf(s.Initial) {
		for i, load := range loads {
			if load < s.Loads[side].Least(i) {
				return false
			}
		}
	}
	return true
}

// offerRowBound lets every row have its best pair as often as it likes. That holds for every size.
func (s *Job) offerRowBound(n *network.Network) {
	layer, bound := pairs.Prices{Lines: [2][]float64{make([]float64, s.Lines(Rows)), make([]float64, s.Lines(Columns))}}, 0.0
	for i := range s.Lines(Rows) {
		price := max(0, -n.LeastCost(i))
		if price >= pairs.ExactBelow {
			price = min(price+price*roundedInteger, math.MaxFloat64)
		}
		layer.Lines[Rows][i], bound = price, bound+price*float64(s.Loads[Rows].Most(i))
	}
	var sum wide.Real
	sum.Add(s.roundedUp(bound))
	s.offerBound([]pairs.Prices{layer}, sum)
}

// roundedUp allows for the rounding in a long sum.
func (s *Job) roundedUp(sum float64) float64 {
	if s.Table.Reading().Integers && math.Abs(sum) < pairs.ExactBelow {
		return math.Ceil(sum)
	}
	return sum + 1e-7*math.Abs(sum)
}

// offerProved takes a set, and prices whose bound is a gap above its weight.
func (s *Job) offerProved(chosen []Pair, layers []pairs.Prices, gap float64, balanced bool) {
	value := s.weigh(chosen)
	bound := value.Clone()
	if balanced && s.isNegligible(gap, chosen) {
		if s.Size == matroid.AnySize {
			chosen = s.withoutIdle(chosen)
		}
		s.Pairs, s.Value, s.Bound, s.Layers = chosen, value, bound, layers
		s.Optimal = true
		return
	}
	bound.Add(s.roundedUp(gap))
	if !math.IsNaN(bound.Float()) {
		s.offerBound(layers, bound)
	}
	if balanced || s.Size == matroid.AnySize && !s.HasMinimums() {
		s.offerSet(chosen, value)
	}
}

func (s *Job) costOf(pair Pair) float64 {
	s.arc[0].ID = pair.ID
	s.Table.Describe(int(pair.Row), s.arc[:])
	return s.arc[0].Cost
}

func (s *Job) isNegligible(gap float64, chosen []Pair) bool {
	if s.Table.Reading().Integers || gap == 0 {
		return gap < 1
	}
	costs, total := make([]float64, len(chosen)), 0.0
	for at, pair := range chosen {
		costs[at] = s.costOf(pair)
		total += scales.Precision * math.Abs(costs[at])
	}
	if !(gap <= total || total == 0) {
		return false
	}
	// The first read has shown the finest cost of all. With a few rows between that and the chosen ones,
	// that nearly always settles it, and the table need not be read again.
	if _, isComputed := pairs.Floor(s.Table); !isComputed && s.Graph() == nil {
		seen := pairs.Scales(s.Team, s.Table, 1+s.Lines(Rows)/4)
		seen.Merge(&s.finest)
		seen.Merge(scales.Of(costs))
		if gap <= seen.Allowance(scales.Precision, slices.Values(costs)) {
			return true
		}
	}
	if s.seen != nil {
		return gap <= s.seen.Allowance(scales.Precision, slices.Values(costs))
	}
	return gap <= pairs.Allowance(s.Team, s.Table, scales.Precision, costs)
}

// noteFirstRead keeps what a scanner has found out about the table.
func (s *Job) noteFirstRead(own *pairs.Scanner) {
	s.gaps = s.gaps || own.Gaps && s.Graph() == nil
	s.finest.Merge(&own.Finest)
}

// withoutIdle drops the pairs that add nothing, unless a minimum needs them.
func (s *Job) withoutIdle(chosen []Pair) []Pair {
	isIdle := func(pair Pair) bool { return s.costOf(pair) >= 0 }
	if !slices.ContainsFunc(chosen, isIdle) {
		return chosen
	}
	loads := s.loadsOf(chosen)
	return slices.DeleteFunc(slices.Clone(chosen), func(pair Pair) bool {
		row, column := &loads[Rows][pair.Row], &loads[Columns][pair.Column]
		if *row == s.Loads[Rows].Least(int(pair.Row)) || *column == s.Loads[Columns].Least(int(pair.Column)) || !isIdle(pair) {
			return false
		}
		*row, *column = *row-1, *column-1
		return true
	})
}

// isGoodEnough reports whether epsilon lets the search end.
func (s *Job) isGoodEnough() bool {
	value, bound := s.Standing()
	return s.Optimal || s.Size == matroid.AnySize && s.Epsilon > 0 && bound-value <= s.Epsilon*(1-1e-6)*math.Abs(bound)
}

const roundedInteger = 0x1p-48
