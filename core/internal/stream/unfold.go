package stream

// This file is Corollary 1.4 of the paper, through the reduction of Dudeja and Grilnberger.
//
// A first pass surveys the weights, and cuts them into classes wherever they are far apart. Within
// a class they are rounded up to whole units. A row of k units unfolds into k copies: copy i lies
// in layer i of the first matroid and layer k-1-i of the second, each layer a matroid like the
// original. The largest common independent set of copies is as large as the best weight in units.
// Algorithm 4 finds one for every class in the same passes. The chosen copies fold back into their
// rows, and the classes merge by solving the weighted problem on those rows in memory.

import (
	"maps"
	"math"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
)

const (
	// A copy's row number ends in its two layers.
	layerBits = 10
	// Past these, passes take too long and the copies fill too much memory.
	maxUnits  = 1 << layerBits
	maxCopies = 1_000_000
)

func originalOf(copy int64) int64        { return copy >> (2 * layerBits) }
func layerOf(copy int64, side int) int64 { return copy >> (side * layerBits) % maxUnits }

// layered is the sum of the layers of a constraint.
type layered struct{ side side }

func (l layered) keyColumns() int { return l.side.keyColumns() }

func (l layered) on(rows []int64, columns *Columns) matroid.Matroid {
	copies, byLayer := records{rows: rows}, map[int64][]int32{}
	copies.sides[l.side.index] = *columns
	for i, row := range rows {
		byLayer[layerOf(row, l.side.index)] = append(byLayer[layerOf(row, l.side.index)], int32(i))
	}
	var parts []matroid.Matroid
	position, next := make([]matroid.Element, len(rows)), matroid.Element(0)
	for _, layer := range slices.Sorted(maps.Keys(byLayer)) {
		var own records
		own.add(&copies, byLayer[layer])
		for i, copy := range byLayer[layer] {
			own.rows[i], position[copy] = originalOf(own.rows[i]), next
			next++
		}
		parts = append(parts, l.side.matroid(&own))
	}
	return kinds.NewMinor(kinds.NewSum(parts), position, nil)
}

// weightRange is the weights of a class, or of one power of two.
type weightRange[W Weight] struct {
	lightest, heaviest W
	divisor            int64 // common to all of them; zero if one is not a whole number
}

func (r weightRange[W]) join(other weightRange[W]) weightRange[W] {
	divisor := min(r.divisor, other.divisor)
	for rest := max(r.divisor, other.divisor); divisor > 1 && rest%divisor != 0; {
		divisor, rest = rest%divisor, divisor
	}
	return weightRange[W]{min(r.lightest, other.lightest), max(r.heaviest, other.heaviest), divisor}
}

// survey is the first pass: the weights of the rows that are not loops, and a greedy set of them.
type survey[W Weight] struct {
	loops  [2]sieve[W]
	ranges map[int]weightRange[W] // by exponent
	greedy *rounds
	rows   sieved[W]
}

func (s *survey[W]) held() [][]int64 { return s.greedy.held() }

func (s *survey[W]) observe(block *table[W], hold func([]int32)) {
	s.rows.start(block, nil)
	for _, loops := range s.loops {
		loops.charge(&block.records, &s.rows)
	}
	useful := table[int64]{block.records, make([]int64, block.len())}
	for _, i := range s.rows.at {
		weight := block.values[i]
		own := weightRange[W]{weight, weight, 0}
		if float64(weight) < 0x1p63 && W(int64(weight)) == weight {
			own.divisor = int64(weight)
		}
		_, exponent := math.Frexp(float64(weight))
		if known, seen := s.ranges[exponent]; seen {
			own = own.join(known)
		}
		s.ranges[exponent], useful.values[i] = own, 1
	}
	if block.rows[block.len()-1] >= 1<<(62-2*layerBits) {
		matroid.Abort(matroid.Errorf(matroid.ErrLimit, "unfolding takes row numbers below 2^%d", 62-2*layerBits))
	}
	s.greedy.observe(&useful, hold)
}

type class[W Weight] struct {
	weightRange[W]
	unit W
	*rounds
}

func (c *class[W]) units(weight W) int64 {
	units := int64(weight / c.unit)
	if W(units)*c.unit < weight {
		units++
	}
	return units
}

// plan makes the classes, or refuses. Rounding and merging may each cost a quarter of epsilon.
func (s *survey[W]) plan(sides [2]side, epsilon float64) (classes []*class[W]) {
	for _, exponent := range slices.Sorted(maps.Keys(s.ranges)) {
		// A chosen row keeps at most two of each lighter class out.
		own := s.ranges[exponent]
		if last := len(classes) - 1; last >= 0 && float64(own.lightest)*epsilon < 12*float64(classes[last].heaviest) {
			classes[last].weightRange = classes[last].join(own)
		} else {
			classes = append(classes, &class[W]{weightRange: own})
		}
	}
	most, copies, widest := float64(s.greedy.most), 0.0, 0.0
	for _, c := range classes {
		c.unit = max(W(c.divisor), W(epsilon/4*max(float64(c.lightest), float64(c.heaviest)/most)))
		units := math.Ceil(float64(c.heaviest) / float64(c.unit))
		copies, widest = copies+2*most*units, max(widest, units)
	}
	if copies > maxCopies || widest >= maxUnits {
		matroid.Abort(matroid.Errorf(matroid.ErrLimit, "unfolding is out of reach: it needs up to %.3g copies of a row and space for %.3g, "+
			"where the limits are %d and %d; use the pricing method, or a larger epsilon", widest, copies, maxUnits-1, maxCopies))
	}
	if len(classes) > 1 || len(classes) == 1 && classes[0].unit != W(classes[0].divisor) {
		epsilon /= 2
	}
	for _, c := range classes {
		c.rounds = newRounds([2]side{{layered{sides[0]}, 0, sides[0].meter}, {layered{sides[1]}, 1, sides[1].meter}}, epsilon, records{})
	}
	return classes
}

