package vector

import (
	"math"

	"matroidint/core/internal/numeric/scales"
)

// Scan has the settings of [Price], and receives what it finds. The assembly knows the layout.
type Scan struct {
	// An entry's cost is Sign, which is 1 or -1, times its number. One above Limit is no pair.
	Sign, Limit float64
	// Present grows by the number of pairs. NaN becomes non-zero if an entry is not a number.
	Present, NaN int
	// Finest falls to the least [scales.Key] of a pair's cost, or another in the same binade.
	Finest uint64
	// Minima receives the least value of each lane.
	Minima [Lanes]float64
}

// Price writes each entry's value, which is its cost plus its price, or infinity for no pair.
func Price[T Number](scan *Scan, entries []T, prices, values []float64) {
	prices, values = prices[:len(entries)], values[:len(entries)]
	done := priceBlocks(scan, entries, prices, values)
	if done == 0 {
		for lane := range scan.Minima {
			scan.Minima[lane] = infinity
		}
	}
	sign, limit, present := scan.Sign, scan.Limit, 0
	for j := done; j < len(entries); j++ {
		value := infinity
		if cost := sign * float64(entries[j]); cost <= limit {
			value = cost + prices[j]
			present++
			scan.Finest = min(scan.Finest, scales.Key(cost))
		} else if math.IsNaN(cost) {
			scan.NaN = 1
		}
		values[j] = value
		if lane := &scan.Minima[uint(j)%Lanes]; value < *lane {
			*lane = value
		}
	}
	scan.Present += present
}

// Mark sets a bit for each value up to bound, a word to a block, and returns the least of the rest.
// The values must fill whole blocks.
func Mark(values []float64, bound float64, marks []uint32) (rest float64) {
	marks = marks[:len(values)/Lanes]
	switch {
	case level == AVX512 && len(marks) > 0:
		return markx8(&values[0], bound, &marks[0], len(marks))
	case level == AVX2 && len(marks) > 0:
		return markx4(&values[0], bound, &marks[0], len(marks))
	}
	rest = infinity
	for block := range marks {
		var word uint32
		for lane, value := range values[block*Lanes:][:Lanes] {
			if value <= bound {
				word |= 1 << lane
			} else if value < rest {
				rest = value
			}
		}
		marks[block] = word
	}
	return rest
}

// Blocks returns the number of blocks that n entries take.
func Blocks(n int) int { return (n + Lanes - 1) / Lanes }
