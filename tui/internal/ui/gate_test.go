package ui_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/pcepdump/pcepdump/analyze"
	"github.com/pcepdump/pcepdump/internal/gate"
	"github.com/pcepdump/pcepdump/internal/output/filter"
	"github.com/pcepdump/pcepdump/tui/internal/driver"
)

func TestAnOwnRuleIsAFindingLikeAnyOther(t *testing.T) {
	rule, err := filter.CompileRule(&analyze.Rule{ID: "no-update", Severity: analyze.Error, Summary: "The tests must update nothing."}, `type == "PCUpd"`)
	if err != nil {
		t.Fatal(err)
	}
	config := driver.Capture("lab.pcap", lab())
	config.Options.CustomRules = []analyze.CustomRule{rule}
	u := start(t, config, 160, 40)
	u.Settle()
	u.answer("f", `rule == "no-update"`).sees("PCUpd").lacks("PCRpt")
	u.press("2 g").sees("error no-update", "The tests must update nothing.")
}

func TestOnlyAFindingOfTheBaselineIsKnown(t *testing.T) {
	path := filepath.Join(t.TempDir(), "baseline.json")
	err := os.WriteFile(path, []byte(`{"schema_version": 1, "verdict": "fail",
		"sessions": [{"id": 1, "pcc": "192.0.2.1:4189", "complete": true}],
		"findings": [{"rule": "ppag-1plus1-overflow", "severity": "error", "session": 1, "offender": "pcc", "plsp_id": 3, "lsp_name": "extra", "count": 1}]}`), 0o600)
	if err != nil {
		t.Fatal(err)
	}
	config := driver.Capture("lab.pcap", lab())
	if config.Policy.Baseline, err = gate.LoadBaseline(path); err != nil {
		t.Fatal(err)
	}
	u := start(t, config, 160, 40)
	u.Settle()
	u.press("2 g").sees("ppag-1plus1-overflow (known)", "Not counted it is in the baseline").lacks("error-code-wrong (known)")
	u.press("G").sees("error error-code-wrong").lacks("it is in the baseline")
}
