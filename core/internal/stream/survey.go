package stream

// This file is the first pass of unfolding, and the plan that follows from it.
//
// A level is the weights between two powers of two. The survey finds a greedy set of each, which covers
// the level: every row of it is spanned in one of the matroids. Levels that are cheap to cover are left out.
// As in the reduction of Dudeja and Grilnberger, runs of them at regular distances leave classes of
// bounded ratio that lie far apart. That reduction runs every shift of the runs; here the covers' costs show
// which shifts are cheap enough, and only the one with the fewest copies is run.
//
// A class is then rounded up to units. The unit grows with the class's optimum over its size, so the
// unfolded optimum is O(r / epsilon) copies, and not r times the ratio of the class.

import (
	"maps"
	"math"
	"slices"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/stream/feed"
)

// weightRange is the weights of a level or of a class.
type weightRange[W wide.Weight] struct {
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

type level[W wide.Weight] struct {
	weightRange[W]
	exponent int
	rows     float64
	greedy   *rounds
	at       []int32 // in the current block
}

func (l *level[W]) cost() float64 { return 2 * float64(l.greedy.active) * float64(l.heaviest) }

type survey[W wide.Weight] struct {
	sides      [2]feed.Side
	loops      [2]feed.Sieve[W]
	byExponent map[int]*level[W]
	overall    *rounds
	rows       feed.Sieved[W]
	lastRow    int64
	// Once the pass is over:
	levels  []*level[W] // lightest first
	optimum float64     // at least a constant fraction of it
}

func newSurvey[W wide.Weight](sides [2]feed.Side) *survey[W] {
	return &survey[W]{sides: sides, byExponent: map[int]*level[W]{}, overall: newRounds(sides, 0, feed.Records{}),
		loops: [2]feed.Sieve[W]{feed.NewSieve(sides[0], feed.Table[W]{}), feed.NewSieve(sides[1], feed.Table[W]{})}}
}

func (s *survey[W]) Held() [][]int64 {
	held := s.overall.Held()
	for _, l := range s.byExponent {
		held = append(held, l.greedy.Held()...)
	}
	return held
}

func (s *survey[W]) Observe(block *feed.Table[W], hold func([]int32)) {
	s.rows.Start(block, nil, 0)
	for _, loops := range s.loops {
		loops.Charge(&block.Records, &s.rows)
	}
	var met []*level[W]
	for _, i := range s.rows.At {
		l := s.levelOf(block.Values[i])
		if len(l.at) == 0 {
			met = append(met, l)
		}
		l.rows, l.at = l.rows+1, append(l.at, i)
	}
	show := func(greedy *rounds, at []int32) {
		part := feed.Table[int64]{Values: feed.Ones[int64](len(at))}
		part.Add(block.Carrying(), at)
		greedy.Observe(&part, func(places []int32) { hold(matroid.Gather(at, places)) })
	}
	for _, l := range met {
		show(l.greedy, l.at)
		l.at = nil
	}
	s.lastRow = block.Rows[block.Len()-1]
	if len(met) > 0 {
		show(s.overall, s.rows.At)
	}
}

func (s *survey[W]) levelOf(weight W) *level[W] {
	own := weightRange[W]{weight, weight, 0}
	if float64(weight) < 0x1p63 && W(int64(weight)) == weight {
		own.divisor = int64(weight)
	}
	_, exponent := math.Frexp(float64(weight))
	l := s.byExponent[exponent]
	if l == nil {
		l = &level[W]{weightRange: own, exponent: exponent, greedy: newRounds(s.sides, 0, feed.Records{})}
		s.byExponent[exponent] = l
	}
	l.weightRange = l.join(own)
	return l
}

// finish solves the problem on the greedy sets, and bounds it by their covers.
func (s *survey[W]) finish(job *Job[W]) {
	var greedy feed.Records
	s.overall.extend()
	for _, exponent := range slices.Sorted(maps.Keys(s.byExponent)) {
		l := s.byExponent[exponent]
		l.greedy.extend()
		s.levels = append(s.levels, l)
		greedy.Add(&l.greedy.kept.Records, l.greedy.kept.All())
	}
	job.improve(greedy, proofOf(s.levels))
	s.optimum = float64(job.Answer.Value)
}

func proofOf[W wide.Weight](levels []*level[W]) (proof feed.Proof[W]) {
	for at, l := range levels {
		for side := range 2 {
			for _, row := range l.greedy.kept.Rows {
				proof.Push(row, int64(2*at+side), l.heaviest)
			}
		}
	}
	return proof
}

type class[W wide.Weight] struct {
	weightRange[W]
	unit    W
	levels  []*level[W]
	cost    float64
	greedy  int // rows in the greedy sets of its levels
	*rounds     // once it runs
}

func (c *class[W]) units(weight W) int64 {
	units := int64(weight / c.unit)
	if W(units)*c.unit < weight {
		units++
	}
	return units
}

type plan[W wide.Weight] struct {
	classes []*class[W]
	leftOut []*level[W]
	// About how many copies are held, are made in a pass, and are made of the heaviest row.
	held, copies, widest float64
}

// plan lets leaving out, merging and rounding each cost about a share of the optimum.
func (s *survey[W]) plan(share float64) plan[W] {
	best, _ := s.planWithout(share, func(*level[W]) bool { return false })
	if len(s.levels) == 0 || share == 0 {
		return best
	}
	run, span := int(math.Ceil(math.Log2(classGap/share))), s.levels[len(s.levels)-1].exponent-s.levels[0].exponent
	for period := 2 * run; period < longestPeriod*span; period *= 2 {
		for shift := range period {
			own, fits := s.planWithout(share, func(l *level[W]) bool { return (l.exponent-s.levels[0].exponent+shift)%period < run })
			if fits && own.copies < best.copies {
				best = own
			}
		}
		s.sides[0].Meter.Spend(period * len(s.levels))
	}
	return best
}

// planWithout leaves out some levels, and then as many of the lightest as it can afford.
func (s *survey[W]) planWithout(share float64, isLeftOut func(*level[W]) bool) (p plan[W], fits bool) {
	budget, costs := share/2*s.optimum, 0.0
	for _, l := range s.levels {
		if isLeftOut(l) {
			p.leftOut, budget = append(p.leftOut, l), budget-l.cost()
		}
	}
	if budget < 0 {
		return p, false
	}
	for _, l := range s.levels {
		if isLeftOut(l) {
			continue
		}
		if len(p.classes) == 0 && l.cost() <= budget {
			p.leftOut, budget = append(p.leftOut, l), budget-l.cost()
			continue
		}
		if len(p.classes) == 0 || float64(l.lightest)*share >= classGap*float64(p.classes[len(p.classes)-1].heaviest) {
			p.classes = append(p.classes, &class[W]{weightRange: l.weightRange})
		}
		c := p.classes[len(p.classes)-1]
		c.weightRange, c.levels, c.cost, c.greedy = c.join(l.weightRange), append(c.levels, l), c.cost+l.cost(), c.greedy+l.greedy.active
		costs += l.cost()
	}
	for _, c := range p.classes {
		optimum, size := s.optimum*(c.cost/costs), 2*float64(min(c.greedy, s.overall.active))
		c.unit = W(min(float64(c.heaviest), share*max(float64(c.lightest), optimum/size)))
		if c.unit/2 < W(c.divisor) {
			c.unit = W(c.divisor)
		}
		unit := float64(c.unit)
		p.held, p.widest = p.held+copiesPerUnit*optimum/unit+2*size, max(p.widest, math.Ceil(float64(c.heaviest)/unit))
		for _, l := range c.levels {
			p.copies += l.rows * math.Ceil(float64(l.heaviest)/unit)
		}
	}
	return p, true
}
