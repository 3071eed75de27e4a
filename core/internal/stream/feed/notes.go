package feed

// This file divides a pass among the parts of a stream. The whole gives out prices and notes. Each part
// picks the rows that the whole needs to see, and sums up the rest in notes of its own. Notes are plain
// numbers, so that a caller can pass them along without knowing what they mean.

import (
	"unsafe"

	"matroidint/core/internal/numeric/vector"
	"matroidint/core/internal/numeric/wide"
	"matroidint/core/internal/system/fault"
)

// Notes begin with their kind.
const (
	PricingNotes = iota + 1
	AuditNotes
	summaryNotes

	summaryLength = 5
)

// Flag, BitsOf and FromBits put values into notes, and take them out.
func Flag(condition bool) int64            { return int64(vector.Bit(condition)) }
func BitsOf[W wide.Weight](number W) int64 { return *(*int64)(unsafe.Pointer(&number)) }
func FromBits[W wide.Weight](bits int64) W { return *(*W)(unsafe.Pointer(&bits)) }

// Summary is what the kept rows of a pass do not show. Those of parts add up.
type Summary[W wide.Weight] struct {
	IsCut           [2]bool
	Slack, Heaviest W
	Count           W // the slack of a cover, in an audit
}

func NewSummary[W wide.Weight]() Summary[W] { return Summary[W]{Heaviest: -Largest[W]()} }

func (s *Summary[W]) add(other Summary[W]) {
	s.IsCut = [2]bool{s.IsCut[0] || other.IsCut[0], s.IsCut[1] || other.IsCut[1]}
	s.Slack, s.Count, s.Heaviest = Plus(s.Slack, other.Slack), Plus(s.Count, other.Count), max(s.Heaviest, other.Heaviest)
}

func (s Summary[W]) Notes() []int64 {
	return []int64{summaryNotes, Flag(s.IsCut[0]) + 2*Flag(s.IsCut[1]), BitsOf(s.Slack), BitsOf(s.Heaviest), BitsOf(s.Count)}
}

var ErrNotes = fault.Invalid("notes", "the notes are not those that the library gave out")

// readNotes adds up the summaries that came with a batch.
func (r *Reader[W]) readNotes(notes []int64) {
	for ; len(notes) > 0; notes = notes[summaryLength:] {
		if len(notes) < summaryLength || notes[0] != summaryNotes {
			fault.Abort(ErrNotes)
		}
		part := Summary[W]{[2]bool{notes[1]&1 != 0, notes[1]&2 != 0}, FromBits[W](notes[2]), FromBits[W](notes[3]), FromBits[W](notes[4])}
		if !(part.Slack >= 0 && part.Count >= 0) || part.Heaviest != part.Heaviest {
			fault.Abort(ErrNotes)
		}
		if r.parts == nil {
			r.parts = new(NewSummary[W]())
		}
		r.parts.add(part)
	}
}

// ScreenedPass lets a screened source deliver only the picks of its parts.
func (r *Reader[W]) ScreenedPass(under Proof[W], notes []int64, o observer[W], alsoHeld ...[]int64) {
	if !r.Source.Noted {
		notes = nil
	}
	r.read(Request[W]{under, notes, r.Source.Screened}, o, alsoHeld)
	if r.Source.Noted && r.parts == nil {
		fault.Abort(fault.Invalid("notes", "the stream was to deliver the notes of its parts, and has delivered none"))
	}
}

// Summed is the summary of the latest pass: that of the parts, or an observer's own if it has seen all the rows.
func (r *Reader[W]) Summed(own Summary[W]) Summary[W] {
	if r.parts != nil {
		return *r.parts
	}
	return own
}
