package general

import (
	"errors"

	"matroidint/core/internal/system/fault"
)

var errDeadline = errors.New("the time limit has passed")

// Deadline lets a time limit cut short the parts of a solve that can bear it.
type Deadline struct {
	// Interrupted says that the time limit did.
	Interrupted bool
	attempting  bool
}

// Expire says that time is up. It cuts short a [Deadline.Attempt], and otherwise does nothing.
func (d *Deadline) Expire() {
	if d.attempting {
		fault.Abort(errDeadline)
	}
}

// Attempt runs work, which must leave a valid answer wherever it is cut short, unless time is up.
// It reports whether the work ran to its end.
func (d *Deadline) Attempt(work func()) (finished bool) {
	if d.Interrupted {
		return false
	}
	d.attempting = true
	err := fault.Catch(work)
	d.attempting, d.Interrupted = false, err == errDeadline
	if err != nil && !d.Interrupted {
		fault.Abort(err)
	}
	return !d.Interrupted
}
