package reports

import (
	"context"
	"io"
	"io/fs"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports/internal/page"
	"github.com/netadjust/netadjust/reports/internal/view"
)

// A Scene is the data that [SceneScripts] draw as a map and tables. The two belong
// together, and change from one version to the next: a program that wants figures
// should use [Report.WriteJSON].
type Scene struct{ scene *page.Scene }

// Scene makes that of a report. With the results of several methods, of which the
// Report's must be the first, its tables set them side by side.
func (r *Report) Scene(ctx context.Context, methods ...*adjustment.Result) (*Scene, error) {
	s := &Scene{}
	err := r.write(ctx, nil, func(ctx context.Context, _ io.Writer, v *view.View) (err error) {
		s.scene, err = page.NewScene(ctx, v, methods)
		return err
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// Outline returns as JSON all but the cells of the tables.
func (s *Scene) Outline() []byte { return s.scene.Outline }

// Answer writes the part of a table that a script asks for. Both are JSON.
func (s *Scene) Answer(w io.Writer, question io.Reader) error { return s.scene.Answer(w, question) }

// SceneScripts returns the scripts and the style of the HTML report.
func SceneScripts() fs.FS { return page.Scripts() }
