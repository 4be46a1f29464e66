package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// prepareMemory suits the garbage collector to the size of the files that the
// arguments name. A small job collects often, which takes it a few milliseconds.
// A large one needs nearly all that it allocates to its end, so it puts off
// collecting until the heap first reaches what such a job takes.
func prepareMemory(arguments []string) {
	const largeFrom, bytesPerByte, most = 3 << 20, 40, 1 << 30
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	size := 0
	for k, argument := range arguments {
		if info, err := os.Stat(argument); err == nil && (k == 0 || arguments[k-1] != "-o") {
			size += int(min(info.Size(), most))
		}
	}
	if size < largeFrom {
		return
	}
	heap := min(bytesPerByte*size, most)
	useHugePages(heap)
	usual := debug.SetGCPercent(100 * heap / (4 << 20)) // the first goal is 4 MB times this percentage
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
