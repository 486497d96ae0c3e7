package scorecard

import (
	"io"
	"strings"
	"testing"

	"github.com/pcepdump/pcepdump/internal/output/present"
	"github.com/pcepdump/pcepdump/internal/tester/cases"
	"github.com/pcepdump/pcepdump/internal/tester/trial"
)

func list(t *testing.T, format Format, listed []*trial.Case) string {
	t.Helper()
	var out strings.Builder
	if err := WriteList(&out, format, listed, present.Style{}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestListSaysWhatEachCaseNeeds(t *testing.T) {
	listed := []*trial.Case{
		{Name: "rfc8281/5.3/a", Title: "An A", Breaks: "ero-missing", Disruptive: "It may crash."},
		{Name: "rfc8281/5.3/b", Title: "A B", Slow: true},
	}
	wantAll(t, list(t, Text, listed),
		"  rfc8281/5.3/a\n      An A. Breaks ero-missing.\n      Needs --disruptive. It may crash.\n",
		"  rfc8281/5.3/b\n      A B. Lawful.\n      Needs --slow.", "\n2 cases\n")
	wantAll(t, strings.Join(strings.Fields(list(t, JSON, listed)), " "),
		`"title": "An A", "rule": "ero-missing", "disruptive": true, "disruptive_reason": "It may crash.", "slow": false`,
		`"title": "A B", "disruptive": false, "slow": true`)
	if err := WriteList(io.Discard, HTML, listed, present.Style{}); err == nil || !strings.Contains(err.Error(), "use text or json") {
		t.Errorf("got %v", err)
	}
}

func TestListOfAllCases(t *testing.T) {
	wantWithin(t, list(t, Text, cases.All()), fileWidth)
	if err := closedSchema(t, "#/$defs/list").Validate(parseJSON(t, list(t, JSON, cases.All()))); err != nil {
		t.Error(err)
	}
}
