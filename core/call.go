package core

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"matroidint/core/internal/general"
	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

const (
	pollInterval = 10 * time.Millisecond
	// So that a short solve has a history too, reports start closer together, and the solver's first
	// announcements are passed on at once.
	firstReport, promptReports = 250 * time.Microsecond, 24
	// Upper estimates of working memory, for the check before anything is allocated. Kinds that
	// need more than a constant per element check for themselves.
	solveBytesPerElement = 260
	queryBytesPerElement = 100
)

// AvailableMemory is how many more bytes the process can use, or the largest int64 if no limit is known.
// Work that needs more is refused with [ErrMemory].
func AvailableMemory() int64 {
	if room := memory.Available(); room < math.MaxInt64 {
		return int64(max(0, room))
	}
	return math.MaxInt64
}

// call is the clock and the meters of one exported function call.
type call struct {
	ctx      context.Context
	start    time.Time
	lastPoll time.Duration
	limit    time.Duration // zero for none
	expire   func()
	report   func(elapsed time.Duration) error
	meters   [2]*matroid.Meter
}

func newCall(ctx context.Context) *call {
	c := &call{ctx: ctx, start: time.Now()}
	check := c.check
	c.meters = [2]*matroid.Meter{{Check: check}, {Check: check}}
	return c
}

// restart lets the meters serve another call.
func (c *call) restart(ctx context.Context) {
	c.ctx, c.start, c.lastPoll = ctx, time.Now(), 0
	for _, meter := range c.meters {
		meter.IndependenceQueries, meter.RankQueries = 0, 0
	}
}

func (c *call) check() {
	elapsed, interval := time.Since(c.start), pollInterval
	if c.report != nil {
		interval = min(interval, max(firstReport, c.lastPoll/4))
	}
	if elapsed-c.lastPoll >= interval {
		c.poll(elapsed)
	}
	if c.limit > 0 && elapsed >= c.limit {
		c.expire()
	}
}

func (c *call) poll(elapsed time.Duration) {
	err := c.ctx.Err()
	if err == nil && c.report != nil {
		err = c.report(elapsed)
	}
	if err != nil {
		fault.Abort(err)
	}
	c.lastPoll = time.Since(c.start)
}

// run does work on n elements if there is memory for it, and returns what it aborts with.
func (c *call) run(n int, bytesPerElement float64, work func()) error {
	if bytes := bytesPerElement * float64(n); bytes > memory.Unchecked {
		if err := memory.Check(fmt.Sprintf("work on %d elements", n), bytes); err != nil {
			return err
		}
	}
	defer c.meters[0].Close()
	defer c.meters[1].Close()
	return fault.Catch(work)
}

// untilBounded repeats a solve that stopped before its bound fitted an integer, with more time and then
// with no epsilon. Without a bound there is no answer, so the deadline has to wait for one.
func untilBounded(options Options, attempt func(Options) error) error {
	for {
		err := attempt(options)
		switch {
		case !errors.Is(err, general.ErrLooseBound):
			return err
		case options.TimeLimit > 0 && options.TimeLimit < time.Hour:
			options.TimeLimit = max(4*options.TimeLimit, time.Millisecond)
		case options.TimeLimit > 0 || options.Epsilon > 0:
			options.TimeLimit, options.Epsilon = 0, 0
		default:
			return err
		}
	}
}

// team polls as the meters do.
func (c *call) team(threads int) parallel.Team { return parallel.NewTeam(threads, c.meters[0].Pulse) }

// watch has the time limit and the progress callback follow a solver that maximises.
func (c *call) watch(options Options, minimize bool, expire func(), standing func() (value, bound float64)) {
	c.limit, c.expire = options.TimeLimit, expire
	if options.Progress == nil {
		return
	}
	reported, prompt := [2]float64{math.Inf(-1), math.Inf(1)}, 0
	c.report = func(elapsed time.Duration) error {
		value, bound := standing()
		if reported = [2]float64{value, bound}; minimize {
			value, bound = 0-value, 0-bound
		}
		return options.Progress(Progress{value, bound, elapsed})
	}
	c.meters[0].Listen = func() {
		if value, bound := standing(); prompt < promptReports && reported != [2]float64{value, bound} {
			prompt++
			c.poll(time.Since(c.start))
		}
	}
}

// unwatch leaves the last report to [reportEnd].
func (c *call) unwatch() { c.report, c.meters[0].Listen = nil, nil }

// reportEnd makes the last call of the progress callback.
func reportEnd(options Options, last Progress) {
	if options.Progress != nil {
		if err := options.Progress(last); err != nil {
			fault.Abort(err)
		}
	}
}

func (c *call) stats(method Method, passes int) Stats {
	stats := Stats{Elapsed: time.Since(c.start), Method: method, Passes: int64(passes), Solver: c.meters[0].Solver, work: c.meters[0].Work + c.meters[1].Work}
	for side, meter := range c.meters {
		stats.IndependenceQueries[side], stats.RankQueries[side] = meter.IndependenceQueries, meter.RankQueries
	}
	return stats
}

// must unwraps a result inside [call.run].
func must[T any](value T, err error) T {
	if err != nil {
		fault.Abort(err)
	}
	return value
}

func check(err error) {
	if err != nil {
		fault.Abort(err)
	}
}

func widen(set []matroid.Element) []int64 {
	indices := make([]int64, len(set))
	for i, e := range set {
		indices[i] = int64(e)
	}
	return indices
}
