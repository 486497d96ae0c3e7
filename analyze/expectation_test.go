package analyze_test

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

// An expectation describes one finding. The message that it is written beside
// gives it a frame and an offender.
type expectation struct {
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

// fault expects an error, for which the receiver owes one of these PCErr codes.
func fault(rule analyze.RuleID, owed ...string) expectation {
	return expectation{rule: rule, severity: analyze.Error, owed: owed}
}

func warning(rule analyze.RuleID) expectation {
	return expectation{rule: rule, severity: analyze.Warning}
}

func note(rule analyze.RuleID) expectation { return expectation{rule: rule, severity: analyze.Note} }

// unanswered expects the receiver to be blamed for sending none of these codes.
func unanswered(owed ...string) expectation { return fault("error-missing", owed...).byReceiver() }

// wrongCode expects a PCErr to be blamed for being none of these codes.
func wrongCode(owed ...string) expectation { return fault("error-code-wrong", owed...) }

// blameless expects a PCErr to be spelled out and no more.
func blameless() expectation { return note("error-reported") }

// rightly marks a PCErr that was owed. It may be spelled out, but not blamed.
func rightly() expectation { return blameless().perhaps() }

func (e expectation) byReceiver() expectation { e.blamesReceiver = true; return e }

// somewhere is for a finding that no one message causes.
func (e expectation) somewhere() expectation { e.anyFrame = true; return e }

// perhaps is for a finding that is true, but that another already stands for.
func (e expectation) perhaps() expectation { e.optional = true; return e }

// saying requires words in the finding's text or evidence.
func (e expectation) saying(words ...string) expectation { e.words = words; return e }

func (e expectation) times(count int) expectation { e.count = count; return e }

func (e expectation) waived(reason string) expectation { e.waiver = reason; return e }

func (e expectation) names(f *analyze.Finding) bool {
	return f.Rule.ID == e.rule && f.Session.Address(f.Offender) == e.offender && (e.anyFrame || f.Frame.Number == e.frame)
}

func compare(t *testing.T, findings []*analyze.Finding, expected []expectation) {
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
		t.Errorf("unexpected: %s", describe(f))
	}
}

func (e expectation) checkDetails(t *testing.T, f *analyze.Finding) {
	t.Helper()
	if f.Severity != e.severity {
		t.Errorf("want severity %s: %s", e.severity, describe(f))
	}
	if got := codes(f.Expected); len(e.owed) > 0 && !slices.Equal(got, slices.Sorted(slices.Values(e.owed))) {
		t.Errorf("%v is owed, want %v: %s", got, e.owed, describe(f))
	}
	if e.count != 0 && f.Count != e.count {
		t.Errorf("the count is %d, want %d: %s", f.Count, e.count, describe(f))
	}
	if (f.Waiver != nil) != (e.waiver != "") || f.Waiver != nil && f.Waiver.Reason != e.waiver {
		t.Errorf("the waiver is %v, want %q: %s", f.Waiver, e.waiver, describe(f))
	}
	for _, word := range e.words {
		if !strings.Contains(wording(f), word) {
			t.Errorf("does not say %q: %s", word, describe(f))
		}
	}
}

// checkPresentable holds every finding to what a bug report needs.
func checkPresentable(t *testing.T, f *analyze.Finding) {
	t.Helper()
	text := wording(f)
	switch {
	case !strings.HasSuffix(f.Text, ".") || unicode.IsLower([]rune(f.Text)[0]):
		t.Errorf("the text is not a sentence: %s", describe(f))
	case strings.Contains(text, "%!") || strings.Contains(text, "invalid IP") || strings.Contains(text, "<nil>"):
		t.Errorf("a value is misformatted: %s", describe(f))
	case strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }):
		t.Errorf("the text has a control character: %q", text)
	case f.Citation.Document == "" || f.Count < 1 || f.Frame.Number < 1 || f.Time.IsZero():
		t.Errorf("the citation, count or place is missing: %+v", *f)
	}
}

func codes(list []dissect.ErrorCode) []string {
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

func describe(f *analyze.Finding) string {
	return fmt.Sprintf("%s %s by %v at frame %d: %s", f.Severity, f.Rule.ID, f.Session.Address(f.Offender), f.Frame.Number, wording(f))
}
