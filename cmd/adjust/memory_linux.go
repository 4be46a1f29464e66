package main

import (
	"runtime"
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// useHugePages asks for the next so many bytes of heap in large pages. Faults on
// small ones are a quarter of a large run. The runtime has no call for it, but
// uses again the room of a block that was marked and freed before it was touched.
func useHugePages(size int) {
	usual := debug.SetGCPercent(-1)
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
	debug.SetGCPercent(usual)
}
