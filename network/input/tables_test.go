package input_test

import (
	"math"
	"testing"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
)

func TestPoints(t *testing.T) {
	try(t, []trial{
		{name: "fixed", files: files("id,east,north,height,fixed\nA,1000,2000,3,h\nB,1000,2000,3,EN\nC,1000,2000,3,ja\nD,,,3,x\nE,1000,2000,,datum\nF,,,,datum\nG,,,3,N\n"),
			want: "A e=1000 n=2000 h=3 fixed h; B e=1000 n=2000 h=3 fixed en; C e=1000 n=2000 h=3 fixed enh; D h=3 fixed h; E e=1000 n=2000 datum en; F datum enh; G h=3"},
		{name: "no number in the first row", files: files("id,height,fixed\nG,,datum\nM,,\nA,1,1.0\n---\n"), want: "G datum enh; M; A h=1 fixed h"},
		{name: "names like headers", files: files("id,height,fixed\nB,1,h\n\nE,,datum\nC,2,\n"), want: "B h=1 fixed h; E datum enh; C h=2"},
		{name: "ok is no yes", files: files("id,height,status\nA,1,OK\n"), want: "A h=1"},
		{name: "a column of datum points", files: files("id,height,datum\nA,1,x\n"), want: "A h=1 datum h"},
		{name: "north alone", files: files("id,east,north,fixed\nA,1000,2000,en\nB,1500,2000,n\n"), want: "A e=1000 n=2000 fixed en; B e=1500 n=2000 fixed n", warns: "fixed in north"},
		{name: "bad control", files: files("id,east,north,height,fixed\nA,1,2,,h\nB,,,,yes\nC,1,,,\nD,,,1,perhaps\n,,,1,h\n"),
			faults: "A is fixed in height|B is fixed, but has no coordinates|only one of east and north|perhaps|no name"},
		{name: "weighted", files: files("id,east,north,height,sigma_east,sN (mm),σ(H) [cm],fixed\nA,1000,2000,3,0.004,5,0.6,\nB,,,3,,,1,h\n"),
			want: "A e=1000±4 n=2000±5 h=3±6; B h=3 fixed h", warns: "taken to be in m|held fixed: B"},
		{name: "sigma of zero", files: files("id,height,sigma_height_mm\nA,3,0\n"), want: "A h=3", warns: "leaves a coordinate free"},
		{name: "like our results", files: files("Point,Height,Fixed,SD Height (mm)\nA,3,,1\n"), want: "A h=3", warns: "head it sigma_height"},
		{name: "plain sigma", files: files("id,height,sigma\nA,3,1\n"), want: "A h=3", warns: "sigma_height"},
		{name: "our own results", files: files("Point,East (m),North (m),Height (m),Fixed,Longitude (deg),Latitude (deg),SD East (mm),Ellipse major (mm),Shift Height (mm),Status\n=\"007\",1000,2000,3,en,10,56,2,3,4,ok\n"),
			want: "007 e=1000 n=2000 h=3 fixed en", warns: "-"},
		{name: "merged from two files", files: files("id,east,north\nA,1000,2000\n", "id,height,fixed\nA,3,h\nA,3.000,\n"), want: "A e=1000 n=2000 h=3 fixed h"},
		{name: "x and y", files: files("id,x,y,z\nA,1000,2000,3\n"), want: "A e=1000 n=2000 h=3", warns: "x as east|--axes"},
		{name: "axes", options: input.Options{Axes: "sw"}, files: files("id,x,y,sigma_x_mm\nA,1000,2000,4\n"), want: "A e=-2000 n=-1000±4", warns: "-"},
		{name: "axes in the header", files: files("Nr,Y (Rechtswert),X (Hochwert)\nA,1000,2000\n"), want: "A e=1000 n=2000", warns: "-"},
		{name: "header over two", files: files("Point,Coordinates (usft),,Fixed\n,North,East,\nA,3937,7874,yes\n"), want: "A e=2400 n=1200 fixed en"},
		{name: "a column of types", files: files("Name,Elevation,Type\nA,1,Fixed\nB,2,Nail\n"), want: "A h=1 fixed h; B h=2", warns: "Nail"},
		{name: "notes", files: files("id,height\nA,1\nSurveyed by J. Smith\nObserver,JS\nMean,1\n"), want: "A h=1", warns: "rows 3 |skipped as totals: row 5"},
		{name: "spoiled names", files: files("id,height\n3-Feb,1\nbm1,2\nBM1,3\n1.20E+06,4\n007,5\n", "from,to,dh\n7,BM1,1\n"),
			want: "3-Feb h=1; bm1 h=2; BM1 h=3; 1.20E+06 h=4; 007 h=5; dh 7>BM1 1", warns: "BM1 and bm1|3-Feb, 1.20E+06|007 and 7"},
		{name: "lists come first", files: files("from,to,dh\nC,B,1\nB,A,1\n", "id,height\nA,1\nB,2\n"), want: "A h=1; B h=2; dh C>B 1; dh B>A 1"},
	})
}