// unfolding shows every class the copies of its rows.
type unfolding[W Weight] struct {
	classes []*class[W]
	answer  *Answer[W]
	weights map[int64]W // of the rows that are held
}

func (u *unfolding[W]) observe(block *table[W], hold func([]int32)) {
	for _, c := range u.classes {
		for i := 0; i < block.len() && c.stage != finished; {
			var originals []int32
			var numbers []int64
			for ; i < block.len() && len(numbers) < max(1<<16, c.most); i++ {
				if weight := block.values[i]; weight >= c.lightest && weight <= c.heaviest {
					for units, layer := c.units(weight), int64(0); layer < units; layer++ {
						originals, numbers = append(originals, int32(i)), append(numbers, (block.rows[i]<<layerBits|layer)<<layerBits|(units-1-layer))
					}
				}
			}
			if len(numbers) == 0 {
				break
			}
			copies := table[int64]{values: slices.Repeat([]int64{1}, len(numbers))}
			copies.add(&block.records, originals)
			copies.rows = numbers
			c.observe(&copies, func(at []int32) {
				at = matroid.Gather(originals, at)
				for _, original := range at {
					u.weights[block.rows[original]] = block.values[original]
				}
				hold(at)
			})
		}
	}
	if live := u.count(); len(u.weights) > 2*live+leastBuffer {
		needed := sorted(u.held()...)
		maps.DeleteFunc(u.weights, func(row int64, _ W) bool { _, isNeeded := slices.BinarySearch(needed, row); return !isNeeded })
	}
}

func (u *unfolding[W]) count() (copies int) {
	for _, c := range u.classes {
		for _, rows := range c.held() {
			copies += len(rows)
		}
	}
	return copies + len(u.answer.Rows) + len(u.answer.Proof.Rows)
}

func (u *unfolding[W]) held() [][]int64 {
	var originals []int64
	for _, c := range u.classes {
		for _, copy := range slices.Concat(c.held()...) {
			originals = append(originals, originalOf(copy))
		}
	}
	return [][]int64{originals, u.answer.Rows, u.answer.Proof.Rows}
}

// refold merges the classes' sets, and turns their covers into a proof: a layer of a cover charges
// one unit, and each of a row's copies is spanned in a different layer.
func (u *unfolding[W]) refold(sides [2]side) {
	var chosen table[W]
	var proof Proof[W]
	seen := map[int64]bool{}
	for _, c := range u.classes {
		traded := c.tradedRows()
		for i, copy := range traded.rows {
			if row := originalOf(copy); !seen[row] {
				chosen.add(&traded.records, []int32{int32(i)})
				seen[row], chosen.rows[chosen.len()-1], chosen.values = true, row, append(chosen.values, u.weights[row])
			}
		}
		first := int64(0)
		if len(proof.Layers) > 0 {
			first = slices.Max(proof.Layers)/2*2 + 2
		}
		for side, cover := range c.cover {
			for _, copy := range cover {
				proof.Rows, proof.Keys = append(proof.Rows, originalOf(copy)), append(proof.Keys, c.unit)
				proof.Layers = append(proof.Layers, first+2*layerOf(copy, side)+int64(side))
			}
		}
	}
	solveKept(sides, &chosen, 0, u.answer)
	u.answer.improveBound(proof, 0)
}

// Unfold runs the method of Corollary 1.4.
func Unfold[W Weight](problem Problem[W], goal Goal, answer *Answer[W]) {
	r, sides := newReader(problem), problem.sides()
	s := &survey[W]{ranges: map[int]weightRange[W]{}, greedy: newRounds(sides, goal.Epsilon, records{}),
		loops: [2]sieve[W]{newSieve(sides[0], table[W]{}), newSieve(sides[1], table[W]{})}}
	if !goal.allowsPass(1) {
		matroid.Abort(invalid("unfolding needs at least two passes; the pricing method can do with one"))
	}
	r.pass(Proof[W]{}, s)
	s.greedy.endPass()
	u := &unfolding[W]{s.plan(sides, goal.Epsilon), answer, map[int64]W{}}
	for running := true; running; {
		r.pass(Proof[W]{}, u)
		running = false
		for _, c := range u.classes {
			c.endPass()
			running = running || c.stage != finished
		}
		u.refold(sides)
		answer.Passes, running = r.passes, running && !answer.Within(goal.Epsilon) && goal.allowsPass(r.passes)
	}
}
