package job

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/observations"
	"github.com/netadjust/netadjust/reports"
)

// oneIn matches 1:10000, 1/10,000 and 10000. It takes no point, which could be a decimal one.
var oneIn = regexp.MustCompile(`^(?:1 *[:/] *)?([1-9]\d{0,2}(?:[, ]\d{3})+|[1-9]\d*)$`)

// reportOptions checks the paper, and reads the limits of traverses.
func (s *Settings) reportOptions(o *adjustment.Options) (errs []error) {
	if paper := s.paper(); paper != "" && paper != reports.A4 && paper != reports.Letter {
		errs = append(errs, Usagef("paper is %q, which is neither a4 nor letter", s.Paper))
	}
	if s.AngularTolerance != "" {
		var err error
		if o.AngularTolerance, err = observations.ParseSmallAngle(s.AngularTolerance); err != nil {
			errs = append(errs, Usagef("angular-tolerance: %w", err))
		}
	}
	if parts := oneIn.FindStringSubmatch(strings.TrimSpace(s.LinearTolerance)); parts != nil {
		o.TraverseRatio, _ = strconv.ParseFloat(strings.NewReplacer(",", "", " ", "").Replace(parts[1]), 64) // the options refuse infinity
	} else if s.LinearTolerance != "" {
		errs = append(errs, Usagef("linear-tolerance: %q is not a ratio such as 1:10000", s.LinearTolerance))
	}
	return errs
}

func (s *Settings) paper() reports.Paper { return reports.Paper(strings.ToLower(s.Paper)) }
