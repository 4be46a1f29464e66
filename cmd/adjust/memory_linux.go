package main

import (
	"runtime"
	"runtime/debug"
	"unsafe"

	"golang.org/x/sys/unix"
)

// useHugePages asks for the next so many bytes of heap in large pages, and has the
// first of them made ready while the files are being read. Faults on small
// pages are a quarter of a large run. The runtime has no call for this, but it uses
// again the room of a block that was marked and freed before it was touched.
func useHugePages(size, ready int) {
	usual := debug.SetGCPercent(-1)
	start := mark(size)
	runtime.GC()
	debug.SetGCPercent(usual)
	go func() {
		const step = 8 << 20
		for at := start; at < start+uintptr(ready); at += step {
			_, _, _ = unix.Syscall(unix.SYS_MADVISE, at, step, unix.MADV_POPULATE_WRITE) // it changes no byte, and is only advice
		}
	}()
}

//go:noinline
func mark(size int) uintptr {
	block := make([]byte, size)
	_ = unix.Madvise(block, unix.MADV_HUGEPAGE) // it is only advice
	return uintptr(unsafe.Pointer(&block[0]))   //nolint:gosec // the address is only handed to the kernel
}
