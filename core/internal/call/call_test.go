package call

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"matroidint/core/internal/system/fault"
)

func TestATimeLimitCutsShortOnlyAttempts(t *testing.T) {
	c := New(context.Background(), 1)
	c.TimeLimit = 1
	for c.Elapsed() < c.TimeLimit {
	}
	require.NotPanics(t, c.Meters[0].Pulse)
	steps := 0
	for range 2 {
		require.False(t, c.Attempt(func() {
			steps++
			c.Meters[1].Pulse()
			steps++
		}))
	}
	require.Equal(t, 1, steps)
	require.True(t, c.Interrupted)
}

func TestOtherErrorsPassThroughAnAttemptAndCleanupsRun(t *testing.T) {
	c, failure, isClosed := New(context.Background(), 1), errors.New("no answer"), false
	require.Same(t, failure, c.Run(0, 0, func() {
		c.Meters[1].Defer(func() { isClosed = true })
		c.Attempt(func() { fault.Abort(failure) })
	}))
	require.True(t, isClosed && !c.Interrupted)
}

func TestReportsFollowTheOutermostWatcherInItsOwnSign(t *testing.T) {
	c, value := New(context.Background(), 1), 0.0
	var seen []float64
	options := Options{Progress: func(value, _ float64, _ time.Duration) error {
		seen = append(seen, value)
		return nil
	}}
	c.Watch(options, true, func() (float64, float64) { return value, 9 }, func() {
		value = 1
		c.Meters[0].Announce()
		c.Meters[0].Announce()
		c.Watch(Options{}, false, Unknown, func() {
			value = 2
			c.Meters[0].Announce()
			c.Poll()
		})
	})
	c.Poll()
	require.Equal(t, []float64{-1, -2}, seen)
}
