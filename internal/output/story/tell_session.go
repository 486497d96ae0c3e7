package story

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/readable"
)

// sessionSteps gives the start and the end of a session and, if wanted, its synchronization.
func (t *teller) sessionSteps(s *analyze.Session, withSync bool) []Step {
	info, name := s.Info(), fmt.Sprintf("Session %d with PCE %s", s.ID(), readable.Address(pceOf(s)))
	steps := []Step{{Place: info.First, Session: s, Text: name + " begins"}}
	if info.PCC.Capabilities == nil && info.PCE.Capabilities == nil {
		steps[0].Text = name + " is first seen"
	}
	if withSync && info.Synchronized.Message != 0 {
		steps = append(steps, Step{Place: info.Synchronized, Session: s, Text: fmt.Sprintf("Session %d is synchronized", s.ID())})
		if present.HasTime(info.First.Time) {
			steps[1].Text += ", after " + seconds(info.Synchronized.Time.Sub(info.First.Time))
		}
	}
	if ending := cmp.Or(info.Ending, info.Silence); ending != "" {
		steps = append(steps, Step{Place: endOf(info), Session: s, Text: name + " ends: " + ending})
	}
	return slices.DeleteFunc(steps, func(step Step) bool { return step.Frame.Number == 0 })
}

func (t *teller) ending(info analyze.SessionInfo) string {
	return cmp.Or(info.Ending, info.Silence) + " " + t.at(endOf(info))
}

// isOfConnection reports that a finding is about the connection or the session, and no LSP.
func isOfConnection(f *analyze.Finding) bool {
	return strings.HasPrefix(string(f.Rule.ID), "connection-") || strings.HasPrefix(string(f.Rule.ID), "session-") || f.Session.ID() == 0
}

func findingStep(f *analyze.Finding) Step {
	text := fmt.Sprintf("%s %s, %s: %s", f.Severity, f.Rule.ID, present.Offender(f), readable.Printable(f.Text))
	if f.Count > 1 {
		text += fmt.Sprintf(" (%d times)", f.Count)
	}
	return Step{Place: f.Place, Session: f.Session, Text: text, Finding: f}
}

// findingsLine counts the findings among the steps.
func findingsLine(steps []Step) []string {
	var rules []string
	for _, step := range steps {
		if f := step.Finding; f != nil && !isOfConnection(f) && !slices.Contains(rules, string(f.Rule.ID)) {
			rules = append(rules, string(f.Rule.ID))
		}
	}
	if len(rules) == 0 {
		return nil
	}
	return []string{"Rules broken: " + readable.List(rules, 6) + "."}
}

// doubts says what may keep the capture, or the PCE, from knowing the latest.
func (t *teller) doubts(router *analyze.Router, sessions []*analyze.Session) (lines []string) {
	living := false
	for _, s := range router.Sessions {
		if info := s.Info(); slices.Contains(sessions, s) {
			if living = living || !isLost(s); !info.Complete && len(lines) == 0 {
				lines = append(lines, fmt.Sprintf("The story may have gaps: in session %d, %s.", s.ID(), info.Blind))
			}
		}
	}
	for _, f := range router.Findings {
		if (f.Rule.ID == "connection-stalled" || f.Rule.ID == "connection-black-hole") && slices.Contains(sessions, f.Session) {
			lines = append(lines, t.trouble(f))
		}
	}
	if !living && len(sessions) > 0 {
		lines = append(lines, "No session that reported it is still up, so this is as last reported.")
	}
	return lines
}

func (t *teller) trouble(f *analyze.Finding) string {
	times := ""
	if f.Count > 1 {
		times = fmt.Sprintf("%d times, first at ", f.Count)
	}
	text := readable.Printable(f.Text)
	if pce := readable.Address(pceOf(f.Session)); !strings.Contains(text, pce) {
		text = "With PCE " + pce + ": " + text
	}
	return fmt.Sprintf("%s (%s%s)", text, times, present.Frame(f.Frame, t.files))
}
