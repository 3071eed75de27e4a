package memory

import "runtime/metrics"

// The Go heap reserves address space in steps of this size, and twice as much while aligning one.
const arenaBytes = 2 * 64 << 20

// idleResident is memory that the Go heap holds and can use again.
func idleResident() float64 { return heapBytes("/memory/classes/heap/free:bytes") }

// idleMapped adds the address space whose memory went back to the system.
func idleMapped() float64 { return idleResident() + heapBytes("/memory/classes/heap/released:bytes") }

func heapBytes(name string) float64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return float64(sample[0].Value.Uint64())
}
