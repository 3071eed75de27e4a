// Package fuzz runs generated call sequences against the built library. The fuzz targets that need
// coverage are in package core, because Go sees none inside a loaded library.
package fuzz

import (
	"flag"
	"fmt"
	"math"
	"runtime"
	"testing"
	"time"
	"unsafe"

	gofuzz "github.com/google/gofuzz"
	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

var (
	duration  = flag.Duration("duration", 0, "go on with new seeds for this long")
	firstSeed = flag.Int64("seed", 0, "the first seed")
	lib       = abi.Load()
)

// session is one seed's calls. Its arguments are mostly sound, so that sequences get somewhere, and
// otherwise wrong in any way that the library can detect: never a buffer shorter than its length.
type session struct {
	t         *testing.T
	fuzzer    *gofuzz.Fuzzer
	n         int64
	prices    int64        // how many the latest problem takes
	handles   []abi.Handle // live and freed
	results   []*abi.Result
	users     []uintptr
	witnesses []*abi.Witness
	alive     []any
	depth     int
	credit    int // calls that callbacks may still make
	counts    map[string]int
}

func draw[T any](s *session) (value T) {
	s.fuzzer.Fuzz(&value)
	return value
}

func (s *session) below(n int64) int64 { return int64(draw[uint32](s)) % n }
func (s *session) rarely() bool        { return s.below(30) == 0 }

func oneOf[T any](s *session, values ...T) T { return values[s.below(int64(len(values)))] }

func (s *session) number(sound int64) int64 {
	if s.rarely() {
		return oneOf(s, -1, 0, math.MinInt64, math.MaxInt64, 1<<53+1, 1<<31, draw[int64](s))
	}
	return sound
}

// length is never more than sound, unless so far more that it must be refused unread.
func (s *session) length(sound int64) int64 {
	if s.rarely() {
		return oneOf(s, -1, math.MinInt64, math.MaxInt64, 1<<40, max(0, sound-1))
	}
	return sound
}

func (s *session) real() float64 {
	if s.rarely() {
		return oneOf(s, math.NaN(), math.Inf(1), math.Inf(-1), math.MaxFloat64, -math.MaxFloat64, 5e-324, math.Float64frombits(draw[uint64](s)))
	}
	return float64(s.below(40)-10) / oneOf(s, 1.0, 7)
}

func list[T any](s *session, count int64, item func() T) []T {
	if s.rarely() {
		return nil
	}
	items := make([]T, count, count+1)
	for i := range items {
		items[i] = item()
	}
	return items
}

func (s *session) ids(count, below int64) []int64 {
	return list(s, count, func() int64 { return s.number(s.below(below)) })
}

// starts divides entries among lists. The last is the length of other arrays, so it is never too large.
func (s *session) starts(lists, entries int64) []int64 {
	starts := make([]int64, lists+1)
	for i := range lists {
		starts[i] = s.number(i * entries / lists)
	}
	starts[lists] = s.length(entries)
	return starts
}

func (s *session) subset() (set []int64, count int64) {
	for e := range s.n {
		if s.below(2) == 0 {
			set = append(set, s.number(e))
		}
	}
	return set, s.length(int64(len(set)))
}

func (s *session) handle() abi.Handle {
	if len(s.handles) == 0 || s.rarely() {
		ticket := uint64(1)
		if len(s.results) > 0 {
			ticket = oneOf(s, s.results...).Ticket
		}
		return abi.Handle(oneOf(s, 0, ticket, draw[uint64](s)))
	}
	return oneOf(s, s.handles...)
}

func orNil[T any](s *session, pointer *T) *T {
	if s.rarely() {
		return nil
	}
	return pointer
}

// versioned makes a struct that may claim to be shorter or longer than this version's.
func versioned[T any](s *session) *T {
	padded := abi.New[struct {
		Size uint64
		Rest [63]uint64
	}]()
	var layout T
	padded.Size = uint64(unsafe.Sizeof(layout))
	if s.rarely() {
		padded.Size = oneOf[uint64](s, 0, 7, 8, 16, padded.Size-8, padded.Size+8, 512, 1<<40)
	}
	return (*T)(unsafe.Pointer(padded))
}

func (s *session) user(value any) uintptr {
	s.users = append(s.users, abi.User(value))
	return s.users[len(s.users)-1]
}

// misbehave is what any callback may do first: call the library, which may free the very handle
// that is in use, or fail.
func (s *session) misbehave() int32 {
	if s.below(40) == 0 && s.depth < 3 && s.credit > 0 {
		s.credit--
		s.depth++
		s.step()
		s.depth--
	}
	if s.below(400) == 0 {
		return draw[int32](s)
	}
	return 0
}

func (s *session) options() *abi.Options {
	if s.below(3) == 0 {
		return nil
	}
	options := versioned[abi.Options](s)
	options.Epsilon, options.Method = oneOf(s, 0, 0, 0.3, 0.5, s.real()), s.number(oneOf(s, 0, s.below(6)))
	options.Threads = s.number(s.below(4))
	if s.below(8) == 0 {
		set, count := s.subset()
		options.Initial, options.InitialCount, options.TimeLimit = keep(s, set), count, oneOf(s, 0, 1e-9, s.real())
	}
	if s.below(4) == 0 {
		options.Prices, options.PriceCount = keep(s, list(s, s.prices, s.real)), s.length(s.prices)
	}
	if s.below(4) == 0 {
		options.Progress = abi.ProgressCallback
		options.ProgressUser = s.user(abi.Progress(func(_, _, _ float64) int32 { return s.misbehave() }))
	}
	return options
}

// keep holds an array for the session, since the collector does not see into a versioned struct.
func keep[T any](s *session, items []T) *T {
	s.alive = append(s.alive, items)
	return unsafe.SliceData(items)
}

func (s *session) expect(name string, status abi.Status) bool {
	message := lib.LastError()
	require.True(s.t, (status >= abi.OK && status < abi.Forked || status == abi.Infeasible) && (status == abi.OK || message != ""), "%s: %d %s", name, status, message)
	details := abi.New[abi.Error]()
	require.Equal(s.t, abi.OK, lib.LastErrorDetails(details))
	require.NotZero(s.t, details.Argument)
	require.Equal(s.t, message, lib.LastError())
	if status == abi.OK {
		s.counts[name]++
	}
	return status == abi.OK
}

func runSession(t *testing.T, seed int64, counts map[string]int) {
	s := &session{t: t, fuzzer: gofuzz.NewWithSeed(seed), counts: counts, credit: 50}
	defer func() {
		if t.Failed() {
			t.Logf("repeat with: go test ./fuzz -seed %d", seed)
		}
	}()
	s.n = s.below(12)
	for range 80 {
		s.step()
		for _, witness := range s.witnesses {
			require.NoError(t, witness.Err())
		}
	}
	for _, result := range s.results {
		lib.ResultFree(result)
	}
	for _, handle := range s.handles {
		lib.MatroidFree(handle)
	}
	for _, user := range s.users {
		abi.Forget(user)
	}
}

func TestCallSequences(t *testing.T) {
	runtime.LockOSThread() // for the message
	counts, seed := map[string]int{}, *firstSeed
	for start := time.Now(); seed < *firstSeed+400 || time.Since(start) < *duration; seed++ {
		watchdog := time.AfterFunc(time.Minute, func() { panic(fmt.Sprint("a call hangs at seed ", seed)) })
		runSession(t, seed, counts)
		watchdog.Stop()
	}
	t.Logf("%d sequences; calls that succeeded: %v", seed-*firstSeed, counts)
	for name := range steps() {
		require.Positive(t, counts[name], "%s never succeeded", name)
	}
}
