package main

import (
	"cmp"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/netadjust/netadjust/internal/job"

	"github.com/spf13/pflag"
)

func readPage(t *testing.T, page string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repository, page))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// eachPage visits every page of the manual, by its path in the repository.
func eachPage(t *testing.T, visit func(page, text string)) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(repository), ".", func(page string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case page == "dist" && entry.IsDir():
			return fs.SkipDir
		case filepath.Ext(page) == ".md":
			visit(page, readPage(t, page))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

var (
	fence = regexp.MustCompile("(?s)```(\\w*) ?([^\n]*)\n(.*?)```")
	word  = regexp.MustCompile(`"[^"]*"|\S+`)
)

// TestTheManualsCommandsWork follows every page that shows what a command prints,
// and the page of every example, beside a copy of the examples.
func TestTheManualsCommandsWork(t *testing.T) {
	eachPage(t, func(page, text string) {
		example := strings.HasPrefix(page, "examples/")
		if !example && !strings.Contains(text, "```text\n") {
			return
		}
		t.Run(page, func(t *testing.T) {
			if inCopyOf(t, "examples", "examples"); example {
				t.Chdir(filepath.Dir(page))
			}
			follow(t, text)
		})
	})
}

// follow does what a page shows, block by block. A block that is labelled with a
// file name quotes that file, or else is saved as it. The commands of an sh block
// are run, and a text block quotes what they printed. Other blocks are only for show.
func follow(t *testing.T, page string) {
	printed := ""
	for _, block := range fence.FindAllStringSubmatch(page, -1) {
		language, name, body := block[1], block[2], block[3]
		switch {
		case name != "":
			if file, err := os.ReadFile(name); err == nil {
				wantQuote(t, body, string(file))
			} else if err := os.WriteFile(name, []byte(body), 0o600); err != nil {
				t.Fatal(err)
			}
		case language == "sh":
			printed = ""
			for line := range strings.Lines(strings.ReplaceAll(body, "go run ./cmd/adjust", "adjust")) {
				printed += typeIn(t, line)
			}
		case language == "text":
			wantQuote(t, body, printed)
		}
	}
}

// typeIn carries out cd and adjust. The command must succeed, unless a comment says that it is refused.
func typeIn(t *testing.T, line string) string {
	t.Helper()
	line, comment, _ := strings.Cut(strings.TrimSpace(line), " # ")
	switch program, rest, _ := strings.Cut(line, " "); {
	case program == "cd":
		t.Chdir(rest)
	case program == "adjust" && comment == "refused":
		return endWith(t, exitRefused, line)
	case program == "adjust":
		return succeed(t, line)
	}
	return ""
}

func succeed(t *testing.T, line string) string {
	t.Helper()
	return endWith(t, exitOK, line)
}

// endWith runs a line that must end with some exit status, and returns what it printed.
func endWith(t *testing.T, want int, line string) string {
	t.Helper()
	args := word.FindAllString(line, -1)[1:]
	for i := range args {
		args[i] = strings.Trim(args[i], `"`)
	}
	status, stdout, stderr := command(t, args...)
	if status != want {
		t.Fatalf("%s: status %d\n%s", line, status, stderr)
	}
	return stderr + stdout
}

// wantQuote requires the words of a quote to stand together and in order in a text, except where … leaves some out.
func wantQuote(t *testing.T, quote, text string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for piece := range strings.SplitSeq(quote, "…") {
		var found bool
		if _, rest, found = strings.Cut(rest, strings.Join(strings.Fields(piece), " ")); !found {
			t.Errorf("the page shows:\n%s\nbut the truth is:\n%s", piece, text)
			return
		}
	}
}

// anchors returns the names by which links reach the headings of a page.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\pL\d -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)$`).FindAllStringSubmatch(page, -1) {
		names = append(names, "#"+strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
	}
	return names
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
	eachPage(t, func(page, text string) {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target := filepath.Join(filepath.Dir(page), cmp.Or(match[1], filepath.Base(page)))
			content, err := os.ReadFile(filepath.Join(repository, target))
			if err != nil || match[2] != "" && !slices.Contains(anchors(string(content)), match[2]) {
				t.Errorf("%s links to %s%s, which is not there", page, match[1], match[2])
			}
		}
	})
}

func TestTheManualMentionsEveryFlagAndNoOther(t *testing.T) {
	flag, known := regexp.MustCompile("[ `]--([a-z][a-z-]+)"), job.AllFlags()
	known.Bool("help", false, "")
	known.Bool("version", false, "")
	known.AddFlagSet(newUICommand().Flags())
	mentioned := map[string]bool{}
	eachPage(t, func(page, text string) {
		for _, match := range flag.FindAllStringSubmatch(text, -1) {
			if mentioned[match[1]] = true; known.Lookup(match[1]) == nil {
				t.Errorf("%s mentions --%s, which is no flag", page, match[1])
			}
		}
	})
	known.VisitAll(func(f *pflag.Flag) {
		if !mentioned[f.Name] {
			t.Errorf("the manual does not mention --%s", f.Name)
		}
	})
}
