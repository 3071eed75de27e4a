package main

// This file makes Go functions of the caller's callbacks.

// #include "bridge.h"
import "C"

import (
	"context"
	"math"
	"time"
	"unsafe"

	"matroidint/core"
)

// unanswered is preset, because a callback that dies in a foreign runtime may return anything.
const unanswered = C.BRIDGE_UNANSWERED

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
