package memory

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// preferHugePages is only advice, so a refusal does not matter.
func preferHugePages(start unsafe.Pointer, bytes uintptr) {
	skipped := -uintptr(start) % hugePage
	if bytes >= skipped+hugePage {
		_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Add(start, skipped)), (bytes-skipped)/hugePage*hugePage), unix.MADV_HUGEPAGE)
	}
}
