package core

import (
	"context"
	"errors"

	"matroidint/core/internal/check/axioms"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/model"
	"matroidint/core/internal/system/fault"
)

// Axiom is a rule that a [Violation] shows to be broken.
type Axiom int

const (
	// AxiomEmpty: the empty set is dependent.
	AxiomEmpty = Axiom(axioms.Empty)
	// AxiomHereditary: First is independent, and its subset Second is not.
	AxiomHereditary = Axiom(axioms.Hereditary)
	// AxiomExchange: both are independent, and no element of the larger Second extends First.
	AxiomExchange = Axiom(axioms.Exchange)
	// AxiomRank: the rank of First is impossible, or not the size of its maximal independent subset Second.
	AxiomRank = Axiom(axioms.Rank)
	// AxiomCircuit: Second is given as a circuit within First, and is not a minimal dependent set.
	AxiomCircuit = Axiom(axioms.Circuit)
	// AxiomUndo: a set that has taken back elements chooses Second from First, and a new one does not.
	AxiomUndo = Axiom(axioms.Undo)
)

// Violation is an [ErrNotMatroid] with the sets that show it.
type Violation struct {
	Axiom         Axiom
	First, Second []int64
	message       string
}

func (v *Violation) Error() string { return v.message }
func (v *Violation) Unwrap() error { return ErrNotMatroid }

// Check searches for a broken axiom, and returns a [*Violation] if it finds one. It tries every
// subset of up to 10 elements, which is a proof, and then so many random subsets, which is not.
func (m *Matroid) Check(ctx context.Context, seed uint64, trials int) error {
	if trials < 0 {
		return fault.Invalid("trials", "the number of trials is negative: %d", fault.Value(trials))
	}
	_, err := ask(ctx, m, nil, func(inner matroid.Matroid, meter *matroid.Meter, _ []matroid.Element) (nothing struct{}) {
		axioms.Search(inner, meter, seed, trials)
		return nothing
	})
	if found := (*axioms.Violation)(nil); errors.As(err, &found) {
		return &Violation{Axiom(found.Axiom), model.Widen(found.First), model.Widen(found.Second), found.Error()}
	}
	return err
}
