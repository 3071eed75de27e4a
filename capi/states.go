package main

// This file calls a set that the caller maintains, by either protocol that changes one element at a time.

// #include "bridge.h"
import "C"

import (
	"slices"
	"unsafe"

	"matroidint/core"
)

// protocol is an mi_incremental or an mi_backtracking, as addresses.
type protocol struct {
	steps                      C.bridge_steps
	names                      [C.BRIDGE_STEPS]string
	user, open, circuit, close C.uintptr_t
}

func addressIn[P any](field *P) C.uintptr_t { return C.uintptr_t(word(field)) }

func incrementalOf(given *C.mi_incremental) func() (core.State, error) {
	p := &protocol{C.bridge_steps{ask: addressIn(&given.can_add), add: addressIn(&given.add), take_back: addressIn(&given.remove)},
		[...]string{C.BRIDGE_ASK: "can_add", C.BRIDGE_ADD: "add", C.BRIDGE_TAKE_BACK: "remove"},
		addressIn(&given.user), addressIn(&given.open), addressIn(&given.circuit), addressIn(&given.close)}
	if min(p.open, p.steps.ask, p.steps.add, p.steps.take_back, p.circuit) == 0 {
		check(invalid("callbacks", "an incremental matroid needs the callbacks open, can_add, add, remove and circuit"))
	}
	return func() (core.State, error) { return p.openState() }
}

func backtrackingOf(given *C.mi_backtracking) func() (core.Backtracker, error) {
	p := &protocol{C.bridge_steps{ask: addressIn(&given.try_add), take_back: addressIn(&given.undo)},
		[...]string{C.BRIDGE_ASK: "try_add", C.BRIDGE_TAKE_BACK: "undo"},
		addressIn(&given.user), addressIn(&given.open), 0, addressIn(&given.close)}
	if min(p.open, p.steps.ask, p.steps.take_back) == 0 {
		check(invalid("callbacks", "a backtracking matroid needs the callbacks open, try_add and undo"))
	}
	return func() (core.Backtracker, error) { return p.openState() }
}

func (p *protocol) openState() (*state, error) {
	var address C.uintptr_t
	err := failureOf("open", C.bridge_open(p.open, p.user, &address))
	return &state{protocol: p, address: address}, err
}

type state struct {
	*protocol
	address C.uintptr_t
	size    int // of an incremental set that is changed by Add and Remove, which is the only kind asked for circuits
	buffer  []int64
}

// TryEach is what package core calls in the place of a loop over the other methods.
func (s *state) TryEach(leaving, list []int32, fits []bool, most int, keep bool) (tried int, err error) {
	end := C.bridge_try_each(s.steps, s.address, (*C.int32_t)(unsafe.SliceData(leaving)), C.int64_t(len(leaving)),
		(*C.int32_t)(unsafe.SliceData(list)), C.int64_t(len(list)), (*C.bool)(unsafe.SliceData(fits)), C.int64_t(most), C.bool(keep))
	_, err = answerOf(s.names[end.step], end.status, end.answer)
	return int(end.tried), err
}

func (s *state) try(e int64, keep bool) (bool, error) {
	var fits [1]bool
	_, err := s.TryEach(nil, []int32{int32(e)}, fits[:], 1, keep)
	return fits[0], err
}

func (s *state) TryAdd(e int64) (bool, error) { return s.try(e, true) }
func (s *state) CanAdd(e int64) (bool, error) { return s.try(e, false) }
func (s *state) Undo() error                  { return s.Remove(0) }

func (s *state) Add(e int64) error {
	s.size++
	return failureOf("add", C.bridge_change(s.steps.add, s.address, C.int64_t(e)))
}

func (s *state) Remove(e int64) error {
	s.size--
	_, err := s.TryEach([]int32{int32(e)}, nil, nil, 0, false)
	return err
}

func (s *state) Circuit(e int64) ([]int64, error) {
	room, written := s.size+1, C.int64_t(unanswered)
	s.buffer = slices.Grow(s.buffer[:0], room)[:room]
	status := C.bridge_circuit(s.circuit, s.address, C.int64_t(e), (*C.int64_t)(unsafe.Pointer(&s.buffer[0])), C.int64_t(room), &written)
	count, err := answerOf("circuit", status, written)
	if count < 0 || count > int64(room) {
		return nil, faultf(C.MI_ERROR_NOT_MATROID, "circuit", "the circuit callback named %d elements in a set of %d", count, s.size)
	}
	return s.buffer[:count], err
}

func (s *state) Close() {
	if s.close != 0 {
		C.bridge_close(s.close, s.address)
	}
}