func TestUnitsOfLength(t *testing.T) {
	try(t, []trial{
		{name: "which foot", files: files("from,to,distance (ft)\nA,B,1000\n"), want: "distance A>B 304.8", warns: "international foot"},
		{name: "survey foot", options: input.Options{Units: "usft"}, files: files("from,to,distance_ft\nA,B,3937\n", "id,height\nA,3937\n"), want: "A h=1200; distance A>B 1200"},
		{name: "spelled out", files: files("from,to,Distance [US survey feet],sigma\nA,B,3937,0.03937\n"), want: "distance A>B 1200±12", warns: "taken to be in usft"},
		{name: "feet beside none", files: files("id,east (usft),north (usft),elev\nA,3937,3937,3937\n", "from,to,dh\nA,B,1\n"),
			want: "A e=1200 n=1200 h=1200; dh A>B 1", warns: "read in feet like|in b.txt are read as metres"},
		{name: "feet in a title", files: files("All distances in feet\nfrom,to,distance\nA,B,10\n"), want: "distance A>B 10", warns: "--units"},
		{name: "unknown unit", files: files("from,to,distance (varas)\nA,B,10\n"), want: "distance A>B 10", warns: "varas"},
		{name: "wrong unit", files: files("from,to,distance (gon)\nA,B,10\n"), faults: "not a unit of length"},
		{name: "negative distance", files: files("from,to,distance\nA,B,-10\nA,B,1e300\n"), faults: "not above zero|too large"},
		{name: "grid in feet", options: input.Options{CRS: "2263"}, files: files("id,east,north\nA,984250,196850\n"), want: "A e=300000 n=60000"},
	})
	n := mustRead(t, input.Options{}, "from,to,distance (usft),azimuth (gon)\nA,B,1,2\n")
	if want := (network.Units{Length: network.SurveyFoot, Angle: network.Gon}); n.Units != want {
		t.Errorf("the user's units are %v, want %v", n.Units, want)
	}
}

