package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// relaxCollector puts off collecting garbage until the heap first reaches 320 MB.
// Nearly all that a run allocates is needed to its end, so earlier collections
// would cost a tenth of the time and free little.
func relaxCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	usual := debug.SetGCPercent(100 * 320 / 4) // the first goal is 4 MB times this percentage
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
