// Package parallel divides a loop among threads. What a turn of the loop computes must not depend
// on which thread runs it, so that answers do not depend on their number.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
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
