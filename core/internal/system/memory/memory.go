// Package memory refuses work that would not fit. Go ends the process when an allocation fails,
// so the check has to come first.
package memory

import (
	"math"
	"os"
	"runtime/metrics"
	"strconv"
	"strings"

	"matroidint/core/internal/system/fault"
)

// Unchecked is the size up to which nothing is refused: asking costs more than a small solve.
const Unchecked = 16 << 20

const kibibyte, megabyte = 1 << 10, 1e6

// Check returns an error if the process cannot have that many more bytes for purpose.
func Check(purpose string, bytes float64) error {
	if bytes <= Unchecked {
		return nil
	}
	if room := Available(); bytes > room {
		return fault.New(fault.ErrMemory, "", "%s needs about %.0f MB of memory, and %.0f MB are available",
			purpose, bytes/megabyte, max(room, 0)/megabyte)
	}
	return nil
}

// Require is [Check] for code that runs under [fault.Catch].
func Require(purpose string, bytes float64) { fault.Check(Check(purpose, bytes)) }

// Available is the tightest limit that Linux reports, or infinity on other systems.
func Available() float64 {
	room := math.Inf(1)
	limitTo := func(bytes float64) {
		if bytes < room { // false for NaN: no such limit
			room = bytes
		}
	}
	root := os.DirFS("/")
	system, limits, status := readIn(root, "proc/meminfo"), readIn(root, "proc/self/limits"), readIn(root, "proc/self/status")
	// The Go heap can use again the memory that it holds idle, and also the address space of what it has released.
	idleResident := heapBytes("/memory/classes/heap/free:bytes")
	idleMapped := idleResident + heapBytes("/memory/classes/heap/released:bytes")
	limitTo(kibibyte*(field(system, "MemAvailable:")+field(system, "SwapFree:")) + idleResident)
	limitTo(field(limits, "Max address space") - kibibyte*field(status, "VmSize:") + idleMapped - arenaBytes)
	limitTo(field(limits, "Max data size") - kibibyte*field(status, "VmData:") + idleMapped)
	limitTo(cgroupRoom(root) + idleResident)
	return room
}

// field returns the number that follows name in text, or NaN.
func field(text, name string) float64 {
	_, rest, _ := strings.Cut(text, name)
	for word := range strings.FieldsSeq(rest) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			return number
		}
		break
	}
	return math.NaN()
}

// The Go heap reserves address space in steps of this size, and twice as much while aligning one.
const arenaBytes = 2 * 64 << 20

func heapBytes(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
