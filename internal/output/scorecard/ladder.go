package scorecard

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present/summary"
	"github.com/pcepdump/pcepdump/internal/readable"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

// nearSteps is how far from the provocation a short ladder shows every step.
const nearSteps = 10

// A rung is a step of a case or, without a Frame, a run of steps left out. Its text is safe to print.
type rung struct {
	Frame int
	// Offset is the seconds since the first step.
	Offset     string
	FromDevice bool
	// Type is empty unless the rung is a message.
	Type, Detail string
	Purpose      trial.Purpose
	// AtFault says that a finding which fails the case is here.
	AtFault bool
}

func (r *Report) ladder(o *trial.Outcome) (rungs []rung) {
	centre := slices.IndexFunc(o.Ladder, func(s trial.Step) bool { return s.Purpose == trial.Provocation })
	leftOut := 0
	for i, step := range o.Ladder {
		near := centre-nearSteps <= i && i <= centre+nearSteps || i == len(o.Ladder)-1
		matters := step.Message == nil || step.Purpose == trial.Probe || hasFinding(o, step)
		if !r.Full && !near && !matters {
			leftOut++
			continue
		}
		if leftOut > 0 {
			rungs, leftOut = append(rungs, rung{Detail: readable.Count(leftOut, "other message")}), 0
		}
		rungs = append(rungs, r.rung(o, step))
	}
	return rungs
}

func (r *Report) rung(o *trial.Outcome, step trial.Step) rung {
	shown := rung{
		Frame: step.Frame, Offset: fmt.Sprintf("%.3f", step.Time.Sub(o.Ladder[0].Time).Seconds()),
		FromDevice: step.FromDevice, Purpose: step.Purpose, AtFault: step.FromDevice && hasFinding(o, step),
	}
	switch {
	case step.Message != nil:
		shown.Type, shown.Detail = step.Message.Type.String(), r.say(summaryOf(step))
	case step.FromDevice:
		shown.Detail = "the " + r.role() + " " + r.say(step.Event)
	default:
		shown.Detail = "the tester " + r.say(step.Event)
	}
	return shown
}

// hasFinding goes by the message, since a frame may hold several.
func hasFinding(o *trial.Outcome, step trial.Step) bool {
	return slices.ContainsFunc(o.Findings, func(f *analyze.Finding) bool {
		if step.Message == nil {
			return f.Message == 0 && f.Frame.Number == step.Frame
		}
		return f.Message == step.Message.ID
	})
}

func summaryOf(step trial.Step) string {
	return string(summary.Append(nil, step.Message.Message, nil))
}
