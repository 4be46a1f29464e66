// Package parallel spreads a loop over the processors.
package parallel

import (
	"runtime"
	"sync"
)

// grain is the least number of items that is worth a goroutine.
const grain = 2048

// For calls body on disjoint ranges that cover [0, n), and waits for them. The
// ranges depend on the number of processors, so body must not sum across items.
func For(n int, body func(lo, hi int)) {
	parts := min(runtime.GOMAXPROCS(0), n/grain)
	if parts < 2 {
		body(0, n)
		return
	}
	var group sync.WaitGroup
	for k := range parts {
		group.Go(func() { body(k*n/parts, (k+1)*n/parts) })
	}
	group.Wait()
}
