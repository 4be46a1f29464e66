package plan

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// A room keeps track of the free space on a sheet, in cells of one point.
type room struct {
	width, height int
	cells         []uint8
}

const (
	crossed  uint8 = 1 << iota // by a line, which a label had better avoid
	marked                     // by a point's symbol, which only an urgent label may cover
	lettered                   // by text, which nothing may
)

func newRoom(size r2.Vec) *room {
	width, height := int(size.X)+1, int(size.Y)+1
	return &room{width, height, make([]uint8, width*height)}
}

// rows yields the cells that the box touches, a row at a time.
func (r *room) rows(box r2.Box) func(yield func([]uint8) bool) {
	return func(yield func([]uint8) bool) {
		left, right := max(int(box.Min.X), 0), min(int(box.Max.X)+1, r.width)
		for y := max(int(box.Min.Y), 0); y <= min(int(box.Max.Y), r.height-1) && left < right; y++ {
			if !yield(r.cells[y*r.width+left : y*r.width+right]) {
				return
			}
		}
	}
}

func (r *room) take(box r2.Box, mark uint8) {
	for row := range r.rows(box) {
		for x := range row {
			row[x] |= mark
		}
	}
}

func (r *room) cross(from, to r2.Vec) {
	steps := math.Ceil(r2.Norm(r2.Sub(to, from))) + 1
	for step := range int(steps) {
		at := r2.Add(from, r2.Scale(float64(step)/steps, r2.Sub(to, from)))
		if x, y := int(at.X), int(at.Y); x >= 0 && x < r.width && y >= 0 && y < r.height {
			r.cells[y*r.width+x] |= crossed
		}
	}
}

// cost counts the crossed cells in a box. The box is free if none of its cells
// bears one of the barring marks.
func (r *room) cost(box r2.Box, barring uint8) (cost int, free bool) {
	for row := range r.rows(box) {
		for _, cell := range row {
			if cell&barring != 0 {
				return 0, false
			}
			cost += int(cell & crossed)
		}
	}
	return cost, true
}
