package geoid

import (
	"bytes"
	"math"
	"testing"
)

// FuzzGeoid changes the bytes of GTX and GeoTIFF files.
func FuzzGeoid(f *testing.F) {
	for _, name := range files {
		f.Add(load(f, name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		g, err := Read(bytes.NewReader(data), int64(len(data)), Box{0, 1, 44, 45}, 0.5)
		if err != nil {
			return
		}
		if height, _, _, ok := g.At(0.3, 44.3); ok && !(math.Abs(height) < 121) {
			t.Errorf("the geoid lies at %g m", height)
		}
	})
}
