package input

import (
	"context"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input/internal/draft"
	"github.com/netadjust/netadjust/network/input/internal/notation"
	"github.com/netadjust/netadjust/network/input/internal/tabular"
	"github.com/netadjust/netadjust/observations"
)

// ReadPlan is [Read] for a survey that is yet to be made. It takes the rows of
// tables and maps that have no value as [network.Planned]. The types, as in
// "direction,distance", are those of the rows that name none.
func ReadPlan(ctx context.Context, paths []string, options Options, types string) (*network.Network, error) {
	r, err := newReader(ctx, options, draft.DefaultLimits)
	if err != nil {
		return nil, err
	}
	r.settings.Planning, r.settings.PlannedTypes = true, types
	r.begin(draft.DefaultLimits)
	n, err := r.readAll(paths, load)
	// With no angle read, only the settings can say in which unit they will be.
	if unit, ok := map[notation.Unit]network.AngleUnit{notation.DMS: network.DMS, notation.Gon: network.Gon}[r.settings.AngleUnits]; ok && err == nil {
		n.Units.Angle = unit
	}
	return n, err
}

// ParseTypes returns the types that a text such as "direction,distance" names. Its
// error is a [network.Faults].
func ParseTypes(text string) ([]observations.Type, error) {
	types, unknown := tabular.TypesOf(text)
	if c := (&checker{}); unknown != "" {
		c.failf("type", "%q is not a type of observation, such as dh, distance, direction or vector", unknown)
		return nil, c.faults
	}
	return types, nil
}

// Weigh gives planned observations that come from no file the sigma models that
// the rows of a file would get, and says which. The options must be valid.
func (o Options) Weigh(ctx context.Context, planned []network.Observation) network.Findings {
	c, _ := configure(o)
	return draft.New(ctx, c.settings, draft.DefaultLimits).Weigh(planned)
}
