package campaign

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

// FuzzCampaign changes the stages of a file and gives it a right checksum, as
// another program that wrote one would.
func FuzzCampaign(f *testing.F) {
	for v := range uint8(version) {
		paths, _ := filepath.Glob(fmt.Sprintf("testdata/version%d/*.campaign", v+1))
		for _, path := range paths {
			data, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			_, body, _ := bytes.Cut(data, []byte("\n"))
			f.Add(body, v)
		}
	}
	f.Fuzz(func(t *testing.T, body []byte, v uint8) {
		body = append(bytes.TrimSpace(body), '\n')
		stages := bytes.Count(body, []byte("\n")) - bytes.Count(body, []byte("\n"+snapshotStart))
		c, err := decode(fmt.Appendf(nil, "{\"format\":%q,\"version\":%d,\"stages\":%d,\"sha256\":%q}\n%s", magic, v%version+1, stages, checksum(body), body))
		if err != nil {
			if !errors.Is(err, ErrDamaged) {
				t.Fatalf("the error does not call the file damaged: %v", err)
			}
			return
		}
		if n, err := c.Network(); err != nil || len(n.Validate()) > 0 || len(c.Stages()) != stages {
			t.Fatalf("a file that opens gives no sound network: %v", err)
		}
	})
}
