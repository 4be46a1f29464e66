package campaign

import (
	"github.com/netadjust/netadjust/adjustment"
	"github.com/netadjust/netadjust/network"
	"github.com/netadjust/netadjust/observations"
)

// An outcomeRecord holds the figures of a stage as it came out when it was added.
type outcomeRecord struct {
	DOF         int          `json:"dof"`
	Objective   float64      `json:"objective"`
	Sigma0      *float64     `json:"sigma0,omitempty"`
	Test        *testRecord  `json:"test,omitempty"`
	Excused     []int        `json:"excused,omitempty"`
	Steps       *stepsRecord `json:"steps,omitempty"`
	Moved       *float64     `json:"moved,omitempty"`
	NewPoints   []int        `json:"new_points,omitempty"`
	Waiting     []int        `json:"waiting,omitempty"`
	NewSuspects []int        `json:"new_suspects,omitempty"`
}

type testRecord struct {
	Statistic float64 `json:"statistic"`
	DOF       int     `json:"dof"`
	Critical  float64 `json:"critical"`
	Passed    bool    `json:"passed"`
	Alone     bool    `json:"alone,omitempty"`
}

type stepsRecord struct {
	Count   int  `json:"count"`
	Resumed bool `json:"resumed,omitempty"`
}

func newOutcome(s adjustment.Stage) outcomeRecord {
	stored := func(o adjustment.Optional) *float64 {
		if !o.Valid {
			return nil
		}
		return &o.Value
	}
	return outcomeRecord{
		s.DOF, s.Objective, stored(s.Sigma0), (*testRecord)(s.Test), s.Excused, (*stepsRecord)(s.Steps), stored(s.Moved), s.NewPoints, s.Waiting, s.NewSuspects,
	}
}

func (r *stageRecord) stage(number int) adjustment.Stage {
	restored := func(value *float64) adjustment.Optional {
		if value == nil {
			return adjustment.Optional{}
		}
		return observations.Some(*value)
	}
	o := r.Outcome
	s := adjustment.Stage{
		Number: number, Name: r.Name, Method: adjustment.Method(r.Method), Added: len(r.Observations),
		DOF: o.DOF, Objective: o.Objective, Sigma0: restored(o.Sigma0), Test: (*adjustment.StageTest)(o.Test), Excused: o.Excused,
		Steps: (*adjustment.StageSteps)(o.Steps), Moved: restored(o.Moved), NewPoints: o.NewPoints, Waiting: o.Waiting, NewSuspects: o.NewSuspects,
	}
	for _, input := range r.Inputs {
		s.Inputs = append(s.Inputs, network.Input(input))
	}
	return s
}
