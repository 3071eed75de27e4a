package core

import "matroidint/core/internal/system/fault"

// The kinds of error, for errors.Is. A callback's or a context's error is returned as it is.
var (
	// ErrInvalid is for an argument that makes no sense.
	ErrInvalid = fault.ErrInvalid
	// ErrLimit is for a size, a depth or a weight past a documented limit.
	ErrLimit = fault.ErrLimit
	// ErrMemory is for work that would not fit in the memory available.
	ErrMemory = fault.ErrMemory
	// ErrNotMatroid is for a callback whose answers break the axioms.
	ErrNotMatroid = fault.ErrNotMatroid
	// ErrNumerical is for a real matrix whose rank depends on rounding.
	ErrNumerical = fault.ErrNumerical
	// ErrCertificate is for a result that does not verify.
	ErrCertificate = fault.ErrCertificate
	// ErrInfeasible is for a matrix that [Assign] cannot assign. Elsewhere that is a [Status].
	ErrInfeasible = fault.ErrInfeasible
)

// Details say what an error concerns, so that no program has to read its message.
type Details struct {
	// Argument is the C header's name for the argument or the field at fault, or empty.
	Argument string
	// Each of these places is -1 unless the error has it. A row is a table's or a stream's. An item is a
	// place in any other list, such as a laminar set or one of the matrices of [Assign].
	Element, Row, Column, Item int64
	// Value is the number at fault, and Limit the one that it should keep to. Each is NaN if there is none.
	Value, Limit float64
}

// DetailsOf takes any error.
func DetailsOf(err error) Details { return Details(fault.DetailsOf(err)) }
