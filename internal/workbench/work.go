package workbench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/internal/job"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// A work is one go at the job. It is the job's listener.
type work struct {
	bench   *Bench
	ctx     context.Context
	cancel  context.CancelFunc
	choices choices
	edit    edit // nil unless it changes the campaign
	began   time.Time
	step    string // under the bench's mutex
	found   network.Findings
}

// An outcome is what the work came to.
type outcome struct {
	Number    int
	Cards     []card // the faults, and the findings that no scene shows
	Cancelled bool
	Downloads []string

	scene *reports.Scene
	files []reports.File
}

// A card is a finding in the form that a scene has them.
type card struct {
	Level, Text string
	Source      network.Source
	Remedies    []network.Remedy
}

// Step shows the step that begins.
func (w *work) Step(name string) {
	w.bench.mutex.Lock()
	defer w.bench.mutex.Unlock()
	w.step = name
}

// Tell drops news that is meant for a terminal.
func (w *work) Tell(string) {}

// Warn keeps findings that no report may come to show.
func (w *work) Warn(findings network.Findings) { w.found = append(w.found, findings...) }

// start drops the work under way, and begins anew.
func (b *Bench) start(e edit) {
	if b.work != nil {
		b.work.cancel()
	}
	b.stamps = map[string]string{}
	for _, file := range append(b.now.files(), settingsName) {
		b.stamps[file] = b.folder.stamp(file)
	}
	w := &work{bench: b, choices: b.now, edit: e, began: time.Now(), step: "starting"}
	w.ctx, w.cancel = context.WithCancel(b.ctx)
	b.work = w
	b.announce()
	if b.now.files() == nil {
		b.finish(&outcome{})
		return
	}
	// The settings are read now, before another choice can rewrite them.
	j, err := b.newJob(w.ctx, w, e != nil)
	go func() {
		o := &outcome{}
		var after choices
		if err == nil {
			err = surviving(func() (err error) {
				if e != nil {
					after, err = e(j)
					return err
				}
				return w.do(j, o)
			})
		}
		b.mutex.Lock()
		defer b.mutex.Unlock()
		if b.work != w {
			return
		}
		if e != nil && err == nil {
			b.work, b.past, b.future = nil, nil, nil // they were choices for another campaign
			if err = b.adopt(after); err == nil {
				return
			}
			b.work = w
		}
		o.Cards = cardsOf(err, w.found)
		b.finish(o)
	}()
}

func (b *Bench) finish(o *outcome) {
	b.work.cancel()
	for _, file := range o.files {
		o.Downloads = append(o.Downloads, file.Path)
	}
	o.Number, b.outcome, b.work = b.outcome.Number+1, o, nil
	b.announce()
}

// stop cancels the work under way. Saving a campaign is let finish.
func (b *Bench) stop() {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.work != nil && b.work.edit == nil {
		b.finish(&outcome{Cancelled: true})
	}
}

// surviving turns a panic into an error, so that no job ends the program.
func surviving(do func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			line, _, _ := strings.Cut(fmt.Sprint(cause), "\n")
			err = fmt.Errorf("the program failed on this job, which is a fault of its own: %s", line)
		}
	}()
	return do()
}

// newJob reads the saved settings as the command would. It needs the mutex.
func (b *Bench) newJob(ctx context.Context, listener job.Listener, editing bool) (*job.Job, error) {
	flags := job.AllFlags()
	if err := errors.Join(b.folder.holds(settingsName), flags.Set("config", settingsName), flags.Set("dry-run", fmt.Sprint(!editing))); err != nil {
		return nil, err
	}
	j, err := job.New(ctx, flags, listener)
	if err != nil {
		return nil, err
	}
	// The files are taken from the job, as its settings may have been edited by hand.
	read := choices{values: map[string][]string{"inputs": j.Settings.Inputs, "epoch": j.Settings.Epochs}}
	if geoid := j.Settings.Input.Geoid; geoid != "" {
		read.values["geoid"] = []string{geoid}
	}
	var errs []error
	for _, file := range read.files() {
		errs = append(errs, b.folder.holds(file))
	}
	return j, errors.Join(errs...)
}

