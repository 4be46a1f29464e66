package job

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
)

const (
	benchmark = "id,height,fixed\nA,10,h\n"
	loop      = "from,to,dh,sigma_mm\nA,B,1.001,1\nB,C,2,1\nC,A,-3,1\n"
	// P lies at 60 east and 80 north of A; B is east of A, and C north.
	twoMarks   = "id,x,y,fixed\nA,1000,5000,en\nB,1100,5000,en\n"
	threeMarks = twoMarks + "C,1000,5200,en\n"
	toP        = "from,to,direction (deg),distance\nA,B,90,100.001\nA,P,36.869898,100\nB,A,270,\nB,P,333.434949,89.4427\n"
	toC        = "A,C,0,200\n"
)

func northFirst(marks string) string { return strings.Replace(marks, "x,y", "y,x", 1) }

// A guess is a job, and what must become of one finding.
type guess struct {
	name         string
	points, rows string
	flags        []string
	code         network.Code
	level        network.Level // of its most serious finding of that code
	says         string
}

const doubt, warning = network.DoubtLevel, network.WarningLevel

var guesses = []guess{
	{"axes that nothing shows", twoMarks, toP, nil, "axes-assumed", doubt, "x as east"},
	{"axes that control confirms", threeMarks, toP + toC, nil, "axes-assumed", warning, "confirms"},
	{"axes that control overturns", northFirst(threeMarks), toP + toC, nil, "axes-assumed", warning, "only if x is north"},
	{"axes that a rough point overturns", northFirst(twoMarks) + "P,1061,5079,\n", toP, nil, "axes-assumed", warning, "only if x is north"},
	{"axes behind a blunder", northFirst(threeMarks), toP + toC + "A,P,,190\nC,P,,134.164\nB,C,,223.607\n", []string{"--reject"}, "axes-assumed", warning, "only if x is north"},
	{"axes that distances do not feel", threeMarks, "from,to,distance\nA,P,100\nB,P,89.443\nC,P,134.164\n", nil, "axes-assumed", warning, "x as east"},
	{"a benchmark beside feet", benchmark, strings.Replace(loop, "dh", "dh (usft)", 1), nil, "unit-assumed", doubt, "others are in feet"},
	{"two benchmarks beside feet", benchmark + "C,13,h\n", strings.Replace(loop, "dh", "dh (usft)", 1), nil, "unit-assumed", warning, "fits only"},
	{"a title in feet", benchmark, "All values in feet\n" + loop, nil, "unit-assumed", doubt, "title"},
	{"a column of units", "id,height,fixed,einh\nA,10,h,ft\n", loop, nil, "ignored-column", doubt, "unit"},
	{"one foot throughout", "id,height (ft),fixed\nA,9000,h\n", strings.Replace(loop, "dh", "dh (ft)", 1), nil, "foot-assumed", warning, "international"},
	{"two feet near the origin", "id,height (ft),fixed\nA,10,h\n", strings.Replace(loop, "dh", "dh (usft)", 1), nil, "foot-assumed", warning, "no point moves"},
	{"two feet far from it", "id,height (ft),fixed\nA,9000,h\n", strings.Replace(loop, "dh", "dh (usft)", 1), nil, "foot-assumed", doubt, "international"},
	{"control in an unknown column", "id,height,art\nA,10,yes\nB,11,\nC,13,\n", loop, nil, "no-control", doubt, `"art"`},
	{"control in a class", "id,height,order\nA,10,II\nB,11,III\nC,13,III\n", loop, nil, "no-control", doubt, `"order"`},
	{"remarks in a free network", "id,height,remarks,where\nA,10,bolt,by the gate\nB,11,,on the wall\nC,13,bolt,under a lid\n", loop, nil, "no-control", warning, "free network"},
	{"a short list of heights", "id,height\nA,10\nC,13.1\n", loop, nil, "no-control", doubt, "only the points A, C"},
	{"control by another name", "id,height,fixed\nOAK,10,h\n", loop, nil, "no-control", doubt, "OAK"},
	{"more control", "id,height,fixed,ctrl\nA,10,h,\nC,13.1,,yes\n", loop, nil, "ignored-column", doubt, "more control"},
	{"names in a second column", "id,name,height,fixed\n1,A,10,h\n", loop, nil, "column-meaning", warning, `names under "name"`},
	{"sigmas in an unknown column", benchmark, "from,to,dh,mf\nA,B,1.001,0.5\nB,C,2,4\nC,A,-3,1\n", nil, "ignored-column", doubt, "weight"},
	{"numbered rows", benchmark, "lfd,from,to,dh\n1,A,B,1.001\n2,B,C,2\n3,C,A,-3\n", nil, "ignored-column", warning, "lfd"},
	{"a switch that moves nothing", benchmark, "from,to,dh,sigma_mm,sunny\nA,B,1.001,1,yes\nB,C,2,1,yes\nC,A,-3,1,yes\nA,B,1,1,no\n", nil, "ignored-column", warning, "no point moves"},
	{"a switch that moves a point", benchmark, "from,to,dh,sigma_mm,good\nA,B,1,1,yes\nB,C,2,1,yes\nC,A,-3,1,yes\nA,B,1.0023,1,no\n", nil, "ignored-column", doubt, "switch"},
	{"a rejected row", benchmark, "from,to,dh,sigma_mm,note\nA,B,1,1\nB,C,2,1\nC,A,-3,1\nA,B,1.0023,1,void\n", nil, "use-column", doubt, "row 5"},
	{"control in a title", "id,height\nA,\n", "Benchmark A = 10.000\n" + loop, nil, "no-control", doubt, "give point A a value"},
	{"control in a code", "id,height,code\nA,10,BM\nB,11,TP\nC,13.1,BM\n", loop, nil, "no-control", doubt, `"code"`},
	{"signs in a column", benchmark, "from,to,sign,dh\nA,B,-,1.001\nA,B,-,1.002\nB,C,+,2\n", nil, "ignored-column", doubt, "sign of the height"},
	{"a header with the other sense", benchmark, strings.Replace(loop, "dh", "dh (m; from less to)", 1), nil, "column-meaning", doubt, "from less to"},
	{"runs in miles", benchmark, "from,to,dh,length (mi)\nA,B,1.001,1\nB,A,-1,1\n", nil, "unit-assumed", doubt, "feet"},
	{"distances beside heights", "id,e,n,h,fixed\nA,1000,5000,10,yes\nB,1100,5000,11,yes\nP,1061,5079,12,\n",
		"from,to,distance,dh\nA,P,100.003,2\nB,P,89.443,1\n", nil, "column-meaning", doubt, "not adjusted"},
	{"the weather", strings.Replace(threeMarks, "x,y", "e,n", 1), "from,to,distance,temp\nA,P,100,12\nB,P,89.443,14\nC,P,134.164,13\n", nil, "ignored-column", warning, "temp"},
	{"a line that should close", benchmark, loop + "B,D,1,1\nD,c,1.2,1\n", nil, "similar-names", doubt, `"c" ends a line`},
	{"rough heights of the other sign", benchmark + "B,9,\nC,7,\n", loop, nil, "bad-approximations", doubt, "sign"},
	{"a mistyped benchmark", "id,height,fixed\nA,110,h\nB,11,\nC,13,\nD,12,\n", loop + "B,D,1,1\n", nil, "bad-approximations", doubt, "elsewhere"},
	{"a closing backsight that fails", strings.Replace(twoMarks, "x,y", "e,n", 1), "from,to,direction (deg),distance\nA,B,90,100\nA,P,36.87,100\nA,B,90.4,\n", nil, "direction-sets", doubt, "row 4"},
}

