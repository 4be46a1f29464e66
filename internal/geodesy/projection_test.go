package geodesy

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// Each row is a point, and the end of the geodesic that leaves it at an azimuth
// of 62° for 40 km, computed with proj and geod of PROJ 9.1.1.
var figures = []struct {
	grid     string
	lon, lat float64
	from, to [2]float64
}{
	{"EPSG:25832", 10.2, 56.2, [2]float64{574452.347496, 6228987.334945}, [2]float64{609427.353721, 6248373.020983}},
	{"UTM32N", 3.5, 61.5, [2]float64{207460.334962, 6830834.897380}, [2]float64{244255.940040, 6846575.129581}},
	{"utm 56 S", 151.2, -33.9, [2]float64{333568.941012, 6247473.336844}, [2]float64{368548.652645, 6266864.544670}},
	{"UTM60N", -179.5, 1, [2]float64{889647.344823, 110738.058693}, [2]float64{925001.864057, 129589.075797}},
	{"EPSG:2193", 168.3, -46.4, [2]float64{1238719.106490, 4850765.590906}, [2]float64{1272896.474938, 4871629.293031}},
	{"4547", 115.2, 30.5, [2]float64{615202.826986, 3376154.083940}, [2]float64{650326.202835, 3395312.584374}},
	{"EPSG:2154", -4.4, 48.4, [2]float64{153078.529549, 6836724.781818}, [2]float64{189987.090864, 6852107.264026}},
	{"urn:ogc:def:crs:EPSG::2263", -73.2, 40.8, [2]float64{367509.936283, 70637.531714}, [2]float64{402654.712965, 89738.057068}},
	{"EPSG:3112", 146, -40, [2]float64{1037710.073158, -4546935.173539}, [2]float64{1075158.728236, -4531371.793325}},
	{"+proj=lcc +lat_1=18 +lon_0=-77 +k_0=0.9999 +x_0=250000 +y_0=150000 +ellps=clrk66", -76.3, 18.3, [2]float64{324001.627744, 183339.391848}, [2]float64{359245.987582, 202249.389728}},
	{"+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel", 6.6, 53.2, [2]float64{236004.554293, 579819.400590}, [2]float64{271004.087171, 599190.652822}},
	{"+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +x_0=2600000 +y_0=1200000 +ellps=bessel", 9.0, 45.9, [2]float64{2721090.144156, 1084226.688163}, [2]float64{2756031.215837, 1103709.114178}},
	{"proj=tmerc lat_0=49 lon_0=-2 k=0.9996012717 x_0=400000 y_0=-100000 ellps=airy", 1.7, 52.6, [2]float64{650527.370981, 306715.093247}, [2]float64{684850.495858, 327293.401317}},
	{"+proj=krovak +ellps=bessel", 13.2, 50.1, [2]float64{-829150.463667, -1029094.918699}, [2]float64{-791385.983055, -1015921.861449}},
	{"+proj=krovak +czech +lon_0=42.5 +pm=ferro +ellps=bessel", 21.2, 48.7, [2]float64{267297.601015, 1241682.431640}, [2]float64{231132.955370, 1224598.412899}},
	{"+proj=tmerc +axis=wsu +lon_0=19 +ellps=WGS84", 18.4, -33.9, [2]float64{55496.128080, 3752731.365323}, [2]float64{20287.648467, 3733746.538408}},
	{"+proj=omerc +no_uoff +lat_0=57 +lonc=-133.666666666667 +alpha=323.130102361111 +gamma=323.130102361111 +k=0.9999 +x_0=5000000 +y_0=-5000000 +ellps=GRS80", -135.3, 58.2, [2]float64{722643.670203, 709881.996991}, [2]float64{758399.932858, 727803.960080}},
	{"+proj=omerc +lat_0=-18.9 +lonc=44.1 +alpha=18.9 +gamma=20 +k=0.9995 +x_0=400000 +y_0=800000 +pm=paris +ellps=intl", 47.5, -19.5, [2]float64{510217.830069, 731142.453881}, [2]float64{545990.266829, 749017.587922}},
}

