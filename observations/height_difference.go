package observations

// HeightDifference is a leveled run: the height of To less that of From.
type HeightDifference struct{}

// Traits implements [Type].
func (HeightDifference) Traits() Traits {
	return Traits{Name: "dh", Marks: 2, Axes: Vertical, Linear: true, Reversal: Negated}
}

// Evaluate implements [Type].
func (HeightDifference) Evaluate(g *Geometry) (float64, Gradient) {
	return g.To[Height] - g.From[Height], along(Vector{Height: 1})
}

// Clue implements [Type].
func (HeightDifference) Clue(value float64) Clue {
	return Clue{Offset: [3]Optional{Height: Some(value)}}
}
