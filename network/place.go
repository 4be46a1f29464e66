package network

import (
	"context"

	"github.com/netadjust/netadjust/observations"
)

// A Placement holds approximate coordinates for a network.
type Placement struct {
	Coordinates []observations.Vector // by point; given coordinates are as they were
	Found       []observations.Axes   // by point: the coordinates that were computed
	Faults      Faults                // points that could not be placed; their coordinates mean nothing
	Notes       []string
	Warnings    []string
}

// Place finds a value for every observed coordinate that has none.
func (n *Network) Place(ctx context.Context) (*Placement, error) {
	p := &Placement{Coordinates: make([]observations.Vector, len(n.Points)), Found: make([]observations.Axes, len(n.Points))}
	var missing []int
	for i, axes := range n.ObservedAxes() {
		p.Coordinates[i] = n.Points[i].Coordinates
		if p.Found[i] = axes &^ n.Points[i].Given; p.Found[i]&observations.Plane != 0 {
			missing = append(missing, i)
		}
	}
	if missing != nil {
		p.Faults = Faults{{Kind: Unplaced, Cause: "no approximate coordinates for " + n.Names(missing), Points: missing, Axes: observations.Plane}}
	}
	return p, ctx.Err()
}
