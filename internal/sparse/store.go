package sparse

import "github.com/netadjust/netadjust/internal/dense"

// frontStore holds the dense blocks that pass between nodes and their parents.
type frontStore struct {
	*analysis
	*schedule
	blocks [][]float64 // by node
}

func newFrontStore(a *analysis) *frontStore {
	return &frontStore{a, newSchedule(a), make([][]float64, len(a.nodes))}
}

func (t *frontStore) parity(s int32) int {
	if t.odd[s] {
		return 1
	}
	return 0
}

// reserve makes the stacks just large enough for blocks of the given size. Upward
// and downward the same blocks are held together: those of a node and its children,
// and of the earlier siblings of it and of its ancestors.
func (t *frontStore) reserve(size func(n *supernode) int) {
	var held [2]int
	visit := func(s int32, most *[2]int) {
		if own := t.parity(s); !t.joint[s] {
			held[own] += size(&t.nodes[s])
			most[own] = max(most[own], held[own])
		}
		for _, child := range t.children.at(s) {
			if !t.joint[child] {
				held[t.parity(child)] -= size(&t.nodes[child])
			}
		}
	}
	var onBranch, onTrunk [2]int
	for _, branch := range t.branches {
		for s := branch[0]; s < branch[1]; s++ {
			visit(s, &onBranch)
		}
		held = [2]int{}
	}
	for _, s := range t.trunk {
		visit(s, &onTrunk)
	}
	for w := range t.workers {
		need := onBranch
		if w == len(t.workers)-1 {
			need = onTrunk
		}
		for k, stack := range t.workers[w].stacks {
			if cap(stack) < need[k] {
				t.workers[w].stacks[k] = make([]float64, 0, need[k])
			}
		}
	}
}

// acquire gives node s a block with undefined contents. One that passes
// between workers cannot be on a stack.
func (t *frontStore) acquire(w *worker, s int32, rows, cols int) dense.Block {
	if stack := &w.stacks[t.parity(s)]; !t.joint[s] {
		top := len(*stack)
		*stack = (*stack)[:top+rows*cols]
		t.blocks[s] = (*stack)[top:]
	} else if cap(t.blocks[s]) < rows*cols {
		t.blocks[s] = make([]float64, rows*cols)
	}
	return dense.NewBlock(t.blocks[s], rows, cols)
}

func (t *frontStore) release(w *worker, s int32) {
	if stack := &w.stacks[t.parity(s)]; !t.joint[s] {
		*stack = (*stack)[:len(*stack)-len(t.blocks[s])]
	}
}
