package matching

import (
	"math"
	"slices"

	"matroidint/core/internal/matching/pairs"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/scales"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/parallel"
)

// judge weighs sets, and says which gaps are too small to matter.
type judge struct {
	*Problem
	team   parallel.Team
	arc    [1]pairs.Arc // for asking the table about one pair
	finest scales.Seen  // of the least cost in each row
	seen   *scales.Seen // of all costs, if those are known
}

func (j *judge) costOf(pair Pair) float64 {
	j.arc[0].ID = pair.ID
	j.Table.Describe(int(pair.Row), j.arc[:])
	return j.arc[0].Cost
}

func (j *judge) weigh(chosen []Pair) (sum wide.Real) {
	reading := j.Table.Reading()
	for _, pair := range chosen {
		pairs.AddCost(&sum, j.Table, reading, int(pair.Row), pairs.Arc{Cost: j.costOf(pair), ID: pair.ID}, -1)
	}
	return sum
}

func (j *judge) loadsOf(chosen []Pair) [2][]int64 {
	loads := [2][]int64{make([]int64, j.Lines(Rows)), make([]int64, j.Lines(Columns))}
	for _, pair := range chosen {
		loads[Rows][pair.Row]++
		loads[Columns][pair.Column]++
	}
	return loads
}

// isFeasible takes a set within the capacities, and the number of pairs if that is fixed.
func (j *judge) isFeasible(chosen []Pair, size int64) bool {
	if len(chosen) == 0 || j.Size != matroid.AnySize && int64(len(chosen)) != size {
		return false
	}
	for side, loads := range j.loadsOf(chosen) {
		for i, load := range loads {
			if load < j.Loads[side].Least(i) {
				return false
			}
		}
	}
	return true
}

// withoutIdle drops the pairs that add nothing, unless the size or a minimum needs them.
func (j *judge) withoutIdle(chosen []Pair) []Pair {
	isIdle := func(pair Pair) bool { return j.costOf(pair) >= 0 }
	if j.Size != matroid.AnySize || !slices.ContainsFunc(chosen, isIdle) {
		return chosen
	}
	loads := j.loadsOf(chosen)
	return slices.DeleteFunc(slices.Clone(chosen), func(pair Pair) bool {
		row, column := &loads[Rows][pair.Row], &loads[Columns][pair.Column]
		if *row == j.Loads[Rows].Least(int(pair.Row)) || *column == j.Loads[Columns].Least(int(pair.Column)) || !isIdle(pair) {
			return false
		}
		*row, *column = *row-1, *column-1
		return true
	})
}

// roundedUp allows for the rounding in a long sum.
func (j *judge) roundedUp(sum float64) float64 {
	if j.Table.Reading().Integers && math.Abs(sum) < pairs.ExactBelow {
		return math.Ceil(sum)
	}
	return sum + longSumError*math.Abs(sum)
}

func (j *judge) isNegligible(gap float64, chosen []Pair) bool {
	if j.Table.Reading().Integers || gap == 0 {
		return gap < 1
	}
	costs, total := make([]float64, len(chosen)), 0.0
	for at, pair := range chosen {
		costs[at] = j.costOf(pair)
		total += scales.Precision * math.Abs(costs[at])
	}
	if !(gap <= total || total == 0) {
		return false
	}
	// The first read has shown the finest cost of all. With a few rows between that and the chosen ones,
	// that nearly always settles it, and the table need not be read again.
	if _, isComputed := pairs.Floor(j.Table); !isComputed && j.Graph() == nil {
		seen := pairs.Scales(j.team, j.Table, 1+j.Lines(Rows)/rowsForScales)
		seen.Merge(&j.finest)
		seen.Merge(scales.Of(costs))
		if gap <= seen.Allowance(scales.Precision, slices.Values(costs)) {
			return true
		}
	}
	if j.seen != nil {
		return gap <= j.seen.Allowance(scales.Precision, slices.Values(costs))
	}
	return gap <= pairs.Allowance(j.team, j.Table, scales.Precision, costs)
}
