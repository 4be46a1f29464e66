package campaign_test

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// today returns a day whose rows come from a file that always has the same name.
func today(content string, rows ...network.Observation) campaign.Step {
	step := day(rows...)
	step.Network.Inputs = []network.Input{{Name: "today.csv", SHA256: content}}
	for i := range rows {
		rows[i].Source = network.Source{File: "today.csv", Row: i + 2}
	}
	return step
}

func TestAPlaceThatTwoStagesHaveSwitchesNothingOff(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, today("1", run(0, 1, 1), run(1, 0, -1.001)), adjustment.Options{})
	add(t, &c, today("2", run(0, 1, 1.02), run(1, 0, -1.0005), run(0, 1, 1.03)), adjustment.Options{})
	o := adjustment.Options{Off: []string{"today.csv:2"}}
	_, adding := c.Add(t.Context(), campaign.Step{}, o)
	_, running := c.Adjust(t.Context(), 2, o)
	for _, err := range []error{adding, running} {
		if err == nil || !strings.Contains(err.Error(), "1 in stage 1, 3 in stage 2") {
			t.Error(err)
		}
	}
	if r := add(t, &c, campaign.Step{}, adjustment.Options{Off: []string{"today.csv:4"}}); r.Summary.Unused != 1 {
		t.Errorf("%+v", r.Summary)
	}
}

func TestAFileIsRefusedTwiceThoughItIsReadAnotherWay(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, today("1", run(0, 1, 1), run(1, 0, -1.001)), adjustment.Options{})
	if _, err := c.Add(t.Context(), today("1", run(0, 2, 1), run(2, 0, -1.001)), adjustment.Options{}); !errors.Is(err, campaign.ErrRepeated) {
		t.Error(err)
	}
}

func TestAnObservationThatIsSwitchedOnInVainIsNamed(t *testing.T) {
	var c campaign.Campaign
	add(t, &c, control("A", 10), adjustment.Options{})
	add(t, &c, day(run(0, 1, 1), run(1, 2, 1), run(2, 3, 1)), adjustment.Options{})
	add(t, &c, campaign.Step{Off: []int{2, 3}}, adjustment.Options{})
	r := add(t, &c, campaign.Step{On: []int{3}}, adjustment.Options{})
	if !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "observation 3 is switched on, but stays out") }) {
		t.Error(r.Warnings)
	}
}