func (g guess) files() []string { return []string{"points.csv", g.points, "rows.csv", g.rows} }

func (g guess) finding(findings network.Findings) network.Finding {
	if i := slices.IndexFunc(findings, func(f network.Finding) bool { return f.Code == g.code }); i >= 0 {
		return findings[i]
	}
	return network.Finding{}
}

func TestGuessesAreSettledByEvidence(t *testing.T) {
	for _, g := range guesses {
		t.Run(g.name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			r := runJob(t, g.files(), g.flags...)
			if r == nil {
				t.Fatal("refused")
			}
			f, passed := g.finding(r.Findings), r.Verdict == adjustment.Passed || r.Verdict == adjustment.Cleaned
			if f.Level != g.level || !strings.Contains(f.Message, g.says) || passed != (g.level == warning) {
				t.Fatalf("%s, with the %s %v among\n%s", r.Verdict, f.Level, f, strings.Join(r.Warnings, "\n"))
			}
			if g.level == doubt {
				g.checkRemedies(t, f)
			}
		})
	}
}

// checkRemedies requires that each remedy, pasted as it stands, settles the doubt.
func (g guess) checkRemedies(t *testing.T, f network.Finding) {
	t.Helper()
	if len(f.Remedies) == 0 {
		t.Error("no remedy")
	}
	for _, remedy := range f.Remedies {
		flags := slices.Clone(g.flags)
		for _, s := range remedy.Settings {
			flags = append(flags, "--"+s.Name+"="+s.Value)
		}
		if r := runJob(t, g.files(), flags...); r == nil || g.finding(r.Findings).Level == doubt {
			t.Errorf("%v does not settle it: %v", remedy, r)
		}
	}
}

