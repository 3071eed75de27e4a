package kinds

import (
	"slices"
	"sort"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
)

// ranking lists a base and its complement by decreasing key, for kinds that find a rival by
// searching in that order. It supplies the Rekey and Swap of a [matroid.Base].
type ranking struct {
	keys            []key
	member          []bool
	inside, outside []element
	// The outside list is nil while it is not worth keeping: a seller seldom asks for it.
	sortMeter *matroid.Meter
	idle      int // changes since it was last used
}

func newRanking(meter *matroid.Meter, keys []key, members []element) ranking {
	r := ranking{keys: slices.Clone(keys), member: matroid.Flags(len(keys), members), sortMeter: meter}
	r.inside = order.Descending(meter, slices.Sorted(slices.Values(members)), keys)
	return r
}

// listOf returns the list in which e is about to be moved.
func (r *ranking) listOf(e element) []element {
	if r.member[e] {
		return r.inside
	}
	r.idle++
	if r.idle > mostIdle {
		r.outside = nil
	}
	return r.outside
}

// above counts the elements of list whose key exceeds bound.
func (r *ranking) above(list []element, bound key) int {
	return sort.Search(len(list), func(i int) bool { return r.keys[list[i]] <= bound })
}

// atLeast counts the elements of list whose key is bound or more.
func (r *ranking) atLeast(list []element, bound key) int {
	return sort.Search(len(list), func(i int) bool { return r.keys[list[i]] < bound })
}

// candidates lists, best first, the outside elements above limit that the keys allow to replace e.
func (r *ranking) candidates(e element, limit key) []element {
	r.idle = 0
	if r.outside == nil {
		r.outside = order.Descending(r.sortMeter, matroid.Complement(len(r.keys), r.inside), r.keys)
	}
	end := r.above(r.outside, limit)
	return r.outside[min(end, r.above(r.outside, r.keys[e])):end]
}

// cheapest finds the last member of the shortest prefix of the base that spans e, by the binary search of the
// paper's Lemma 2.4.
func (r *ranking) cheapest(e element, limit key, spans func(prefix []element) bool) element {
	hidden, enough := r.atLeast(r.inside, limit), r.atLeast(r.inside, r.keys[e])
	if hidden >= enough || hidden > 0 && spans(r.inside[:hidden]) {
		return none
	}
	length := hidden + 1 + sort.Search(enough-hidden-1, func(i int) bool { return spans(r.inside[:hidden+1+i]) })
	if length == 1 && spans(nil) {
		return none // a loop
	}
	return r.inside[length-1]
}

// place finds where (key, e) belongs in list; ties are in element order.
func (r *ranking) place(list []element, e element, key key) int {
	return sort.Search(len(list), func(i int) bool {
		return r.keys[list[i]] < key || r.keys[list[i]] == key && list[i] >= e
	})
}

// replace takes old out of list and puts e in under key, shifting only what lies between them.
func (r *ranking) replace(list []element, old, e element, key key) {
	if list == nil {
		return
	}
	from, to := r.place(list, old, r.keys[old]), r.place(list, e, key)
	if to > from {
		to--
		copy(list[from:to], list[from+1:])
	} else {
		copy(list[to+1:from+1], list[to:])
	}
	list[to] = e
}

func (r *ranking) Rekey(e element, key key) {
	r.replace(r.listOf(e), e, e, key)
	r.keys[e] = key
}

func (r *ranking) Swap(e element, key key, other element) {
	r.replace(r.listOf(e), e, other, r.keys[other])
	r.replace(r.listOf(other), other, e, key)
	r.keys[e] = key
	r.member[e], r.member[other] = r.member[other], r.member[e]
}

// answer pairs a rival with its key, or None with the limit.
func (r *ranking) answer(rival element, limit key) (element, key) {
	if rival == none {
		return none, limit
	}
	return rival, r.keys[rival]
}
