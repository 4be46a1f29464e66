package input_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/netadjust/netadjust/network/input"
)

func Example() {
	folder, err := os.MkdirTemp("", "survey")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "runs.csv")
	table := "Von;Nach;Höhenunterschied [m];Strecke [km]\nBM1;007;1,9888;4\n"
	if err := os.WriteFile(path, []byte(table), 0o600); err != nil {
		fmt.Println(err)
		return
	}

	net, err := input.Read(context.Background(), []string{path}, input.Options{SigmaKm: 1.5})
	if err != nil {
		fmt.Println(err) // every fault of every file
		return
	}
	run := net.Observations[0]
	fmt.Printf("%s to %s: %g m ± %g m\n", net.Points[run.From].ID, net.Points[run.To].ID, run.Value, run.Sigma)
	// Output: BM1 to 007: 1.9888 m ± 0.003 m
}
