package job

import (
	"fmt"
	"os"
	"regexp"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/sequential/campaign"
)

// A hearing settles the readers' doubts by evidence. It reads the files again in
// each other way that a doubt allows, and asks which way the survey fits.
type hearing struct {
	*Job
	paths    []string
	campaign *campaign.Campaign // that the files add to, or nil
	earlier  *network.Network   // what it holds

	tried map[string]*reading // by their settings
	spent int                 // observations fitted so far
}

// budget is the number of observations after which no further doubt is tried.
// It is some seconds' work, or one doubt of the largest job.
const budget = 1_000_000

// readFiles reads files, which may add to a campaign, and settles what doubts it can.
func (j *Job) readFiles(paths []string, c *campaign.Campaign) (n *network.Network, err error) {
	h := &hearing{Job: j, paths: paths, campaign: c}
	if c != nil {
		if h.earlier, err = c.Network(); err != nil {
			return nil, err
		}
	}
	j.listener.Step("reading")
	own := &reading{settings: j.Settings}
	if err = h.read(own); err != nil {
		return nil, err
	}
	n = own.net
	var taken network.Findings
	for {
		j.excuseControl(n)
		if !slices.ContainsFunc(n.Findings, triable) || slices.ContainsFunc(paths, readsOnce) {
			break
		}
		j.listener.Step("trying other readings")
		better, why := h.hear(own, len(taken) < mostTaken)
		if better == nil {
			break
		}
		j.layers.override(why.Remedies[0].Settings)
		own, n, j.Settings, taken = better, better.net, better.settings, append(taken, why)
		j.Options.Fix = better.options.Fix
	}
	if own.unfit != nil {
		return nil, own.unfit
	}
	n.Findings = append(n.Findings, taken...)
	n.Notes, n.Warnings = n.Findings.Sentences()
	return n, j.ctx.Err()
}

// read reads the files by a reading's settings. A correction names a value in
// one unit, so that it does not fit is no evidence against a reading in another.
func (h *hearing) read(r *reading) (err error) {
	options := r.settings.Input
	options.Earlier = h.earlier
	if h.epochal {
		options.Correct = slices.DeleteFunc(slices.Clone(options.Correct), func(c string) bool { return !corrects(c, h.paths) })
	}
	if r.net, err = h.readInput(h.paths, options); err == nil || len(options.Correct) == 0 || slices.ContainsFunc(h.paths, readsOnce) {
		return err
	}
	options.Correct, r.unfit = nil, err
	if r.net, _ = h.readInput(h.paths, options); r.net == nil {
		return err
	}
	return nil
}

// mostTaken bounds the readings that replace one another.
const mostTaken = 4

func triable(f network.Finding) bool {
	return f.Level == network.DoubtLevel && slices.ContainsFunc(f.Remedies, func(r network.Remedy) bool { return r.Trial != network.Untried })
}

// readsOnce reports whether a file is a pipe or the like.
func readsOnce(path string) bool {
	info, err := os.Stat(path)
	return err != nil || !info.Mode().IsRegular()
}

// excuseControl lifts the doubt that control was missed, once the user has said
// what is to be held.
func (j *Job) excuseControl(n *network.Network) {
	if j.Settings.Free || len(j.Settings.Fix) > 0 {
		// What was evident has been done, or overruled.
		n.Findings = slices.DeleteFunc(n.Findings, func(f network.Finding) bool {
			unheld := func(s network.Setting) bool { return s.Name != "fix" || !slices.Contains(j.Settings.Fix, s.Value) }
			return f.Code == "no-control" && triable(f) && (f.Remedies[0].Trial == network.Evident || !slices.ContainsFunc(f.Remedies[0].Settings, unheld))
		})
	}
	for k := range n.Findings {
		if f := &n.Findings[k]; f.Code == "no-control" && (j.Settings.Free || len(j.Settings.Fix) > 0) {
			f.Level, f.Remedies = network.WarningLevel, nil
		}
	}
}

// hear tries the doubts of a reading, and lowers those that are settled to warnings. If
// the survey fits only another reading, it returns that one and says why.
func (h *hearing) hear(chosen *reading, mayTake bool) (*reading, network.Finding) {
	n := chosen.net
	h.tried = map[string]*reading{}
	for _, f := range n.Findings {
		if mayTake && triable(f) && f.Remedies[0].Trial == network.Evident {
			if r := h.try(f.Remedies[0].Settings); r.net != nil {
				return r, taking(f, f.Remedies[0], f.Message+", so the job is read that way")
			}
		}
	}
	own := &reading{settings: h.Settings, options: h.Options, net: n, unfit: chosen.unfit}
	h.fit(own, nil)
	findings := slices.Clone(n.Findings)
	for k := range findings {
		f := &findings[k]
		if !triable(*f) || len(h.tried) > 0 && h.spent > budget {
			continue
		}
		var others []other
		for _, remedy := range f.Remedies {
			if remedy.Trial != network.Untried {
				others = append(others, other{remedy, h.try(remedy.Settings)})
			}
		}
		found := weigh(own, others)
		if found.outcome == open || found.outcome == leaning {
			found = h.weighWithoutBlunders(own, others, found)
		}
		switch {
		case found.outcome == overturned && mayTake:
			return h.try(found.best.Settings), taking(*f, found.best.Remedy, "the survey fits only "+found.best.Label+", so it is read that way")
		case found.outcome == overturned, found.outcome == leaning:
			f.Message += "; the survey fits better " + found.best.Label
		case found.outcome == confirmed:
			f.Level, f.Message = network.WarningLevel, f.Message+"; the survey confirms this"
		case found.outcome == harmless:
			f.Level, f.Message = network.WarningLevel, f.Message+"; either way, no point moves by more than its sigma"
		}
	}
	n.Findings = findings
	return nil, network.Finding{}
}

