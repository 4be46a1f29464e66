package observations

// An Axis indexes a [Vector].
type Axis uint8

// The three axes.
const (
	East Axis = iota
	North
	Height
)

// String returns "east", "north" or "height".
func (a Axis) String() string { return [...]string{"east", "north", "height"}[a] }

// Axes returns the set that holds this axis alone.
func (a Axis) Axes() Axes { return 1 << a }

// A Vector holds east, north and height, in metres.
type Vector [3]float64

// Axes is a set of axes, combined with the bit operators.
type Axes uint8

// The usual sets of axes.
const (
	Plane    Axes = 1<<East | 1<<North
	Vertical Axes = 1 << Height
	Space         = Plane | Vertical
)

// Has reports whether the set holds the axis.
func (s Axes) Has(a Axis) bool { return s&a.Axes() != 0 }

// String spells the set as the fixed column does: "h", "en", "enh".
func (s Axes) String() string {
	return [...]string{"", "e", "n", "en", "h", "eh", "nh", "enh"}[s&Space]
}
