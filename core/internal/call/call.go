// Package call is what lasts for one exported function call: its meters, its clock, and who follows it.
package call

import (
	"context"
	"fmt"
	"math"
	"time"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/system/fault"
	"matroidint/core/internal/system/memory"
	"matroidint/core/internal/system/parallel"
)

const (
	// PollInterval is short enough for an interrupt to seem immediate.
	PollInterval = 10 * time.Millisecond
	// So that a short solve has a history too, reports start closer together and spread out by a
	// fraction of the time so far, and the solver's first announcements are passed on at once.
	firstReport, reportSpread, promptReports = 250 * time.Microsecond, 4, 24
)

// Method is core.Method.
type Method int

const (
	Auto Method = iota
	Auction
	Exact
	Rounds
	Unfold
	Pricing
)

// Options are those of core.Options that may differ between the solves of one call.
type Options struct {
	Epsilon  float64
	Method   Method
	Initial  []int64
	Prices   []float64
	Progress func(value, bound float64, elapsed time.Duration) error
}

// Route describes the latest solve.
type Route struct {
	Solver string
	Used   Method
	Passes int
}

type Call struct {
	Meters [2]*matroid.Meter
	Route
	Deadline

	ctx      context.Context
	start    time.Time
	lastPoll time.Duration
	report   func(elapsed time.Duration) error
}

// New takes zero for a thread on each core.
func New(ctx context.Context, threads int) *Call {
	c := &Call{ctx: ctx, start: time.Now(), Route: Route{Used: Exact}}
	check := c.check
	c.Meters = [2]*matroid.Meter{{Check: check, Threads: threads}, {Check: check, Threads: threads}}
	return c
}

// Restart lets the meters serve another call.
func (c *Call) Restart(ctx context.Context) {
	c.ctx, c.start, c.lastPoll, c.Route = ctx, time.Now(), 0, Route{Used: Exact}
	for _, meter := range c.Meters {
		meter.IndependenceQueries, meter.RankQueries = 0, 0
	}
}

func (c *Call) Elapsed() time.Duration { return time.Since(c.start) }

// Team polls as the meters do.
func (c *Call) Team() parallel.Team { return parallel.NewTeam(c.Meters[0].Threads, c.Meters[0].Pulse) }

func (c *Call) check() {
	elapsed, interval := c.Elapsed(), PollInterval
	if c.report != nil {
		interval = min(interval, max(firstReport, c.lastPoll/reportSpread))
	}
	if elapsed-c.lastPoll >= interval {
		c.Poll()
	}
	c.expireAt(elapsed)
}

// Poll aborts if the context or the progress callback says so.
func (c *Call) Poll() {
	fault.Check(c.ctx.Err())
	if c.report != nil {
		fault.Check(c.report(c.Elapsed()))
	}
	c.lastPoll = c.Elapsed()
}

// Run does work on n elements if there is memory for it, and returns what it aborts with.
func (c *Call) Run(n int, bytesPerElement float64, work func()) error {
	if bytes := bytesPerElement * float64(n); bytes > memory.Unchecked {
		if err := memory.Check(fmt.Sprintf("work on %d elements", n), bytes); err != nil {
			return err
		}
	}
	defer c.Meters[0].Close()
	defer c.Meters[1].Close()
	return fault.Catch(work)
}

// Standing gives the value and the bound so far of a solver that maximises.
type Standing func() (value, bound float64)

// Unknown is the [Standing] while no set is known to be feasible.
func Unknown() (value, bound float64) { return math.Inf(-1), math.Inf(1) }

// Watch has the progress callback, if there is one, follow some work. Within work that is watched already,
// reports go on, but nothing is announced.
func (c *Call) Watch(options Options, minimize bool, standing Standing, work func()) {
	report, listen := c.report, c.Meters[0].Listen
	defer func() { c.report, c.Meters[0].Listen = report, listen }()
	c.Meters[0].Listen = nil
	if options.Progress != nil {
		c.follow(options, minimize, standing)
	}
	work()
}

func (c *Call) follow(options Options, minimize bool, standing Standing) {
	reported, prompt := [2]float64{math.Inf(-1), math.Inf(1)}, 0
	c.report = func(elapsed time.Duration) error {
		value, bound := standing()
		reported = [2]float64{value, bound}
		if minimize {
			value, bound = 0-value, 0-bound
		}
		return options.Progress(value, bound, elapsed)
	}
	c.Meters[0].Listen = func() {
		if value, bound := standing(); prompt < promptReports && reported != [2]float64{value, bound} {
			prompt++
			c.Poll()
		}
	}
}
