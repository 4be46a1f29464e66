package view

import (
	"fmt"

	"github.com/netadjust/netadjust/adjustment"
)

// InspectionHeadline says whether the network can be adjusted.
func InspectionHeadline(in *adjustment.Inspection) string {
	switch {
	case len(in.Faults) > 0:
		return fmt.Sprintf("NOT READY: %s must be mended before the network can be adjusted.", Counted(len(in.Faults), "fault"))
	case len(failures(in.Closures)) > 0:
		return "READY, but expect blunders: " + closureReason(in.Closures)
	case in.Summary.DOF == 0:
		return "READY, but there is no redundancy, so a blunder would not show."
	}
	return "READY: the network can be adjusted. " + closureReason(in.Closures)
}

// InspectionFigures lists what was read.
func (s *Survey) InspectionFigures(in *adjustment.Inspection) []Fact {
	facts := []Fact{{"Points", Grouped(len(s.Net.Points))}, {"Observations", s.Inventory()}}
	if in.Summary.Unused > 0 {
		facts[1].Value += "; " + Grouped(in.Summary.Unused) + " unused"
	}
	if len(in.Faults) == 0 {
		facts = append(facts, Fact{"Redundancy", redundancy(in.Summary)})
	}
	return Stated(append(facts, Fact{"Datum", s.datum(in.Summary)}, Fact{"Grid", s.grid(in.Summary)}))
}
