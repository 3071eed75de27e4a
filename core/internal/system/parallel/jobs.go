package parallel

import (
	"errors"
	"sync/atomic"
	"time"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

var errStopped = errors.New("another thread has stopped")

// Jobs is [Team.For] for turns that may each be long. A job spends its work on the meter that it is
// given, which unwinds it if the loop is ended. It returns the work of all.
func (t Team) Jobs(n int, job func(meter *matroid.Meter, i int)) (work int64) {
	var next, spent atomic.Int64
	var stopped atomic.Bool
	run := func(check func()) {
		meter := matroid.Meter{Check: check}
		for i := int(next.Add(1)) - 1; i < n && !stopped.Load(); i = int(next.Add(1)) - 1 {
			job(&meter, i)
		}
		spent.Add(meter.Work)
	}
	helpers := max(0, min(t.threads, n)-1)
	ended := make(chan any, helpers) // what each panicked with, or nil
	for range helpers {
		go func() {
			defer func() { ended <- recover() }()
			run(func() {
				if stopped.Load() {
					fault.Abort(errStopped)
				}
			})
		}()
	}
	defer func() {
		for stopped.Store(true); helpers > 0; helpers-- {
			<-ended
		}
	}()
	for run(t.poll); helpers > 0; {
		select {
		case cause := <-ended:
			helpers--
			if cause != nil {
				panic(cause)
			}
		case <-time.After(time.Millisecond):
			t.poll()
		}
	}
	return spent.Load()
}
