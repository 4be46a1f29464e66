// Package parallel spreads independent tasks over the processors.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns how many tasks can run at once.
func Workers() int { return runtime.GOMAXPROCS(0) }

// For calls do for each task from 0 to tasks − 1, starting them in that order,
// and waits for all. Calls with the same worker, which is below workers, never
// overlap.
func For(workers, tasks int, do func(worker, task int)) {
	var next atomic.Int64
	work := func(worker int) {
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
}

// Do runs tasks side by side, and waits for all.
func Do(tasks ...func()) {
	For(Workers(), len(tasks), func(_, task int) { tasks[task]() })
}
