package linearize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/netadjust/netadjust/internal/dense"
	"github.com/netadjust/netadjust/internal/parallel"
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
	var left []int
	for i, row := range b.rows {
		if aside != nil && aside[row] {
			left = append(left, i)
		}
	}
	if b.whitening != nil && slices.Equal(left, b.left) {
		return true
	}
	// A member that is left aside stands in as one of unit variance, tied to none.
	size, engine := len(b.rows), dense.Engine{Workers: parallel.Workers()}
	lower, upper := dense.NewBlock(slices.Clone(b.covariance.RawMatrix().Data), size, size), dense.NewBlock(make([]float64, size*size), size, size)
	for _, i := range left {
		for j := range size {
			lower.Col(i)[j], lower.Col(j)[i] = 0, 0
		}
		lower.Col(i)[i] = 1
	}
	b.whitening, b.left = mat.NewDense(size, size, lower.Data), left
	if !engine.Definite(lower, leastVariance) {
		return false
	}
	lower.TransposeTo(upper)
	clear(lower.Data)
	for i := range size {
		b.whitening.Set(i, i, 1)
	}
	engine.SolveRight(lower, upper)
	return !slices.ContainsFunc(left, func(i int) bool { return !b.whitenGivenKept(i) })
}

// leastVariance is the share of a member's variance that the others must leave unexplained.
const leastVariance = 1e-12

// whitenGivenKept is one step of Gram-Schmidt: it makes member i independent of
// the members kept, and of unit variance.
func (b *block) whitenGivenKept(i int) bool {
	row, variance := b.whitening.RawRowView(i), b.covariance.At(i, i)
	for j := range b.rows {
		if _, left := slices.BinarySearch(b.left, j); !left {
			other := b.whitening.RawRowView(j)[:j+1]
			shared := floats.Dot(other, b.covariance.RawRowView(i)[:j+1])
			floats.AddScaled(row[:j+1], -shared, other)
			variance -= shared * shared
		}
	}
	floats.Scale(1/math.Sqrt(variance), row)
	return variance > leastVariance*b.covariance.At(i, i)
}

// A term is an entry of a member's plain row, by its place among the block's columns.
type term struct {
	member, place int
	value         float64
}

// fillBlock uses terms and misclosures as scratch space, and returns them for the next.
func (m *Model) fillBlock(b *block, terms []term, misclosures []float64) ([]term, []float64) {
	columns, _ := m.a.Row(b.rows[0])
	terms, misclosures = terms[:0], misclosures[:0]
	var e equation
	for j, member := range b.rows {
		m.evaluate(&e, &m.net.Observations[m.rows[member]])
		misclosures = append(misclosures, e.misclosure)
		for t, p := range e.parameters[:e.terms] {
			if k, found := slices.BinarySearch(columns, m.column[p]); found {
				terms = append(terms, term{j, k, e.derivatives[t]})
			}
		}
	}
	for i, row := range b.rows {
		_, values := m.a.Row(row)
		shares := b.whitening.RawRowView(i)
		clear(values)
		for _, t := range terms {
			values[t.place] += shares[t.member] * t.value
		}
		m.y[row] = floats.Dot(shares, misclosures)
	}
	return terms, misclosures
}
