package main

import (
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress shows the present step on a terminal, once work has taken a second.
type progress struct {
	current atomic.Pointer[string]
	stop    func() // clears the line; safe to call again
}

func startProgress(w io.Writer) *progress {
	p := &progress{stop: func() {}}
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) {
		return p
	}
	p.step("starting")
	done := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { p.draw(w, done) })
	p.stop = sync.OnceFunc(func() {
		close(done)
		drawing.Wait()
	})
	return p
}

func (p *progress) step(name string) { p.current.Store(&name) }

func (p *progress) draw(w io.Writer, done <-chan struct{}) {
	select {
	case <-done:
		return
	case <-time.After(time.Second):
	}
	bar := progressbar.NewOptions(-1, progressbar.OptionSetWriter(w), progressbar.OptionSetSpinnerChangeInterval(0))
	// A line that cannot be drawn is no reason to stop the work.
	defer func() { _ = bar.Clear() }()
	for {
		bar.Describe(*p.current.Load())
		_ = bar.Add(1)
		select {
		case <-done:
			return
		case <-time.After(150 * time.Millisecond):
		}
	}
}
