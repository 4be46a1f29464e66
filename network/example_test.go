package network_test

import (
	"context"
	"fmt"
	"log"

	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// A leveling loop is checked, and its marks get approximate heights.
func Example() {
	run := func(from, to int, rise, length float64) network.Observation {
		return network.Observation{Type: observations.HeightDifference{}, From: from, To: to, Value: rise, Sigma: 0.001, Length: length}
	}
	n := &network.Network{
		Points: []network.Point{
			{ID: "BM1", Coordinates: observations.Vector{observations.Height: 100}, Given: observations.Vertical, Fixed: observations.Vertical},
			{ID: "A"},
			{ID: "B"},
		},
		Observations: []network.Observation{run(0, 1, 1.204, 400), run(1, 2, 0.733, 250), run(2, 0, -1.935, 350)},
	}
	if faults := n.Validate(); faults != nil {
		log.Fatal(faults)
	}
	if faults := n.Diagnose(); faults != nil {
		log.Fatal(faults)
	}

	closures, err := n.Closures(context.Background(), network.ClosureOptions{Tolerance: 0.003})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range closures.Checks {
		fmt.Printf("%s %s: %.1f mm, limit %.1f mm\n", c.Kind, n.Names(c.Route), 1000*c.Misclosure, 1000*c.Limit)
	}

	placement, err := n.Place(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("A is at about %.1f m\n", placement.Coordinates[1][observations.Height])
	// Output:
	// loop BM1, A, B, BM1: 2.0 mm, limit 3.0 mm
	// A is at about 101.2 m
}

// Two distances leave a point on either side of their base.
func ExampleNetwork_Place() {
	n := &network.Network{
		Points: []network.Point{
			{ID: "A", Given: observations.Plane, Fixed: observations.Plane},
			{ID: "B", Coordinates: observations.Vector{600, 0}, Given: observations.Plane, Fixed: observations.Plane},
			{ID: "N"},
		},
		Observations: []network.Observation{
			{Type: observations.Distance{}, From: 0, To: 2, Value: 500, Sigma: 0.003},
			{Type: observations.Distance{}, From: 1, To: 2, Value: 500, Sigma: 0.003},
		},
	}
	placement, err := n.Place(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(placement.Faults[0].Cause)
	// Output: two mirror positions of N fit the observations equally well
}
