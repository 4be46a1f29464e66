package view

import (
	"fmt"
	"math"
	"slices"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// Headline gives the verdict in plain words, and how alarming it is.
func (v *View) Headline() (string, table.Tone) {
	if v.Plan != nil {
		return Planner{v}.headline()
	}
	if v.Movement != nil {
		return Monitor{v}.headline()
	}
	text, tone := v.verdict()
	switch {
	case tone != table.Good:
	case slices.ContainsFunc(v.Relative, func(r adjustment.Relative) bool { return r.Limit.Valid && !r.Passed }):
		return text + " But the relative precision is OUT OF TOLERANCE.", table.Warning
	case v.Summary.Rejected == 0 && OutOfTolerance(v.Closures, v.Options):
		return text + " But a closure is OUT OF TOLERANCE.", table.Warning
	}
	return text, tone
}

func (v *View) verdict() (string, table.Tone) {
	switch v.Verdict {
	case adjustment.Passed:
		return v.passed(), table.Good
	case adjustment.Cleaned:
		return fmt.Sprintf("PASSED after rejecting %s: the rest pass the tests.", Counted(v.Summary.Rejected, "observation")), table.Good
	case adjustment.Untested:
		return "UNTESTED: there is no redundancy, so a blunder would not show.", table.Warning
	case adjustment.Doubtful:
		if doubts := len(v.Findings.Of(network.DoubtLevel)); doubts > 0 {
			return fmt.Sprintf("DOUBTFUL: %s must be settled before the coordinates are used.", Counted(doubts, "doubt")), table.Warning
		}
		return "DOUBTFUL: a test fails. Check the findings before using the coordinates.", table.Warning
	case adjustment.NotConverged:
		return "NOT CONVERGED: the iteration did not settle. Do not use these coordinates.", table.Bad
	}
	return "FAILED: something is badly wrong. Do not use these coordinates.", table.Bad
}

func (v *View) passed() string {
	switch s := v.Summary; {
	case s.Suspect == 0:
		return "PASSED: the tests find no blunder in the observations."
	case s.Approximate:
		return fmt.Sprintf("PASSED with %s, whose effect the robust fit limits.", Counted(s.Suspect, "suspect observation"))
	}
	return "PASSED: no more observations are suspect than chance would explain."
}

// InDoubt reports whether the verdict is one under which no tolerance counts as met.
func (v *View) InDoubt() bool {
	return v.Verdict == adjustment.Doubtful || v.Verdict == adjustment.Failed || v.Verdict == adjustment.NotConverged
}

// Why says what keeps the verdict from being a pass, for where there is room for
// little else: the first doubts, or with none the tests that fail.
func (v *View) Why(most int) []string {
	if !v.InDoubt() {
		return nil
	}
	var why []string
	for _, f := range v.AllFindings().Of(network.DoubtLevel) {
		why = append(why, v.Plainly(f))
	}
	if why == nil {
		if worst, _ := v.Worst(1); worst != nil {
			why = append(why, worst[0].Heading+" fails its test.")
		}
		if s := v.Summary; s.GlobalTest == nil || s.Sigma0.Value > s.GlobalTest.Upper {
			why = append(why, v.fit())
		}
		why = slices.DeleteFunc(append(why, v.controlReason()), func(text string) bool { return text == "" })
	}
	if rest := len(why) - most; rest > 0 {
		why = append(why[:most], "There "+agree(rest, "is ", "are ")+Grouped(rest)+" more in the full report.")
	}
	return why
}

// byChance reports whether the suspects are only the false alarms to be expected.
func (v *View) byChance() bool { return v.Verdict == adjustment.Passed && !v.Summary.Approximate }

// Reasons gives the grounds for the verdict, a sentence each.
func (v *View) Reasons() []string {
	if v.Plan != nil {
		return Planner{v}.reasons()
	}
	if v.Movement != nil {
		return Monitor{v}.reasons()
	}
	var reasons []string
	for _, reason := range []string{v.fit(), v.tests(), v.largest(), v.unchecked(), v.controlReason(), v.closureReason(), v.toleranceReason(),
		v.droppedReason(), v.robustReason()} {
		if reason != "" {
			reasons = append(reasons, reason)
		}
	}
	return reasons
}

func (v *View) fit() string {
	s := v.Summary
	if s.DOF == 0 {
		return "With 0 degrees of freedom nothing checks the observations, and the precision rests on their sigmas alone (a priori)."
	}
	if !s.Sigma0.Valid {
		return ""
	}
	sigma0 := v.unitWeight(s.Sigma0.Value)
	if s.GlobalTest == nil {
		return fmt.Sprintf("The robust sigma0 is %s, where 1 means that the residuals match their sigmas.", sigma0)
	}
	limits := fmt.Sprintf("the %s limits of %s to %s", Percent(v.Options.Confidence), v.unitWeight(s.GlobalTest.Lower), v.unitWeight(s.GlobalTest.Upper))
	switch {
	case s.GlobalTest.Passed:
		return fmt.Sprintf("The residuals match their sigmas: sigma0 is %s, within %s.", sigma0, limits)
	case s.Sigma0.Value < s.GlobalTest.Lower:
		return fmt.Sprintf("The residuals are smaller than their sigmas suggest: sigma0 is %s, below %s.", sigma0, limits)
	}
	return fmt.Sprintf("The residuals are larger than their sigmas allow: sigma0 is %s, above %s.", sigma0, limits)
}

func (v *View) tests() string {
	s := v.Summary
	if s.DOF == 0 {
		return ""
	}
	limit := "the limit of |w| is " + figure(v.Limit())
	if v.testScale() != 1 {
		limit += ", for a robust scale of " + figure(s.TestScale)
	}
	if s.Suspect > 0 {
		return fmt.Sprintf("%s of %s %s suspect: %s.", Grouped(s.Suspect), Counted(s.Observations, "observation"), agree(s.Suspect, "is", "are"), limit)
	}
	return fmt.Sprintf("No observation in the adjustment is suspect: %s.", limit)
}

// largest points somewhere even when the network fails and no one row does.
func (v *View) largest() string {
	worst, size := -1, 0.0
	for i := range v.Observations {
		if o := &v.Observations[i]; o.Status == adjustment.OK && math.Abs(o.W.Value) > size {
			worst, size = i, math.Abs(o.W.Value)
		}
	}
	if v.Summary.Suspect > 0 || size < 0.005 {
		return ""
	}
	return fmt.Sprintf("The largest is %s, in observation %s.", figure(size), v.Cite(worst))
}

func (v *View) unchecked() string {
	if n := v.Summary.Unchecked - v.uncheckedShots(); n > 0 && v.Summary.DOF > 0 {
		return Counted(n, "observation") + agree(n, " has", " have") + " no redundancy and cannot be tested."
	}
	return ""
}

func (v *View) closureReason() string {
	text := closureReason(v.Closures)
	if v.Summary.Rejected > 0 && len(failures(v.Closures)) > 0 {
		text += " Closures still include the rejected observations."
	}
	if failing := len(failures(v.Closures)); failing > 0 && v.byChance() && !OutOfTolerance(v.Closures, v.Options) {
		tests := 0.0
		for _, check := range v.Closures.Checks {
			if tests++; check.Traverse != nil && check.Traverse.Angular.Valid {
				tests++
			}
		}
		if expected := v.Options.Alpha * tests; expected >= 1 {
			text += fmt.Sprintf(" Chance alone makes about %.0f fail.", expected)
		}
	}
	return text
}

func (v *View) controlReason() string {
	if len(v.Control) == 0 {
		return ""
	}
	point := func(c adjustment.ControlFinding) string { return v.ID(c.Point) }
	return "The control disagrees with the survey at " + listed(v.Control, 5, point) + "."
}

func (v *View) toleranceReason() string {
	tested, failed := 0, 0
	for i := range v.Relative {
		if pair := &v.Relative[i]; pair.Limit.Valid {
			tested++
			if !pair.Passed {
				failed++
			}
		}
	}
	if tested == 0 {
		return ""
	}
	if failed == 0 && v.InDoubt() {
		return fmt.Sprintf("The relative tolerance of %s cannot be vouched for while the result is in doubt, though no pair exceeds it.", v.tolerance())
	}
	if failed == 0 {
		return fmt.Sprintf("The relative tolerance of %s is met throughout (%s of points, %s).", v.tolerance(), Counted(tested, "pair"), v.ConfidenceBasis())
	}
	return fmt.Sprintf("%s of %s of points %s the relative tolerance of %s (%s).", Grouped(failed), Counted(tested, "pair"),
		agree(failed, "fails", "fail"), v.tolerance(), v.ConfidenceBasis())
}

func (v *View) droppedReason() string {
	dropped := Where(len(v.Points), func(p int) bool { return v.Points[p].Dropped })
	if len(dropped) == 0 {
		return ""
	}
	return fmt.Sprintf("%s could not be determined: %s.", Counted(len(dropped), "point"), listed(dropped, 10, v.ID))
}

func (v *View) robustReason() string {
	if !v.Summary.Approximate {
		return ""
	}
	return "After a robust fit, all precisions and tests are approximate."
}

// Advice says what to do next at the command line, if anything.
func (v *View) Advice() string {
	if v.Summary.Suspect == 0 || v.Options.Reject || v.Summary.Approximate || v.byChance() {
		return ""
	}
	return "Check these rows against the field notes, or " + network.NewRemedy("run again to set the blunders aside", "reject=true").String()
}
