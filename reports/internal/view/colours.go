package view

// Colours, as RRGGBB, from the palette of Okabe and Ito, which readers with any
// common kind of colour blindness can tell apart.
const (
	Blue      = "0072B2"
	Sky       = "56B4E9"
	Orange    = "E69F00"
	Vermilion = "D55E00"
	Green     = "009E73"
	Purple    = "CC79A7"
	Grey      = "8C8C8C"
	Ink       = "1A1A1A"
)

// SeriesColours tell the curves of a plot apart.
var SeriesColours = [...]string{Vermilion, Blue, Green, Orange, Purple, Sky, Ink, Grey}
