package fuzz

import (
	"math"
	"unsafe"

	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

func pointer[T any](s *session, items []T) unsafe.Pointer { return unsafe.Pointer(keep(s, items)) }

func (s *session) entries(kind, count int64) unsafe.Pointer {
	switch kind {
	case 0:
		return pointer(s, list(s, count, s.real))
	case 1:
		return pointer(s, list(s, count, func() float32 { return float32(s.real()) }))
	case 2:
		return pointer(s, s.ids(count, 20))
	}
	return pointer(s, list(s, count, func() int32 { return int32(s.number(s.below(20))) }))
}

func (s *session) loads(lines int64) (loads abi.Loads) {
	if count := oneOf(s, 0, 1, lines); count > 0 {
		loads.Capacities, loads.CapacityCount = keep(s, list(s, count, func() int64 { return s.number(1 + s.below(3)) })), s.length(count)
		count = oneOf(s, 0, count)
		loads.Minimums, loads.MinimumCount = keep(s, s.ids(count, 2)), s.length(count)
	}
	return loads
}

func (s *session) matchingProblem() *abi.MatchingProblem {
	p, rows, columns := versioned[abi.MatchingProblem](s), s.below(6), s.below(6)
	p.Table, p.Rows, p.Columns = s.below(4), s.length(rows), s.length(columns)
	count, kind := rows*columns, s.below(4)
	switch p.Table {
	case 0:
		p.ColumnMajor = s.below(2)
		if s.below(3) == 0 {
			p.Forbidden = keep(s, list(s, count, func() uint8 { return uint8(s.number(s.below(2))) }))
		}
	case 1:
		starts, ends := []int64{0}, []int64{}
		for range rows {
			for column := s.below(3); column < columns; column += 1 + s.below(3) {
				ends = append(ends, s.number(column))
			}
			starts = append(starts, s.number(int64(len(ends))))
		}
		count, p.RowStarts, p.ColumnOf = int64(len(ends)), pointer(s, starts), pointer(s, ends)
		p.EntryCount = s.length(count)
	case 2:
		count = s.below(12)
		p.EntryCount, p.RowOf, p.ColumnOf = s.length(count), keep(s, s.ids(count, max(1, rows))), pointer(s, s.ids(count, max(1, columns)))
	case 3:
		axes := s.below(3)
		p.Dimensions, p.Metric = s.length(axes), s.number(s.below(4))
		p.RowPoints, p.ColumnPoints = keep(s, list(s, rows*axes, s.real)), keep(s, list(s, columns*axes, s.real))
	}
	if p.Table != 3 {
		p.EntryType, p.Entries = oneOf(s, kind, kind, kind, s.length(0)|-4), s.entries(kind, count)
	}
	p.RowLoads, p.ColumnLoads, p.SizeRule, p.Minimize = s.loads(rows), s.loads(columns), s.number(s.below(3)), s.below(2)
	if p.SizeRule == 2 {
		p.Size = s.number(s.below(6))
	}
	if s.below(5) == 0 {
		p.Limit = keep(s, []float64{s.real()})
	}
	p.Pins, p.Objective = s.questions(count)
	s.prices = rows + columns + 1
	return p
}

// match also requires that whatever is returned verifies, and that a better value does not.
func (s *session) match() abi.Status {
	problem, matching := s.matchingProblem(), versioned[abi.Matching](s)
	status := lib.Match(problem, s.options(), matching)
	if status != abi.OK {
		return status
	}
	require.Equal(s.t, abi.OK, lib.MatchVerify(problem, nil, matching), lib.LastError())
	var inquiry abi.Handle
	s.expect("inquire", lib.MatchInquiryNew(problem, s.options(), matching, &inquiry))
	s.inquire(inquiry, 12)
	forged := *matching
	forged.StructSize = uint64(unsafe.Sizeof(forged))
	forged.Value, forged.IntValue = math.NaN(), forged.IntValue^1
	require.Equal(s.t, abi.BadCertificate, lib.MatchVerify(problem, nil, &forged))
	forged = abi.Matching{StructSize: forged.StructSize, Status: s.number(s.below(4)), Shortage: s.number(s.below(5)), Layers: s.length(0)}
	s.expect("verify a forged matching", lib.MatchVerify(problem, s.options(), &forged))
	return lib.MatchingFree(matching)
}

func (s *session) assign() abi.Status {
	count, entries := s.below(4), int64(0)
	shapes := make([]int64, 2*count, 2*count+1)
	for m := range count {
		rows, columns := s.below(5), s.below(5)
		shapes[2*m], shapes[2*m+1], entries = s.length(rows), s.length(columns), entries+rows*columns
	}
	return lib.Assign(list(s, entries, s.real), shapes, s.length(count), s.below(2), s.options(), s.ids(room, 1))
}
