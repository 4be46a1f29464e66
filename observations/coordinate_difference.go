package observations

// CoordinateDifference is one component of a vector, such as a GNSS baseline:
// To less From along an axis of the network's own grid.
type CoordinateDifference struct{ Axis Axis }

// Traits implements [Type].
func (c CoordinateDifference) Traits() Traits {
	return Traits{Name: [...]string{"d_east", "d_north", "d_height"}[c.Axis],
		Marks: 2, Axes: c.Axis.Axes(), Linear: true, Reversal: Negated}
}

// Evaluate implements [Type].
func (c CoordinateDifference) Evaluate(g *Geometry) (float64, Gradient) {
	var byTo Vector
	byTo[c.Axis] = 1
	return g.To[c.Axis] - g.From[c.Axis], along(byTo)
}

// Clue implements [Type].
func (c CoordinateDifference) Clue(value float64) Clue {
	var clue Clue
	clue.Offset[c.Axis] = Some(value)
	return clue
}
