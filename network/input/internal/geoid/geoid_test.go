package geoid

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

var files = []string{"plain.gtx", "strips.tif", "tiles.tif", "doubles.tif", "scaled.tif"}

func load(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestEveryLayoutGivesTheSurfaceThatWasWritten(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, name := range files {
		data := load(t, name)
		places := [][2]float64{{-3, 40}, {6, 50}, {5.1, 41.2}, {-3.01, 45}, {0, 50.01}, {100, 45}}
		for range 50 {
			places = append(places, [2]float64{-3 + 7*rng.Float64(), 40 + 10*rng.Float64()})
		}
		for i, at := range places {
			lon, y := at[0], at[1]-44
			g, err := Read(bytes.NewReader(data), int64(len(data)), Box{lon, lon, at[1], at[1]}, rng.Float64()*float64(i%3))
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			height, perLon, perLat, ok := g.At(lon, at[1])
			if missing := i >= 2 && i < 6; ok == missing {
				t.Errorf("%s at %v: has a value is %v", name, at, ok)
			}
			if off := math.Abs(height-(2*lon-1.5*y+0.08*lon*y)) + math.Abs(perLon-2-0.08*y) + math.Abs(perLat+1.5-0.08*lon); ok && off > 2e-5 {
				t.Errorf("%s at %v is off by %g", name, at, off)
			}
		}
	}
}

type countingReader struct {
	io.ReaderAt
	read int
}

func (r *countingReader) ReadAt(p []byte, at int64) (int, error) {
	r.read += len(p)
	return r.ReaderAt.ReadAt(p, at)
}

func TestAWindowCrossesTheEdgeOfAWorldGrid(t *testing.T) {
	for _, west := range []float64{0, -180} {
		var file bytes.Buffer
		heights := make([]float32, 181*360)
		for i := range heights {
			heights[i] = float32(math.Remainder(float64(i%360), 360) / 2)
		}
		for _, part := range []any{[]float64{-90, west, 1, 1}, []int32{181, 360}, heights} {
			if err := binary.Write(&file, binary.BigEndian, part); err != nil {
				t.Fatal(err)
			}
		}
		counted := &countingReader{ReaderAt: bytes.NewReader(file.Bytes())}
		g, err := Read(counted, int64(file.Len()), Box{west + 359, west + 361, 10, 11}, 0.5)
		if err != nil {
			t.Fatal(err)
		}
		for _, offset := range []float64{-0.9, -0.4, 0.7} {
			if height, _, _, ok := g.At(west+offset, 10.5); !ok || math.Abs(height-offset/2) > 1e-9 {
				t.Errorf("%g° from the edge at %g°: %g, %v", offset, west, height, ok)
			}
		}
		if counted.read > 200 {
			t.Errorf("read %d bytes for %d nodes", counted.read, len(g.Heights))
		}
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	tiles, plain := load(t, "tiles.tif"), load(t, "plain.gtx")
	flipped := bytes.Clone(tiles)
	flipped[len(flipped)-20] ^= 0x10
	for i, c := range []struct {
		data []byte
		want string
	}{
		{load(t, "shifts.tif"), "not a geoid"}, {tiles[:len(tiles)-30], "cut short"}, {flipped, "damaged"}, {plain[:len(plain)-4], "cut short"},
		{[]byte(strings.Repeat("id,east,north\n", 9)), "neither"}, {nil, "cut short"},
	} {
		if _, err := Read(bytes.NewReader(c.data), int64(len(c.data)), Box{-3, 6, 40, 50}, 0); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("file %d: got %v, want %q", i, err, c.want)
		}
	}
}

func TestDamagedFilesGiveAnErrorOrALikelyHeight(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, name := range files {
		whole := load(t, name)
		for range 400 {
			data := bytes.Clone(whole)
			for range 1 + rng.IntN(3) {
				data[rng.IntN(600)] = []byte{0, 1, 127, 255, byte(rng.Uint32())}[rng.IntN(5)] // among the headers
			}
			g, err := Read(bytes.NewReader(data), int64(len(data)), Box{0, 1, 44, 45}, 0.5)
			if err != nil {
				continue
			}
			if height, _, _, ok := g.At(0.3, 44.3); ok && !(math.Abs(height) < 121) {
				t.Errorf("%s: the geoid lies at %g m", name, height)
			}
		}
	}
}