// do does the task.
func (w *work) do(j *job.Job, o *outcome) error {
	paths, report := j.Settings.Inputs, reports.Report{}
	if w.choices.task != deforming && len(paths) == 0 {
		return errors.New("the job has only epochs or a geoid; add the files to adjust, or compare the epochs")
	}
	if w.choices.task != deforming && len(j.Settings.Epochs) > 0 {
		w.found.Warnf("idle-setting", "the files of the epochs are left out here, since only Compare epochs reads them")
	}
	var result *adjustment.Result
	var err error
	switch k := slices.IndexFunc(paths, job.IsCampaign); {
	case k >= 0 && len(paths) > 1 && (w.choices.task == comparing || w.choices.task == deforming):
		return errors.New("a day on trial cannot be compared; keep it under Adjust, or take its files out")
	case w.choices.task == comparing:
		return w.compare(j, o)
	case w.choices.task == deforming:
		if report.Movement, err = j.Deform(paths); err == nil {
			result = report.Movement.Joint
		}
	case w.choices.task == planning:
		if report.Plan, err = j.Plan(paths); report.Plan != nil {
			result = report.Plan.Expected
		}
	case k >= 0 && len(paths) > 1:
		result, err = j.AddStage(paths[k], slices.Delete(slices.Clone(paths), k, k+1), func(*adjustment.Result) error { return nil })
	default:
		result, err = j.Run(paths)
	}
	if result == nil || err != nil && result.Summary.Observations == 0 {
		return err
	}
	whole := j.Report(result, w.bench.version)
	whole.Movement, whole.Plan = report.Movement, report.Plan
	if whole.Plan != nil && err == nil {
		var table reports.File
		table, err = whole.FillIn("field.xlsx")
		o.files = append(o.files, table)
	}
	w.Step("drawing")
	return errors.Join(err, show(w.ctx, &whole, o))
}

// show makes a report's scene, and offers its files.
func show(ctx context.Context, report *reports.Report, o *outcome) (err error) {
	if o.scene, err = report.Scene(ctx); err != nil {
		return err
	}
	document, err := report.Document("report.pdf")
	o.files = append(o.files, document)
	for name := range strings.FieldsSeq("report.xlsx report.html map.pdf map.png map.svg network.dxf network.geojson points.csv points.pnt report.txt result.json") {
		files, unknown := report.Files(name)
		o.files, err = append(o.files, files...), errors.Join(err, unknown)
	}
	return err
}

func (w *work) compare(j *job.Job, o *outcome) error {
	results, err := j.Compare(j.Settings.Inputs)
	if err != nil {
		return err
	}
	for _, format := range []reports.Format{reports.Text, reports.XLSX, reports.JSON} {
		o.files = append(o.files, reports.File{Path: "comparison" + string(format), Write: func(_ context.Context, w io.Writer) error {
			return reports.WriteComparison(w, results, format, results[0].Network.Units)
		}})
	}
	w.Step("drawing")
	// The others are measured against least squares, which every surveyor knows.
	plain := max(0, slices.IndexFunc(results, func(r *adjustment.Result) bool { return r.Options.Method == adjustment.LeastSquares }))
	report := j.Report(results[plain], w.bench.version)
	o.scene, err = report.Scene(w.ctx, slices.Concat(results[plain:plain+1], results[:plain], results[plain+1:])...)
	return err
}

// cardsOf lists the faults in an error, and then the findings.
func cardsOf(err error, findings network.Findings) (cards []card) {
	const most = 100
	all := append(faultsOf(err), findings...).Ranked()
	for _, f := range all[:min(len(all), most)] {
		cards = append(cards, card{f.Level.String(), network.Finding{Source: f.Source, Message: f.Message}.String(), f.Source, f.Remedies})
	}
	if len(all) > most {
		cards = append(cards, card{Level: all[most].Level.String(), Text: fmt.Sprintf("and %d more", len(all)-most)})
	}
	return cards
}

func faultsOf(err error) (found network.Findings) {
	var several interface{ Unwrap() []error }
	var faults network.Faults
	var fault network.Fault
	switch {
	case err == nil:
	case errors.As(err, &several):
		for _, part := range several.Unwrap() {
			found = append(found, faultsOf(part)...)
		}
	case errors.As(err, &faults):
	case errors.As(err, &fault):
		faults = network.Faults{fault}
	case errors.Is(err, campaign.ErrRepeated):
		// Its text ends in a remedy, as the command spells it.
		text := err.Error()
		cut := strings.LastIndex(text, "; ")
		label, _, _ := strings.Cut(text[cut+2:], ":")
		faults = network.Faults{{Cause: text[:max(cut, 0)], Remedies: []network.Remedy{network.NewRemedy(label, "allow-repeats=true")}}}
	case strings.HasSuffix(err.Error(), " is unchanged"): // as a campaign always is, until a day is kept
	default:
		faults = network.Faults{{Cause: err.Error()}}
	}
	for _, f := range faults {
		f.Points = nil // the cause names them
		found = append(found, f.Finding(nil))
	}
	return found
}
