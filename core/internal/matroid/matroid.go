// Package matroid holds the contracts between matroid kinds and solvers.
//
// A kind implements [Matroid]. A solver sees nothing else, apart from the optional capabilities
// declared here, so a new kind needs no solver change.
package matroid

import "math"

// Element is a position in a ground set.
type Element = int32

// Key is the weight that one side of a split gives an element.
type Key = int64

const (
	// None stands for no element.
	None Element = -1
	// Top and Bottom are the keys beyond every limit. They hide an element from [Base.Rival]:
	// Top one inside the base, Bottom one outside. Each is the other's negation.
	Top    Key = math.MaxInt64
	Bottom Key = -Top
	// MaxElements bounds every ground set, so that two indices per element fit an int32.
	MaxElements = 1<<30 - 1
)

// The sizes of a problem that are not a number of elements.
const (
	AnySize = -1
	MaxSize = -2
)

// Matroid is an immutable matroid on the elements 0 to Len()-1, safe for concurrent use.
type Matroid interface {
	Len() int
	// Greedy returns, in order, the elements that the ones before them do not span. The
	// elements must be distinct; the slice is left as it is.
	Greedy(meter *Meter, order []Element) []Element
	// NewBase starts from members, which must be a heaviest base under keys. The base keeps
	// neither slice.
	NewBase(meter *Meter, keys []Key, members []Element) Base
	Costs() Costs
}

// Base is a base that is heaviest under its keys. Callers keep it so: after each Rekey and each
// Swap, no element may have a larger key than any element of its fundamental circuit.
//
// Holding a base rather than any independent set makes the contract its own dual. An element of
// key zero serves as a filler: a circuit that contains one means that there is room.
type Base interface {
	// Rival names the element that e would trade places with, and gives its key. For e outside
	// the base, that is the cheapest of e's circuit if its key is below limit. For e inside, it
	// is the best that could replace e if its key is above limit. Otherwise: None and limit.
	Rival(e Element, limit Key) (Element, Key)
	// Rekey gives e a new key and leaves the base as it is.
	Rekey(e Element, key Key)
	// Swap gives e a new key and exchanges it with other, which must be on e's fundamental
	// circuit or cocircuit and have the key of e's rival.
	Swap(e Element, key Key, other Element)
}

// Costs estimates one [Base.Rival] call in units of a heap operation. Solvers choose roles by it.
type Costs struct {
	Circuit     float64 // for an element outside the base
	Replacement float64 // for an element inside
	Callback    bool    // user code answers, and may not be a matroid
	Stepwise    bool    // some such code is asked about one element at a time, and a rival takes many calls
	DearSweeps  bool    // for some such code, single rivals are the better buy, or it lies within a union
	Inexact     bool    // floats answer, and near their tolerance may contradict each other
	Scans       bool    // replacements are found by asking about candidates one by one
	Pivots      bool    // a greedy run is an elimination, and costs as much as a whole auction
	Searches    bool    // a rival may take a search through most of the base
}

// Max gives the costs of a matroid that asks both.
func (c Costs) Max(other Costs) Costs {
	return Costs{max(c.Circuit, other.Circuit), max(c.Replacement, other.Replacement),
		c.Callback || other.Callback, c.Stepwise || other.Stepwise, c.DearSweeps || other.DearSweeps,
		c.Inexact || other.Inexact, c.Scans || other.Scans, c.Pivots || other.Pivots, c.Searches || other.Searches}
}

// Ranker is a matroid that has a better way to a rank than a greedy run.
type Ranker interface {
	Rank(meter *Meter, set []Element) int
}

// Tester is a matroid that has a better way to test independence than a rank.
type Tester interface {
	Independent(meter *Meter, set []Element) bool
}

// Restrictor is a kind that is closed under restriction.
type Restrictor interface {
	// Restrict returns the matroid whose element i is kept[i].
	Restrict(kept []Element) Matroid
}

// Prefetcher is a [Base] that can request the memory of coming rival queries.
type Prefetcher interface {
	// Prefetch is shown each element at every stage in turn, from first to last.
	Prefetch(coming [PrefetchStages]Element)
}

// PrefetchStages is the number of dependent memory reads that a [Prefetcher] can prepare.
const PrefetchStages = 3

// Tracer is an independent set that lists its exchanges, which is what a union asks of its parts.
// The two lists are appended to, and may leave out what they have had since Begin.
type Tracer interface {
	// Fits reports whether an element outside can be added.
	Fits(e Element) bool
	Add(e Element)
	// Exchange replaces a member by an element whose circuit has it. It ends the search.
	Exchange(entering, leaving Element)
	Begin()
	// Circuit lists the members that an element which does not fit could replace.
	Circuit(e Element, list []Element) []Element
	// Cocircuit lists the elements that could replace a member, and perhaps some that fit. It
	// may give up, and change nothing, if that would take more work than a budget.
	Cocircuit(member Element, list []Element, budget int) (longer []Element, ok bool)
	// Settle lets the circuits leave out for good what this search has listed, which will never be
	// exchanged. No cocircuit may be asked for afterwards.
	Settle()
}

// Traceable is a kind that has a faster [Tracer] than its [Base] would make.
type Traceable interface {
	NewTracer(meter *Meter) Tracer
}

// Partitioned is a matroid that takes up to a capacity from each of some blocks. With
// [Graphical], it lets a solver recognise matchings and branchings. Neither's slice may be changed.
type Partitioned interface {
	Blocks() (block, capacities []int32)
}

// Graphical is the matroid of forests in a graph whose edge e joins ends[2e] and ends[2e+1].
type Graphical interface {
	Graph() (ends []int32, vertices int)
}

// Rank returns the rank of a set of distinct elements.
func Rank(m Matroid, meter *Meter, set []Element) int {
	if ranker, ok := m.(Ranker); ok {
		return ranker.Rank(meter, set)
	}
	return len(m.Greedy(meter, set))
}

// Independent reports whether a set of distinct elements is independent.
func Independent(m Matroid, meter *Meter, set []Element) bool {
	if tester, ok := m.(Tester); ok {
		return tester.Independent(meter, set)
	}
	return Rank(m, meter, set) == len(set)
}
