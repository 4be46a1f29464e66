package examples_test

import (
	"context"
	"fmt"
	"log"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network/input"
)

// This is the example that the README shows.
func Example() {
	ctx := context.Background()
	net, err := input.Read(ctx, []string{"trilateration/network.xlsx"}, input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := adjustment.Adjust(ctx, net, adjustment.Options{Reject: true})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: %s is at %.3f\n", result.Verdict, net.Points[2].ID, result.Points[2].Coordinates[:2])
	// Output: cleaned: P3 is at [1182.152 1089.942]
}
