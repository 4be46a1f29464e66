package geodesy

import "testing"

// FuzzDefinition checks that a system which is accepted can be used, and named again.
func FuzzDefinition(f *testing.F) {
	for _, seed := range []string{
		"EPSG:2263+6360", "urn:ogc:def:crs:EPSG::5514", "UTM32N", "+proj=longlat +ellps=bessel +towgs84=598,73,418",
		"+proj=lcc +lat_1=44 +lat_2=49 +lat_0=46.5 +lon_0=3 +x_0=700000 +units=us-ft +pm=paris +a=6378137 +rf=298.3",
		"+proj=omerc +lat_0=4 +lonc=115 +alpha=53 +gamma=53 +k=0.99984 +no_uoff +ellps=GRS80", "+proj=tmerc +lon_0=19 +axis=wsu +datum=WGS84",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, definition string) {
		s, err := Identify(definition)
		if err != nil {
			return
		}
		if again, err := Identify(s.Name); err != nil || again.Kind != s.Kind {
			t.Errorf("%q is named %q, which is another kind of system: %v", definition, s.Name, err)
		}
		if s.Kind == Grid {
			near := s.Grid.Near(1000, 2000)
			near.Forward(near.Inverse(1000, 2000))
			near.Datum().Neighbours()
		}
	})
}
