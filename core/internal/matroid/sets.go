package matroid

import (
	"slices"

	"matroidint/core/internal/system/fault"
)

// All lists the elements 0 to n-1.
func All(n int) []Element {
	all := make([]Element, n)
	for i := range all {
		all[i] = Element(i)
	}
	return all
}

// Flags marks the members of set among n elements.
func Flags(n int, set []Element) []bool {
	flags := make([]bool, n)
	for _, e := range set {
		flags[e] = true
	}
	return flags
}

// Flagged lists, in increasing order, the elements that are marked.
func Flagged(flags []bool) []Element {
	count := 0
	for _, flag := range flags {
		if flag {
			count++
		}
	}
	set, next := make([]Element, count+1), 0
	for e, flag := range flags {
		set[next] = Element(e)
		if flag {
			next++
		}
	}
	return set[:count]
}

// Complement lists, in increasing order, the elements below n that are not in set.
func Complement(n int, set []Element) []Element { return Ahead(n, set)[len(set):] }

// Ahead lists set, and then in increasing order the other elements below n.
func Ahead(n int, set []Element) []Element {
	rest := append(make([]Element, 0, n), set...)
	for e, member := range Flags(n, set) {
		if !member {
			rest = append(rest, Element(e))
		}
	}
	return rest
}

// Gather returns values[i] for each i of indices. It keeps nil, which often stands for a default.
func Gather[T any](values []T, indices []Element) []T {
	if values == nil {
		return nil
	}
	gathered := make([]T, len(indices))
	for i, index := range indices {
		gathered[i] = values[index]
	}
	return gathered
}

// CheckLen refuses a ground set size that is negative or past [MaxElements].
func CheckLen(n int64) error {
	if n < 0 {
		return fault.Invalid("n", "the number of elements is negative: %d", fault.Value(n))
	}
	if n > MaxElements {
		return fault.PastLimit("n", "%d elements are more than the limit of %d", fault.Value(n), fault.Limit(MaxElements))
	}
	return nil
}

// CheckSet converts a caller's list of distinct elements below n. Errors are about the argument, and call it name.
func CheckSet[I int | int64](argument, name string, n int, set []I) ([]Element, error) {
	if len(set) > n {
		set = set[:n+1] // enough to hold a repeat or a stranger
	}
	checked := make([]Element, len(set))
	seen := NewBits(n)
	for i, e := range set {
		if e < 0 || int64(e) >= int64(n) {
			return nil, fault.Invalid(argument, "%s has element %d, outside the ground set of %d elements", name, fault.Element(e), fault.Limit(n))
		}
		if seen.Has(Element(e)) {
			return nil, fault.Invalid(argument, "%s has element %d twice", name, fault.Element(e))
		}
		seen.Add(Element(e))
		checked[i] = Element(e)
	}
	return checked, nil
}

// CheckStarts checks that list i of a packed array of total entries is [starts[i], starts[i+1]).
func CheckStarts(name string, starts []int64, total int) error {
	if len(starts) == 0 || starts[0] != 0 || starts[len(starts)-1] != int64(total) {
		return fault.Invalid("starts", "the starts of the %s must run from 0 to the number of entries, %d", name, fault.Limit(total))
	}
	for i := 1; i < len(starts); i++ {
		if starts[i] < starts[i-1] {
			return fault.Invalid("starts", "the starts of the %s decrease at position %d", name, fault.Item(i))
		}
	}
	return nil
}

// Starts returns, for codes below count, where each one's run would begin were they sorted. The
// last entry is len(codes).
func Starts(codes []int32, count int) []int32 {
	start := make([]int32, count+1)
	for _, code := range codes {
		start[code+1]++
	}
	for code := range count {
		start[code+1] += start[code]
	}
	return start
}

// Lists packs lists of small numbers. List i is Entries[Start[i]:Start[i+1]].
type Lists struct{ Start, Entries []int32 }

func (l Lists) Of(i int32) []int32 { return l.Entries[l.Start[i]:l.Start[i+1]] }

// Transposed gives, for each number below count, the lists that have it.
func (l Lists) Transposed(count int) Lists {
	transposed := Lists{Starts(l.Entries, count), make([]int32, len(l.Entries))}
	next := slices.Clone(transposed.Start)
	for i := range int32(len(l.Start) - 1) {
		for _, entry := range l.Of(i) {
			transposed.Entries[next[entry]] = i
			next[entry]++
		}
	}
	return transposed
}
