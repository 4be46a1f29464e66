package input_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/internal/geodesy"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/observations"
)

const (
	onUTM    = "id,east_m,north_m,height_m,fixed\nA,500000,5500000,200,enh\n"
	onUTMSay = "A e=500000 n=5500000 h=200 fixed enh; "
	// Two level lines at 9° E, 49.65° N: earth-centred, and on the grid.
	centredLines = "from,to,dx_m,dy_m,dz_m,sigma_mm\nA,B,-752.7,-119.2,647.5,5\nA,C,-532.8,928.1,323.7,5\n"
	gridLines    = "from,to,dx_m,dy_m,dz_m,sigma_mm\nA,B,0,1000,3,5\nA,C,1000,500,-8,5\n"
	centredSay   = "dx A>B -752.7±5; dy A>B -119.2±5; dz A>B 647.5±5; dx A>C -532.8±5; dy A>C 928.1±5; dz A>C 323.7±5"
)

func TestWhatLetteredVectorsAre(t *testing.T) {
	utm := input.Options{CRS: "UTM32N", Axes: "en"}
	gridSay := "d_east A>B 0±5; d_north A>B 1000±5; d_height A>B 3±5; d_east A>C 1000±5; d_north A>C 500±5; d_height A>C -8±5"
	eastward := "from,to,dx_m,dy_m,dz_m,sigma_mm\nA,B,-156.4,987.7,0,5\n"
	try(t, []trial{
		{name: "level if earth-centred", options: utm, files: files(onUTM, centredLines), want: onUTMSay + centredSay, warns: "-"},
		{name: "level on the grid", options: utm, files: files(onUTM, gridLines), want: onUTMSay + gridSay, warns: "already be on the grid|do not settle"},
		{name: "by each station's horizon", options: utm, files: files(onUTM, strings.Replace(gridLines, "dx_m,dy_m,dz_m", "dE_m,dN_m,dU_m", 1)),
			want: onUTMSay + gridSay, warns: "means true north at each station|--vectors grid"},
		{name: "base and rover", options: utm, files: files(onUTM, strings.Replace(centredLines, "from,to", "Base,Rover", 1)), want: onUTMSay + centredSay, warns: "-"},
		{name: "in any order", options: utm, files: files(onUTM, "from,to,dz_m,dx_m,dy_m,sigma_mm\nA,B,647.5,-752.7,-119.2,5\nA,C,323.7,-532.8,928.1,5\n"),
			want: onUTMSay + centredSay},
		{name: "a row each", options: utm, files: files(onUTM, "type,from,to,value_m,sigma_mm\ndx,A,B,-752.7,5\ndy,A,B,-119.2,5\ndz,A,B,647.5,5\n"),
			want: onUTMSay + "dx A>B -752.7±5; dy A>B -119.2±5; dz A>B 647.5±5"},
		{name: "level either way", options: input.Options{CRS: "UTM32N", Axes: "en"}, files: files(onUTM, eastward),
			want: onUTMSay + "d_east A>B -156.4±5; d_north A>B 987.7±5; d_height A>B 0±5", warns: "do not settle|--vectors ecef"},
		{name: "settled by coordinates", options: utm, files: files(onUTM+"B,501000,5500000,,\n", eastward),
			want: onUTMSay + "B e=501000 n=5500000; dx A>B -156.4±5; dy A>B 987.7±5; dz A>B 0±5", warns: "-"},
		{name: "settled by the user", options: input.Options{CRS: "UTM32N", Vectors: "ecef"}, files: files(onUTM, eastward),
			want: onUTMSay + "dx A>B -156.4±5; dy A>B 987.7±5; dz A>B 0±5", warns: "-"},
		{name: "steep on no known grid", options: input.Options{Axes: "en"}, files: files(onUTM, centredLines), warns: "look earth-centred",
			want: onUTMSay + strings.NewReplacer("dx", "d_east", "dy", "d_north", "dz", "d_height").Replace(centredSay)},
		{name: "nowhere", options: input.Options{Vectors: "ecef"}, files: files(onUTM, centredLines), faults: "where on the earth"},
		{name: "in the wrong place", options: input.Options{CRS: "UTM32S", Vectors: "ecef"}, files: files(onUTM, centredLines), want: onUTMSay + centredSay, warns: "slope by about"},
		{name: "a component missing", options: utm, files: files(onUTM, centredLines+"B,C,219.9,1047.3,,5\n"), faults: "b.txt:4: an earth-centred baseline needs all"},
	})
}

