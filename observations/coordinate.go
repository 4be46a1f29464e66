package observations

// Coordinate is an observed coordinate of From: a GNSS fix, or weighted control.
type Coordinate struct{ Axis Axis }

// Traits implements [Type].
func (c Coordinate) Traits() Traits {
	return Traits{Name: c.Axis.String(), Marks: 1, Axes: c.Axis.Axes(), Linear: true}
}

// Evaluate implements [Type].
func (c Coordinate) Evaluate(g *Geometry) (float64, Gradient) {
	var gradient Gradient
	gradient.From[c.Axis] = 1
	return g.From[c.Axis], gradient
}

// Clue implements [Type].
func (c Coordinate) Clue(value float64) Clue {
	var clue Clue
	clue.Position[c.Axis] = Some(value)
	return clue
}
