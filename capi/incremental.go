package main

// #include "bridge.h"
import "C"

import (
	"slices"
	"unsafe"

	"matroidint/core"
)

// protocol is an mi_incremental, as addresses.
type protocol struct{ user, open, canAdd, add, remove, circuit, close C.uintptr_t }

func protocolOf(given *C.mi_incremental) *protocol {
	p := &protocol{C.uintptr_t(word(&given.user)), C.uintptr_t(word(&given.open)), C.uintptr_t(word(&given.can_add)),
		C.uintptr_t(word(&given.add)), C.uintptr_t(word(&given.remove)), C.uintptr_t(word(&given.circuit)), C.uintptr_t(word(&given.close))}
	if min(p.open, p.canAdd, p.add, p.remove, p.circuit) == 0 {
		check(invalid("callbacks", "an incremental matroid needs the callbacks open, can_add, add, remove and circuit"))
	}
	return p
}

func (p *protocol) openState() (core.State, error) {
	var address C.uintptr_t
	err := failureOf("open", C.bridge_open(p.open, p.user, &address))
	return &state{protocol: p, address: address}, err
}

// state is a set that the caller maintains.
type state struct {
	*protocol
	address C.uintptr_t
	size    int
	buffer  []int64
}

func (s *state) CanAdd(e int64) (bool, error) {
	written := C.int64_t(unanswered)
	status := C.bridge_can_add(s.canAdd, s.address, C.int64_t(e), &written)
	answer, err := answerOf("can_add", status, written)
	return answer != 0, err
}

func (s *state) Add(e int64) error {
	s.size++
	return failureOf("add", C.bridge_change(s.add, s.address, C.int64_t(e)))
}

func (s *state) Remove(e int64) error {
	s.size--
	return failureOf("remove", C.bridge_change(s.remove, s.address, C.int64_t(e)))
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
