package network_test

import (
	"fmt"
	"testing"

	"github.com/netadjust/netadjust/internal/simulate"
	"github.com/netadjust/netadjust/network"
)

// eachGrid runs a benchmark on grids with 2 % blunders, in which only the corners
// have coordinates.
func eachGrid(b *testing.B, leveling bool, run func(b *testing.B, n *network.Network)) {
	for _, points := range []int{10000, 100000} {
		b.Run(fmt.Sprint(points), func(b *testing.B) {
			n := simulate.Grid{Leveling: leveling, Points: points, Blunders: 0.02, Seed: 1}.Survey().Network
			for p := range n.Points {
				n.Points[p].Given = n.Points[p].Fixed
			}
			b.ReportAllocs()
			for b.Loop() {
				run(b, n)
			}
		})
	}
}

func place(b *testing.B, n *network.Network) {
	if p, err := n.Place(b.Context()); err != nil || p.Faults != nil {
		b.Fatal(err, p)
	}
}

func BenchmarkPlaceHeights(b *testing.B) { eachGrid(b, true, place) }

func BenchmarkPlaceTrilateration(b *testing.B) { eachGrid(b, false, place) }

func BenchmarkPlaceRailway(b *testing.B) {
	n := railway(1, 200, 50).spoil(0.02).Network
	for b.Loop() {
		place(b, n)
	}
}

func BenchmarkClosures(b *testing.B) {
	eachGrid(b, true, func(b *testing.B, n *network.Network) { closures(b, n, network.ClosureOptions{}) })
}

func BenchmarkValidateAndDiagnose(b *testing.B) {
	eachGrid(b, false, func(b *testing.B, n *network.Network) {
		if faults := append(n.Validate(), n.Diagnose()...); faults != nil {
			b.Fatal(faults)
		}
	})
}
