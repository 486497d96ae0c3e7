package analyze_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	. "github.com/pcepdump/pcepdump/analyze/internal/ruletest"
)

var (
	// unclearWords are this package's own terms, and a PLSP-ID that reads as RSVP-TE's LSP ID.
	unclearWords = regexp.MustCompile(`(?i)\b(told|owe[sd]?|habits?|excuse[sd]?|LSP \d+|LSP PLSP-ID)\b`)
	noSubject    = regexp.MustCompile(`^(Answered|Closed|Sent|Refused)\b`)
	labelByLabel = regexp.MustCompile(`label \d+ → label \d+`)
	wireText     = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	pcerrCode    = regexp.MustCompile(`(?:^| )(\d+/\d+)\b`)
)

func TestRulesAreInPlainWords(t *testing.T) {
	options := map[string]string{"grace": "--grace", "answer window": "--answer-window"}
	for _, rule := range analyze.Rules() {
		for _, text := range []string{rule.Summary, rule.Meaning, rule.Why, rule.UsualCause} {
			if word := unclearWords.FindString(text); word != "" {
				t.Errorf("%s says %q: %s", rule.ID, word, text)
			}
			for term, option := range options {
				if strings.Contains(text, term) && !strings.Contains(text, option) {
					t.Errorf("%s says %q and does not name %s: %s", rule.ID, term, option, text)
				}
			}
		}
	}
}

func TestFindingsAreInPlainWords(t *testing.T) {
	captures, _ := filepath.Glob("../fixtures/captures/*/*.pcap*")
	demos, _ := filepath.Glob("../fixtures/*.pcap")
	options, findings := analyze.DefaultOptions(), 0
	options.Strict = true // some rules run only then
	for _, path := range append(captures, demos...) {
		capture, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		analyzer := analyze.New(options)
		analyzer.HandleAll(EventsOf(t, bytes.NewReader(capture)))
		result := analyzer.Result()
		texts := result.Remarks
		for _, f := range result.Findings {
			texts = append(texts, f.Text)
			for _, evidence := range f.Evidence {
				texts = append(texts, evidence.Label, evidence.Text)
			}
		}
		for _, text := range texts {
			checkPlainWords(t, path, text)
		}
		findings += len(result.Findings)
	}
	if findings < 100 {
		t.Errorf("the captures gave only %d findings to read", findings)
	}
}

func checkPlainWords(t *testing.T, path, text string) {
	t.Helper()
	ours := wireText.ReplaceAllString(text, `""`)
	for _, unwanted := range []*regexp.Regexp{unclearWords, noSubject, labelByLabel} {
		if words := unwanted.FindString(ours); words != "" {
			t.Errorf("%s: %q in: %s", path, words, text)
		}
	}
	for _, code := range pcerrCode.FindAllStringSubmatch(ours, -1) {
		if named := strings.Count(ours, " "+code[1]+" ("); named != 1 {
			t.Errorf("%s: %s has its name %d times in: %s", path, code[1], named, text)
		}
	}
}
