package view

import (
	"fmt"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/reports/internal/table"
)

// Headline gives the verdict in one sentence, and how alarming it is.
func (v *View) Headline() (string, table.Tone) {
	switch v.Verdict {
	case adjustment.Passed:
		return "PASSED: the tests find no blunder in the observations.", table.Good
	case adjustment.Cleaned:
		if v.Summary.Rejected == 0 {
			return "PASSED WITH BLUNDERS: they are weighted down, and the rest pass the tests.", table.Good
		}
		return fmt.Sprintf("PASSED after rejecting %s: the rest pass the tests.", Counted(v.Summary.Rejected, "observation")), table.Good
	case adjustment.Untested:
		return "UNTESTED: there is no redundancy, so a blunder would not show.", table.Warning
	case adjustment.Doubtful:
		return "DOUBTFUL: a test fails. Check the findings before using the coordinates.", table.Warning
	case adjustment.NotConverged:
		return "NOT CONVERGED: the iteration did not settle. Do not use these coordinates.", table.Bad
	}
	return "FAILED: something is badly wrong. Do not use these coordinates.", table.Bad
}

// Reasons gives the grounds for the verdict, a sentence each.
func (v *View) Reasons() []string {
	var reasons []string
	for _, reason := range []string{v.fit(), v.tests(), v.controlReason(), closureReason(v.Closures), v.toleranceReason(),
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
	sigma0 := figure(s.Sigma0.Value)
	if s.GlobalTest == nil {
		return fmt.Sprintf("The robust sigma0 is %s, where 1 means that the residuals match their sigmas.", sigma0)
	}
	limits := fmt.Sprintf("the %s limits of %s to %s", Percent(v.Options.Confidence), figure(s.GlobalTest.Lower), figure(s.GlobalTest.Upper))
	switch {
	case s.GlobalTest.Passed:
		return fmt.Sprintf("The residuals match their sigmas: sigma0 is %s, within %s.", sigma0, limits)
	case s.Sigma0.Value < s.GlobalTest.Lower:
		return fmt.Sprintf("The residuals are smaller than their sigmas suggest: sigma0 is %s, below %s.", sigma0, limits)
	}
	return fmt.Sprintf("The residuals are larger than their sigmas allow: sigma0 is %s, above %s.", sigma0, limits)
}

func (v *View) tests() string {
	s, text := v.Summary, ""
	if s.DOF == 0 {
		return ""
	}
	if s.Suspect > 0 {
		text = fmt.Sprintf("%s of %s %s (|w| above %s).", Grouped(s.Suspect), Counted(s.Observations, "observation"),
			agree(s.Suspect, "fails its test", "fail their test"), figure(v.Limit()))
	} else {
		text = fmt.Sprintf("No observation in the adjustment fails its test (|w| above %s).", figure(v.Limit()))
	}
	if s.TestScale > 1 {
		text += fmt.Sprintf(" The limit is widened by a robust scale of %s.", figure(s.TestScale))
	}
	if s.Unchecked > 0 {
		text += fmt.Sprintf(" %s no redundancy and cannot be tested.", Counted(s.Unchecked, "observation")+agree(s.Unchecked, " has", " have"))
	}
	return text
}

func (v *View) controlReason() string {
	if len(v.Control) == 0 {
		return ""
	}
	points := make([]int, len(v.Control))
	for i, finding := range v.Control {
		points[i] = finding.Point
	}
	return "The control disagrees with the survey at " + listed(points, 5, v.ID) + "."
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
	if v.Summary.Suspect == 0 || v.Options.Reject || v.Summary.Approximate {
		return ""
	}
	return "Check these rows against the field notes, or run again with --reject to set the blunders aside."
}
