package cycles

import (
	"math"
	"slices"

	"matroidint/core/internal/kinds"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/order"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

// Split is a heaviest common independent set, with shares that nearly prove it.
type Split struct {
	Matroids [2]matroid.Matroid
	Meters   [2]*matroid.Meter
	Set      []matroid.Element
	Shares   [2][]float64
	IsSized  bool
	Names    []matroid.Element // the caller's number for each element, increasing
}

// Exchanges is the [lawler.Explorer] of two matroids. A member leads to its replacements in the first, and
// any other element to its circuit in the second. Both are truncated to the set, which is then a base.
// Where the size is free, two more elements stand for it: one in the set and one out, both of weight zero.
// Nodes are elements.
type Exchanges struct {
	Split
	search
	bases            [2]matroid.Base
	isMember, locked []bool
	err              float64
}

// keyOf orders as the share does.
func keyOf(share float64) matroid.Key {
	if share < 0 {
		return -keyOf(-share)
	}
	return matroid.Key(math.Float64bits(share + 0))
}

// NewExchanges keeps the split's slices, and changes the shares.
func NewExchanges(split Split) *Exchanges {
	n, members := len(split.Names), split.Set
	if !split.IsSized {
		n, members = n+2, append(slices.Clone(members), matroid.Element(n))
	}
	x := &Exchanges{Split: split, search: newSearch(n), isMember: matroid.Flags(n, members), locked: make([]bool, n)}
	for side, m := range split.Matroids {
		if !split.IsSized {
			free, _ := kinds.NewUniform(2, 2)
			m, x.Shares[side] = kinds.NewSum([]matroid.Matroid{m, free}), append(x.Shares[side], 0, 0)
		}
		m = kinds.NewTruncation(m, len(members))
		x.bases[side] = matroid.NewBase(m, x.Meters[side], x.favour(side, m, members), members)
	}
	return x
}

// favour raises the members' shares by as much as they are short of a heaviest base, and gives the keys.
func (x *Exchanges) favour(side int, m matroid.Matroid, members []matroid.Element) []matroid.Key {
	shares, keys := x.Shares[side], make([]matroid.Key, m.Len())
	for e := range shares {
		shares[e] = finite(shares[e])
		keys[e] = keyOf(shares[e])
	}
	var short wide.Real
	for _, e := range m.Greedy(x.Meters[side], order.Descending(x.Meters[side], matroid.Ahead(len(keys), members), keys)) {
		short.Add(shares[e])
	}
	for _, e := range members {
		short.Add(-shares[e])
	}
	raise := finite(short.Float() * (1 + lengthNoise/2))
	for _, e := range members {
		if raise > 0 {
			shares[e] = finite(math.Nextafter(shares[e]+raise, math.Inf(1)))
			keys[e] = keyOf(shares[e])
		}
		x.err += max(0, raise) + lengthNoise*math.Abs(shares[e])
	}
	return keys
}

func (x *Exchanges) Error() float64 { return x.err }

func (x *Exchanges) Candidates() (members, others []int64) {
	for e, name := range x.Names {
		if x.isMember[e] {
			members = append(members, int64(name))
		} else if !x.IsSized {
			others = append(others, int64(name))
		}
	}
	return members, others
}

func (x *Exchanges) named(name int64) matroid.Element {
	e, _ := slices.BinarySearch(x.Names, matroid.Element(name))
	return matroid.Element(e)
}

func (x *Exchanges) Lock(name int64) {
	e := x.named(name)
	x.locked[e] = true
	x.hide(e)
}

// into is the side whose arcs lead to e.
func (x *Exchanges) into(e matroid.Element) int {
	if x.isMember[e] {
		return 1
	}
	return 0
}

var beyond = [2]matroid.Key{matroid.Bottom, matroid.Top}

func (x *Exchanges) hide(e matroid.Element) { x.bases[x.into(e)].Rekey(e, beyond[x.into(e)]) }

func (x *Exchanges) reshare(e matroid.Element, share float64) {
	x.Shares[x.into(e)][e] = share
	x.bases[x.into(e)].Rekey(e, keyOf(share))
}

// next files a visit's shortest arc to an element that is not hidden.
func (x *Exchanges) next(visit int32) {
	e, side := x.visits[visit].to, 1-x.into(x.visits[visit].to)
	x.Meters[side].Spend(8)
	if rival, _ := x.bases[side].Rival(e, beyond[side]); rival != matroid.None {
		if x.locked[rival] || rival != x.visits[0].to && x.reached[rival] {
			fault.Abort(fault.ErrInconsistent)
		}
		length := math.Abs(x.Shares[side][e] - x.Shares[side][rival])
		by := arc{finite(x.visits[visit].distance + length), visit, rival, none}
		if int(rival) < len(x.Names) {
			by.element = int64(x.Names[rival])
		}
		x.frontier.Push(by)
	}
}

func (x *Exchanges) Flip(name int64, horizon float64) (move *lawler.Move, bound float64) {
	// Every arc back into the start is shortened by the least of them, or the search would first have to
	// cover all that lies nearer than that.
	start := x.named(name)
	side, share := x.into(start), x.Shares[x.into(start)][start]
	rival, _ := x.bases[side].Rival(start, beyond[1-side])
	if rival == matroid.None {
		return nil, math.Inf(1)
	}
	x.reshare(start, x.Shares[side][rival])
	x.next(x.enter(arc{finite(math.Abs(share - x.Shares[side][rival])), none, start, none}))
	for bound = math.Inf(1); len(x.frontier.Items) > 0; {
		by := x.frontier.Pop()
		if by.distance > horizon {
			bound = by.distance
			break
		}
		if by.to == start {
			move = x.move(by, x.err)
			break
		}
		if !x.reached[by.to] {
			x.hide(by.to)
			x.next(x.enter(by))
		}
		x.next(by.from)
	}
	x.reshare(start, share)
	for _, visit := range x.visits[1:] {
		x.reshare(visit.to, x.Shares[x.into(visit.to)][visit.to])
	}
	x.forget()
	return move, bound
}

// Shifted calls add with what a move adds to the first matroid's share of each of n elements.
func Shifted(move *lawler.Move, n int, add func(e int, amount float64)) {
	level := 0.0 // of the two that stand for the size, whose shares must stay zero
	for _, shift := range move.Shifts {
		if int(shift.Node) < n {
			add(int(shift.Node), shift.Amount)
		} else {
			level = min(level, shift.Amount)
		}
	}
	for e := 0; e < n && level < 0; e++ {
		add(e, -level)
	}
}
