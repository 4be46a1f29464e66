package adjustment

import (
	"sync"

	"github.com/netadjust/netadjust/network"
)

// largeNetwork is the number of observations above which closures and the
// relative precision of observed pairs need Options.Full.
const largeNetwork = 100000

func (j *job) detailed() bool { return j.options.Full || len(j.net.Observations) <= largeNetwork }

// startClosures checks the closures beside the adjustment, which must no longer
// change the network. The function that it returns waits for them.
func (j *job) startClosures() (wait func() error) {
	if !j.detailed() {
		j.note("closures and the relative precision of observed pairs are left out of so large a network; --full includes them")
		return func() error { return nil }
	}
	options := network.ClosureOptions{Critical: j.options.criticalW(), Tolerance: j.options.ClosureTolerance}
	var work sync.WaitGroup
	var err error
	work.Go(func() { j.result.Closures, err = j.net.Closures(j.ctx, options) })
	return func() error {
		work.Wait()
		return err
	}
}
