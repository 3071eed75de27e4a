package fuzz

import (
	"github.com/stretchr/testify/require"

	"matroidint/internal/abi"
)

// questions draws pins among so many elements, and an objective.
func (s *session) questions(n int64) (pins abi.Pins, objective int64) {
	if s.below(3) > 0 {
		return pins, 0
	}
	required, forbidden := s.below(3), s.below(3)
	return abi.Pins{Require: keep(s, s.ids(required, max(1, n))), RequireCount: s.length(required),
		Forbid: keep(s, s.ids(forbidden, max(1, n))), ForbidCount: s.length(forbidden)}, s.number(s.below(3) / 2)
}

// inquire asks a few questions of either kind, and frees the inquiry.
func (s *session) inquire(inquiry abi.Handle, n int64) {
	for range s.below(4) {
		result, matching := abi.New[abi.Result](), abi.New[abi.Matching]()
		s.expect("margin", lib.InquiryMargin(inquiry, s.number(s.below(n+1)), s.options(), orNil(s, new(float64)), orNil(s, new(int64))))
		s.expect("next", lib.InquiryNext(inquiry, s.options(), result))
		s.expect("next matching", lib.MatchInquiryNext(inquiry, s.options(), matching))
		require.Equal(s.t, [2]abi.Status{}, [2]abi.Status{lib.ResultFree(result), lib.MatchingFree(matching)})
	}
	require.Equal(s.t, abi.OK, lib.InquiryFree(inquiry))
}
