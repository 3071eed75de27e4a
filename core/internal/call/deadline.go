package call

import (
	"errors"
	"time"

	"matroidint/core/internal/system/fault"
)

var errDeadline = errors.New("the time limit has passed")

// Deadline lets a time limit cut short the parts of a call that can bear it.
type Deadline struct {
	TimeLimit time.Duration // zero for none
	// Interrupted says that the time limit did.
	Interrupted bool
	attempting  bool
}

func (d *Deadline) expireAt(elapsed time.Duration) {
	if d.attempting && d.TimeLimit > 0 && elapsed >= d.TimeLimit {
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
	if !d.Interrupted {
		fault.Check(err)
	}
	return !d.Interrupted
}
