package ui

import (
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/reassembly"
	"github.com/pcepdump/pcepdump/tui/internal/history"
)

// A tour is a finding, or a message, with the frames that are related to it.
type tour struct {
	finding *analyze.Finding // nil for a message without one
	stops   []analyze.Evidence
	at      int
	// message is where the tour stands. Selecting another ends it.
	message analyze.MessageID
}

// messageAt returns the message that stands for a place: for a FIN, the last before it.
func (a *App) messageAt(place analyze.Place, session *analyze.Session) analyze.MessageID {
	if place.Message != 0 {
		return place.Message
	}
	return a.history.Near(place.Frame, session)
}

func tourOfFinding(f *analyze.Finding, message analyze.MessageID) tour {
	t := tour{finding: f, message: message, stops: []analyze.Evidence{{Place: f.Place}}}
	for _, evidence := range f.Evidence {
		if evidence.Frame.Number != 0 && evidence.Place != f.Place {
			t.stops = append(t.stops, evidence)
		}
	}
	return t
}

// currentTour returns the tour under way, or else one from what is selected.
func (a *App) currentTour() tour {
	switch t := a.tour; {
	case a.view == a.findings && a.findings.list.rows > 0:
		return tourOfFinding(a.findings.chosen(), 0)
	case a.selected == 0:
		return tour{}
	case t.message == a.selected && (t.at > 0 || t.finding != nil):
		return t
	}
	t := tour{message: a.selected}
	brief := a.history.Brief(a.selected)
	if findings := a.history.Findings(a.selected); len(findings) > 0 {
		t = tourOfFinding(findings[0], a.selected)
	} else {
		t.stops = []analyze.Evidence{{Place: analyze.Place{Message: a.selected, Frame: brief.Frame}}}
	}
	add := func(label string, place analyze.Place) {
		if !slices.ContainsFunc(t.stops, func(stop analyze.Evidence) bool { return stop.Message == place.Message }) {
			t.stops = append(t.stops, analyze.Evidence{Label: label, Place: place})
		}
	}
	for _, answer := range a.reader.ReadLinks(a.selected).Answers {
		add("Request", answer.To)
	}
	if brief.Answer != 0 {
		add("Answer", analyze.Place{Message: brief.Answer, Frame: a.history.Brief(brief.Answer).Frame})
	}
	return t
}

func (a *App) relatedStops() []analyze.Evidence { return a.currentTour().stops }

func (a *App) stepRelated(step int) {
	t := a.currentTour()
	if len(t.stops) < 2 {
		a.tell("No other frame is related to this one.")
		return
	}
	t.at = (t.at + step + len(t.stops)) % len(t.stops)
	a.visit(t)
}

// visit shows a tour's stop: in the flow if it is there, and else among the messages.
func (a *App) visit(t tour) {
	var session *analyze.Session
	if t.finding != nil {
		session = t.finding.Session
	}
	stop := t.stops[t.at]
	t.message = a.messageAt(stop.Place, session)
	field := stop.Span
	if stop.Message == 0 {
		field = dissect.Span{}
	}
	switch {
	case a.view == a.flow && a.flow.listed != nil && a.flow.listed.Admits(t.message):
		a.choose(t.message)
	case t.message == 0 && stop.Message == 0:
		a.tell("Frame %d is not a PCEP message, and its session has none before it.", stop.Frame.Number)
		return
	case !a.showMessage(t.message, field):
		a.tour.at = t.at // so that the next press goes past it
		return
	}
	a.tour = t
	if stop.Message == 0 {
		a.notice = bold(fmt.Sprintf("Frame %d is not a PCEP message. This is the last one before it.", stop.Frame.Number))
	}
}

func (a *App) showFinding(f *analyze.Finding) { a.visit(tourOfFinding(f, 0)) }

// stepFinding goes to the next or previous finding that the view lists, around the ends.
func (a *App) stepFinding(step int, errorsOnly bool) {
	wanted := func(f *analyze.Finding) bool { return !errorsOnly || f.Severity == analyze.Error }
	if a.view == a.findings {
		a.findings.step(step, wanted)
		return
	}
	listed, findings := a.shown, a.status.Result.Findings
	if a.view == a.flow && a.flow.listed != nil {
		listed = a.flow.listed
	}
	at := a.findingIndex(step)
	for range findings {
		at += step
		f := findings[(at%len(findings)+len(findings))%len(findings)]
		if wanted(f) && listed.Admits(a.messageAt(f.Place, f.Session)) {
			if a.showFinding(f); at < 0 || at >= len(findings) {
				a.tell("Went round past the end of the capture.")
			}
			return
		}
	}
	switch {
	case slices.ContainsFunc(findings, wanted):
		a.tell("None is on the messages listed here. View 2 has all findings.")
	case errorsOnly:
		a.tell("There are no errors.")
	default:
		a.tell("There are no findings.")
	}
}

// findingIndex returns the index among all findings that a step starts from.
func (a *App) findingIndex(step int) int {
	findings := a.status.Result.Findings
	if at := slices.Index(findings, a.currentTour().finding); at >= 0 || a.selected == 0 {
		return at
	}
	later, _ := slices.BinarySearchFunc(findings, a.history.Brief(a.selected).Frame, func(f *analyze.Finding, frame reassembly.Frame) int {
		return history.CompareFrames(f.Frame, frame)
	})
	if step > 0 {
		return later - 1
	}
	return later
}
