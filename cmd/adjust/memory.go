package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/pbnjay/memory"
)

// prepareMemory suits the heap to the size of the files that the arguments name.
// Up to some tens of thousands of points a job collects its garbage often, which
// takes a few milliseconds each time. A larger one needs nearly all that it
// allocates to its end, and so collects nothing before the heap has reached the
// size that such a job takes.
func prepareMemory(arguments []string) {
	const smallUpTo, largeFrom, heapPerByte = 300 << 10, 5 << 20, 36
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	most := int(min(memory.TotalMemory()/8, 1<<30)) //nolint:gosec // it is at most 1 GB
	size := int(min(surveySize(arguments), 1<<30))
	switch heap := min(heapPerByte*size, max(most, 64<<20)); {
	case size <= smallUpTo:
		putOffCollecting(32 << 20)
	case size < largeFrom:
		useHugePages(4*heap, 0)
		debug.SetGCPercent(25)
		expectGarbage = func() { debug.SetGCPercent(150) }
	default:
		useHugePages(2*heap, heap/2)
		putOffCollecting(heap)
	}
}

// expectGarbage is called for work that makes far more garbage than least squares.
var expectGarbage = func() {}

func putOffCollecting(heap int) {
	usual := debug.SetGCPercent(100 * heap / (4 << 20)) // the first goal is 4 MB times this percentage
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}

// surveySize sums the bytes of the files named. Outputs do not count, and neither
// does a geoid grid, of which only a corner is read.
func surveySize(arguments []string) (size int64) {
	for k, argument := range arguments {
		other := k > 0 && slices.Contains([]string{"-o", "--output", "--report", "--geoid"}, arguments[k-1])
		if info, err := os.Stat(argument); err == nil && !other {
			size += info.Size()
		}
	}
	return size
}
