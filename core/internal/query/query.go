// Package query answers what can be asked beyond the best sum: with pinned elements, for the best worst
// weight, for margins and for alternatives. Each is written once, for a [Subject], as solves of smaller
// problems and checks of their proofs.
package query

import (
	"errors"

	"matroidint/core/internal/call"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/query/lawler"
	"matroidint/core/internal/system/fault"
)

// problem asks for the best sum, with nothing pinned. P is its type of proof.
type problem[P any] interface {
	solve(options call.Options) *model.Answer[P]
	verify(answer *model.Answer[P]) error
}

// rest is the problem that a cut leaves. Its sets and covers are in its own elements, and its proofs and prices
// in the subject's.
type rest[P any] interface {
	problem[P]
	// ruleOut returns nil if a cover proves that no set has the size.
	ruleOut(cover model.Cover) error
}

// Subject is what differs between two matroids and a matching.
type Subject[P any] interface {
	problem[P]
	size() int64
	meter() *matroid.Meter
	weights() model.Weights
	// checkStart aborts unless the initial set is within the matroids or the capacities, and the prices are as many as
	// it has.
	checkStart(options call.Options)
	// fit gives those of some elements that fit beside the ones before them.
	fit(list []int64) []int64
	// without also gives the subject's element for each of the rest's, or nil if they are the same.
	without(c cut) (left rest[P], origin []int64)
	// arrange puts an answer's set in the order in which callers get it.
	arrange(answer *model.Answer[P])
	// checkArranged checks of a set, whose elements exist, what no proof about a part of it does.
	checkArranged(answer *model.Answer[P]) error
	// contradiction is the error for a subject that takes back an earlier answer.
	contradiction() error
	explorable() explorable[P]
}

// Terms are what is asked of a subject.
type Terms struct {
	lawler.Pins
	IsBottleneck bool
}

func (t Terms) isPlain() bool { return len(t.Require)+len(t.Forbid) == 0 && !t.IsBottleneck }

func Solve[P any](s Subject[P], terms Terms, options call.Options) *model.Answer[P] {
	if terms.isPlain() {
		return s.solve(options)
	}
	c := cutOf(s, terms.Pins)
	s.checkStart(options)
	if terms.IsBottleneck {
		return solveBottleneck(s, c, options)
	}
	return solveCut(s, c, options)
}

func Verify[P any](s Subject[P], terms Terms, answer *model.Answer[P]) error {
	switch {
	case answer.Status < model.Optimal || answer.Status > model.Infeasible:
		return fault.Refuted("unknown status %d", fault.Value(answer.Status))
	case terms.isPlain():
		return s.verify(answer)
	case terms.IsBottleneck:
		return verifyBottleneck(s, cutOf(s, terms.Pins), answer)
	}
	return verifyCut(s, cutOf(s, terms.Pins), answer)
}

// holds reports whether a check has passed. Any error but a refuted proof ends the call.
func holds(err error) bool {
	if !errors.Is(err, fault.ErrCertificate) {
		fault.Check(err)
	}
	return err == nil
}
