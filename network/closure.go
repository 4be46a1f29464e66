package network

import "github.com/netadjust/netadjust/observations"

// A ClosureKind says what a [Closure] compares. Its text appears in JSON.
type ClosureKind string

// The kinds of closure.
const (
	ForwardBack ClosureKind = "forward_back" // a section measured from both ends
	Repeat      ClosureKind = "repeat"       // a section measured again from the same end
	Loop        ClosureKind = "loop"         // a ring of sections
	Line        ClosureKind = "line"         // a chain of sections between two fixed marks
)

// A Closure is a check on the raw observations, with no adjustment in it.
type Closure struct {
	Kind         ClosureKind
	Type         observations.Type
	Route        []int                 // indexes into Network.Points; a loop ends where it began
	Observations []int                 // indexes into Network.Observations
	Length       observations.Optional // of the route, one way; absent if a run has none
	Misclosure   float64
	Limit        float64
	ByTolerance  bool // the limit is K·√km rather than a multiple of the sigma
	Passed       bool
}

// A CommonRun is an observation that failing closures share, and so the first
// one to look at.
type CommonRun struct {
	Observation int // indexes Network.Observations
	Failed      int // closures through it that fail
	Passed      int // closures through it that pass
}

// Closures are all the checks of a network.
type Closures struct {
	Checks []Closure
	Common []CommonRun // the most likely culprit first
}