func TestCovariancesFollowTheirComponents(t *testing.T) {
	const columns = "from,to,dz_m,dx_m,dy_m,sigma_x_mm,sigma_y_mm,sigma_z_mm,corr_xy,corr_xz,corr_yz\n"
	for _, c := range []struct {
		options input.Options
		row     string
		want    map[string]float64
	}{
		{input.Options{CRS: "UTM32N"}, "A,B,647.5,-752.7,-119.2,2,3,4,0.1,0.2,0.3", map[string]float64{"dx dy": 0.6, "dx dz": 1.6, "dy dz": 3.6, "dz dz": 16}},
		{input.Options{Axes: "se"}, "A,B,3,1000,500,2,3,4,0.1,0.2,0.3", map[string]float64{"d_north d_east": -0.6, "d_north d_height": -1.6, "d_east d_height": 3.6, "d_north d_north": 4}},
	} {
		n := mustRead(t, c.options, onUTM, columns+c.row)
		got, block := map[string]float64{}, n.Blocks[0]
		for k, covariance := range block.Covariance {
			got[n.Observations[block.Observations[k/3]].Type.Traits().Name+" "+n.Observations[block.Observations[k%3]].Type.Traits().Name] = 1e6 * covariance
		}
		for pair, want := range c.want {
			if math.Abs(got[pair]-want) > 1e-9 {
				t.Errorf("%s: got %g mm², want %g", pair, got[pair], want)
			}
		}
	}
}

func TestWhichNorth(t *testing.T) {
	const control, say = "id,east_m,north_m,fixed\nA,600000,5500000,en\n", "A e=600000 n=5500000 fixed en; "
	azimuth := func(header string) []string { return files(control, "from,to,"+header+",sigma_sec\nA,B,10,2\n") }
	utm := input.Options{CRS: "UTM32N"}
	try(t, []trial{
		{name: "grid", options: utm, files: azimuth("Grid Bearing (deg)"), want: say + "grid_azimuth A>B 10±2", warns: "-"},
		{name: "in brackets", options: utm, files: azimuth("Azimuth (grid) [deg]"), want: say + "grid_azimuth A>B 10±2", warns: "-"},
		{name: "by its word", options: utm, files: azimuth("Richtungswinkel (deg)"), want: say + "grid_azimuth A>B 10±2", warns: "-"},
		{name: "true", options: input.Options{CRS: "UTM32N", North: "grid"}, files: azimuth("Geodetic azimuth (deg)"), want: say + "azimuth A>B 10±2", warns: "-"},
		{name: "unsaid", options: utm, files: azimuth("Bearing (deg)"), want: say + "azimuth A>B 10±2", warns: "1°03′20″|--north grid"},
		{name: "by the setting", options: input.Options{CRS: "UTM32N", North: "grid"}, files: azimuth("Bearing (deg)"), want: say + "grid_azimuth A>B 10±2", warns: "-"},
		{name: "on no grid", files: azimuth("Grid Bearing (deg)"), want: say + "azimuth A>B 10±2", warns: "-"},
		{name: "row by row", options: utm, files: files(control, "type,from,to,value_deg,sigma_sec\ngrid_azimuth,A,B,10,2\ntrue azimuth,A,C,20,2\n"),
			want: say + "grid_azimuth A>B 10±2; azimuth A>C 20±2", warns: "-"},
	})
}

