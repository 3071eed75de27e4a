// Package forecast guesses prices.
//
// Problem: a split that is nearly optimal. Any split is a valid start for the market, so a forecast affects
// only the time.
//
// Method: each side in turn values every element at its weight less what the other side asks, and then asks what
// the element's rival is worth to it. Left alone, the messages take hundreds of turns to agree on how the two
// sides share the weight of a typical element. So each side also has a reserve, the least that it asks for
// anything, which is set after every turn to make both sides want equally many elements.
//
// Cost: a sort and a sweep for each turn, and about ten turns for each side.
//
// Reference: max-product message passing.
package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"matroidint/core/internal/matroid"
)

// Problem asks for the heaviest common independent set of a size.
type Problem struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Weights  []int64
	Size     int // or matroid.AnySize
	// Found is shown a common independent set after each turn of both sides.
	Found func(set []matroid.Element)
}

// Split lies midway between the two sides' limits, so it leaves few elements wanted and few tied.
type Split struct {
	First []float64 // the first matroid's share of each weight plus the premium; any may be out of range
	// Premium is the least that has to be added to every weight for the best set to have the size.
	Premium float64
	// Scale is how far apart the weights that compete for a place typically are.
	Scale float64
}

type side struct {
	meter   *matroid.Meter
	sweep   matroid.Sweep
	asked   []float64
	reserve float64
	held    []float64 // the values of its heaviest base, decreasing
	wants   []bool
}

type forecaster struct {
	Problem
	sorter
	sides   [2]side
	weights []float64
	scale   float64
	rivals  []int32
}

// Run gives each side at most so many turns, and fewer once they stop helping.
func Run(problem Problem, turns int) Split {
	n := len(problem.Weights)
	f := &forecaster{Problem: problem, sorter: newSorter(n), weights: make([]float64, n), rivals: make([]int32, n)}
	f.readWeights()
	for i, m := range problem.Matroids {
		f.sides[i] = side{meter: problem.Meters[i], sweep: matroid.NewSweep(m, problem.Meters[i]), asked: make([]float64, n), wants: make([]bool, n)}
	}
	var disputes []int
	worth := n / worthwhile
	if problem.Matroids[0].Costs().Max(problem.Matroids[1].Costs()).Searches {
		worth = n / worthwhileWithSearches
	}
	cheaper := 0 // goes first, since the first turn is the furthest from the truth
	if problem.Matroids[1].Costs().Circuit < problem.Matroids[0].Costs().Circuit {
		cheaper = 1
	}
	for len(disputes) < turns && !hasStalled(disputes, worth) {
		f.turn(cheaper)
		f.turn(1 - cheaper)
		disputes = append(disputes, f.compare())
	}
	first, second := &f.sides[0], &f.sides[1]
	for e, weight := range f.weights {
		f.values[e] = (weight+first.asked[e]-second.asked[e])/2 - first.reserve
	}
	return Split{f.values, -first.reserve - second.reserve, f.scale}
}

// hasStalled looks at a few turns together, since the count is noisy.
func hasStalled(disputes []int, worth int) bool {
	last := len(disputes) - 1
	if last < window {
		return last > 0 && disputes[last] <= worth
	}
	settled := disputes[last-window] - slices.Min(disputes[last-window+1:])
	return disputes[last] <= worth || settled <= window*worth || settled < disputes[last]/leastPace
}

func (f *forecaster) readWeights() {
	for e, weight := range f.Weights {
		f.weights[e] = float64(weight)
		if weight < 0 && f.Size == matroid.AnySize {
			f.weights[e] = 0
		}
	}
	// Messages cannot settle a tie. Where both sides would have to search for it, a little noise breaks it.
	if f.Matroids[0].Costs().Searches && f.Matroids[1].Costs().Searches {
		random := rand.New(rand.NewPCG(0, 0))
		for e := range f.weights {
			f.weights[e] += random.Float64() / noiseShare
		}
	}
}

