package main

// This file makes Go functions of the caller's callbacks.

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"slices"
	"time"
	"unsafe"

	"matroidint/core"
)

// unanswered is preset, because a callback that dies in a foreign runtime may return anything.
const unanswered = math.MinInt64

func failureOf(name string, status C.int32_t) error {
	if status != 0 {
		return faultf(C.MI_ERROR_CALLBACK, name, "the %s callback failed with code %d", name, status)
	}
	return nil
}

func answerOf(name string, status C.int32_t, answer C.int64_t) (int64, error) {
	if err := failureOf(name, status); err != nil {
		return 0, err
	}
	if answer == unanswered {
		return 0, faultf(C.MI_ERROR_CALLBACK, name, "the %s callback gave no answer", name)
	}
	return int64(answer), nil
}

func query(name string, callback C.mi_query_fn, user uintptr) func([]int64) (int64, error) {
	if callback == nil {
		return nil
	}
	return func(set []int64) (int64, error) {
		answer := C.int64_t(unanswered)
		elements := &answer // never NULL, even for the empty set
		if len(set) > 0 {
			elements = (*C.int64_t)(unsafe.Pointer(&set[0]))
		}
		status := C.bridge_query(callback, C.uintptr_t(user), elements, C.int64_t(len(set)), &answer)
		return answerOf(name, status, answer)
	}
}

func yesOrNo[T any](callback func(T) (int64, error)) func(T) (bool, error) {
	if callback == nil {
		return nil
	}
	return func(question T) (bool, error) {
		answer, err := callback(question)
		return answer != 0, err
	}
}

func callbacksOf(oracle *C.mi_oracle) core.Callbacks {
	user := word(&oracle.user)
	return core.Callbacks{
		Independent: yesOrNo(query("independent", oracle.independent, user)),
		Rank:        query("rank", oracle.rank, user),
	}
}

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

func progressOf(options *C.mi_options) func(core.Progress) error {
	callback, user := options.progress, word(&options.progress_user)
	if callback == nil {
		return nil
	}
	return func(p core.Progress) error {
		if C.bridge_progress(callback, C.uintptr_t(user), C.double(p.Value), C.double(p.Bound), C.double(p.Elapsed.Seconds())) != 0 {
			return faultf(C.MI_ERROR_CANCELLED, "progress", "cancelled by the progress callback")
		}
		return nil
	}
}

// polled is a context that asks the progress callback. Package core polls Err on the calling thread.
type polled struct {
	context.Context
	progress func(core.Progress) error
	start    time.Time
}

func (p polled) Err() error {
	return p.progress(core.Progress{Value: math.NaN(), Bound: math.NaN(), Elapsed: time.Since(p.start)})
}

// contextAt serves the calls that solve nothing.
func contextAt(options uintptr) context.Context {
	if progress := progressOf(readOptions(options)); progress != nil {
		return polled{context.Background(), progress, time.Now()}
	}
	return context.Background()
}