func TestPointsOnTheEarth(t *testing.T) {
	at := geodesy.Geocentric(9, 49.65, 248.5)
	xyz := fmt.Sprintf("%.4f,%.4f,%.4f", at.X, at.Y, at.Z)
	for _, c := range []struct {
		options input.Options
		files   []string
		want    string
	}{
		{input.Options{}, files("id,ecef_x,ecef_y,ecef_z,fixed\nA," + xyz + ",yes\n"), "248.500 ellipsoidal, fixed enh"},
		{input.Options{}, files("Point,X,Y,Z,Fixed\nA," + xyz + ",xyz\n"), "248.500 ellipsoidal, fixed enh"},
		{input.Options{CRS: "UTM32N"}, files("id,x,y,z,geoid\nA," + xyz + ",48.1\n"), "248.500 ellipsoidal, geoid 48.100"},
		{input.Options{}, files("id,lon,lat,Ellipsoid Height (m),xi,eta\nA,9,49.65,248.5,3.5,-2\n"), "248.500 ellipsoidal, leans 3.5 -2.0"},
		{input.Options{CRS: "EPSG:4979"}, files("id,lon,lat,height\nA,9,49.65,248.5\n"), "248.500 ellipsoidal"},
		{input.Options{}, files("id,lon,lat,height,ellipsoidal_height,fixed\nA,9,49.65,200,248.5,enh\n"), "200.000, fixed enh, geoid 48.500"},
		{input.Options{}, files("id,lon,lat,height,ellipsoidal_height\nA,9,49.65,200,250\n"), "200.000"},
		{input.Options{}, files("id,lon,lat,ellipsoidal_height\nA,9,49.65,250\n", "id,height,fixed\nA,200,h\n"), "200.000, fixed h"},
		{input.Options{}, files("id,height\nA,199\n", "id,lon,lat,ellipsoidal_height,fixed\nA,9,49.65,248.5,enh\n"), "248.500 ellipsoidal, fixed enh"},
	} {
		n := mustRead(t, c.options, c.files...)
		p := n.Points[0]
		got := fmt.Sprintf("%.3f", p.Coordinates[observations.Height]) + map[bool]string{true: " ellipsoidal"}[p.Ellipsoidal] +
			unlessZero(", fixed %s", p.Fixed) + unlessZero(", geoid %.3f", p.Geoid.Value)
		if p.Deflection.Valid {
			got += fmt.Sprintf(", leans %.1f %.1f", p.Deflection.North*648000/math.Pi, p.Deflection.East*648000/math.Pi)
		}
		if lon, lat := placeOf(t, n); got != c.want || math.Hypot(lon-9, lat-49.65) > 2e-9 {
			t.Errorf("%q: got %s at %.9f, %.9f; want %s", c.files, got, lon, lat, c.want)
		}
	}
	try(t, []trial{
		{name: "off the ground", files: files("id,ecef_x,ecef_y,ecef_z\nA,4000000,600000,480000\n"), faults: "far from the ground"},
		{name: "two of three", files: files("id,ecef_x,ecef_y,ecef_z\nA,4000000,600000,\n"), faults: "only some"},
		{name: "half a deflection", files: files("id,lon,lat,deflection_north,deflection_east\nA,9,50,2,\n"), faults: "only one of the deflections"},
		{name: "no such geoid", options: input.Options{Geoid: "none.gtx"}, files: files("id,lon,lat\nA,9,50\n"), faults: "none.gtx: there is no such file"},
		{name: "no geoid file", options: input.Options{Geoid: "a.txt"}, files: files("id,lon,lat\nA,9,50\n"), faults: "neither a GTX nor a GeoTIFF"},
		{name: "a geoid for a local job", options: input.Options{Geoid: "a.txt"}, files: files(onUTM), faults: "where on the earth"},
	})
}

