// Package parallel divides a loop among threads. What a turn of the loop computes must not depend
// on which thread runs it, so that answers do not depend on their number.
package parallel

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
)

const (
	// MaxThreads bounds a team, since each thread has buffers of its own.
	MaxThreads = 256
	// Scans are limited by memory, and stop gaining at about this many threads.
	defaultThreads = 8
	// In nanoseconds: the work that a thread claims at once, and the least that repays waking one.
	shareTime, leastTime = 20_000, 100_000
	// Going to sleep takes longer than a helper needs to finish its share.
	spins = 1 << 16
)

// Team runs loops for one call.
type Team struct {
	threads int
	poll    func()
}

// NewTeam takes zero threads to mean one for each core. Only the calling thread runs poll, between
// its shares. It may panic, which ends the loop.
func NewTeam(threads int, poll func()) Team {
	if threads == 0 {
		threads = min(runtime.GOMAXPROCS(0), defaultThreads)
	}
	return Team{min(threads, MaxThreads), poll}
}

// Threads bounds the worker numbers that [Team.For] gives out.
func (t Team) Threads() int { return t.threads }

// For calls work on ranges that cover 0 to n-1, where a turn takes about so many nanoseconds. However
// it ends, no thread is still working. A panic in work comes out on the calling thread.
func (t Team) For(n, nanoseconds int, work func(worker, from, to int)) {
	share := max(1, shareTime/max(1, nanoseconds))
	helpers := min(t.threads-1, n*nanoseconds/leastTime, n-1)
	if helpers <= 0 {
		for from := 0; from < n; from += share {
			work(0, from, min(from+share, n))
			t.poll()
		}
		return
	}
	l := &loop{n: n, share: share, work: work}
	defer l.finish()
	for worker := 1; worker <= helpers; worker++ {
		go l.help(worker)
	}
	for l.runShare(0) {
		t.poll()
	}
}

type loop struct {
	n, share int
	work     func(worker, from, to int)
	next     atomic.Int64
	working  sync.RWMutex // helpers hold it for reading; one that wakes late finds nothing to claim
	failure  atomic.Pointer[any]
}

func (l *loop) runShare(worker int) bool {
	from := int(l.next.Add(int64(l.share))) - l.share
	if from < l.n {
		l.work(worker, from, min(from+l.share, l.n))
	}
	return from < l.n
}

func (l *loop) help(worker int) {
	l.working.RLock()
	defer l.working.RUnlock()
	defer func() {
		if cause := recover(); cause != nil {
			l.failure.CompareAndSwap(nil, &cause)
			l.next.Store(int64(l.n))
		}
	}()
	for l.runShare(worker) {
	}
}

func (l *loop) finish() {
	l.next.Store(int64(l.n))
	for spin := 0; !l.working.TryLock(); spin++ {
		if spin == spins {
			l.working.Lock()
			break
		}
	}
	cause := l.failure.Load()
	l.working.Unlock()
	if cause != nil {
		panic(*cause)
	}
}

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
