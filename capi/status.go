// Command capi is libmatroidint: handles, validation, callbacks and error codes around package
// core. include/matroidint.h is its manual, and entry.c holds the exported functions.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include
// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"
	"unsafe"

	"matroidint/core"
)

func main() {}

// fault is an error with its own status, and perhaps the argument that it concerns.
type fault struct {
	status            C.mi_status
	argument, message string
}

func (f *fault) Error() string { return f.message }

func faultf(status C.mi_status, argument, format string, args ...any) error {
	return &fault{status, argument, fmt.Sprintf(format, args...)}
}

func invalid(argument, format string, args ...any) error {
	return faultf(C.MI_ERROR_INVALID, argument, format, args...)
}

var statuses = map[error]C.mi_status{
	core.ErrInvalid:     C.MI_ERROR_INVALID,
	core.ErrLimit:       C.MI_ERROR_LIMIT,
	core.ErrMemory:      C.MI_ERROR_MEMORY,
	core.ErrNotMatroid:  C.MI_ERROR_NOT_MATROID,
	core.ErrNumerical:   C.MI_ERROR_NUMERICAL,
	core.ErrInfeasible:  C.MI_ERROR_INFEASIBLE,
	core.ErrCertificate: C.MI_ERROR_CERTIFICATE,
}

// record makes an error the thread's latest, and gives its status.
func record(err error) C.mi_status {
	status, d, message := C.mi_status(C.MI_ERROR_INTERNAL), core.DetailsOf(err), err.Error()
	for kind, own := range statuses {
		if errors.Is(err, kind) {
			status = own
		}
	}
	if own, ok := errors.AsType[*fault](err); ok {
		status, d.Argument = own.status, own.argument
	}
	text := func(s string) *C.char { return (*C.char)(unsafe.Pointer(unsafe.StringData(s))) }
	C.bridge_set_error(text(message), C.size_t(len(message)), text(d.Argument), C.size_t(len(d.Argument)), &C.mi_error{
		element: C.int64_t(d.Element), row: C.int64_t(d.Row), column: C.int64_t(d.Column), item: C.int64_t(d.Item),
		value: C.double(d.Value), limit: C.double(d.Limit)})
	return status
}

// refusal carries an error from check to guard.
type refusal struct{ error }

// check ends the exported call if there is an error.
func check(err error) {
	if err != nil {
		panic(refusal{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// guard runs an exported call, and turns a refusal or any other panic into a status and a message.
func guard(call func()) (status C.mi_status) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case refusal:
			status = record(cause.error)
		default:
			status = record(fmt.Errorf("internal error in matroidint: %v", cause))
		}
	}()
	call()
	return C.MI_OK
}