func TestSigmasAndRuns(t *testing.T) {
	agency := input.Options{
		Tables:      []input.Table{{Map: []input.Column{{Header: "Type", As: "group"}}}},
		SigmaModels: []input.SigmaModel{{Group: "mtl", Km: 1.5, Setup: 1}, {Group: "MGL", RootKm: 3, Setup: 2}, {Type: "zenith", Sigma: "2mgon"}},
		SigmaKm:     5,
	}
	try(t, []trial{
		{name: "by size", files: files("type,from,to,value,sigma\ndh,A,B,1,0.002\ndistance,A,B,100,3\n"), want: "dh A>B 1±2; distance A>B 100±3", warns: "dh is taken to be in m|distance is taken to be in mm"},
		{name: "by flag", options: input.Options{SigmaUnits: "mm"}, files: files("from,to,dh,sigma\nA,B,1,0.05\n"), want: "dh A>B 1±0.05", warns: "-"},
		{name: "per km is no sigma", files: files("from,to,dh,sigma (mm/√km)\nA,B,1,2\n"), faults: "--sigma-km"},
		{name: "distance as length", options: input.Options{SigmaKm: 5}, files: files("from,to,dh,distance\nA,B,1,4\nB,C,1,0.25\n"), want: "dh A>B 1±10 over 4000; dh B>C 1±2.5 over 250", warns: "in km"},
		{name: "distances on their own rows", files: files("from,to,dh,distance\nA,B,1,\nA,B,,100\n"), want: "dh A>B 1; distance A>B 100"},
		{name: "a distance with its own sigma", files: files("from,to,dh,distance,sigma_distance_mm\nA,B,1,200,3\n"), want: "dh A>B 1; distance A>B 200±3"},
		{name: "run with no rise", files: files("from,to,dh,distance\nA,B,1,200\nB,C,,100\n"), faults: "a.txt:3: the row has no value"},
		{name: "km and setups", options: input.Options{SigmaKm: 3, SigmaSetup: 2}, files: files("from,to,dh,length_m,setups\nA,B,1,1000,4\nA,B,1,,4\nA,B,1,,\n"),
			want: "dh A>B 1±5 over 1000 in 4; dh A>B 1±4 in 4; dh A>B 1±3", warns: "some runs have no length"},
		{name: "half a setup", files: files("from,to,dh,setups\nA,B,1,2.5\n"), faults: "not a number of setups"},
		{name: "models", options: agency, files: files("Fra,Til,ΔH,L (m),Opst,Type\nA,B,1,2000,16,MTL\nA,B,1,1000,4,MGL\nA,B,1,4000,4,other\n"),
			want: "dh A>B 1±5 over 2000 in 16 group MTL; dh A>B 1±5 over 1000 in 4 group MGL; dh A>B 1±10 over 4000 in 4 group other", warns: "sigma model 3 has no effect"},
		// At a right angle with equal sights, the three centrings give 2c/L.
		{name: "centring of an angle", options: input.Options{SigmaModels: []input.SigmaModel{{Sigma: "0.001sec", Centring: 1}}},
			files: files("id,east,north\nS,1000,1000\nB,1000,1100\nF,1100,1000\n", "from,back,to,angle_deg\nS,B,F,90\nS,B,G,90\n"),
			want:  "S e=1000 n=1000; B e=1000 n=1100; F e=1100 n=1000; angle S>F>B 90±4.125; angle S>G>B 90±0.001", warns: "length is not known: b.txt:3"},
		{name: "centring", options: input.Options{SigmaDistance: "0.8mm+2ppm", SigmaAngle: "0.001sec", SigmaCentring: 2},
			files: files("from,to,distance,azimuth_deg\nA,B,100,5\n"), want: "distance A>B 100±3; azimuth A>B 5±5.834", warns: "-"},
	})
	n := mustRead(t, input.Options{}, "from,to,dh,length_km\nA,B,1,4\n", "from,to,distance\nA,B,1500\n")
	for i, want := range []float64{0.002, 0.005} {
		if o := n.Observations[i]; !o.SigmaAssumed || math.Abs(o.Sigma-want) > 1e-15 {
			t.Errorf("the default sigma is %g, want %g, assumed", o.Sigma, want)
		}
	}
}

