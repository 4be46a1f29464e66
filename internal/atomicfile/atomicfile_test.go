package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func expect(t *testing.T, path, want string, files int) {
	t.Helper()
	got, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != want || len(entries) != files {
		t.Fatalf("the file holds %q among %d files, want %q among %d", got, len(entries), want, files)
	}
}

func TestTheOldFileLastsUntilCommit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.xlsx")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	text := func(fail error) func(io.Writer) error {
		return func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, fail)
		}
	}
	if _, err := Write(path, false, text(io.ErrShortWrite)); !errors.Is(err, io.ErrShortWrite) {
		t.Fatalf("got %v", err)
	}
	expect(t, path, "old", 1)

	if _, err := Write(path, false, text(nil)); err != nil {
		t.Fatal(err)
	}
	expect(t, path, "old", 2)
	Sweep(path)
	expect(t, path, "old", 1)

	if _, err := Write(path, false, text(nil)); err != nil {
		t.Fatal(err)
	}
	Abandon(func() { expect(t, path, "old", 1) })

	draft, err := Write(path, true, text(nil))
	if err != nil {
		t.Fatal(err)
	}
	if err := draft.Commit(); err != nil {
		t.Fatal(err)
	}
	draft.Discard()
	expect(t, path, "new", 1)
}

func TestAHeldFileIsExplained(t *testing.T) {
	err := explain("report.xlsx", &os.LinkError{Op: "rename", Old: ".draft.tmp", Err: fs.ErrPermission})
	if text := err.Error(); !strings.Contains(text, "report.xlsx") || !strings.Contains(text, "Excel") || strings.Contains(text, "draft") {
		t.Error(text)
	}
}
