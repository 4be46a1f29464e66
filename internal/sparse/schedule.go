package sparse

import (
	"cmp"
	"context"
	"slices"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/parallel"
)

// A schedule splits the tree of supernodes into branches, which are worked on
// side by side, and the trunk above them, whose fronts are large enough to
// share out. It affects no result.
type schedule struct {
	branches [][2]int32 // runs of nodes that are whole subtrees, heaviest first
	trunk    []int32    // ascending
	joint    []bool     // by node: it is on a branch, and its parent on the trunk
	workers  []worker   // the last one is the trunk's
}

// A worker is the scratch space of one goroutine.
type worker struct {
	dense.Engine
	stacks [2][]float64 // a front and its children's are on different stacks
	place  []int32
}

func newSchedule(a *analysis) *schedule {
	const parallelFrom = 3e5 // nanoseconds
	work, first := make([]float64, len(a.nodes)), make([]int32, len(a.nodes))
	total := 0.0
	for s := range int32(len(a.nodes)) {
		work[s], first[s] = a.nodes[s].time(), s
		total += work[s]
		for _, child := range a.children.at(s) {
			work[s], first[s] = work[s]+work[child], min(first[s], first[child])
		}
	}
	workers := parallel.Workers()
	if total < parallelFrom {
		workers = 1
	}
	p := &schedule{joint: make([]bool, len(a.nodes)), workers: make([]worker, workers+1)}
	p.workers[workers].Workers = workers
	limit := total / float64(4*workers-3)
	var roots []int32
	for s := range int32(len(a.nodes)) {
		if parent := a.parent(s); work[s] > limit {
			p.trunk = append(p.trunk, s)
		} else if parent == none || work[parent] > limit {
			roots, p.joint[s] = append(roots, s), parent != none
		}
	}
	slices.SortStableFunc(roots, func(s, t int32) int { return cmp.Compare(work[t], work[s]) })
	for _, s := range roots {
		p.branches = append(p.branches, [2]int32{first[s], s + 1})
	}
	return p
}

// upward visits every node after its children.
func (p *schedule) upward(ctx context.Context, visit func(*worker, int32)) error {
	trunkWorker := p.reset()
	parallel.For(len(p.workers)-1, len(p.branches), func(w, b int) {
		for s := p.branches[b][0]; s < p.branches[b][1] && ctx.Err() == nil; s++ {
			visit(&p.workers[w], s)
		}
	})
	for k := 0; k < len(p.trunk) && ctx.Err() == nil; k++ {
		visit(trunkWorker, p.trunk[k])
	}
	return ctx.Err()
}

// downward visits every node before its children, and those last to first.
func (p *schedule) downward(ctx context.Context, visit func(*worker, int32)) error {
	trunkWorker := p.reset()
	for k := len(p.trunk) - 1; k >= 0 && ctx.Err() == nil; k-- {
		visit(trunkWorker, p.trunk[k])
	}
	parallel.For(len(p.workers)-1, len(p.branches), func(w, b int) {
		for s := p.branches[b][1] - 1; s >= p.branches[b][0] && ctx.Err() == nil; s-- {
			visit(&p.workers[w], s)
		}
	})
	return ctx.Err()
}

// reset empties the stacks and returns the trunk's worker.
func (p *schedule) reset() *worker {
	for w := range p.workers {
		stacks := &p.workers[w].stacks
		stacks[0], stacks[1] = stacks[0][:0], stacks[1][:0]
	}
	return &p.workers[len(p.workers)-1]
}
