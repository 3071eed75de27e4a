package sparse

// With whole weights, adding one offset to every gain and rounding down keeps their order. A vertex
// then falls short of its best by a whole number, and over all offsets by as much as before on
// average. So the best offset loses nothing, and a gap below one becomes a proof.

import (
	"math"
	"slices"
)

func (a *auction) chooseRounding() {
	if !a.integers {
		return
	}
	var turns [2][]float64 // the offsets at which a best gain, and an own one, rounds one higher
	for v, best := range a.bests {
		if own := a.sides[0].vertices[v].price; best > own {
			turns[0], turns[1] = append(turns[0], untilNextWhole(best)), append(turns[1], untilNextWhole(own))
		}
	}
	slices.Sort(turns[0])
	slices.Sort(turns[1])
	worse, least := 0, 0
	for better, offset := range turns[1] {
		for worse < len(turns[0]) && turns[0][worse] <= offset {
			worse++
		}
		if change := worse - (better + 1); change < least && offset < 1 {
			least, a.offset = change, offset
		}
	}
}

func untilNextWhole(x float64) float64 { return 1 - (x - math.Floor(x)) }

func (a *auction) rounded(price float64) float64 {
	if a.integers {
		return math.Ceil(price-a.offset) + 0
	}
	return price
}

// settlePrices leaves no edge short: it rounds one side's prices, and gives the other its best gains.
func (a *auction) settlePrices() {
	for v := range a.sides[1].vertices {
		other := &a.sides[1].vertices[v]
		other.price = a.rounded(other.price)
	}
	for v, best := range a.bests {
		if a.integers {
			best = math.Floor(best + a.offset)
		}
		a.sides[0].vertices[v].price = best
	}
}

// entryOf returns the heaviest edge from a vertex to its mate, as a place in its side's list.
func (a *auction) entryOf(i int, v int32) int32 {
	s, found := &a.sides[i], int32(none)
	if mate := s.vertices[v].mate; mate != none {
		for entry := s.Starts[v]; entry < s.Starts[v+1]; entry++ {
			if s.Ends[entry] == mate && (found == none || s.weights[entry] > s.weights[found]) {
				found = entry
			}
		}
	}
	return found
}