// scaleOf is about the range of some decreasing weights, were they spread evenly and had no outliers.
func scaleOf(weights []float64) float64 {
	var gaps []float64
	for parts := quantiles; len(gaps) == 0 && parts < quantiles*len(weights); parts *= quantiles {
		for i := range parts {
			if gap := weights[i*(len(weights)-1)/parts] - weights[(i+1)*(len(weights)-1)/parts]; gap >= 0.5 {
				gaps = append(gaps, gap)
			}
		}
	}
	slices.Sort(gaps)
	if len(gaps) == 0 {
		return 1
	}
	return gaps[(len(gaps)-1)/2] * float64(min(len(gaps), quantiles))
}

// centre is a typical value of the side's members, or before its first turn that of a good element.
func (f *forecaster) centre(own, other *side) float64 {
	if len(own.held) > 0 {
		return own.held[len(own.held)/2]
	}
	var sample []float64
	for e := 0; e < len(f.weights); e += 1 + len(f.weights)/centreSample {
		sample = append(sample, f.weights[e]-other.asked[e])
	}
	slices.Sort(sample)
	return sample[len(sample)*(topShare-1)/topShare]
}

// turn lets one side answer what the other asks.
func (f *forecaster) turn(i int) {
	own, other := &f.sides[i], &f.sides[1-i]
	f.sort(own.meter, f.weights, other.asked, f.centre(own, other), f.scale)
	own.sweep(f.elements, f.rivals)
	own.held = own.held[:0]
	for place, rival := range f.rivals {
		if int(rival) > place {
			own.held = append(own.held, f.values[place])
		}
	}
	if f.scale == 0 {
		f.scale = scaleOf(own.held)
	}
	f.balance(i)
	for place, e := range f.elements {
		rival, price := int(f.rivals[place]), own.reserve
		if rival < 0 {
			price = max(price, f.values[place]) + f.scale
		} else if rival < len(f.values) && f.values[rival] > price {
			price = f.values[rival]
		}
		kept := (own.asked[e] - price) * damping
		if math.Abs(kept) > f.scale { // part of a long jump would take many turns to fade
			kept = math.Copysign(f.scale, kept)
		}
		own.asked[e] = price + kept
		own.wants[e] = rival > place && f.values[place] > own.reserve
	}
	own.meter.Spend(len(f.elements))
}

// between gives the reserves at which a side wants count elements.
func (s *side) between(count int) (low, high float64) {
	low, high = math.Inf(-1), math.Inf(1)
	if count < len(s.held) {
		low = s.held[count]
	}
	if count > 0 && count <= len(s.held) {
		high = s.held[count-1]
	}
	return low, high
}

// balance moves the reserves as little as makes both sides want the size. Without one they add up to
// zero, and both sides are to want equally many.
func (f *forecaster) balance(i int) {
	own, other := &f.sides[i], &f.sides[1-i]
	if f.Size != matroid.AnySize {
		low, high := own.between(f.Size)
		own.reserve = (low + high) / 2
		if len(own.held) <= f.Size {
			own.reserve = high - f.scale
		}
		return
	}
	if other.held == nil {
		return
	}
	count := sort.Search(min(len(own.held), len(other.held)), func(k int) bool { return own.held[k]+other.held[k] <= 0 })
	low, high := own.between(count)
	otherLow, otherHigh := other.between(count)
	own.reserve = min(max(own.reserve, low, -otherHigh), high, -otherLow)
	other.reserve = -own.reserve
}

// compare reports the elements that both sides want, and counts those that only one does.
func (f *forecaster) compare() (disputes int) {
	common := f.elements[:0]
	for e, wanted := range f.sides[0].wants {
		if wanted != f.sides[1].wants[e] {
			disputes++
		} else if wanted {
			common = append(common, matroid.Element(e))
		}
	}
	f.Found(common)
	return disputes
}
