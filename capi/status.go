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

// fault is an error with its own status.
type fault struct {
	status  C.mi_status
	message string
}

func (f *fault) Error() string { return f.message }

func faultf(status C.mi_status, format string, args ...any) error {
	return &fault{status, fmt.Sprintf(format, args...)}
}

func invalid(format string, args ...any) error { return faultf(C.MI_ERROR_INVALID, format, args...) }

var statuses = map[error]C.mi_status{
	core.ErrInvalid:     C.MI_ERROR_INVALID,
	core.ErrLimit:       C.MI_ERROR_LIMIT,
	core.ErrMemory:      C.MI_ERROR_MEMORY,
	core.ErrNotMatroid:  C.MI_ERROR_NOT_MATROID,
	core.ErrNumerical:   C.MI_ERROR_NUMERICAL,
	core.ErrInfeasible:  C.MI_ERROR_INFEASIBLE,
	core.ErrCertificate: C.MI_ERROR_CERTIFICATE,
}

func statusOf(err error) C.mi_status {
	if own := (*fault)(nil); errors.As(err, &own) {
		return own.status
	}
	for kind, status := range statuses {
		if errors.Is(err, kind) {
			return status
		}
	}
	return C.MI_ERROR_INTERNAL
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
		var message string
		switch cause := recover().(type) {
		case nil:
			return
		case refusal:
			status, message = statusOf(cause.error), cause.Error()
		default:
			status, message = C.MI_ERROR_INTERNAL, fmt.Sprintf("internal error in matroidint: %v", cause)
		}
		C.bridge_set_error((*C.char)(unsafe.Pointer(unsafe.StringData(message))), C.size_t(len(message)))
	}()
	call()
	return C.MI_OK
}
