package forest

import (
	"math"
	"slices"
)

// Components is a union-find structure. An entry is a parent, or at a root minus its size.
type Components []int32

// NewComponents puts each of n vertices on its own.
func NewComponents(n int) Components { return slices.Repeat(Components{-1}, n) }

// Find returns the representative of v.
func (c Components) Find(v int32) int32 {
	for c[v] >= 0 {
		if grandparent := c[c[v]]; grandparent >= 0 {
			c[v] = grandparent
		}
		v = c[v]
	}
	return v
}

// Size counts the vertices in the component of v.
func (c Components) Size(v int32) int32 { return -c[c.Find(v)] }

// Join unites two components and reports whether they were apart.
func (c Components) Join(u, v int32) bool {
	u, v = c.Find(u), c.Find(v)
	if u == v {
		return false
	}
	if c[u] > c[v] {
		u, v = v, u
	}
	c[u] += c[v]
	c[v] = u
	return true
}

// Leaders is a union-find structure whose caller chooses the roots. An entry is a parent, or at a root itself.
type Leaders []int32

func (l Leaders) Find(v int32) int32 {
	for l[v] != v {
		l[v] = l[l[v]]
		v = l[v]
	}
	return v
}

// History is a union-find structure by size whose paths are never shortened, so that two vertices' paths
// meet by the last union that was needed to join them.
type History []merge

// merge at a root has minus its size for a parent, and the time [Never].
type merge struct{ parent, time int32 }

const Never = math.MaxInt32

// NewHistory puts each of n vertices on its own.
func NewHistory(n int) History { return slices.Repeat(History{{-1, Never}}, n) }

func (h History) root(v int32) int32 {
	for h[v].time != Never {
		v = h[v].parent
	}
	return v
}

// Join unites two components, if they are apart, at a time later than all before.
func (h History) Join(u, v, time int32) {
	u, v = h.root(u), h.root(v)
	if u != v {
		u, v = ordered(u, v, h[v].parent, h[u].parent)
		h[u], h[v].parent = merge{v, time}, h[u].parent+h[v].parent
	}
}

// JoinedAt is the time at which two vertices came together: -1 if they are the same, and [Never] if they are apart.
func (h History) JoinedAt(u, v int32) int32 {
	time := int32(-1)
	for u != v && time != Never {
		if h[v].time < h[u].time {
			u, v = v, u
		}
		u, time = h[u].parent, h[u].time
	}
	return time
}
