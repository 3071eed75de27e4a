package matroid

import (
	"errors"
	"fmt"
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
	ErrInternal    = errors.New("internal error")
)

// ErrInconsistent is for a state that only a callback which breaks the axioms can bring about.
var ErrInconsistent = Errorf(ErrNotMatroid, "a callback is not a matroid: its answers contradict each other")

type kindError struct {
	kind    error
	message string
}

func (e *kindError) Error() string { return e.message }
func (e *kindError) Unwrap() error { return e.kind }

// Errorf makes an error of the given kind whose text is the message alone.
func Errorf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Sprintf(format, args...)}
}

type abort struct{ err error }

// Abort unwinds to the nearest [Catch]. A callback can fail, or a deadline pass, at any depth of
// any inner loop; unwinding keeps error returns out of the contracts.
func Abort(err error) { panic(abort{err}) }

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
