package observations

// Distance is the horizontal ground distance between two marks.
type Distance struct{}

// Traits implements [Type].
func (Distance) Traits() Traits {
	return Traits{Name: "distance", Marks: 2, Axes: Plane, Positive: true, Reversal: Same}
}

// Evaluate implements [Type].
func (Distance) Evaluate(g *Geometry) (float64, Gradient) {
	length, byTo := g.groundLength()
	return length, along(byTo)
}

// Clue implements [Type].
func (Distance) Clue(value float64) Clue {
	return Clue{Length: Some(value)}
}
