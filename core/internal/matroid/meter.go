package matroid

// pulse is the work between two checks: about a millisecond, at tens of nanoseconds a unit.
const pulse = 1 << 14

// Meter follows one matroid's work during one call. The zero value only counts.
type Meter struct {
	IndependenceQueries int64
	RankQueries         int64
	// Check, if set, runs at short intervals and may [fault.Abort].
	Check func()
	// Listen is set while someone follows the solver's value and bound. It may [fault.Abort].
	Listen func()
	// Threads is how many a kind may use, or zero for one on each core.
	Threads int
	// Work totals what was spent. It depends on the input alone, so solvers may budget by it.
	Work      int64
	lastCheck int64
	cleanups  []func()
	notes     map[Matroid]any
}

// Spend records work, in units of about one memory access.
func (m *Meter) Spend(work int) {
	m.Work += int64(work)
	if m.Work-m.lastCheck >= pulse {
		m.Pulse()
	}
}

// Pulse runs the check now. Kinds call it after user code, which may have taken any time. It stays out of
// line, so that [Meter.Spend] is small enough to be inlined.
//
//go:noinline
func (m *Meter) Pulse() {
	m.lastCheck = m.Work
	if m.Check != nil {
		m.Check()
	}
}

// Announce says that the value or the bound may have changed.
func (m *Meter) Announce() {
	if m.Listen != nil {
		m.Listen()
	}
}

// Note lets a kind, which has no state of its own, keep a hint for the rest of the call. It returns the
// one that it replaces.
func (m *Meter) Note(kind Matroid, hint any) (former any) {
	if m.notes == nil {
		m.notes = map[Matroid]any{}
	}
	former, m.notes[kind] = m.notes[kind], hint
	return former
}

// Defer has cleanup run when the call ends, however it ends.
func (m *Meter) Defer(cleanup func()) { m.cleanups = append(m.cleanups, cleanup) }

// Close runs what was deferred.
func (m *Meter) Close() {
	for _, cleanup := range m.cleanups {
		cleanup()
	}
	m.cleanups, m.notes = nil, nil
}
