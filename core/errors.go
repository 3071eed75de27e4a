package core

import (
	"fmt"

	"matroidint/core/internal/matroid"
)

// The kinds of error, for errors.Is. A callback's or a context's error is returned as it is.
var (
	// ErrInvalid is for an argument that makes no sense.
	ErrInvalid = matroid.ErrInvalid
	// ErrLimit is for a size, a depth or a weight past a documented limit.
	ErrLimit = matroid.ErrLimit
	// ErrMemory is for work that would not fit in the memory available.
	ErrMemory = matroid.ErrMemory
	// ErrNotMatroid is for a callback whose answers break the axioms.
	ErrNotMatroid = matroid.ErrNotMatroid
	// ErrNumerical is for a real matrix whose rank depends on rounding.
	ErrNumerical = matroid.ErrNumerical
	// ErrCertificate is for a result that does not verify.
	ErrCertificate = matroid.ErrCertificate
	// ErrInfeasible is for a matrix that [Assign] cannot assign. Elsewhere that is a [Status].
	ErrInfeasible = matroid.ErrInfeasible
)

func invalid(format string, args ...any) error { return matroid.Errorf(ErrInvalid, format, args...) }

func refuted(format string, args ...any) error {
	return matroid.Errorf(ErrCertificate, format, args...)
}

// about says what an error concerns, and keeps its kind.
func about(subject string, err error) error { return fmt.Errorf("%s: %w", subject, err) }
