package sparse

import (
	"fmt"
	"runtime/debug"
	"sync"

	"github.com/pbnjay/memory"
)

// A TooLargeError says that a factor would not fit in memory.
type TooLargeError struct {
	Needed, Limit float64 // bytes
}

func (e TooLargeError) Error() string {
	return fmt.Sprintf("solving the equations would take about %s of memory, and there is %s", gigabytes(e.Needed), gigabytes(e.Limit))
}

func gigabytes(bytes float64) string {
	if bytes < 1e9 {
		return fmt.Sprintf("%.0f MB", bytes/1e6)
	}
	return fmt.Sprintf("%.1f GB", bytes/1e9)
}

var installed = sync.OnceValue(memory.TotalMemory)

// checkRoom compares the memory that a factor and its inverse take with that of the
// machine, or with the limit of the Go runtime if that is lower.
func (h *shape) checkRoom(e *elimination, groups lists) error {
	entries, tallest := 0.0, 0.0
	for s := range h.nodes {
		width := float64(h.nodes[s].width)
		height := width + float64(e.below[groups.items[groups.start[s+1]-1]])
		entries, tallest = entries+(width+1)*height, max(tallest, height)
	}
	needed := 8 * (entries + 3*tallest*tallest) // the inverse holds a front beside those of its children
	if needed < 1e7 {
		return nil
	}
	limit := float64(debug.SetMemoryLimit(-1))
	if installed() > 0 {
		limit = min(limit, float64(installed()))
	}
	if needed > limit {
		return TooLargeError{needed, limit}
	}
	return nil
}
