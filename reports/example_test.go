package reports_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network/input"
	"github.com/netadjust/netadjust/reports"
)

func Example() {
	ctx := context.Background()
	net, err := input.Read(ctx, []string{"../examples/trilateration/network.xlsx"}, input.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := adjustment.Adjust(ctx, net, adjustment.Options{Reject: true})
	if err != nil {
		log.Fatal(err)
	}
	report := reports.Report{Result: result, Units: net.Units}
	files, err := report.Files("site.csv")
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range files {
		var out strings.Builder // or a file made at file.Path
		if err := file.Write(ctx, &out); err != nil {
			log.Fatal(err)
		}
		fmt.Println(file.Path, "has", strings.Count(out.String(), "\n"), "lines")
	}
	// Output:
	// site.csv has 8 lines
	// site-observations.csv has 21 lines
}
