package design_test

import (
	"context"
	"fmt"
	"log"

	"github.com/netadjust/netadjust/adjustment/design"
	"github.com/netadjust/netadjust/network/input"
)

// Of twelve runs that could be leveled, these are the cheapest that give every
// height to 0.7 mm and leave no run unchecked.
func ExamplePlan() {
	ctx := context.Background()
	files := []string{"../../examples/planning/points.csv", "../../examples/planning/candidates.csv"}
	net, err := input.ReadPlan(ctx, files, input.Options{SigmaKm: 0.7}, "")
	if err != nil {
		log.Fatal(err)
	}
	plan, err := design.Plan(ctx, net, design.Options{Targets: design.Targets{Sigma: 0.0007, Redundancy: 0.2}})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range plan.Rows {
		run := net.Observations[row.Observations[0]]
		fmt.Println(net.Points[run.From].ID, "to", net.Points[run.To].ID)
	}
	fmt.Println(plan.Cost, "minutes")
	// Output:
	// BM1 to A
	// BM1 to B
	// A to E
	// B to D
	// C to E
	// C to BM2
	// D to BM2
	// 280 minutes
}
