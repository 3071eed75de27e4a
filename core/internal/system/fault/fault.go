// Package fault makes the library's errors, and carries them out of inner loops.
package fault

import (
	"errors"
	"fmt"
	"math"
)

// The kinds of error, for errors.Is. Package core documents them.
var (
	ErrInvalid     = errors.New("invalid argument")
	ErrLimit       = errors.New("limit exceeded")
	ErrMemory      = errors.New("not enough memory")
	ErrNotMatroid  = errors.New("not a matroid")
	ErrNumerical   = errors.New("rank is numerically unclear")
	ErrCertificate = errors.New("the certificate does not hold")
	ErrInfeasible  = errors.New("infeasible")
)

// ErrInconsistent is for a state that only a callback which breaks the axioms can bring about.
var ErrInconsistent = New(ErrNotMatroid, "", "a callback is not a matroid: its answers contradict each other")

// New makes an error of a kind, about an argument of the C header or none. Its text is the message alone.
// Each [Detail] among the values also becomes a field, and an error among them passes its fields on.
func New(kind error, argument, format string, values ...any) error {
	made := &detailed{DetailsOf(nil), kind, fmt.Sprintf(format, values...)}
	for _, value := range values {
		if cause, ok := value.(error); ok {
			made.Details = DetailsOf(cause)
		}
	}
	for _, value := range values {
		if detail, ok := value.(Detail); ok {
			detail.note(&made.Details)
		}
	}
	if argument != "" {
		made.Argument = argument
	}
	return made
}

func Invalid(argument, format string, values ...any) error {
	return New(ErrInvalid, argument, format, values...)
}

func PastLimit(argument, format string, values ...any) error {
	return New(ErrLimit, argument, format, values...)
}

// Refuted is for a result that does not verify.
func Refuted(format string, values ...any) error { return New(ErrCertificate, "", format, values...) }

// TooLarge is for a whole number that is no int64.
func TooLarge(name string, about float64) error {
	return PastLimit("weights", "the %s, about %.3g, is past the range of 64-bit integers; use floats", name, Value(about))
}

type abort struct{ err error }

// Abort unwinds to the nearest [Catch]. A callback can fail, or a deadline pass, at any depth of
// any inner loop; unwinding keeps error returns out of the contracts.
func Abort(err error) { panic(abort{err}) }

// Check aborts if there is an error.
func Check(err error) {
	if err != nil {
		Abort(err)
	}
}

// Must is [Check] for a call that also gives a value.
func Must[T any](value T, err error) T {
	Check(err)
	return value
}

// Catch runs work and returns the error it aborted with. Other panics pass through.
func Catch(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// Details is core.Details, which documents it.
type Details struct {
	Argument                   string
	Element, Row, Column, Item int64
	Value, Limit               float64
}

type detailed struct {
	Details
	kind    error
	message string
}

func (e *detailed) Error() string { return e.message }
func (e *detailed) Unwrap() error { return e.kind }

// DetailsOf gives no field a value, unless the error came from [New].
func DetailsOf(err error) Details {
	if own, ok := errors.AsType[*detailed](err); ok {
		return own.Details
	}
	return Details{"", -1, -1, -1, -1, math.NaN(), math.NaN()}
}

// A Detail prints as its number does, so a message and its fields cannot disagree.
type Detail struct {
	number any
	note   func(*Details)
}

func (d Detail) Format(f fmt.State, verb rune) { fmt.Fprintf(f, fmt.FormatString(f, verb), d.number) }

type whole interface{ ~int | ~int32 | ~int64 }

func Element[N whole](n N) Detail { return Detail{n, func(d *Details) { d.Element = int64(n) }} }
func Row[N whole](n N) Detail     { return Detail{n, func(d *Details) { d.Row = int64(n) }} }
func Column[N whole](n N) Detail  { return Detail{n, func(d *Details) { d.Column = int64(n) }} }
func Item[N whole](n N) Detail    { return Detail{n, func(d *Details) { d.Item = int64(n) }} }
func Value[N whole | float64](n N) Detail {
	return Detail{n, func(d *Details) { d.Value = float64(n) }}
}
func Limit[N whole | float64](n N) Detail {
	return Detail{n, func(d *Details) { d.Limit = float64(n) }}
}
