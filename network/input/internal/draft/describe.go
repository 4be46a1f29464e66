package draft

// Describe gives a point a description, unless it has one. One from a list of
// points, by way of Define, replaces it.
func (d *Draft) Describe(point int, text string) {
	if text != "" && point != Unattached && d.Net.Points[point].Description == "" {
		d.Net.Points[point].Description = text
	}
}
