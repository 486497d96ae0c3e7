package ruletest

import (
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/dissect"
)

// An Expectation describes one finding. The message that it is written beside
// gives it a frame and an offender.
type Expectation struct {
	rule     analyze.RuleID
	severity analyze.Severity
	owed     []string // PCErr codes, as "26/10"; not compared if empty
	words    []string
	count    int
	waiver   string // its reason

	blamesReceiver, anyFrame, optional bool

	frame    int
	offender netip.AddrPort
}

// Fault expects an error, for which the receiver owes one of these PCErr codes.
func Fault(rule analyze.RuleID, owed ...string) Expectation {
	return Expectation{rule: rule, severity: analyze.Error, owed: owed}
}

// Warning expects a warning.
func Warning(rule analyze.RuleID) Expectation {
	return Expectation{rule: rule, severity: analyze.Warning}
}

// Note expects a note.
func Note(rule analyze.RuleID) Expectation { return Expectation{rule: rule, severity: analyze.Note} }

// Unanswered expects the receiver to be blamed for sending none of these codes.
func Unanswered(owed ...string) Expectation { return Fault("error-missing", owed...).ByReceiver() }

// WrongCode expects a PCErr to be blamed for being none of these codes.
func WrongCode(owed ...string) Expectation { return Fault("error-code-wrong", owed...) }

// Blameless expects a PCErr to be spelled out and no more.
func Blameless() Expectation { return Note("error-reported") }

// Rightly marks a PCErr that was owed. It may be spelled out, but not blamed.
func Rightly() Expectation { return Blameless().Perhaps() }

// ByReceiver blames the message's receiver, not its sender.
func (e Expectation) ByReceiver() Expectation { e.blamesReceiver = true; return e }

// Somewhere is for a finding that no one message causes.
func (e Expectation) Somewhere() Expectation { e.anyFrame = true; return e }

// Perhaps is for a finding that is true, but that another already stands for.
func (e Expectation) Perhaps() Expectation { e.optional = true; return e }

// Saying requires words in the finding's text or evidence.
func (e Expectation) Saying(words ...string) Expectation { e.words = words; return e }

// Times requires the finding to have this count.
func (e Expectation) Times(count int) Expectation { e.count = count; return e }

// Waived requires the finding to be waived for this reason.
func (e Expectation) Waived(reason string) Expectation { e.waiver = reason; return e }

func (e Expectation) names(f *analyze.Finding) bool {
	return f.Rule.ID == e.rule && f.Session.Address(f.Offender) == e.offender && (e.anyFrame || f.Frame.Number == e.frame)
}

func compare(t *testing.T, findings []*analyze.Finding, expected []Expectation) {
	t.Helper()
	findings = slices.Clone(findings)
	for _, e := range expected {
		if i := slices.IndexFunc(findings, e.names); i >= 0 {
			e.checkDetails(t, findings[i])
			findings = slices.Delete(findings, i, i+1)
		} else if !e.optional {
			t.Errorf("missing: %s %s by %v at frame %d", e.severity, e.rule, e.offender, e.frame)
		}
	}
	for _, f := range findings {
		t.Errorf("unexpected: %s", Describe(f))
	}
}

func (e Expectation) checkDetails(t *testing.T, f *analyze.Finding) {
	t.Helper()
	if f.Severity != e.severity {
		t.Errorf("want severity %s: %s", e.severity, Describe(f))
	}
	if got := Codes(f.Expected); len(e.owed) > 0 && !slices.Equal(got, slices.Sorted(slices.Values(e.owed))) {
		t.Errorf("%v is owed, want %v: %s", got, e.owed, Describe(f))
	}
	if e.count != 0 && f.Count != e.count {
		t.Errorf("the count is %d, want %d: %s", f.Count, e.count, Describe(f))
	}
	if (f.Waiver != nil) != (e.waiver != "") || f.Waiver != nil && f.Waiver.Reason != e.waiver {
		t.Errorf("the waiver is %v, want %q: %s", f.Waiver, e.waiver, Describe(f))
	}
	for _, word := range e.words {
		if !strings.Contains(wording(f), word) {
			t.Errorf("does not say %q: %s", word, Describe(f))
		}
	}
}

// checkPresentable holds every finding to what a bug report needs.
func checkPresentable(t *testing.T, f *analyze.Finding) {
	t.Helper()
	text := wording(f)
	switch {
	case !strings.HasSuffix(f.Text, ".") || unicode.IsLower([]rune(f.Text)[0]):
		t.Errorf("the text is not a sentence: %s", Describe(f))
	case strings.Contains(text, "%!") || strings.Contains(text, "invalid IP") || strings.Contains(text, "<nil>"):
		t.Errorf("a value is misformatted: %s", Describe(f))
	case strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }):
		t.Errorf("the text has a control character: %q", text)
	case f.Citation.Document == "" || f.Count < 1 || f.Frame.Number < 1 || f.Time.IsZero():
		t.Errorf("the citation, count or place is missing: %+v", *f)
	}
}

// Codes returns PCErr codes as "26/10", sorted.
func Codes(list []dissect.ErrorCode) []string {
	var texts []string
	for _, code := range list {
		texts = append(texts, fmt.Sprintf("%d/%d", code.Type, code.Value))
	}
	slices.Sort(texts)
	return texts
}

func wording(f *analyze.Finding) string {
	text := f.Text
	for _, e := range f.Evidence {
		text += fmt.Sprintf(" %s, frame %d: %s", e.Label, e.Frame.Number, e.Text)
	}
	return text
}

// Describe puts a finding on one line, for a test's failure.
func Describe(f *analyze.Finding) string {
	return fmt.Sprintf("%s %s by %v at frame %d: %s", f.Severity, f.Rule.ID, f.Session.Address(f.Offender), f.Frame.Number, wording(f))
}