func TestEveryCommandWeighsItsGuesses(t *testing.T) {
	t.Chdir(t.TempDir())
	g := guess{points: northFirst(threeMarks), rows: toP + toC, code: "axes-assumed"}
	j, paths := newJob(t, g.files())
	inspection, err := j.Check(paths)
	if err != nil {
		t.Fatal(err)
	}
	j, _ = newJob(t, nil, "--methods=ls,huber")
	compared, err := j.Compare(paths)
	if err != nil {
		t.Fatal(err)
	}
	// The control comes a stage before the sights that show which way it lies.
	publish := func(*adjustment.Result) error { return nil }
	j, first := newJob(t, []string{"first.csv", strings.Replace(twoMarks, "x,y", "e,n", 1), "tie.csv", "from,to,distance\nA,B,100.002\n"})
	if _, err := j.AddStage("site.campaign", first, publish); err != nil {
		t.Fatal(err)
	}
	j, second := newJob(t, []string{"second.csv", "id,y,x,fixed\nC,1000,5200,en\n"})
	staged, err := j.AddStage("site.campaign", append(second, paths[1]), publish)
	if err != nil {
		t.Fatal(err)
	}
	for _, findings := range []network.Findings{inspection.Findings, compared[1].Findings, staged.Findings} {
		if f := g.finding(findings); !strings.Contains(f.Message, "only if x is north") {
			t.Errorf("got %v", findings)
		}
	}
}

func TestACampaignListsNoReadingSettingThatChangesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	j, paths := newJob(t, []string{"points.csv", benchmark, "rows.csv", "from,to,dh\nA,B,1\nB,A,-1.001\n"}, "--sigma-km=2")
	if _, err := j.AddStage("site.campaign", paths, func(*adjustment.Result) error { return nil }); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile("job.yaml", []byte("units: ft\nsigma-km: 2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("ADJUST_AXES", "ne")
	j, _ = newJob(t, nil, "--config=job.yaml")
	result, err := j.Run([]string{"site.campaign"})
	if err != nil {
		t.Fatal(err)
	}
	if listed := j.Report(result, "").Settings; len(listed) != 1 || listed[0].Name != "sigma-km" {
		t.Errorf("listed %v", listed)
	}
}

// A correction fits one reading of a value, which says nothing against the others.
func TestACorrectionNeitherSettlesADoubtNorUndoesItsSettling(t *testing.T) {
	t.Chdir(t.TempDir())
	slip := strings.Replace(loop, "1.001", "1.100", 1)
	r := runJob(t, []string{"points.csv", benchmark, "rows.csv", "All values in feet\n" + slip}, "--correct", "rows.csv:3:1.1m=1.001m")
	if r == nil || r.Verdict != adjustment.Doubtful {
		t.Errorf("with a title in feet: %+v", r.Findings)
	}
	// Only feet fit these runs, and so the report gives the slip in feet.
	files := []string{"points.csv", "id,height (usft),fixed\nA,10,h\nC,13,h\n", "rows.csv", slip + "A,C,3.001,1\n"}
	if r = runJob(t, files, "--correct", "rows.csv:2:1.1usft=1.001usft"); r == nil || r.Verdict != adjustment.Passed {
		t.Errorf("in feet: %+v", r)
	}
	if r = runJob(t, files, "--correct", "rows.csv:2:5usft=1.001usft"); r != nil {
		t.Error("a correction that fits no reading is passed over")
	}
}
