package analyze

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcepdump/pcepdump/analyze/internal/judge"
	"github.com/pcepdump/pcepdump/analyze/internal/phrase"
	"github.com/pcepdump/pcepdump/analyze/internal/track"
	"github.com/pcepdump/pcepdump/dissect"
)

// A CustomRule is a rule of the caller's. Its findings blame the sender of a message, and
// are counted, capped and waived like any others.
type CustomRule struct {
	// Rule needs an ID that no other has, a Severity, and a Summary, which is the Text of its findings.
	Rule *Rule
	// Judge is called once the other rules have judged a message. It returns Failed,
	// Passed, or NotExercised where the rule does not apply.
	Judge func(*Judged) Status
	// EachEntry has Judge called for each report, request or reply, as if the message held no other.
	EachEntry bool
}

// A customJudge applies the custom rules for a worker.
type customJudge struct {
	rules   []CustomRule
	sources []*judge.Rule
	engine  *judge.Engine
	// entries are those of the message in hand.
	entries []entryEnd
}

// An entryEnd is an entry, and how many LSPs and Answers its Judged had by the end of it.
type entryEnd struct {
	objects       []dissect.Object
	lsps, answers int
}

func (c *customJudge) noteEntry(d *track.Done, so *Judged) {
	if len(d.Objects) > 0 {
		c.entries = append(c.entries, entryEnd{d.Objects, len(so.LSPs), len(so.Answers)})
	}
}

// judge takes a message with the labels of its LSPs.
func (c *customJudge) judge(whole *Judged, labels []track.Label) {
	// The entries of a malformed message may not be all of it.
	divisible := len(c.entries) > 1 && len(whole.Message.Faults) == 0
	for i, rule := range c.rules {
		if !rule.EachEntry || !divisible {
			c.apply(i, whole, labels, judge.WholeMessage)
			continue
		}
		var previous entryEnd
		for _, entry := range c.entries {
			c.apply(i, entry.cut(whole, previous), labels[previous.lsps:entry.lsps], entry.span())
			previous = entry
		}
	}
	c.entries = c.entries[:0]
}

func (e entryEnd) span() dissect.Span {
	start := e.objects[0].Header().Offset
	return dissect.Span{Offset: start, Length: e.objects[len(e.objects)-1].Header().End() - start}
}

// cut returns the message as if it held only this entry.
func (e entryEnd) cut(whole *Judged, previous entryEnd) *Judged {
	part, span := *whole, e.span()
	part.Message = &dissect.Message{Type: whole.Message.Type, Raw: whole.Message.Raw, Objects: e.objects}
	part.LSPs, part.Answers = whole.LSPs[previous.lsps:e.lsps], whole.Answers[previous.answers:e.answers]
	within := func(findings []*Finding) []*Finding {
		return slices.DeleteFunc(slices.Clone(findings), func(f *Finding) bool {
			if f.Span == judge.WholeMessage {
				return f.PLSPID != 0 && !slices.ContainsFunc(part.LSPs, func(l LSPRef) bool { return l.PLSPID == f.PLSPID })
			}
			return f.Span.Offset < span.Offset || f.Span.Offset >= span.End()
		})
	}
	part.Findings, part.Unlisted = within(whole.Findings), within(whole.Unlisted)
	return &part
}

func (c *customJudge) apply(index int, message *Judged, labels []track.Label, at dissect.Span) {
	rule, source := c.rules[index], c.sources[index]
	switch rule.Judge(message) {
	case Passed:
		c.engine.PassCustom(source)
	case Failed:
		s, label := message.Session.tracked, soleLabel(labels)
		f := c.engine.BlameCustom(source, track.ActBy(&s.Speakers[message.Event.From], s.Last, label), at, rule.Rule.Summary)
		if f != nil {
			f.Citing(judge.Citation(rule.Rule.Citation)).With(circumstances(message, label)...)
		}
	}
}

// soleLabel returns the zero Label unless all are of one LSP.
func soleLabel(labels []track.Label) track.Label {
	if len(labels) == 0 || slices.ContainsFunc(labels, func(l track.Label) bool { return l.ID != labels[0].ID || l.Name != labels[0].Name }) {
		return track.Label{}
	}
	return labels[0]
}

// circumstances says what a rule's fixed text cannot: which message it was, and what that answers.
func circumstances(message *Judged, label track.Label) []judge.Evidence {
	text := message.Message.Type.String()
	if e := dissect.FindObject[*dissect.Error](message.Message.Objects); e != nil {
		text += " " + e.Code.String() + " (" + e.Code.Name() + ")"
	}
	if label != (track.Label{}) {
		text += " about " + label.String()
	}
	if len(message.Answers) > 0 {
		answer := slices.MaxFunc(message.Answers, func(a, b Answer) int { return cmp.Compare(a.Delay, b.Delay) })
		delay := ""
		if !answer.To.Time.IsZero() {
			delay = " " + phrase.Seconds(answer.Delay)
		}
		text += fmt.Sprintf(",%s after the %s that it answers (%s %d)", delay, answer.Type, answer.To.Frame.Noun(), answer.To.Frame.Number)
	}
	return []judge.Evidence{{Label: "Message", Text: text + "."}}
}