func TestAngles(t *testing.T) {
	var trials []trial
	for _, cell := range []string{`12°30'36"`, "12° 30′ 36.0″", "12-30-36", "12 30 36,00", "12:30:36", "12d30m36s", "12.30.36", "12°30.6'", "12.51°", "13.9g", "13,9 gon", "N 12°30'36\" E", "-347 29 24", "12度30分36秒"} {
		trials = append(trials, trial{name: cell, files: files("from;to;azimuth\nA;B;" + cell + "\n"), want: "azimuth A>B 12.51"})
	}
	try(t, append(trials, []trial{
		{name: "bare", files: files("from,to,azimuth\nA,B,12.3036\nA,C,15\n"), faults: "--angle-units"},
		{name: "packed", options: input.Options{AngleUnits: "dms"}, files: files("from,to,azimuth\nA,B,12.3036\nA,C,12.3\n"), want: "azimuth A>B 12.51; azimuth A>C 12.5"},
		{name: "sixty", files: files("from,to,azimuth (dms)\nA,B,12.75\nA,B,12-61-00\n"), faults: "60 or more|60 or more"},
		{name: "gon for degrees", files: files("from,to,azimuth (deg)\nA,B,380\n"), faults: "more than a full circle"},
		{name: "Grad is either", files: files("Von;Nach;Richtung [Grad]\nA;B;12\n"), faults: "--angle-units"},
		{name: "three columns", files: files("from,to,azimuth,,,sigma\n,,°,',\"\"\"\",sec\nA,B,12,30,36,2\n"), want: "azimuth A>B 12.51±2"},
		{name: "three named columns", files: files("type,from,to,deg,min,sec\nazimuth,A,B,12,30,36\n"), want: "azimuth A>B 12.51"},
		{name: "at, from, to", files: files("At,From,To,Angle (deg),Distance\nS,B,F,90,50\n"), want: "angle S>F>B 90; distance S>F 50"},
		{name: "backsight", files: files("Station,BS,FS,Angle (gon),Sigma (cc)\nS,B,F,100,10\n"), want: "angle S>F>B 90±3.24"},
		{name: "no backsight", files: files("from,to,angle_deg\nA,B,90\n"), faults: "no backsight"},
		{name: "sigmas by unit", options: input.Options{AngleUnits: "deg"}, files: files("type,from,to,value,sigma_mm,sigma_sec\nazimuth,A,B,90,,2\ndistance,A,B,90,3,\n"), want: "azimuth A>B 90±2; distance A>B 90±3"},
		{name: "sigma in the wrong unit", options: input.Options{AngleUnits: "deg"}, files: files("type,from,to,value,sigma_mm\nazimuth,A,B,90,2\n"), faults: "cannot hold the sigma"},
		{name: "sigmas by place", files: files("from,to,azimuth (gon),sigma,distance,sigma\nA,B,100,1,50,2\n"), want: "azimuth A>B 90±3.24; distance A>B 50±2", warns: "mgon"},
		{name: "one sigma for both", files: files("from,to,azimuth (gon),distance,sigma\nA,B,100,50,2\n"), faults: "both an angle and a length"},
		{name: "field book", files: files("Station,HI,Target,HT,Hz (deg),V (deg),SD\nS,1.5,A,1.3,10,88,50\n,,A,1.3,190,272,50\n"),
			want: "direction S>A 10 set 1; zenith S>A 88 hi 1.5 ht 1.3; slope_distance S>A 50 hi 1.5 ht 1.3; " +
				"direction S>A 10 set 1; zenith S>A 88 hi 1.5 ht 1.3; slope_distance S>A 50 hi 1.5 ht 1.3"},
		{name: "elevation angles", files: files("from,to,vertical angle (deg)\nA,B,2\n"), faults: "above the horizon"},
		{name: "unknown type", files: files("type,from,to,value\ndistanse,A,B,2\nheight,A,B,2\n"), faults: "did you mean distance?|belongs to one point"},
	}...))
}

func TestSetsOfDirections(t *testing.T) {
	const header = "from,to,direction_deg\n"
	try(t, []trial{
		{name: "by station and file", files: files(header+"S,A,0\nT,A,5\nS,B,20\n", header+"S,A,7\n"),
			want: "direction S>A 0 set 1; direction T>A 5 set 2; direction S>B 20 set 1; direction S>A 7 set 3", warns: "one set, at S"},
		{name: "circle moved", files: files(header + "S,A,0\nS,B,20\nS,B,200.001\nS,A,60\nS,B,80\n"),
			want: "direction S>A 0 set 1; direction S>B 20 set 1; direction S>B 20.001 set 1; direction S>A 60 set 2; direction S>B 80 set 2", warns: "new set"},
		{name: "labelled", files: files("from,to,direction_deg,set\nS,A,0,I\nS,B,20,\nS,C,30,II\nT,A,1,I\nS,D,40,I\n"),
			want: "direction S>A 0 set 1; direction S>B 20 set 1; direction S>C 30 set 2; direction T>A 1 set 3; direction S>D 40 set 1"},
	})
}

