package stream

import (
	"slices"

	"matroidint/core/internal/numeric/wide"
)

// sieved is some rows of a block, each with what is left of its value.
type sieved[W wide.Weight] struct {
	at   []int32
	rest []W
}

func (s *sieved[W]) clear()               { s.at, s.rest = s.at[:0], s.rest[:0] }
func (s *sieved[W]) push(i int32, rest W) { s.at, s.rest = append(s.at, i), append(s.rest, rest) }

// above takes those of some rows that have more than a floor.
func (s *sieved[W]) above(from *sieved[W], floor W) {
	s.clear()
	for place, rest := range from.rest {
		if rest > floor {
			s.push(from.at[place], rest)
		}
	}
}

// restore gives the rows the values that they have in a list of which they are a part.
func (s *sieved[W]) restore(from *sieved[W]) {
	if len(s.at) == len(from.at) {
		copy(s.rest, from.rest)
		return
	}
	place := 0
	for own, i := range s.at {
		// A row's place is at most its number's distance on, and usually just that.
		if guess := min(place+int(i-from.at[place]), len(from.at)-1); from.at[guess] == i {
			place = guess
		} else {
			place += slices.Index(from.at[place:], i)
		}
		s.rest[own] = from.rest[place]
	}
}

// start takes the rows whose value is positive once it is raised by a premium, except those
// whose numbers are in the sorted list.
func (s *sieved[W]) start(block *table[W], except []int64, premium W) {
	s.at, s.rest = resized(s.at, block.len()), resized(s.rest, block.len())
	if rest := s.rest; premium == 0 {
		copy(rest, block.values)
	} else {
		for i, value := range block.values {
			rest[i] = value + premium
			if (rest[i] < value) != (premium < 0) && wide.IsInteger[W]() {
				rest[i] = max(0, min(premium, 1)) * largest[W]()
			}
		}
	}
	for _, i := range block.find(except) {
		s.rest[i] = 0
	}
	at := s.at
	for i := range at {
		at[i] = int32(i)
	}
	s.compact()
}

// compact drops the rows with nothing left. It is a loop of its own, because where a store goes
// must not wait on a lookup, or the lookups could not overlap.
func (s *sieved[W]) compact() {
	at, rest, kept := s.at, s.rest[:len(s.at)], 0
	for kept < len(rest) && rest[kept] > 0 {
		kept++
	}
	for place := kept; place < len(rest); place++ {
		if rest[place] > 0 {
			at[kept], rest[kept] = at[place], rest[place]
			kept++
		}
	}
	s.at, s.rest = at[:kept], rest[:kept]
}

// lower takes from each row's rest what threshold says, and drops the rows with nothing left.
func (s *sieved[W]) lower(threshold func(place int) W) {
	for place := range s.at {
		s.rest[place] -= min(s.rest[place], threshold(place))
	}
	s.compact()
}
