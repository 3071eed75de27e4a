package abi

// Vectors is a matroid for tests to supply through callbacks: vectors over GF(2), a bit to a coordinate.
type Vectors []uint64

// reduced is zero if the basis spans v. Each member of the basis must be reduced by those before it.
func reduced(v uint64, basis []uint64) uint64 {
	for _, member := range basis {
		v = min(v, v^member)
	}
	return v
}

// Open is an honest [StackOpener], for a [Witness] to watch.
func (vectors Vectors) Open() (Stack, int32) {
	return vectors.Faulty(func(uint64) bool { return false }, func() bool { return false })()
}

// Faulty opens sets that give the wrong answer when lies says so, and do not undo when forgets does.
// The question is a hash of the members in their order and of the element, so that a liar can
// keep to its story.
func (vectors Vectors) Faulty(lies func(question uint64) bool, forgets func() bool) StackOpener {
	const mixer = 0x9e3779b97f4a7c15
	return func() (Stack, int32) {
		var basis []uint64
		history := []uint64{1}
		return Stack{
			TryAdd: func(e int64, added *int64) int32 {
				rest, question := reduced(vectors[e], basis), (history[len(basis)]+uint64(e))*mixer
				question ^= question >> 32
				*added = 0
				if (rest != 0) != lies(question) {
					basis, history, *added = append(basis, rest), append(history, question), 1
				}
				return 0
			},
			Undo: func() int32 {
				if !forgets() {
					basis, history = basis[:len(basis)-1], history[:len(history)-1]
				}
				return 0
			},
		}, 0
	}
}