func mustParse(t testing.TB, definition string) *Projection {
	t.Helper()
	p, err := Parse(definition)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestGridsAgreeWithPROJ(t *testing.T) {
	for _, f := range figures {
		p := mustParse(t, f.grid)
		if east, north := p.Forward(f.lon, f.lat); math.Hypot(east-f.from[0], north-f.from[1]) > 1e-5 {
			t.Errorf("%s: forward gives %.6f %.6f, want %.6f", f.grid, east, north, f.from)
		}
		if lon, lat := p.Inverse(f.from[0], f.from[1]); math.Hypot(lon-f.lon, lat-f.lat) > 1e-10 {
			t.Errorf("%s: inverse gives %.11f %.11f", f.grid, lon, lat)
		}
	}
}

func TestReductionsRecoverTheGeodesic(t *testing.T) {
	for _, f := range figures {
		scale, turn := mustParse(t, f.grid).Reduce(f.from, f.to)
		de, dn := f.to[0]-f.from[0], f.to[1]-f.from[1]
		if length := math.Hypot(de, dn) / scale; math.Abs(length-40000) > 1e-4 {
			t.Errorf("%s: the length is %.6f", f.grid, length)
		}
		limit := 0.002
		if strings.Contains(f.grid, "krovak") {
			limit = 0.02
		}
		if seconds := math.Remainder((math.Atan2(de, dn)+turn)/degree-62, 360) * 3600; math.Abs(seconds) > limit {
			t.Errorf("%s: the azimuth is off by %.5f″", f.grid, seconds)
		}
	}
}

func TestOlderDatumIsShifted(t *testing.T) {
	p := mustParse(t, "EPSG:27700")
	east, north := p.Forward(1.7, 52.6)
	// From cs2cs, which puts the point on the other ellipsoid: hence the millimetres.
	if !p.Shifted() || math.Hypot(east-650655.9692, north-306675.4748) > 0.005 {
		t.Errorf("got %.4f %.4f", east, north)
	}
}

func TestRadiusIsGaussian(t *testing.T) {
	p := mustParse(t, Centred(10, 45))
	if got := p.Radius(0, 0); math.Abs(got-6378101.03) > 0.01 { // √(6367381.816 · 6388838.290)
		t.Errorf("got %.3f", got)
	}
}

func TestEveryBuiltInGridClosesARoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for line := range strings.Lines(gridTable) {
		definition, _, ok := strings.Cut(line, "/")
		if !ok || line[0] == '#' {
			continue
		}
		p := mustParse(t, definition)
		lon, lat := p.meridian/degree+6*rng.Float64()-3, 20+40*rng.Float64()
		if cone, ok := p.mapping.(*lambert); ok {
			lat = math.Asin(cone.cone)/degree - math.Copysign(rng.Float64(), cone.cone)
		}
		gotLon, gotLat := p.Inverse(p.Forward(lon, lat))
		if off := math.Hypot(math.Remainder(gotLon-lon, 360)*math.Cos(lat*degree), gotLat-lat); off > 1e-10 || math.IsNaN(off) {
			t.Errorf("%s is off by %g°", definition, off)
		}
	}
}

func TestBadDefinitionsNameTheirFault(t *testing.T) {
	for definition, want := range map[string]string{
		"EPSG:3857": "Web Mercator", "EPSG:3035": "not among", "EPSG:4326": "not a map grid", "EPSG:2263+5715": "not a system of heights", "UTM32": "hemisphere", "UTM61N": "zone", "UTM32U": "hemisphere",
		"gauss": "not an EPSG code", "+proj=merc": "none of", "+proj=tmerc": "needs +lon_0", "+proj=tmerc +lon_0=NaN": "not a number",
		"+proj=tmerc +lon_0=9 +axis=wnu": "+axis", "+proj=lcc +lon_0=0 +lat_1=30 +lat_2=-30": "no cone",
		"+proj=utm +zone=32 +ellps=potato": "potato", "+proj=utm +zone=32 +towgs84=1,2": "3 or 7",
	} {
		if _, err := Parse(definition); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", definition, err, want)
		}
	}
}

func BenchmarkReduce(b *testing.B) {
	p := mustParse(b, figures[0].grid)
	for b.Loop() {
		p.Reduce(figures[0].from, figures[0].to)
	}
}
