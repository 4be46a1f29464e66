package layout

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
)

const (
	pivots     = 24
	relaxLimit = 1200 // points, past which too few sweeps could be afforded to help
)

// schematic lays out each connected part so that distances on paper follow the
// number of lines between points, and sets the parts side by side.
func (l *Layout) schematic(ctx context.Context, g graph) error {
	clear(l.Places)
	steps := slices.Repeat([]int{-1}, len(l.Places))
	var parts []part
	for p := range steps {
		if steps[p] < 0 && len(g.neighbours(p)) > 0 {
			steps[p] = 0
			parts = append(parts, part{graph: g, points: g.reach([]int{p}, steps), steps: steps})
		}
	}
	slices.SortStableFunc(parts, func(a, b part) int { return len(b.points) - len(a.points) })
	budget := relaxLimit * relaxLimit
	for i := range parts {
		if err := ctx.Err(); err != nil {
			return err
		}
		parts[i].project()
		if pairs := len(parts[i].points) * len(parts[i].points); pairs <= budget {
			budget -= pairs
			parts[i].relax()
		}
	}
	l.shelve(parts)
	l.stretch()
	return nil
}

// A part is a connected piece of the network.
type part struct {
	graph
	points    []int
	positions []r2.Vec // parallel to points
	steps     []int    // scratch, by point of the whole network
}

// distances counts the lines from the part's k-th point to each of its points.
func (c *part) distances(k int) []float64 {
	for _, p := range c.points {
		c.steps[p] = -1
	}
	c.steps[c.points[k]] = 0
	c.reach([]int{c.points[k]}, c.steps)
	d := make([]float64, len(c.points))
	for i, p := range c.points {
		d[i] = float64(c.steps[p])
	}
	return d
}

// project is pivot MDS: classical scaling from the distances to a few points
// that lie far apart.
func (c *part) project() {
	n := len(c.points)
	k := min(pivots, n)
	squares, nearest, mean := mat.NewDense(k, n, nil), slices.Repeat([]float64{math.Inf(1)}, n), make([]float64, n)
	for j := range k {
		row := squares.RawRowView(j)
		for i, d := range c.distances(floats.MaxIdx(nearest)) {
			row[i], nearest[i] = d*d, min(nearest[i], d)
		}
		floats.AddConst(-floats.Sum(row)/float64(n), row)
		floats.AddScaled(mean, 1/float64(k), row)
	}
	for j := range k {
		floats.Sub(squares.RawRowView(j), mean)
	}
	var gram mat.SymDense
	gram.SymOuterK(1, squares)
	var eigen mat.EigenSym
	c.positions = make([]r2.Vec, n)
	if eigen.Factorize(&gram, true) {
		x, y := make([]float64, n), make([]float64, n)
		vectors := eigen.RawQ()
		for j := range k {
			floats.AddScaled(x, vectors.At(j, k-1), squares.RawRowView(j))
			floats.AddScaled(y, vectors.At(j, k-2), squares.RawRowView(j))
		}
		// Each axis now carries its eigenvalue, where it should carry the root.
		sx, sy := math.Sqrt(floats.Norm(x, 2))+1e-6, math.Sqrt(floats.Norm(y, 2))+1e-6
		for i := range c.positions {
			c.positions[i] = r2.Vec{X: x[i] / sx, Y: y[i] / sy}
		}
	}
	size := boxOf(c.positions).Size()
	scale := floats.Max(c.distances(n-1)) / max(math.Hypot(size.X, size.Y), 1e-9)
	for i := range c.positions {
		c.positions[i] = r2.Add(r2.Scale(scale, c.positions[i]), r2.Scale(0.15, spiral(i)))
	}
}

// A spring would have a point at some distance from another.
type spring struct {
	to             int
	length, weight float64
}

// springs ties each point to all others, or in a large part to its nearest and to
// some far apart, which then stand for the rest.
func (c *part) springs() [][]spring {
	const few = 40
	n := len(c.points)
	place, all := make(map[int]int, n), make([][]spring, n)
	for i, p := range c.points {
		place[p], c.steps[p] = i, -1
	}
	near, reach := few, make([]float64, n)
	if n <= 3*few {
		near = n
	}
	for i, p := range c.points {
		c.steps[p] = 0
		reached := c.reachSome([]int{p}, c.steps, near)
		for _, q := range reached[1:] {
			d := float64(c.steps[q])
			all[i], reach[i] = append(all[i], spring{place[q], d, 1 / (d * d)}), d
		}
		for _, q := range reached {
			c.steps[q] = -1
		}
	}
	nearest := slices.Repeat([]float64{math.Inf(1)}, n)
	for k := 0; k < few && near < n; k++ {
		pivot := floats.MaxIdx(nearest)
		for i, d := range c.distances(pivot) {
			if nearest[i] = min(nearest[i], d); d > reach[i] {
				all[i] = append(all[i], spring{pivot, d, float64(n) / (2 * few * d * d)})
			}
		}
	}
	return all
}

// relax is stress majorization, one point at a time.
func (c *part) relax() {
	springs := c.springs()
	for range min(300, 30000/len(c.points)) {
		for i, from := range c.positions {
			var x, y, total float64
			for _, s := range springs[i] {
				to := c.positions[s.to]
				dx, dy := from.X-to.X, from.Y-to.Y
				stretch := s.length / (math.Sqrt(dx*dx+dy*dy) + 1e-9)
				x, y, total = x+s.weight*(to.X+stretch*dx), y+s.weight*(to.Y+stretch*dy), total+s.weight
			}
			c.positions[i] = r2.Vec{X: x / total, Y: y / total}
		}
	}
}

// shelve sets the parts in rows, the largest first.
func (l *Layout) shelve(parts []part) {
	const gap = 2.0
	area := 0.0
	for _, c := range parts {
		size := boxOf(c.positions).Size()
		area += (size.X + gap) * (size.Y + gap)
	}
	var corner r2.Vec
	rowHeight := 0.0
	for _, c := range parts {
		box := boxOf(c.positions)
		if corner.X > 0 && corner.X+box.Size().X > 1.1*math.Sqrt(area) {
			corner, rowHeight = r2.Vec{Y: corner.Y - rowHeight - gap}, 0
		}
		for i, p := range c.points {
			l.Positions[p] = r2.Add(corner, r2.Sub(c.positions[i], r2.Vec{X: box.Min.X, Y: box.Max.Y}))
			l.Places[p] = Sketched
		}
		corner.X, rowHeight = corner.X+box.Size().X+gap, max(rowHeight, box.Size().Y)
	}
}

// stretch makes a flat layout taller, to use more of the page.
func (l *Layout) stretch() {
	const page, most = 0.85, 1.8 // height per width, and the stretch
	if size := l.Bounds().Size(); size.Y > 0 {
		factor := min(max(page*size.X/size.Y, 1), most)
		for p := range l.Positions {
			l.Positions[p].Y *= factor
		}
	}
}