func TestVectors(t *testing.T) {
	const want = "d_east A>B 10±2; d_north A>B 20±3; d_height A>B 1±4"
	for _, c := range []struct{ axes, text string }{
		{"", "from,to,d_east,d_north,d_height,sigma_east_mm,sigma_north_mm,sigma_height_mm,corr_en,corr_nh\nA,B,10,20,1,2,3,4,0.5,-0.25\n"},
		{"", "from,to,dE,dN,dH,sE,sN,sH,cov_en,cov_nh\nA,B,10,20,1,0.002,0.003,0.004,3e-6,-3e-6\n"},
		{"", "from,to,ΔE,ΔN,ΔU,cov_ee (mm²),cov_nn (mm²),cov_uu (mm²),cov_en,cov_nu\nA,B,10,20,1,4,9,16,3,-3\n"},
		{"", "from,to,dE,dN,dH,sE_mm,sN_mm,sH_mm,cov_en,cov_nh\nA,B,10,20,1,2,3,4,3,-3\n"},
		{"", "from,to,dE,dN,dH,sE_mm,sN_mm,sH_mm,cov_en,cov_nh\nA,B,10,20,1,2,3,4,3e-6,-3e-6\n"},
		{"", "from,to,dE,dN,dH,sE,sN,sH,cov_en,cov_nh\nA,B,10,20,1,0.002,0.003,0.004,3,-3\n"},
		{"", "from,to,dE,dN,dH,var_e_mm2,var_n_mm2,var_h_mm2,cov_en,cov_nh\nA,B,10,20,1,4,9,16,3e-6,-3e-6\n"},
		{"ws", "from,to,dx,dy,dz,cxx,cyy,czz,cxy,cyz\nA,B,-10,-20,1,4e-6,9e-6,16e-6,3e-6,3e-6\n"},
	} {
		n := mustRead(t, input.Options{Axes: c.axes}, c.text)
		if got := describe(n); got != want || len(n.Blocks) != 1 {
			t.Fatalf("%s gives %s, in %d blocks", c.text, got, len(n.Blocks))
		}
		checkMatrix(t, n.Blocks[0].Covariance, 1e-6, 4, 3, 0, 3, 9, -3, 0, -3, 16)
	}
	try(t, []trial{
		{name: "a component is empty", files: files("from,to,d_east,d_north\nA,B,,20\n"), want: "d_north A>B 20", warns: "lacks a component in row 2"},
		{name: "not definite", files: files("from,to,d_east,d_north,sigma_mm,cov_en_mm2\nA,B,10,20,2,5\n"), faults: "not positive definite"},
		{name: "no sigma", files: files("from,to,d_east,d_north,corr_en\nA,B,10,20,0.5\n"), faults: "no sigma or variance"},
		{name: "by its length", options: input.Options{SigmaVector: "5mm+1ppm"}, files: files("from,to,d_east,d_north\nA,B,3000,4000\n"), want: "d_east A>B 3000±10; d_north A>B 4000±10"},
		{name: "observed coordinates", files: files("point,type,value,sigma_mm\nA,east,1000,5\nA,height,7,9\n"), want: "east A 1000±5; height A 7±9"},
	})
}

func checkMatrix(t *testing.T, got []float64, unit float64, want ...float64) {
	t.Helper()
	for i := range want {
		if len(got) != len(want) || math.Abs(got[i]/unit-want[i]) > 1e-9 {
			t.Fatalf("the covariance is %g, want %g times %g", got, unit, want)
		}
	}
}

