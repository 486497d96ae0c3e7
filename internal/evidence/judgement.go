package evidence

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
	"github.com/pcepdump/pcepdump/internal/evidence/tape"
	"github.com/pcepdump/pcepdump/internal/output/story"
	"github.com/pcepdump/pcepdump/reassembly"
)

// A judgement is what the analyzer makes of some packets.
type judgement struct {
	findings []*analyze.Finding
	stories  []story.Story
	// messages counts those that each watched frame completes.
	messages map[reassembly.Frame]int
	// exchanged has the frames that answer a requested frame, or that it answers.
	exchanged []reassembly.Frame
	encrypted bool
}

func (j *Job) judge(source tape.Source, options analyze.Options, watched frames) (*judgement, error) {
	result := &judgement{messages: map[reassembly.Frame]int{}}
	var recorder *story.Recorder
	if j.request.LSP != nil {
		recorder = story.NewRecorder(*j.request.LSP)
	}
	options.OnMessage = func(m *analyze.Judged) {
		if recorder != nil {
			recorder.Observe(m)
		}
		for _, answer := range m.Answers {
			if asked := j.request.Frames; slices.Contains(asked, m.Event.Frame) || slices.Contains(asked, answer.To.Frame) {
				result.exchanged = append(result.exchanged, m.Event.Frame, answer.To.Frame)
			}
		}
	}
	analyzer := analyze.New(options)
	err := j.tape.NewPlayer(func(e *reassembly.Event) {
		if e.Kind == reassembly.Message && watched[e.Frame] {
			result.messages[e.Frame]++
		}
		result.encrypted = result.encrypted || e.Kind == reassembly.Secured && e.TLS.State == reassembly.TLSDecrypted
		analyzer.Handle(e)
	}).Play(source, nil)
	concluded := analyzer.Result()
	if result.findings = concluded.Findings; recorder != nil {
		result.stories, _ = recorder.Tell(concluded, j.files) // a part may well lack the LSP
	}
	return result, err
}

// An identity tells a finding from the others of a capture. It has no address or name.
type identity struct {
	rule     analyze.RuleID
	severity analyze.Severity
	offender analyze.Role
	frame    reassembly.Frame
	lsp      dissect.PLSPID
}

func identityOf(f *analyze.Finding) identity {
	return identity{f.Rule.ID, f.Severity, f.OffenderRole(), f.Frame, f.PLSPID}
}

func identities(findings []*analyze.Finding) map[identity]bool {
	set := make(map[identity]bool, len(findings))
	for _, f := range findings {
		set[identityOf(f)] = true
	}
	return set
}

// sessionNumber changes when an earlier session is left out.
var sessionNumber = regexp.MustCompile(`[Ss]ession \d+`)

// A statement is one thing that a finding or a story says.
type statement struct {
	identity
	text string
}

func state(id identity, text string) statement {
	return statement{id, sessionNumber.ReplaceAllLiteralString(text, "")}
}

func codesOf(f *analyze.Finding) string { return fmt.Sprint(f.Expected, f.Observed) }

func statements(findings []*analyze.Finding, stories []story.Story) map[statement]bool {
	all := map[statement]bool{}
	for _, f := range findings {
		all[state(identityOf(f), f.Text+codesOf(f))] = true
	}
	for _, s := range stories {
		for _, line := range append([]string{s.Headline}, s.Conclusion...) {
			all[state(identity{}, line)] = true
		}
		for _, step := range s.Steps {
			if step.Finding == nil {
				all[state(identity{frame: step.Frame}, step.Text)] = true
			}
		}
	}
	return all
}
