package input_test

import (
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

const colorado = "EPSG:2232" // in US survey feet

func TestReportsKeepTheirUnits(t *testing.T) {
	const local = `{"crs":{"properties":{"name":"LOCAL_CS[\"Local plane\",UNIT[\"metre\",1]]"}},`
	properties := `{"netadjust":{},` + collection(feature("Point", "[-105,39.6]", `"id":"A","east":957000,"north":501000,"height":1600`))[1:]
	for _, options := range []input.Options{{Units: "ft"}, {Units: "usft"}, {Units: "mm"}} {
		try(t, []trial{
			{name: "properties", options: options, files: files(properties), want: "A e=957000 n=501000 h=1600"},
			{name: "saved again by a GIS", options: options, files: files(local + collection(feature("Point", "[1000,2000,30]", `"id":"A"`))[1:]), want: "A e=1000 n=2000 h=30"},
			{name: "workbook", options: options, want: "A h=3048", files: files(book(func(f *excelize.File) {
				must(f.SetDocProps(&excelize.DocProperties{Creator: "netadjust", Category: "report"}))
			}, sheet{"Points", [][]any{{"Point", "Height (ft)"}, {"A", 10000}}}))},
			{name: "observations", options: options, want: "dh A>B 3.048", files: files("Type,From,To,Observed (ft),MDB shift (ft)\ndh,A,B,10,0.01\n")},
			{name: "table", options: options, want: "A h=3048", files: files("Point,Height (ft),Fixed,\"SD height, 1 sigma a priori (ft)\",Status\nA,10000,,0.01,adjusted\n")},
		})
	}
	try(t, []trial{{name: "on a grid", options: input.Options{CRS: colorado}, files: files(properties), want: "A e=957000 n=501000 h=1600"}})
}

func TestImpliedFeet(t *testing.T) {
	campaign := func(unit network.LengthUnit, grid string) *network.Network {
		return &network.Network{Units: network.Units{Length: unit}, Frame: network.Frame{Projection: grid}}
	}
	run := files("from,to,dh,length,sigma_mm\nA,B,39.37,0.4,1\n")
	const point, inSurveyFeet = "id,east (ft),north (ft)\nA,3149600,1574800\n", "A e=960000 n=480000"
	try(t, []trial{
		{name: "campaign", options: input.Options{Earlier: campaign(network.SurveyFoot, colorado)}, files: run, want: "dh A>B 12±1 over 400", warns: "the campaign is in usft, and so are the lengths with no unit in a.txt"},
		{name: "local campaign", options: input.Options{Earlier: campaign(network.Foot, "")}, files: run, want: "dh A>B 11.999976±1 over 400", warns: "the campaign is in international ft"},
		{name: "overruled", options: input.Options{Earlier: campaign(network.Foot, ""), Units: "m"}, files: run, want: "dh A>B 39.37±1 over 0.4", warns: "-"},
		{name: "named", options: input.Options{Earlier: campaign(network.Foot, "")}, files: files("from,to,dh_m,sigma_mm\nA,B,1,1\n"), want: "dh A>B 1±1", warns: "-"},
		{name: "campaign in metres", options: input.Options{Earlier: campaign(network.Metre, colorado)}, files: run, want: "dh A>B 39.37±1 over 400", warns: "though EPSG:2232 is defined in usft"},
		{name: "ft on the grid", options: input.Options{CRS: colorado}, files: files(point), want: inSurveyFeet, warns: "ft is read as the US survey foot"},
		{name: "ft beside metres", options: input.Options{CRS: colorado, Units: "m"}, files: files(point), want: inSurveyFeet, warns: "ft is read as the US survey foot"},
		{name: "confirmed", options: input.Options{CRS: colorado, Units: "usft"}, files: files(point), want: inSurveyFeet, warns: "-"},
		{name: "the other foot", options: input.Options{CRS: colorado, Units: "ft"}, files: files(point), want: "A e=959998.08 n=479999.04", warns: "defined in usft, but lengths are read in international feet"},
	})
}

func TestMissingHeightsOfSights(t *testing.T) {
	const head, one = "from,to,slope_distance,sigma_mm,hi", "slope_distance A>B 50±2 hi 1.5"
	trials := []trial{
		{name: "blank", files: files(head + ",ht\nA,B,50,2,1.5,\nA,C,60,2,1.5,2\n"), want: one + "; slope_distance A>C 60±2 hi 1.5 ht 2", warns: "target height is empty in row 2,"},
		{name: "blank at a new station", files: files(head + ",ht\nA,B,50,2,1.5,0\nB,C,60,2,,0\n"), want: one + "; slope_distance B>C 60±2", warns: "instrument height is empty in row 3,"},
		{name: "zero", files: files(head + ",ht\nA,B,50,2,1.5,0.000\n"), want: one, warns: "-"},
		{name: "unknown word", files: files(head + ",stick\nA,B,50,2,1.5,2\n"), want: one, warns: `if they are in the column "stick", head it target_height`},
		{name: "a leveler's rod", files: files("from,to,dh,rod\nA,B,1,left\n"), want: "dh A>B 1", warns: `ignored the column "rod"`},
	}
	for _, word := range []string{"rod", "Rod height", "Pole (m)", "prism height", "HR", "HT", "Rod Ht."} {
		trials = append(trials, trial{name: word, files: files(head + "," + word + "\nA,B,50,2,1.5,2\n"), want: one + " ht 2", warns: "-"})
	}
	try(t, trials)
}

func TestPointsNamedLikeTotals(t *testing.T) {
	const head = "from,to,dh\n"
	try(t, []trial{
		{name: "either end", files: files(head + "A,B,1\nB,Total,2\nSUM,A,3\n"), want: "dh A>B 1; dh B>Total 2; dh SUM>A 3", warns: "read as data"},
		{name: "known later", files: files(head+"Mean,C,3\nA,B,1\n", "id,height\nC,5\n"), want: "C h=5; dh Mean>C 3; dh A>B 1", warns: "read as data"},
		{name: "true totals", files: files(head + "A,B,1\nTotal,runs,1\n"), want: "dh A>B 1", warns: "skipped as totals: row 3"},
		{name: "listed", files: files("id,height\nA,1\nSum,5\nMean,3\n", head+"A,Sum,4\n"), want: "A h=1; Sum h=5; dh A>Sum 4", warns: "skipped as totals: row 4"},
		{name: "marked rejected", files: files("from,to,dh,status\nA,B,1,ok\nA,B,2,Rejected\n"), want: "dh A>B 1; dh A>B 2", warns: `marked to be left out: row 3 ("Rejected" under "status")`},
	})
}

// The station S sights three marks that are not measured to one another.
func TestSwappedDegreesShowInTheShape(t *testing.T) {
	const (
		two    = "A,11.5,47.009\nB,11.5131,47\n"
		marks  = two + "C,11.5,46.991\n"
		sights = "from,to,direction_deg,zenith_deg,slope_distance\nS,A,0,90,1000.5\nS,B,90,90,996.3\nS,C,180,90,1000.5\n"
	)
	try(t, []trial{{name: "swapped", files: files("id,lat,lon\n"+marks, sights), faults: "cannot be longitude and latitude in that order"}})
	warnings := func(points string) int { return len(mustRead(t, input.Options{}, points, sights).Warnings) }
	if right := warnings("id,lon,lat\n" + marks); warnings("id,lon,lat\n"+two) != right || warnings("id,lat,lon\n"+two) != right+1 {
		t.Error("two marks should draw a warning if they are swapped, and only then")
	}
}