func placeOf(t *testing.T, n *network.Network) (lon, lat float64) {
	t.Helper()
	grid, err := geodesy.Parse(n.Frame.Projection)
	if err != nil {
		t.Fatal(err)
	}
	east, north := n.Points[0].Coordinates[0], n.Points[0].Coordinates[1]
	return grid.Near(east, north).Inverse(east, north)
}

func TestSystemsOfFiles(t *testing.T) {
	named := func(crs string) string { return fmt.Sprintf(`"crs":{"type":"name","properties":{"name":%q}}`, crs) }
	point := func(id, coordinates, crs string) string {
		return fmt.Sprintf(`{"properties":{"id":%q},"geometry":{"type":"Point","coordinates":%s,%s}}`, id, coordinates, named(crs))
	}
	one := func(coordinates, crs string) []string { return files("[" + point("A", coordinates, crs) + "]") }
	try(t, []trial{
		{name: "in a geometry", files: one("[984250,196850,393.7]", "EPSG:2263"), want: "A e=300000 n=60000 h=120", warns: "-"},
		{name: "heights in metres", files: one("[984250,196850,120]", "urn:ogc:def:crs,crs:EPSG::2263,crs:EPSG::5703"), want: "A e=300000 n=60000 h=120"},
		{name: "and in a table", options: input.Options{CRS: "EPSG:2263+5703"}, files: files("id,east,north,height\nA,984250,196850,120\n"), want: "A e=300000 n=60000 h=120"},
		{name: "southing first", files: one("[1043000,743000]", "EPSG:5513"), want: "A e=743000 n=1043000"},
		{name: "two in a file", files: files("[" + point("A", "[500000,5500000]", "EPSG:25832") + "," + point("B", "[500000,5500000]", "EPSG:23032") + "]"), faults: "two coordinate systems"},
		{name: "two files", files: append(one("[500000,5500000]", "EPSG:25832"), "["+point("B", "[500100,5500000]", "EPSG:23032")+"]"), faults: "EPSG:23032, and not on EPSG:25832"},
		{name: "another datum", options: input.Options{CRS: "EPSG:25832"}, files: one("[500000,5500000]", "EPSG:23032"), faults: "EPSG:23032, and not on"},
		{name: "a newer datum", options: input.Options{CRS: "EPSG:7855"}, files: one("[500000,5800000]", "EPSG:28355"), want: "A e=500000 n=5800000", warns: "GDA94 and the job on GDA2020"},
		{name: "old degrees on a new grid", options: input.Options{CRS: "EPSG:25830"}, files: one("[-1.5,52.4]", "EPSG:4277"), faults: "on OSGB36"},
		{name: "old degrees on their own grid", options: input.Options{CRS: "EPSG:27700"}, files: one("[-2,49]", "EPSG:4277"), want: "A e=400000 n=-100000"},
		{name: "not known", files: one("[984250,196850]", "ESRI:102718"), want: "A e=984250 n=196850", warns: "is not known|--units usft"},
		{name: "a shift's accuracy", options: input.Options{CRS: "EPSG:26706"}, files: files("id,east,north\nA,344000,6789000\n"), want: "A e=344000 n=6789000", warns: "about 12 m"},
		{name: "no shift", options: input.Options{CRS: "EPSG:2383"}, files: files("id,east,north\nA,500000,3400000\n"), want: "A e=500000 n=3400000", warns: "no shift to WGS 84"},
	})
}

func TestKrovakIsReadWithEitherSign(t *testing.T) {
	for _, crs := range []string{"EPSG:5514", "EPSG:5513"} {
		for _, row := range []string{"A,743000,1043000", "A,-743000,-1043000"} {
			// cs2cs EPSG:5514 EPSG:4326
			if lon, lat := placeOf(t, mustRead(t, input.Options{CRS: crs}, "id,east,north\n"+row)); math.Hypot(lon-14.418594, lat-50.087347) > 1e-5 {
				t.Errorf("%s on %s lies at %.6f, %.6f", row, crs, lon, lat)
			}
		}
	}
}
