// Package forecast guesses an optimal split by max-product message passing. Each side in turn values
// every element at its weight less what the other side asks, and then asks what the element's rival is
// worth to it. Any split is a valid start for the market, so a forecast affects only the time.
//
// Left alone, the messages take hundreds of rounds to agree on how the two sides share the weight of a
// typical element. So each side also has a reserve, the least that it asks for anything, which is set
// after every turn to make both sides want equally many elements.
package forecast

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/order"
)

// AnySize is for a [Problem] without a size.
const AnySize = -1

// Problem asks for the heaviest common independent set of a size.
type Problem struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Weights  []int64
	Size     int
	// Found is shown a common independent set after each round.
	Found func(set []matroid.Element)
}

// Split lies midway between the two sides' limits, so it leaves few elements wanted and few tied.
type Split struct {
	First []float64 // the first matroid's share of each weight plus the premium; any may be out of range
	// Premium is the least that has to be added to every weight for the best set to have the size.
	Premium float64
	Spread  float64 // of the weights
}

const (
	// Undamped messages oscillate.
	damping = 0.75
	// No message goes further than this many times the spread of the weights.
	reach = 4
)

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
	sides   [2]side
	weights []float64 // from 0 to 1 with a size, and otherwise at most 1
	keyBits int

	words, spare []order.Word
	byValue      []matroid.Element
	values       []float64 // in that order
	rivals       []int32
}

// Run makes at most so many rounds, and fewer once they stop helping.
func Run(problem Problem, rounds int) Split {
	n := len(problem.Weights)
	f := &forecaster{Problem: problem, weights: make([]float64, n), words: make([]order.Word, n), spare: make([]order.Word, n),
		byValue: make([]matroid.Element, n), values: make([]float64, n), rivals: make([]int32, n)}
	lightest, spread := f.normalize()
	for i, m := range problem.Matroids {
		f.sides[i] = side{meter: problem.Meters[i], sweep: matroid.NewSweep(m, problem.Meters[i]), asked: make([]float64, n), wants: make([]bool, n)}
	}
	// A round is worth its time while it settles so many disputes. Left to a search, each costs far more.
	var disputes []int
	worth := n / 2000
	if problem.Matroids[0].Costs().Max(problem.Matroids[1].Costs()).Searches {
		worth = n / 20000
	}
	for round := 0; round < rounds && !hasStalled(disputes, worth); round++ {
		f.turn(0, round)
		f.turn(1, round)
		disputes = append(disputes, f.compare())
	}
	first, second := &f.sides[0], &f.sides[1]
	for e, weight := range f.weights {
		f.values[e] = spread * ((weight+first.asked[e]-second.asked[e])/2 - first.reserve)
	}
	return Split{f.values, -lightest - spread*(first.reserve+second.reserve), spread}
}

// hasStalled looks at a few rounds together, since the count is noisy.
func hasStalled(disputes []int, worth int) bool {
	const window = 3
	last := len(disputes) - 1
	if last < window {
		return last > 0 && disputes[last] <= worth
	}
	settled := disputes[last-window] - slices.Min(disputes[last-window+1:])
	return disputes[last] <= worth || settled <= window*worth || settled < disputes[last]/8
}

// normalize scales the weights, and chooses how finely to sort: two passes suit most.
func (f *forecaster) normalize() (lightest, spread float64) {
	least := int64(0)
	if f.Size != AnySize {
		least = slices.Min(f.Weights)
	}
	spread, total := max(1, float64(slices.Max(f.Weights)-least)), 0.0
	for e, weight := range f.Weights {
		f.weights[e] = float64(max(weight, least)-least) / spread
		total += f.weights[e]
	}
	// Messages cannot settle a tie. Where both sides would have to search for it, a little noise breaks it.
	if f.Matroids[0].Costs().Searches && f.Matroids[1].Costs().Searches {
		random := rand.New(rand.NewPCG(0, 0))
		for e := range f.weights {
			f.weights[e] += random.Float64() / 25 / spread
		}
	}
	if f.keyBits = 22; total < float64(len(f.weights))/8 {
		f.keyBits = order.KeyBits
	}
	return float64(least), spread
}

// turn lets one side answer what the other asks.
func (f *forecaster) turn(i, round int) {
	own, other := &f.sides[i], &f.sides[1-i]
	f.sortBy(own.meter, other.asked)
	own.sweep(f.byValue, f.rivals)
	own.held = own.held[:0]
	for place, rival := range f.rivals {
		if int(rival) > place {
			own.held = append(own.held, f.values[place])
		}
	}
	f.balance(i)
	step := float64(damping)
	if round == 0 && i == 0 {
		step = 0.5
	}
	for place, e := range f.byValue {
		rival, price := int(f.rivals[place]), own.reserve
		if rival < 0 {
			price = reach
		} else if rival < len(f.values) && f.values[rival] > price {
			price = min(reach, f.values[rival])
		}
		own.asked[e] += step * (price - own.asked[e])
		own.wants[e] = rival > place && f.values[place] > own.reserve
	}
	own.meter.Spend(len(f.byValue))
}

func (f *forecaster) sortBy(meter *matroid.Meter, asked []float64) {
	highest, lowest := math.Inf(-1), math.Inf(1)
	for e, weight := range f.weights {
		if value := weight - asked[e]; value > highest {
			highest = value
		}
		if value := weight - asked[e]; value < lowest {
			lowest = value
		}
	}
	scale := float64(int64(1)<<f.keyBits-1) / max(highest-lowest, 1e-300)
	for e, weight := range f.weights {
		f.words[e] = order.Pack(uint64(int64((highest-(weight-asked[e]))*scale)), int32(e))
	}
	f.words, f.spare = order.Sort(meter, f.words, f.spare, f.keyBits)
	unit := 1 / scale
	for place, word := range f.words {
		f.byValue[place], f.values[place] = word.Element(), highest-unit*float64(int64(word.Key()))
	}
}

// between gives the reserves at which a side wants count elements.
func (s *side) between(count int) (low, high float64) {
	low, high = -reach, reach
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
	if f.Size != AnySize {
		low, high := own.between(f.Size)
		if own.reserve = (low + high) / 2; len(own.held) <= f.Size {
			own.reserve = max(-reach, high-1)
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
	common := f.byValue[:0]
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
