package stream

import (
	"matroidint/core/internal/matroid"
)

// Rounds runs Algorithm 4 on an unweighted stream.
func Rounds(problem Problem[int64], goal Goal, answer *Answer[int64]) {
	runRounds(newReader(problem), newRounds(problem.sides(), goal.Epsilon, records{}), goal, answer)
}

func runRounds(r *reader[int64], method *rounds, goal Goal, answer *Answer[int64]) {
	for method.stage != finished && answer.isOpen(goal, r.passes) {
		r.alsoHeld = answer.held()
		r.pass(method)
		method.endPass()
		traded := method.tradedRows()
		answer.improveSet(traded.rows, ones[int64](traded.len()))
		var proof Proof[int64]
		for side, rows := range method.cover {
			proof = proof.add(side, rows, ones[int64](len(rows)))
		}
		answer.improveBound(proof, 0, sizes{})
		r.record(answer)
	}
}

// RoundsInMemory runs Algorithm 4 on two matroids, from a common independent set. It asks them only
// about independence and circuits. Rows are elements.
func RoundsInMemory(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, initial []int64, epsilon float64, answer *Answer[int64]) {
	problem, left := Problem[int64]{Meters: meters}, 0
	for side, m := range matroids {
		problem.Constraints[side] = inMemory{withoutRanks(m)}
	}
	problem.Source.Rewind = func(Request[int64]) error {
		left = matroids[0].Len()
		return nil
	}
	problem.Source.Next = func() (batch Batch[int64], _ error) {
		batch.Len, left = left, 0
		return batch, nil
	}
	runRounds(newReader(problem), newRounds(problem.sides(), epsilon, records{rows: initial}), Goal{Epsilon: epsilon}, answer)
}

func withoutRanks(m matroid.Matroid) matroid.Matroid {
	if oracle, ok := m.(interface{ WithoutRanks() matroid.Matroid }); ok {
		return oracle.WithoutRanks()
	}
	return m
}

// CoverOf turns the proof of [RoundsInMemory] into a cover, and gives that cover's bound.
func CoverOf(matroids [2]matroid.Matroid, meters [2]*matroid.Meter, proof Proof[int64]) (cover []matroid.Element, bound int) {
	var spanning []matroid.Element
	for i, row := range proof.Rows {
		if proof.Layers[i]%2 == 0 {
			spanning = append(spanning, matroid.Element(row))
		}
	}
	first, second := withoutRanks(matroids[0]), withoutRanks(matroids[1])
	cover = matroid.Closure(first, meters[0], spanning)
	return cover, len(spanning) + matroid.Rank(second, meters[1], matroid.Complement(first.Len(), cover))
}
