package campaign_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// secondFields returns a network that uses the fields that version 2 brought.
func secondFields() *network.Network {
	n := everyField()
	n.Frame = network.Frame{Projection: "EPSG:25832", Geoid: &network.GeoidGrid{
		Name: "de.gtx", West: 8, South: 49, LonStep: 2, LatStep: 3, Columns: 2, Heights: []float32{47, 47.5, 48, 48.5},
	}}
	n.Grid, n.Heading = "EPSG:25832", network.Heading{Title: "t", Client: "c", Project: "p", Surveyor: "s", Date: "d", Datum: "m"}
	for p := range n.Points {
		point := &n.Points[p]
		point.Coordinates[0], point.Coordinates[1], point.Description = point.Coordinates[0]+500000, point.Coordinates[1]+5500000, "pin "+point.ID
	}
	n.Points[1].Geoid, n.Points[1].Deflection = observations.Some(47.6), network.Deflection{North: 1e-5, East: -2e-5, Valid: true}
	n.Points[2].Ellipsoidal, n.Points[2].Coordinates[2] = true, 59.6
	n.Observations[6].Held = true
	n.Observations = append(n.Observations, network.Observation{Type: observations.GridAzimuth{}, To: 1, Value: 1.5708, Sigma: 1e-5})
	for axis, value := range []float64{-15.6, 98.8, 0.8} {
		n.Observations = append(n.Observations, network.Observation{Type: observations.Baseline{Axis: observations.Axis(axis)}, To: 1, Value: value, Sigma: 0.5})
	}
	n.Findings.Warnf("axes-assumed", "x is read as east").At(n.Points[0].Source).About(n, 1).Citing(2).Offer("if not", "axes=ne", "crs")
	n.Notes, n.Warnings = n.Findings.Sentences()
	return n
}

// The files of testdata/version2 stay for good too.
func TestVersion2FilesOpen(t *testing.T) {
	if _, n := load(t, "testdata/version2/fields.campaign"); !reflect.DeepEqual(n, secondFields()) {
		t.Errorf("got %+v", n)
	}
	// By Dikin's method: the paper's three steps, of which the first raises a doubt,
	// and a stage that accepts it, switches observation 1 off and releases P2.
	c, n := load(t, "testdata/version2/paper.campaign")
	third, err := c.Adjust(t.Context(), 3, adjustment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	sameResult(t, third, batch(t, simulate.PaperTrilateration(), adjustment.Options{Method: adjustment.Dikin}))
	if len(third.Network.Findings.Of(network.DoubtLevel)) != 1 || len(n.Findings.Of(network.DoubtLevel)) != 0 || !n.Observations[0].Unused || n.Points[1].Fixed != 0 {
		t.Errorf("%v\n%+v", third.Findings, n)
	}
	if s := c.Stages()[2]; s.Name != "Wednesday" || !s.Steps.Resumed || s.Steps.Count == 0 || !s.Moved.Valid || s.Test.Passed || !slices.Equal(s.Excused, []int{0}) {
		t.Errorf("%+v", s)
	}
}

// This file has a stage for each outcome that the others lack.
func TestVersion2KeepsHowEachStageCameOut(t *testing.T) {
	c, n := load(t, "testdata/version2/outcomes.campaign")
	stages := c.Stages()
	if s := stages[1]; s.Name != "after a bad day" || !s.Test.Alone || s.Test.Passed || s.Test.DOF != 42 || math.Abs(s.Test.Statistic-3.957) > 1e-3 {
		t.Errorf("%+v, %+v", s, s.Test)
	}
	if s := stages[2]; s.Name != "an island" || !slices.Equal(s.Waiting, []int{16, 17}) || s.Test != nil {
		t.Errorf("%+v", s)
	}
	if s := stages[4]; s.Name != "on" || !slices.Equal(s.NewSuspects, []int{39}) || s.Added != 0 {
		t.Errorf("%+v", s)
	}
	if n.Observations[0].Unused || !n.Observations[1].Unused {
		t.Errorf("%+v", n.Observations[:2])
	}
	r, err := c.Adjust(t.Context(), 5, adjustment.Options{})
	if err != nil {
		t.Fatal(err)
	}
	sameResult(t, r, batch(t, n, adjustment.Options{DropUnsolvable: true}))
}

// rewritten returns a copy of a campaign file, changed and given a true checksum.
func rewritten(t *testing.T, path string, change func(body []byte) []byte) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	head, body, _ := bytes.Cut(data, []byte("\n"))
	body, path = change(body), filepath.Join(t.TempDir(), "copy.campaign")
	head = regexp.MustCompile(`[0-9a-f]{64}`).ReplaceAll(head, fmt.Appendf(nil, "%x", sha256.Sum256(body)))
	if err := os.WriteFile(path, slices.Concat(head, []byte("\n"), body), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// If the stored file fails this, its snapshots hold figures that the program would
// no longer compute, and the constant reckoning must be raised.
func TestSnapshotsChangeNoResult(t *testing.T) {
	fresh, o := filepath.Join(t.TempDir(), "site.campaign"), adjustment.Options{Method: adjustment.Dikin}
	for k := 1; k <= 3; k++ {
		addToFile(t, fresh, campaign.Step{Network: groups(simulate.PaperTrilateration(), k, k)}, o)
	}
	replace := func(pattern, with string) func([]byte) []byte {
		return func(body []byte) []byte { return regexp.MustCompile(pattern).ReplaceAll(body, []byte(with)) }
	}
	for _, path := range []string{fresh, "testdata/version2/paper.campaign"} {
		third := func(change func([]byte) []byte) []adjustment.Stage {
			c, _ := load(t, rewritten(t, path, change))
			r, err := c.Adjust(t.Context(), 3, o)
			if err != nil {
				t.Fatal(err)
			}
			return r.Stages
		}
		want := third(replace(`\{"snapshot":.*\n`, ""))
		for name, change := range map[string]func([]byte) []byte{
			"kept": slices.Clone[[]byte], "garbled": replace(`"(handover|detail)":"....`, `"$1":"AAAA`), "cut": replace(`"handover":".*`, ""),
			"misnumbered": replace(`"snapshot":2,"made_by":2`, `"snapshot":9,"made_by":2`),
		} {
			for k, got := range third(change) {
				if want := want[k]; math.Abs(got.Objective-want.Objective) > 1e-6 || len(got.Shifts) != len(want.Shifts) ||
					k > 0 && (math.Abs(got.Test.Statistic-want.Test.Statistic) > 1e-6 || math.Abs(got.Shifts[0].Delta[0]-want.Shifts[0].Delta[0]) > 1e-6) {
					t.Errorf("%s, %s: got %+v\nwant %+v", path, name, got, want)
				}
			}
		}
	}
}

func TestAVersion1FileTakesAStageAndKeepsAllThatItHad(t *testing.T) {
	path := rewritten(t, "testdata/version1/paper.campaign", slices.Clone)
	old, before := load(t, path)
	r := addToFile(t, path, campaign.Step{On: []int{1}}, adjustment.Options{})
	sameResult(t, r, batch(t, simulate.PaperTrilateration(), adjustment.Options{Method: adjustment.Huber}))
	if err := campaign.Edit(t.Context(), path, (*campaign.Campaign).Undo); err != nil {
		t.Fatal(err)
	}
	if c, after := load(t, path); !reflect.DeepEqual(after, before) || !reflect.DeepEqual(c.Stages(), old.Stages()) || !reflect.DeepEqual(c.Settings(4), old.Settings(4)) {
		t.Errorf("got %+v", after)
	}
}
