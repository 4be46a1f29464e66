package workbench

import (
	"bytes"
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"path"
	"slices"
	"strconv"
	"time"

	"github.com/netadjust/netadjust/reports"
)

//go:embed window/*.html window/*.css window/*.js
var window embed.FS

// largestUpload is the readers' limit for one file, in bytes.
const largestUpload = 2 << 30

// A Server shows a bench at an address of this computer.
type Server struct {
	// Address is where the window is. It holds the key, so it is to be kept private.
	Address string

	listener net.Listener
	handler  http.Handler
}

// Listen takes a port of the loopback address, or with 0 any that is free.
func Listen(b *Bench, port int) (*Server, error) {
	listener, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(port))
	if err != nil {
		return nil, fmt.Errorf("the workbench cannot use port %d: %w", port, err)
	}
	_, taken, err := net.SplitHostPort(listener.Addr().String())
	key := rand.Text()
	return &Server{fmt.Sprintf("http://%s/%s/", listener.Addr(), key), listener, guarded(b.routes(largestUpload), taken, key)}, err
}

// Serve answers until ctx ends.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{Handler: s.handler, ReadHeaderTimeout: time.Minute}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (b *Bench) routes(uploadLimit int64) http.Handler {
	mux := http.NewServeMux()
	own, _ := fs.Sub(window, "window") // part of the program
	mux.Handle("GET /{$}", asset(own))
	mux.Handle("GET /{name}", asset(own))
	mux.Handle("GET /report/{name}", asset(reports.SceneScripts()))
	route := func(pattern string, limit int64, do func(http.ResponseWriter, *http.Request) error) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			r.Body = http.MaxBytesReader(w, r.Body, limit)
			var tooLarge *http.MaxBytesError
			switch err := surviving(func() error { return do(w, r) }); {
			case errors.As(err, &tooLarge):
				http.Error(w, fmt.Sprintf("That is larger than the limit of %.4g MB; split it.", float64(limit)/(1<<20)), http.StatusRequestEntityTooLarge)
			case err != nil:
				http.Error(w, err.Error(), http.StatusUnprocessableEntity)
			}
		})
	}
	action := func(name string, do func(*http.Request) error) {
		route("POST /"+name, 1<<20, func(_ http.ResponseWriter, r *http.Request) error { return do(r) })
	}
	route("GET /state", 0, b.serveState)
	route("GET /outcome", 0, func(w http.ResponseWriter, _ *http.Request) error { return b.latest().serve(w) })
	route("POST /cells/{outcome}", 1<<20, b.serveCells)
	route("GET /catalogue", 0, func(w http.ResponseWriter, _ *http.Request) error { return answer(w, catalogue()) })
	route("GET /tables", 0, b.serveTables)
	route("GET /download/{name}", 0, b.serveDownload)
	route("POST /upload", uploadLimit, func(w http.ResponseWriter, r *http.Request) error {
		if r.ContentLength > uploadLimit {
			return &http.MaxBytesError{Limit: uploadLimit}
		}
		name, err := b.receive(r.URL.Query().Get("name"), r.Body)
		if err != nil {
			return err
		}
		return answer(w, name)
	})
	action("take", func(r *http.Request) error {
		var files []string
		if err := json.NewDecoder(r.Body).Decode(&files); err != nil {
			return err
		}
		return b.choose(func(c choices) (choices, error) { return b.taking(b.replacing(c, files), files) })
	})
	action("change", func(r *http.Request) error {
		var wanted change
		if err := json.NewDecoder(r.Body).Decode(&wanted); err != nil {
			return err
		}
		return b.choose(func(c choices) (choices, error) { return c.with(wanted) })
	})
	action("example/{name}", func(r *http.Request) error {
		return b.choose(func(choices) (choices, error) { return b.folder.unpack(r.PathValue("name")) })
	})
	action("new", func(*http.Request) error {
		return b.choose(b.anew)
	})
	action("undo", func(*http.Request) error { return b.step(&b.past, &b.future) })
	action("redo", func(*http.Request) error { return b.step(&b.future, &b.past) })
	action("again", func(*http.Request) error { return b.edit(func(choices) (edit, error) { return nil, nil }) })
	action("cancel", func(*http.Request) error { b.stop(); return nil })
	action("keep-stage", func(*http.Request) error { return b.keepStage() })
	action("remove-stage", func(*http.Request) error { return b.removeStage() })
	return mux
}

// asset serves the window's files. It names their types itself, as Windows may
// have been told that a script is plain text.
func asset(files fs.FS) http.HandlerFunc {
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
	return func(w http.ResponseWriter, r *http.Request) {
		name := r.PathValue("name")
		if name == "" {
			name = "index.html"
		}
		data, err := fs.ReadFile(files, name)
		if err != nil {
			http.NotFound(w, r)
			return
		}
		w.Header().Set("Content-Type", types[path.Ext(name)]+"; charset=utf-8")
		_, _ = w.Write(data) // the window has gone
	}
}

func answer[T any](w http.ResponseWriter, value T) error {
	w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(w).Encode(value)
}

// serve adds the scene as it stands: the encoder would parse it all again.
func (o *outcome) serve(w http.ResponseWriter) error {
	if o.scene == nil {
		return answer(w, o)
	}
	rest, err := json.Marshal(o)
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/json")
	_, _ = (&net.Buffers{[]byte(`{"Scene":`), o.scene.Outline(), []byte(","), rest[1:]}).WriteTo(w) // the window has gone
	return nil
}

func (b *Bench) latest() *outcome {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.outcome
}

// serveCells gives part of a table, or nothing if its outcome has been overtaken.
func (b *Bench) serveCells(w http.ResponseWriter, r *http.Request) error {
	w.Header().Set("Content-Type", "application/json")
	if o := b.latest(); o.scene != nil && strconv.Itoa(o.Number) == r.PathValue("outcome") {
		return o.scene.Answer(w, r.Body)
	}
	return answer[*outcome](w, nil)
}

// serveDownload gives a file only if it shows the job as it stands.
func (b *Bench) serveDownload(w http.ResponseWriter, r *http.Request) error {
	b.refresh()
	b.mutex.Lock()
	files, busy := b.outcome.files, b.work != nil
	b.mutex.Unlock()
	k := slices.IndexFunc(files, func(f reports.File) bool { return f.Path == r.PathValue("name") })
	switch {
	case busy:
		return errors.New("the job has changed; wait for its result")
	case k < 0:
		return errors.New("the job has no such file")
	}
	var whole bytes.Buffer
	if err := files[k].Write(r.Context(), &whole); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", "attachment; filename="+files[k].Path)
	_, _ = whole.WriteTo(w) // the window has gone
	return nil
}