// taking returns the warning that replaces a doubt whose remedy is taken.
func taking(doubt network.Finding, remedy network.Remedy, message string) network.Finding {
	doubt.Level, doubt.Message, doubt.Remedies = network.WarningLevel, message, []network.Remedy{{Label: "to confirm", Settings: remedy.Settings}}
	return doubt
}

// try reads and fits the files with some settings changed.
func (h *hearing) try(settings []network.Setting) *reading {
	key := fmt.Sprint(settings)
	if r := h.tried[key]; r != nil {
		return r
	}
	r := &reading{}
	h.tried[key] = r
	restore := h.layers.override(settings)
	defer restore()
	var err error
	if r.settings, err = h.layers.settings(); err != nil {
		return r
	}
	if r.options, err = r.settings.options(); err != nil {
		return r
	}
	if r.refused = h.read(r) != nil; !r.refused {
		h.fit(r, nil)
	}
	return r
}

// A rowKey finds an observation again in another reading.
type rowKey struct {
	source network.Source
	kind   string
}

func keyOf(o *network.Observation) rowKey { return rowKey{o.Source, o.Type.Traits().Name} }

// whole returns the network that a reading gives to adjust, and how to adjust it.
func (h *hearing) whole(r *reading) (n *network.Network, options adjustment.Options, err error) {
	const iterations = 20 // a wrong reading may never converge
	n, options = r.net, r.options
	options.Method, options.MaxIterations, options.Progress, options.Reject = adjustment.LeastSquares, iterations, nil, false
	options.DropUnsolvable = options.DropUnsolvable || h.planning // points may wait for the planned rows
	if h.campaign != nil {
		options.DropUnsolvable = true
		n, err = h.campaign.With(n)
	}
	return n, options, err
}

var correctedRow = regexp.MustCompile(`^.+?:\d+\b`)

// fit adjusts a reading without some rows. What cannot be adjusted has no result.
func (h *hearing) fit(r *reading, without map[rowKey]bool) {
	r.result = nil
	n, options, err := h.whole(r)
	if err != nil {
		return
	}
	if without != nil || r.unfit != nil {
		rest := *n
		rest.Observations, n = slices.Clone(n.Observations), &rest
		for i := range rest.Observations {
			o := &rest.Observations[i]
			o.Unused = o.Unused || without[keyOf(o)]
		}
		for k := 0; r.unfit != nil && k < len(r.settings.Input.Correct); k++ {
			for _, i := range n.ObservationsNamed(correctedRow.FindString(r.settings.Input.Correct[k])) {
				rest.Observations[i].Unused = true // they are known to be wrong
			}
		}
	}
	h.spent += len(n.Observations)
	if result, err := adjustment.Fit(h.ctx, n, options); err == nil && result.Converged && result.Summary.Observations > 0 {
		r.result = result
	}
}

// weighWithoutBlunders weighs the readings again without the blunders of the one
// that fits best, since a blunder can drown all other evidence.
func (h *hearing) weighWithoutBlunders(own *reading, others []other, first decision) decision {
	const largest = 50_000 // observations
	best := own
	for _, o := range others {
		if o.Trial == network.Rival && o.misfit() < best.misfit() {
			best = o.reading
		}
	}
	if best.result != nil && best.result.Summary.Suspect == 0 || len(best.net.Observations) > largest {
		return first
	}
	n, options, err := h.whole(best)
	if err != nil {
		return first
	}
	options.Reject = true
	cleaned, err := adjustment.Adjust(h.ctx, n, options)
	if err != nil || cleaned.Summary.Rejected == 0 {
		return first
	}
	h.spent += len(n.Observations)
	blunders := map[rowKey]bool{}
	for i := range cleaned.Observations {
		if cleaned.Observations[i].Status == adjustment.Rejected {
			blunders[keyOf(&cleaned.Network.Observations[i])] = true
		}
	}
	refit := func(r *reading) *reading {
		again := *r
		if again.net != nil {
			h.fit(&again, blunders)
		}
		return &again
	}
	others = slices.Clone(others)
	for k := range others {
		others[k].reading = refit(others[k].reading)
	}
	if second := weigh(refit(own), others); second.outcome != open {
		return second
	}
	return first
}