func TestLevelBooks(t *testing.T) {
	try(t, []trial{
		{name: "named", files: files("Station,BS,IS,FS,RL\nBM1,1.500,,,50\nA,,1.100,,\nTP1,0.900,,2.000,\nBM2,,,0.994,\nΣ,2.400,,2.994,\n"),
			want: "BM1 h=50 fixed h; dh BM1>A 0.4 in 1; dh BM1>TP1 -0.5 in 1; dh TP1>BM2 -0.094 in 1"},
		{name: "folded", files: files("Point,BS,Dist,FS,Dist\nA,1.5,30,,\n,0.9,20,2.0,31\nTP,1.8,10,1.2,21\nB,,,1.0,11\n,4.2,,4.2,\n"), want: "dh A>B 0 over 123 in 3"},
		{name: "sight from a turning point", files: files("Point,BS,IS,FS\nA,1.5,,\n,0.9,,2.0\nS,,0.4,\nB,,,1.0\n"),
			want: "dh A>TP@a.txt:3 -0.5 in 1; dh TP@a.txt:3>S 0.5 in 1; dh TP@a.txt:3>B -0.1 in 1"},
		{name: "a row to each sight", files: files("Punkt;Rückblick (mm);Vorblick (mm);Zielweite\nA;1500;;30\n;;2000;30\n;900;;20\nB;;1000;20\nC;1000;;10\nD;;500;10\n"),
			want: "dh A>B -0.6 over 100 in 2; dh C>D 0.5 over 20 in 1"},
		{name: "aligned", files: files("Station     BS      IS      FS\nBM1      1.500\nA                1.100\n         0.900           2.000\nBM2                      0.994\n"),
			want: "dh BM1>A 0.4 in 1; dh BM1>BM2 -0.594 in 2"},
		{name: "a row to each setup", files: files("From,To,Backsight,Foresight,BS distance,FS distance\nA,B,1.5,2.0,30,31\n"), want: "dh A>B -0.5 over 61 in 1"},
		{name: "names under remarks", files: files("BS,IS,FS,Rise,Fall,RL,Remarks\n1.5,,,,,50,BM1\n0.9,,2.0,,0.5,,CP\n,,1.0,,0.1,,BM2\n"), want: "BM1 h=50 fixed h; dh BM1>BM2 -0.6 in 2"},
		{name: "overruled", options: input.Options{TurningPoints: []string{"TP*"}}, files: files("Point,BS,FS\nA,1.5,\nTP1,0.9,2.0\nB,1,1.0\nTP1,1,2\nA,,1\n"), want: "dh A>B -0.6 in 2; dh B>A -1 in 2"},
		{name: "name used twice", files: files("Point,BS,FS\nA,1,\nTP1,1,2\nB,1,1\nTP1,,1.01\n"), want: "dh A>TP1 -1 in 1; dh TP1>B 0 in 1; dh B>TP1 -0.01 in 1"},
		{name: "loop on one mark", files: files("Point,BS,FS\nA,1.5,\n,1.0,1.2\nA,,1.294\n"), want: "dh A>TP@a.txt:3 0.3 in 1; dh TP@a.txt:3>A -0.294 in 1"},
		{name: "missing backsight", files: files("Point,BS,FS\nA,1.5,\nB,,2.0\nC,1,1.0\nD,,1\n"), faults: "a.txt:4: the foresight has no backsight"},
		{name: "missing foresight", files: files("Point,BS,FS\nA,1.5,\nB,1.2,\nC,,1.0\n"), faults: "row 2 has no foresight"},
		{name: "millimetres", files: files("Point,BS,FS\nA,150,\nB,,200\n"), faults: "BS (mm)"},
		{name: "bad reading", files: files("Point,BS,FS\nA,1.5O,\nB,1,2.0\nC,,1\n"), faults: "1.5O"},
	})
}
