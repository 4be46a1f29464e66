package adjustment

import (
	"context"
	"fmt"

	"github.com/netadjust/netadjust/network"
)

// Compare adjusts n by each method in turn. Options.Reject adds a last result,
// of least squares without the blunders. A method that does not converge is
// kept, and its result says so.
func Compare(ctx context.Context, n *network.Network, methods []Method, options Options) ([]*Result, error) {
	var runs []Options
	for _, method := range methods {
		run := options
		run.Method, run.Reject = method, false
		runs = append(runs, run)
	}
	if options.Reject {
		options.Method = LeastSquares
		runs = append(runs, options)
	}
	var results []*Result
	for _, run := range runs {
		if err := run.Validate(); err != nil {
			return nil, err
		}
	}
	for _, run := range runs {
		run, _ = run.withDefaults().withoutIdle()
		if report := options.Progress; report != nil {
			run.Progress = func(step string) { report(fmt.Sprintf("%s: %s", run.Method, step)) }
		}
		result, err := Adjust(ctx, n, run)
		if result == nil || result.Summary.Observations == 0 {
			return nil, err
		}
		results = append(results, result)
	}
	return results, nil
}
