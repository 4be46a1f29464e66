package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/network"
)

// A Block is a group of rows whose observations are correlated. The system's
// rows are Whitening times the plain, unweighted ones.
type Block struct {
	Rows      []int
	Whitening *mat.Dense
}

type block struct {
	rows       []int
	covariance *mat.Dense
	whitening  *mat.Dense
	left       []int // the members that whitening leaves aside
}

// Blocks returns the groups of correlated rows. The caller must not change them.
func (m *Model) Blocks() []Block {
	blocks := make([]Block, len(m.blocks))
	for i, b := range m.blocks {
		blocks[i] = Block{b.rows, b.whitening}
	}
	return blocks
}

// findBlocks splits the network's blocks into their smallest independent parts,
// so that a diagonal or block-diagonal covariance costs no fill.
func (m *Model) findBlocks() error {
	var faults network.Faults
	for _, given := range m.net.Blocks {
		for _, members := range m.correlatedParts(given) {
			b := block{covariance: mat.NewDense(len(members), len(members), nil)}
			for i, from := range members {
				row, _ := slices.BinarySearch(m.rows, given.Observations[from])
				b.rows = append(b.rows, row)
				for j, to := range members {
					b.covariance.Set(i, j, given.Covariance[from*len(given.Observations)+to])
				}
			}
			if !b.whiten(nil) {
				faults = append(faults, network.Fault{
					Kind: network.BadInput, Source: m.net.Observations[m.rows[b.rows[0]]].Source,
					Cause: "the covariance matrix is not positive definite", Cure: "check its entries and their order",
				})
			}
			m.blocks = append(m.blocks, b)
		}
	}
	if faults != nil {
		return faults
	}
	if len(m.blocks) > 0 {
		m.inBlock = make([]bool, len(m.rows))
	}
	for _, b := range m.blocks {
		for _, row := range b.rows {
			m.inBlock[row] = true
		}
	}
	return nil
}

// correlatedParts returns the groups of two or more members in use that
// nonzero covariances join, as positions in the block.
func (m *Model) correlatedParts(b network.Block) [][]int {
	size := len(b.Observations)
	done := make([]bool, size)
	for i, o := range b.Observations {
		done[i] = m.net.Observations[o].Unused
	}
	var parts [][]int
	for first := range size {
		if done[first] {
			continue
		}
		done[first] = true
		part := []int{first}
		for next := 0; next < len(part); next++ {
			for j, c := range b.Covariance[part[next]*size:][:size] {
				if c != 0 && !done[j] {
					done[j], part = true, append(part, j)
				}
			}
		}
		if len(part) > 1 {
			slices.Sort(part)
			parts = append(parts, part)
		}
	}
	return parts
}

// SetAside prepares the system for a solution that gives the marked rows no
// weight; nil marks none. The other rows of a block are then whitened as if the
// marked ones had never been observed, and each marked one given the others.
func (m *Model) SetAside(aside []bool) {
	for i := range m.blocks {
		m.blocks[i].whiten(aside)
	}
}

// whiten computes the inverse Cholesky factor of the kept members' covariance,
// and reports whether that covariance is positive definite.
func (b *block) whiten(aside []bool) bool {
	var kept, left []int
	for i, row := range b.rows {
		if aside != nil && aside[row] {
			left = append(left, i)
		} else {
			kept = append(kept, i)
		}
	}
	if b.whitening != nil && slices.Equal(left, b.left) {
		return true
	}
	b.whitening, b.left = mat.NewDense(len(b.rows), len(b.rows), nil), left
	for k, i := range kept {
		if !b.whitenGiven(i, kept[:k]) {
			return false
		}
	}
	for _, i := range left {
		if !b.whitenGiven(i, kept) {
			return false
		}
	}
	return true
}

// whitenGiven is one step of Gram-Schmidt: it makes member i independent of
// the members already whitened, and of unit variance.
func (b *block) whitenGiven(i int, earlier []int) bool {
	row := b.whitening.RawRowView(i)
	row[i] = 1
	variance := b.covariance.At(i, i)
	for _, j := range earlier {
		other := b.whitening.RawRowView(j)[:j+1]
		if shared := floats.Dot(other, b.covariance.RawRowView(i)[:j+1]); shared != 0 {
			floats.AddScaled(row[:j+1], -shared, other)
			variance -= shared * shared
		}
	}
	if !(variance > 1e-12*b.covariance.At(i, i)) {
		return false
	}
	floats.Scale(1/math.Sqrt(variance), row)
	for k, t := range row {
		// Entries die away along a band, and the denormal ones are very slow.
		if math.Abs(t) < 1e-30*row[i] {
			row[k] = 0
		}
	}
	return true
}

func (m *Model) fillBlock(b *block) {
	for _, row := range b.rows {
		_, values := m.a.Row(row)
		clear(values)
		m.y[row] = 0
	}
	columns, _ := m.a.Row(b.rows[0])
	var e equation
	for j, member := range b.rows {
		m.evaluate(&e, &m.net.Observations[m.rows[member]])
		for i, row := range b.rows {
			m.y[row] += b.whitening.At(i, j) * e.misclosure
		}
		for t, p := range e.parameters[:e.terms] {
			k, found := slices.BinarySearch(columns, m.column[p])
			if !found {
				continue
			}
			for i, row := range b.rows {
				_, values := m.a.Row(row)
				values[k] += b.whitening.At(i, j) * e.derivatives[t]
			}
		}
	}
}
