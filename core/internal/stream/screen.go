package stream

// This file divides a pass among the parts of a stream. The whole gives out prices and notes. Each part
// picks the rows that the whole needs to see, and sums up the rest in notes of its own. Notes are plain
// numbers, so that a caller can pass them along without knowing what they mean.

import (
	"unsafe"

	"matroidint/core/internal/matroid"
	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

const (
	pricingNotes = iota + 1
	auditNotes
	summaryNotes

	termsLength, summaryLength = 7, 5
)

func flag(condition bool) int64 { return int64(vector.Bit(condition)) }

func bitsOf[W wide.Weight](number W) int64 { return *(*int64)(unsafe.Pointer(&number)) }
func fromBits[W wide.Weight](bits int64) W { return *(*W)(unsafe.Pointer(&bits)) }

func (t terms) notes(minimize bool) []int64 {
	return []int64{pricingNotes, flag(minimize), t.pass, t.known, bitsOf(t.noise), bitsOf(t.margin), int64(t.weighing)}
}

func (s summary[W]) notes() []int64 {
	return []int64{summaryNotes, flag(s.isCut[0]) + 2*flag(s.isCut[1]), bitsOf(s.slack), bitsOf(s.heaviest), bitsOf(s.count)}
}

var errNotes = fault.Invalid("notes", "the notes are not those that the library gave out")

// readNotes adds up the summaries that came with a batch.
func (r *reader[W]) readNotes(notes []int64) {
	for ; len(notes) > 0; notes = notes[summaryLength:] {
		if len(notes) < summaryLength || notes[0] != summaryNotes {
			fault.Abort(errNotes)
		}
		part := summary[W]{[2]bool{notes[1]&1 != 0, notes[1]&2 != 0}, fromBits[W](notes[2]), fromBits[W](notes[3]), fromBits[W](notes[4])}
		if !(part.slack >= 0 && part.count >= 0) || part.heaviest != part.heaviest {
			fault.Abort(errNotes)
		}
		if r.parts == nil {
			r.parts = new(newSummary[W]())
		}
		r.parts.add(part)
	}
}

// screenedPass returns the summary of the parts, or nil if the observer has seen all the rows itself.
func (r *reader[W]) screenedPass(under Proof[W], notes []int64, o observer[W]) *summary[W] {
	if !r.Source.Noted {
		notes = nil
	}
	r.read(Request[W]{under, notes, r.Source.Screened}, o)
	if r.Source.Noted && r.parts == nil {
		fault.Abort(fault.Invalid("notes", "the stream was to deliver the notes of its parts, and has delivered none"))
	}
	return r.parts
}

// Screen makes one pass over a part of a stream, or over the picks of several, with what a screened source was
// given and the records of its rows. It returns the rows that the whole needs to see, their notes, and a digest.
func Screen[W wide.Weight](problem Problem[W], request Request[W], records Batch[W]) (rows, notes []int64, digest uint64) {
	told, t := request.Notes, terms{pass: 2, uncut: true}
	isAudit := len(told) >= 2 && told[0] == auditNotes
	if len(told) == termsLength && told[0] == pricingNotes {
		t = terms{told[2], max(0, min(told[3], matroid.MaxElements)), fromBits[float64](told[4]), fromBits[float64](told[5]), weighing(told[6]), false}
	} else if len(told) > 0 && !isAudit {
		fault.Abort(errNotes)
	}
	if !(t.noise >= 0 && t.noise < 1 && t.margin >= 0) || t.weighing < given || t.weighing > jittered {
		fault.Abort(errNotes)
	}
	if len(told) > 0 {
		problem.Minimize = told[1] != 0
	}
	r := newReader(problem)
	layers := r.layers(request.Prices, records)
	if isAudit {
		a := newAuditor(problem.sides(), layers, request.Prices.Premium, sorted(told[2:], request.Prices.Rows))
		a.hasCover = true
		seen := r.pass(a)
		return a.found.rows, orOwn(r.parts, a.summary).notes(), seen.digest + uint64(seen.rows)
	}
	under := prices[W]{premium: request.Prices.Premium}
	for _, own := range layers {
		if under.layers[own.side].len() > 0 {
			fault.Abort(fault.Invalid("prices", "prices have at most one layer for each matroid"))
		}
		under.layers[own.side] = own.table
	}
	p := newPricer(problem.sides(), under, request.Prices.Rows, t)
	seen := r.pass(p)
	p.finish(r.parts)
	if !t.uncut {
		notes = p.summary.notes()
	}
	return sorted(p.held()...), notes, seen.digest + uint64(seen.rows)
}

func orOwn[W wide.Weight](parts *summary[W], own summary[W]) summary[W] {
	if parts != nil {
		return *parts
	}
	return own
}
